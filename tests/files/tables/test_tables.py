"""Tables as people type them: each is read rightly, or refused with its place and cause."""

import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cmdesigner import InputError
from cmdesigner.files.draft import Question
from cmdesigner.files.importing import Options, build, read_clipboard, read_files
from tests.examples import example

MACHINES = "Machine,Length,Width,Cell\nSaw,2,1,A\nLathe,3,2,A\nMill,4,3,B\n\n"
TWO_CHARTS = ",A,B\nA,,4\nB,,\n\n,A,B\nA,,5\nB,,\n"


def imported(text, **options):
    return build(read_clipboard(text), Options(**options))


def sizes(plant):
    return {machine.name: (machine.length, machine.width) for machine in plant.machines}


@pytest.mark.parametrize(
    "table",
    [
        "Machine,Length,Width\nSaw,2.5,1\n",
        "Name;Width;Height\nSaw;2,5;1\n",
        "Machine,Width (m),Depth (m),Height (m)\nSaw,2.5,1,9\n",
        "Maschine;Länge [mm];Breite [mm]\nSaw;2.500,0;1.000,0\n",
        "Machine,Length,Width\nSaw,250 cm,1000mm\n",
        "Machine,Size\nSaw,2.5 x 1 m\n",
        "Machine,Length,Width\n,mm,mm\nSaw,2500,1000\n",
        ",,,\n,Machine list 2024,,\n,,,\n,Machine,Length,Width\n,Saw,2.5,1\n,Total,2.5,1\n",
        "Machine    Length    Width\nSaw        2.5       1\n",
        "Machine Length Width\nSaw 2.5 1\n",
        "| Machine | Length | Width |\n|:---|---:|---:|\n| Saw | 2.5 | 1 |\n",
        "List 1\n---\n|Machine |Length|Width|Text, long|\n|---------|\n|Saw     |   2,5|    1|a, b|\n---\n",
        'sep=;\nMachine;Length;Width\n="Saw";2.5;1\n',
    ],
)
def test_sizes_are_x_then_y_in_the_plants_unit(table):
    assert sizes(imported(table, unit="m").plant) == {"Saw": (2.5, 1)}


@pytest.mark.parametrize(
    "table",
    [
        "Part,Route,Demand,Batch\nP,Saw > Lathe > Mill,60,10\n",
        "Part,Routing,Qty\nP,saw → LATHE → Mill,6\n",
        "Part,Routing,Annual volume\nP,Saw-Lathe-Mill,6 pcs\n",
        "Part,Demand,Op 1,Op 2,Op 3,Op 4\nP,6,Saw,Lathe,Mill,\n",
        "Item,Operation,Work center\nP,30,Mill\nP,100,Mill\nP,10,Saw\nP,20,Lathe\n\nItem,Demand\nP,6\n",
        "Item,Operation,Work center,Demand\nP,10,Saw,6\n,20,Lathe,\n,30,Mill,\n",
        "From,To,Trips\nSaw,Lathe,6\nLathe,Mill,6\n",
        "From/To,Saw,Lathe,Mill,Total\nSaw,-,6,,6\nLathe,,-,6,6\nMill,,,-,0\nTotal,0,6,6,12\n",
        "Part,Saw,Mill,Lathe,Demand\nP,1,3,2,6\nQ,1,,,5\n",
        "Order,Machine,Start\n"
        + "".join(
            f"{n},Mill,2024-03-02 08:00\n{n},Saw,2024-03-01 09:00\n{n},Lathe,2024-03-01 10:00\n" for n in range(6)
        ),
    ],
)
def test_every_form_of_flow_gives_the_same_trips(table):
    assert imported(MACHINES + table).plant.trips == {("Saw", "Lathe"): 6, ("Lathe", "Mill"): 6}


@pytest.mark.parametrize("headings", ["Length (ft),Length (in),Width (ft),Width (in)", "Length ft,in,Width ft,in"])
def test_feet_and_inches_in_columns_of_their_own_add_up(headings):
    assert sizes(imported(f"Machine,{headings}\nSaw,8,6,4,\n").plant) == {"Saw": (8.5, 4)}


def test_a_machine_may_be_called_total():
    table = "Machine,Length,Width\nSaw,2,1\nTotal Clean,3,1\nMill,2,2\nTotal,7,4\n"
    assert list(sizes(imported(table).plant)) == ["Saw", "Total Clean", "Mill"]


def test_a_corner_places_a_turned_machine_by_its_centre():
    plant = imported("Machine,Length,Width,X (lower left),Y (lower left),Rotation\nSaw,4,2,10,20,90\n").plant
    assert plant.baseline.machines["Saw"].fields() == {"x": 11, "y": 22, "angle": 90}


@pytest.mark.parametrize(
    ("encoding", "headings", "name"),
    [
        ("cp1250", "Maszyna;Długość;Szerokość", "Piła"),
        ("cp1251", "Станок;Длина;Ширина", "Пила"),
        ("cp1252", "Maschine;Länge;Breite", "Säge"),
        ("cp1254", "Makine;Uzunluk;Genişlik", "Taşlama"),
        ("cp932", "設備;長さ;幅", "旋盤"),
        ("gbk", "设备;长度;宽度", "车床"),
    ],
)
def test_the_headings_tell_the_code_page(encoding, headings, name, tmp_path):
    (path := tmp_path / "machines.csv").write_bytes(f"{headings}\r\n{name};2,5;1\r\n".encode(encoding))
    assert sizes(build(read_files([path]), Options()).plant) == {name: (2.5, 1)}


@pytest.mark.parametrize(
    "chart",
    [
        ",Lathe,Mill\nSaw,A,U\nLathe,,I\n",
        "Dept,Saw,Lathe,Mill\nSaw,-,,\nLathe,a/1,-,\nMill,u,i/2,-\n\nCode,Meaning\nA,Absolutely\nI,Important\n",
        ",Saw,Lathe,Mill\nSaw,,A,U\nLathe,1,,I\nMill,,2,\n",
        "Machine 1,Machine 2,Rating\nSaw,Lathe,A\nLathe,Mill,I\n",
    ],
)
def test_every_form_of_closeness_gives_the_same_ratings(chart):
    wishes = imported(MACHINES + chart).plant.closeness
    assert {(*sorted(w.between), w.rating) for w in wishes} == {("Lathe", "Saw", "A"), ("Lathe", "Mill", "I")}


def test_positions_become_todays_layout():
    plant = imported("Floor size,30 x 18\n\nMachine,Length,Width,X,Y\nSaw,2,1,5,6\n").plant
    assert (plant.floor.length, plant.floor.width) == (30, 18)
    assert (plant.baseline.machines["Saw"].x, plant.baseline.machines["Saw"].y) == (5, 6)


def test_a_closeness_chart_asks_how_far_apart_x_is():
    chart = MACHINES + ",Saw,Lathe,Mill\nSaw,,A,X\nLathe,,,U\nMill,,,\n"
    with pytest.raises(Question, match="Saw and Mill are rated X"):
        imported(chart)
    plant = imported(chart, answers={"keep-apart": "12"}).plant
    assert [(wish.between, wish.rating) for wish in plant.closeness] == [(("Saw", "Lathe"), "A")]
    assert [(gap.between, gap.x, gap.y) for gap in plant.clearances.machine_pairs] == [(("Saw", "Mill"), 12, 12)]


def test_what_is_assumed_is_flagged():
    result = imported(MACHINES + "Part,Route\nP,Saw > Lahte\n", answers={"machine-lahte": "new"})
    assumed = " ".join(remark.text for remark in result.remarks if remark.sort == "assumed")
    assert result.plant.machine_by_name["Lahte"].size_assumed
    for said in (
        'Did you mean "Lathe"?',
        "No cell is given for Lahte",
        "No demand is given for P",
        "of the floor",
        "No gaps",
    ):
        assert said in assumed


@pytest.mark.parametrize(
    ("table", "key", "answer", "trips"),
    [
        ("Part;Route;Demand\nP;Saw > Mill;1.500\n", "decimal", "comma", {("Saw", "Mill"): 1500}),
        ("Order,Machine,Date\n1,Saw,02/03/2024\n1,Mill,03/02/2024\n", "dates", "day", {("Mill", "Saw"): 1}),
        (
            "Part,Op,Machine,Zahl\nP,1,Saw,4\nQ,1,Saw,5\nP,2,Mill,4\nQ,2,Mill,5\n",
            "demand-column",
            "Zahl",
            {("Saw", "Mill"): 9},
        ),
        (MACHINES + "Part,Route\nP,Saw > Lahte\n", "machine-lahte", "Lathe", {("Saw", "Lathe"): 1}),
        (
            "Part,Route\nP,1. Saw > 2. Mill\nQ,1. Mill > 2. Saw\n",
            "machine-figures",
            "one",
            {("Saw", "Mill"): 1, ("Mill", "Saw"): 1},
        ),
        (MACHINES + "Order,Resource,Time\n1,Ann,8:00\n1,Bob,9:00\n", "unlisted", "add", {("Ann", "Bob"): 1}),
        ("Part,Demand,Itinerary\nP,6,Saw-Mill\n", "Clipboard:kind", "routes", {("Saw", "Mill"): 6}),
        ("Dept,A,B,C,Shape\nA,,4,,2\nB,,,,3\nC,,,,2\n", "further-columns", "skip", {("A", "B"): 4}),
        ("From,To,Trips,Scenario\nA,B,5,Current\nA,B,8,Future\n", "rows-D", "current", {("A", "B"): 5}),
        ("Part,Route,Still made?\nP,A > B,yes\nQ,B > A,no\n", "rows-C", "yes", {("A", "B"): 1}),
        ("Part,Route,Demand,Year\nP,A > B,5,2023\nP,A > B,7,2024\n", "rows-D", "2024", {("A", "B"): 7}),
        ("Part,Route,Demand,Max lot qty\nP,A > B,60,10\n", "batch-size-column", "Max lot qty", {("A", "B"): 6}),
        ("From,To,Early,Late\nA,B,5,3\n", "trips-column", "sum", {("A", "B"): 8}),
        ("From,To,Value 1,Value 2\nA,B,5,3\n", "trips-column", "Value 2", {("A", "B"): 3}),
        ("From,To,Trips,Direction\nA,B,5,both\n", "both-ways", "both", {("A", "B"): 5, ("B", "A"): 5}),
        ("To-from chart\n,A,B\nA,,4\nB,,\n", "senders", "columns", {("B", "A"): 4}),
        (MACHINES + "Part,Route\nP,Saw > Subcontract > Mill\n", "machine-subcontract", "none", {("Saw", "Mill"): 1}),
        (
            MACHINES + "Gear,Hub,Pin\nSaw,Mill,Saw\nMill,Lathe,Mill\n",
            "Clipboard@A6:kind",
            "down",
            {("Saw", "Mill"): 2, ("Mill", "Lathe"): 1},
        ),
        (TWO_CHARTS, "same-trips", "skip", {("A", "B"): 4}),
        (TWO_CHARTS, "same-trips", "instead", {("A", "B"): 5}),
        (TWO_CHARTS, "same-trips", "add", {("A", "B"): 9}),
        ("Part,Route\nP,A > B\n\nPart,Op,Machine\nP,1,B\nP,2,A\n", "other-route", "last", {("B", "A"): 1}),
        ("Part,Step,Machine\nP,1,Saw\nP,2,Mill\nP,2,Drill\n", "same-step", "first", {("Saw", "Mill"): 1}),
    ],
)
def test_what_is_ambiguous_is_asked(table, key, answer, trips):
    with pytest.raises(Question, match="row"):
        imported(table)
    assert imported(table, answers={key: answer}).plant.trips == trips


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Machine,Length,Width\nSaw,2,1\nMill,big,1\n", 'row 3, "Length": "big" is not a'),
        ("Machine,Length,Width\nSaw,0,1\n", "row 2: length must be greater than 0"),
        ("Machine,Length,Width\nSaw,2,1\nSAW,3,1\n", 'row 3: "SAW" is also in row 2'),
        ("Machine,Length,Width\nSaw,2,5,1\n", "row 2: it has more cells than the heading"),
        ("Part,Route,Demand,Batch\nP,A > B,5,0\n", 'row 2, "Batch": must be more than 0'),
        ("Machine,Length,Width\n" + "".join(f"M{n},1,1\n" for n in range(2001)), "limit of 2,000"),
        ("From,To,Trips,Per\nA,B,5,day\nB,A,5,week\n", '"Per" holds day, week'),
        ("Part,Route\nP,A <-> B\n", 'row 2, "Route": .* an arrow points back'),
        ("Machine,Lo,Width,Height\nSaw,2.5,1,3\n", 'no heading names the length. It may be "Lo"'),
        ("Machine,Length,Width,Hall\nA,1,1,North\nB,1,1,North\nC,1,1,South\nD,1,1,South\n", '"Hall"'),
    ],
    ids=range(10),
)
def test_what_is_wrong_is_refused_by_its_place(table, message):
    with pytest.raises(InputError, match=message):
        imported(table)


def test_importing_into_a_plant_keeps_its_layout():
    before = example("example-mip-layout")
    after = imported("Part,Demand\nP1,999\n\nMachine,Length,Width\nm1,7,7\n", into=before).plant
    assert after.layout == before.layout
    assert (after.parts[0].demand, after.parts[0].route) == (999, before.parts[0].route)
    assert sizes(after) == sizes(before) | {"M1": (7, 7)}


WORDS = "Machine Length Width Cell Part Route Demand Batch Step From To Trips Order Date X Y Size Floor Total Dock Between And Rating"  # noqa: E501
VALUES = ["", "Saw", "Mill", "Saw > Mill", "1", "2,5", "1.000", "-3", "1e400", "nan", "8' 6\"", "A", "X", "3/4/2024"]
CELLS = st.sampled_from(WORDS.split() + VALUES) | st.sampled_from(VALUES) | st.text(max_size=6)
HEADINGS = st.lists(st.sampled_from([*WORDS.split(), "Saw", "Mill", ""]), min_size=1, max_size=6)


@settings(max_examples=800)
@given(HEADINGS, st.lists(st.lists(CELLS, max_size=6), max_size=6), st.sampled_from("\t;,"))
def test_any_table_gives_a_plant_or_a_named_error(headings, rows, separator):
    text = "\n".join(separator.join(row) for row in [headings, *rows])
    with contextlib.suppress(InputError):
        result = imported(text)
        assert any(remark.sort == "read" for remark in result.remarks)


def test_a_plant_without_a_unit_is_not_mixed_with_millimetres():
    plant, more = imported(MACHINES).plant, "Machine,Length (mm),Width (mm)\nPress,5000,2000\n"
    with pytest.raises(InputError, match="the plant has no unit"):
        imported(more, into=plant)
    assert sizes(imported(more, into=plant, unit="m").plant) == sizes(plant) | {"Press": (5, 2)}


def test_one_files_headings_tell_the_code_page_of_the_others(tmp_path):
    texts = {"a.csv": "Makine;Uzunluk;Genişlik\nTaşlama;2;1\nPres;2;1\n", "b.csv": "Part;Route\nP;Taşlama > Pres\n"}
    for name, text in texts.items():
        (tmp_path / name).write_bytes(text.encode("cp1254"))
    assert build(read_files(tmp_path / name for name in texts), Options()).plant.trips == {("Taşlama", "Pres"): 1}


def test_settings_give_the_gap_to_obstacles():
    plant = imported(f"Setting,Value\nObstacle gap x,0.5\nObstacle gap y,0.3\n\n{MACHINES}").plant
    assert plant.clearances.obstacle.fields() == {"x": 0.5, "y": 0.3}


def test_rows_may_end_in_a_quoted_line_break():
    rows = "".join(f'P{n},A > B,2,"see\n"\n' for n in range(500))
    assert imported(f"Part,Route,Demand,Note\n{rows}").plant.trips == {("A", "B"): 1000}


def test_a_later_log_replaces_the_routes_of_an_earlier_one():
    log = "Order,Machine,Start\n1,Saw,8:00\n1,Mill,9:00\n"
    earlier = imported(MACHINES + log + "2,Mill,8:00\n2,Lathe,9:00\n").plant
    assert imported(log, into=earlier).plant.trips == {("Saw", "Mill"): 1}


def test_the_heaviest_flows_and_routes_lead_back_to_their_rows():
    result = imported("Part,Op,Machine,Demand\nP,1,Saw,6\nQ,1,Saw,4\nQ,2,Mill,4\nP,2,Mill,6\nP,3,Oven,6\n")
    assert [(text, trips, origin.place) for text, trips, origin in result.samples] == [
        ("Saw > Mill (most of all P)", 10, "Clipboard, rows 2, 5, 6"),
        ("Mill > Oven (P)", 6, "Clipboard, rows 2, 5, 6"),
        ("P: Saw > Mill > Oven", 6, "Clipboard, rows 2, 5, 6"),
        ("Q: Saw > Mill", 4, "Clipboard, rows 3, 4"),
    ]


@pytest.mark.parametrize(
    ("headings", "values"),
    [
        ("Clear left,Clear front,Clear right,Clear back,Move cost", "0.5,1,0.5,0.8,1200"),
        ("Clearance (mm),Front clearance (mm),Rear clearance (mm),Relocation cost", "500,1000,800,$1200"),
        ("Keep clear,Operator space front,Service space behind,Cost to move (EUR)", "0.5,1,0.8,1200"),
        ("Freiraum links,Freiraum vorne,Freiraum rechts,Freiraum hinten,Umzugskosten", "0.5,1,0.5,0.8,1200 €"),
        ("Left,Front,Right,Back,Moving cost", "0.5,1,0.5,0.8,1200"),
    ],
)
def test_a_machine_may_have_clear_space_and_a_cost_of_moving(headings, values):
    (saw,) = imported(f"Machine,Length (m),Width (m),{headings}\nSaw,2,1,{values}\n").plant.machines
    assert (saw.length, saw.keep_clear.depths(0), saw.move_cost) == (2, (0.5, 1, 0.5, 0.8), 1200)


@pytest.mark.parametrize(
    "headings",
    [
        "Aisle,From x,From y,To x,To y,Width,One way",
        "Name,X1,Y1,X2,Y2,Width (m),One-way",
        "Gangway,Start X,Start Y,End X,End Y,Aisle width,One way?",
        "Fahrweg,von x,von y,nach x,nach y,Breite,Einbahn",
    ],
)
def test_aisles_are_read_by_their_ends(headings):
    main, cross = imported(f"{MACHINES}{headings}\nMain,0,9,30,9,3,no\nCross,12,18,12,9,2.5,yes\n").plant.aisles
    assert (main.name, main.end.x, main.width, main.one_way) == ("Main", 30, 3, False)
    assert (cross.start.y, cross.end.y, cross.one_way) == (18, 9, True)


@pytest.mark.parametrize(
    ("values", "cause"),
    [("0,9,30,10,3", "slanted"), ("4,9,4,9,3", "no length"), ("0,9,30,9,0", "width"), ("0,9,30,9,", "missing")],
)
def test_a_faulty_aisle_is_named(values, cause):
    with pytest.raises(InputError, match="row 2") as refusal:
        imported(f"Aisle,From x,From y,To x,To y,Width\nMain,{values}\n")
    assert "Main" in str(refusal.value)
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    ("headings", "row", "count"),
    [("Part,Route", "P{},A > B", 200_001), ("Obstacle,X,Y,Length,Width", "O{},1,1,1,1", 2001)],
)
def test_too_many_rows_are_refused_by_their_file_before_any_is_read(headings, row, count):
    rows = [row.format(n) for n in range(count)]
    # Reading would stumble over this.
    rows[0] = rows[0].replace("A > B", "#REF!").replace("1,1,1,1", "1,1,1,wide")
    with pytest.raises(InputError, match=f"Clipboard, row 1: there are {count:,}"):
        imported("\n".join([headings, *rows]))


def test_an_unlisted_stop_is_offered_as_a_dock_only_if_no_route_passes_through_it():
    routes = "Part,Route,Demand\nP,Goods in > Saw > Oven,6\nQ,Goods in > Oven > Mill > Dispatch,6\n"
    remarks = [remark.text for remark in imported(MACHINES + routes).remarks]
    assert [text.split('"')[1] for text in remarks if "Make it a dock" in text] == ["Goods in", "Dispatch"]
