"""The words of column headings in many languages and ERP systems, and the idea that each stands for."""

import functools
import re

from cmdesigner.model.text.quantities import length_unit, unaccented

UNKNOWN = "?"

# An underscore joins the words of a phrase. A plural in -s needs no entry.
_WORDS = {
    "machine": """machine mach mc m_c work_center work_centre work_ctr work_cntr wrk_ctr wrkctr wkctr workcenter
        workcentre wc w_c station workstation work_station workplace resource equipment equip eqpt asset facility
        machine_tool machine_b maschine maschinen arbeitsplatz arbpl anlage betriebsmittel ressource poste
        poste_de_travail poste_de_charge centre_de_charge equipement maquina equipo equipamento puesto recurso
        puesto_de_trabajo centro_de_trabajo centro_de_trabalho macchina macchine macchinario centro_di_lavoro
        risorsa werkplek maszyna stanowisko stroj pracoviste maskin makine gep kone станок оборудование 设备 机器
        設備 機械 cwoc wk_ctr work_unit device nombre_de_maquina maskine toolset tool_group wrkc workctr werkplaats
        arbetsplats maskingrupp tezgah mesin верстат машина рабочий_центр 工作中心 机床 설비 기계 utilaj masina
        машины 装置 机台 masin gepek stroje maszyny makina makinesi laite arbejdsplads""",
    "tool": "tool object",
    "department": """department dept cost_center cost_centre abteilung kostenstelle departement departamento reparto
        afdeling wydział цех avdelning avdeling osasto stredisko oddeleni bagian departemen отдел 部门 部門 부서""",
    "cell": """cell workcell work_cell zelle insel cellule ilot celda celula cella cel isola gniazdo komorka
        bunka hucre ячейка 单元 セル celle sel celija solu cellen 셀 ячейки""",
    "group": """group grp gruppe groupe grupo gruppo groep grupa team grupp gruppa ryhma skupina csoport grup 组
        グループ 그룹 группа""",
    "zone": """zone section line area bay shop cluster value_stream bereich linie secteur ligne sector seccion zona
        linea setor участок 区域 区 车间 工段 エリア 구역 зона obszar strefa omrade alue bolum bolge usek
        gebied atelier taller oficina area_de_trabajo room raum salle sala hala dzial linia linha linje hat lini
        라인 ライン линия 产线 生产线 職場 atolye 班组""",
    "family": "family familie famille familia famiglia",
    "part": """part product item material matl article sku component assembly stock model workpiece p_n pn matnr
        mitm teil teile artikel produkt sachnummer bauteil erzeugnis werkstuck piece produit reference pieza
        producto referencia articulo articolo pezzo prodotto peca produto onderdeel czesc wyrob dil parca urun
        деталь изделие 零件 产品 物料 品番 部品 end_item finished_good fg vare sachnr artigo produk tuote termek
        alkatresz vyrobek piesa produs 製品 품목 제품 부품 продукт товар артикул style 품명 品名 品目 品号 零件号
        图号 modelo modell modele detal polozka izdelek proizvod dio komponent componente composant barang tuotteet
        osa indeks""",
    "order": """order work_order shop_order workorder wo mo job campaign case case_concept_name serial traveler
        traveller auftrag fa aufnr ordre n_of orden ordine commessa ordem zlecenie заказ 订单 工单 job_card
        job_ticket betriebsauftrag orden_de_trabajo barcode""",
    "step": """step op operation oper opr opn opac stop stage process activity task vornr opno schritt vorgang vrg
        arbeitsgang arbeitsschritt ag afo avo etape phase paso operacion fase operazione operacao bewerking stap
        operacja operace операция 工序 工程 bearbeitung islem proses muvelet tyovaihe vaihe krok шаг 공정 步骤 adim
        etapa passo""",
    "sequence": """sequence seq folge reihenfolge secuencia sequenza sequencia volgorde kolejnosc poradi sira urutan
        jarjestys sorrend 순서 順序 顺序 порядок последовательность""",
    "route": """route routing path process_plan arbeitsplan ablauf arbeitsablauf arbeitsfolge laufweg gamme ruta
        recorrido ciclo ciclo_di_lavoro percorso roteiro rota marszruta маршрут 路线 工艺路线 flow_path
        operationsfoljd postup technologicky_postup rute маршрута trasa rutt reitti utvonal rotasi alur 工艺流程
        工順 경로 itineraire cheminement""",
    "id": "id 号 no nr n num number nbr nummer code ref key tag numero codigo codice kod номер код 编号",
    "name": """name label nom nombre nome naam nazwa namn nazev название наименование 名称 名 명 adi isim nama nimi
        nev navn""",
    "description": """description desc descr text short_text designation bezeichnung benennung beschreibung
        kurztext libelle descripcion descrizione descricao omschrijving""",
    "type": "type typ tipo",
    "length": """length lenght len lgth lng l long lange laenge panjang lungime duljina dlzka 길이 довжина longueur
        largo longitud lunghezza lungh comprimento lengte długosc dlugosc delka langd lengde længde pituus hossz
        uzunluk длина 长度 长 長さ boy""",
    "width": """width wid wdth lebar latime sirina 너비 폭 wide w b breadth breite largeur larg ancho anchura
        larghezza largura breedte szerokosc sirka bredd bredde leveys szelesseg genislik ширина 宽度 宽 幅 largh""",
    "depth": "depth deep d tiefe profondeur fondo profundidad profondita profundidade diepte глубина",
    "height": "height hgt ht h hohe hoehe hauteur alto altura altezza hoogte wysokosc высота 高度",
    "size": """size dimension dim footprint extent abmessung abmessungen abmasse masse grosse groesse taille
        encombrement tamano dimensiones medida dimensione dimensioni ingombro tamanho grootte afmeting afmetingen
        l_x_w l_x_w_x_h lx_w lxw lxwxh l_x_b lxb l_x_b_x_h lxbxh w_x_h wxh w_x_d wxd wielkosc velikost storlek gr
        envelope størrelse размер rozmiar wymiary 尺寸 寸法 サイズ 크기 koko boyut meret rozmer ukuran buyuklugu
        buyukluk miktari storrelse""",
    "x": "x xpos posx cx",
    "y": "y ypos posy cy",
    "position": "position pos location loc coord coordinate centre center centroid koordinate mitte posicion posizione",
    "corner": "corner lower_left bottom_left",
    "angle": "angle rotation orientation winkel drehung angulo angolo hoek",
    "rotatable": "rotatable rotate can_rotate may_rotate can_turn may_turn can_be_rotated drehbar",
    "fixed": "pinned fixed immovable monument fest",
    "movable": "movable moveable relocatable can_move may_move can_be_moved versetzbar",
    "floor": """floor shop_floor shopfloor hall halle hallen plant building site factory workshop nave
        capannone hal""",
    "demand": """demand volume vol forecast usage output sales eau requirement throughput bedarf nachfrage absatz
        demande besoin demanda volumen domanda fabbisogno vraag popyt zapotrzebowanie спрос 需求 需求量 年需求量
        产量 dmd permintaan talep kysynta igeny cerere 需要 수요 потребность efterfragan req reqmt rqmt sold
        consumption verbrauch volym poptavka behov call_off программа выпуск 生産数 生産量 생산량 jahresmenge объем
        выпуска produkcja produksi uretim termeles vyroba 수요량""",
    "quantity": """quantity qty units pcs pieces ea amount menge stuck stueck stk stuckzahl stueckzahl quantite qte
        cantidad unidades piezas quantita qta pezzi quantidade aantal stuks ilosc mnozstvi antal miktar adet
        количество 数量 uds q_ta шт штук szt ks kpl db st jumlah kolicina maara mennyiseg cantitate 수량 个 件 個
        buc""",
    "count": "count number_of anzahl nombre_de liczba pocet число numero_de",
    "production": """production prod manufacturing mfg fabrication fabricacion produccion produzione fertigung
        produktion build 生産 生产 생산""",
    "period": """annual annually annum yearly year yr p_a pa daily day weekly week wk monthly month shift jahr
        jahrlich monat woche an annee annuel annuelle mois ano anual mes anno annua annuo annuale jaar roczna rocni
        ars arlig arligt 年 年间 年間 月 연간 годовая годовой год месяц rocznie roczny roczne rok rocne vuosi yillik
        yil eves ar semana semaine settimana mese mensual mensal semanal maand jour dia giorno""",
    "batch": """batch lot los charge lote lotto serie partia partii parti davka davky партия 批量 run_size run_qty
        eoq ロット 로트 era sarja партии run_quantity lotsz 배치""",
    "container": """container pallet load unit_load bin tote box cart pack carrier behalter palette ladungstrager
        gebinde conteneur bac contenedor contenitore skid tray rack crate stillage trolley basket kanban
        handling_unit caja cassone kiste gitterbox bundle carton sack bag drum barrel reel magazine pallete palet
        pallets paleta palete pall lastbarare pojemnik bak doos karton caisse tarima тара 托盘 パレット""",
    "trip": """trip move movement transfer transport transporte handling journey frequency fahrt fahrten trajet
        voyage viaje viaggi ritten transportow przejazdy kursy transporty transporter transporten viagens
        movimientos movimenti deplacements bewegungen ritt turer resor рейсов рейсы перевозок 次数 回数 횟수 sefer
        prepravy jizdy""",
    "flow": "flow intensity traffic fluss flux flujo flusso",
    "factor": "factor faktor facteur",
    "from": """from source src origin sender pickup pick_up origem dari откуда von quelle origine origen desde van
        previous prev preceding predecessor upstream sending vorganger herkunft depart skad od fran fra nereden 从
        起点 출발 odkud""",
    "to": """to target destination dest dst dropoff drop_off куда receiver nach senke ziel vers hasta destino
        destinazione naar next successor downstream receiving_machine feeds sends_to goes_to nachfolger arrivee
        dokad till til nereye ke 到 终点 도착 kam""",
    "time": """date time timestamp ts stamp datetime when logged booked scanned scan posting posted booking
        event transaction confirmation confirmed budat ersda erzet datum zeit uhrzeit zeitstempel zeitpunkt
        buchung ruckmeldung recorded reported fecha hora data ora heure horodatage tijd czas дата время 时间
        日期""",
    "start": """start started begin clock_in track_in time_in check_in arrival isdd isdz beginn debut inicio
        inizio начало 开始""",
    "end": """end ended finish finished complete completed completion clock_out track_out time_out stop_time
        iedd iedz ende fin fine fim""",
    "planned": "planned plan scheduled sched due expected soll geplant",
    "unreal": """future target_state budget draft proposal scenario simulation simulated blocked gesperrt hold
        phase_out phased_out old empty leer leerfahrt not_started entwurf failed aborted rejected""",
    "return": "return returning reverse zuruck ruck retour",
    "duration": """duration min minute hour hr hrs sec seconds setup set_up run cycle lead dauer мин 分 分钟 工时
        minuten minuti minutos takt smv sam""",
    "deleted": """deletion deleted delete del_ind del_flag losch loschung geloscht loekz lvorm obsolete inactive
        cancelled canceled void voided reversed storno storniert supprime borrado suppr removed disabled retired
        discontinued archived superseded excluded deactivated expired inaktiv eliminado cancellato verwijderd
        anulado anulada eliminada annule annulee supprimee annullato annullata cancelado cancelada baja
        vervallen""",
    "valid": "valid validity effective gultig gueltig",
    "expiry": "expiry expiration expires until bis disable",
    "active": "active aktiv actif activo in_use enabled",
    "status": "status state statut estado stato",
    "alternative": """alternative alt alternate backup fallback secondary ausweich group_counter grp_countr grc
        plnal plangruppenzahler""",
    "revision": "revision rev version",
    "unit": "unit uom unit_of_measure einheit unite unidad",
    "weight": "weight gewicht",
    "capacity": "capacity",
    "proposed": "proposed new home gt assignment allocation belongs_to",
    "rating": "rating closeness rel relationship",
    "dock": "dock door",
    "obstacle": "obstacle pillar",
    "ordinal": "first second 1_st 2_nd 3_rd th third fourth fifth sixth seventh eighth ninth tenth",
    "month": """jan january feb february mar march apr april may jun june jul july aug august sep sept september
        oct october nov november dec december januar februar marz mrz mai juni juli okt oktober dez dezember""",
    "quarter": "q quarter kw cw",
    "weekday": """mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday montag dienstag
        mittwoch donnerstag freitag""",
    "total": "total sum summe gesamt totale totaal",
    # Known, so that such a column is not mistaken for one with a strange name.
    "other": """price value distance base power rate operator employee labor labour scrap yield sub control max
        maximum minimum margin revenue remark comment note preis basis rustzeit entfernung uptime utilisation
        utilization efficiency availability oee make manufacturer brand vendor supplier customer owner leader
        supervisor technician worker person mitarbeiter werker hersteller kunde bemerkung colour color priority
        voltage age limit percent pct stock_level on_hand inventory dist distancia distanza distanz afstand
        backflush milestone""",
    "cost": "cost kosten cout coste costo custo",
    "relocation": "relocation relocate moving rigging umzug umsetz verlagerung demenagement traslado spostamento",
    "clear": """clear clearance keep_clear clear_space space free_space access service_space maintenance_space
        operator_space keep_out freiraum freiflache abstand degagement holgura""",
    "left": "left links gauche izquierda sinistra",
    "front": "front in_front vorn vorne avant devant delante frente davanti",
    "right": "right rechts droite derecha destra",
    "back": "back rear behind hinten arriere derriere detras dietro",
    "side": "side seite all_round all_around around all_sides",
    "aisle": "aisle gangway walkway corridor lane gang weg fahrweg allee pasillo corsia",
    "oneway": "one_way oneway einbahn einbahnstrasse sens_unique sentido_unico senso_unico",
    # Words that add nothing.
    "": """the of a s per in on at for by each used assigned visited required avg average mean current today
        existing present actual overall optional flag indicator ind mark marked is kennzeichen vermerk
        vormerkung kz org t utc local deg degree de du des la le di del della do da el pro je par por ist arbeit
        work std standard typical primary main default est estimated approx now as_is baseline parent along
        flagged to_be record string forklift needed en em""",
}
# What a word means as a whole heading, but not within one.
_ALONE = {"from": "de da", "to": "para", "order": "of", "deleted": "del", "length": "dx", "width": "en dy"}
_LONGEST_PHRASE = 5
_SHORT_PIECES = ("id", "no", "nr", "op", "wc", "gr", "kz")
_LINKS = ("", "s", "es", "n", "en")


def _bare(text: str) -> str:
    return unaccented(text).replace("ł", "l").replace("ı", "i")


def words_of(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text.replace("#", " no "))
    return re.findall(r"\d+|[^\W\d_]+", re.sub(r"\b[dl]['’]", " ", _bare(spaced)))


_IDEAS = {_bare(word): idea for idea, words in _WORDS.items() for word in words.split()}


@functools.lru_cache(maxsize=10_000)
def ideas_of(text: str) -> frozenset[str]:
    """Besides those of the vocabulary: "n" for a number, "many" for a plural, and `UNKNOWN`."""
    words, ideas = words_of(text), set[str]()
    if len(words) == 1 and (alone := [idea for idea, own in _ALONE.items() if words[0] in own.split()]):
        return frozenset(alone)
    while words:
        phrases = ((size, _looked_up("_".join(words[:size]))) for size in range(_LONGEST_PHRASE, 0, -1))
        size, found = next(((size, found) for size, found in phrases if found), (1, None))
        ideas.update(found or _ideas_of_stranger(words[0]))
        del words[:size]
    return frozenset(ideas - {""})


def _looked_up(word: str) -> list[str]:
    if word in _IDEAS:
        return [_IDEAS[word]]
    single = word[:-2] if word.endswith(("ches", "xes")) else word.removesuffix("s")
    return [_IDEAS[single], "many"] if len(word) > 2 and single in _IDEAS else []


def _ideas_of_stranger(word: str) -> list[str]:
    if word.isdigit():
        return ["n"]
    return [""] if length_unit(word) else _compound(word) or [UNKNOWN]


@functools.lru_cache(maxsize=10_000)
def _compound(word: str) -> list[str]:
    """The ideas in "jahresstuckzahl" or "itemid", if it is made of known words alone."""
    for size in range(len(word), 0, -1):
        head, tail = word[:size], word[size:]
        if head in _IDEAS and (size > 2 or head in _SHORT_PIECES or not head.isascii()):
            if not tail:
                return [_IDEAS[head]]
            for link in filter(tail.startswith, _LINKS):
                if rest := _compound(tail.removeprefix(link)):
                    return [_IDEAS[head], *rest]
    return []
