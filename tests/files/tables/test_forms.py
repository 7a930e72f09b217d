"""One small plant, in the many forms that people bring. In the files of `forms`, "|" parts the cells."""

import csv
import io
import re
from pathlib import Path

import pytest
import xlsxwriter

from cmdesigner import InputError
from cmdesigner.files.importing import Options, build, read_files

FORMS = Path(__file__).parent / "forms"
SIZES = {"Saw": (2.5, 1), "Lathe": (3, 2), "Mill": (4, 3)}
CELLS = {"A": ("Saw", "Lathe"), "B": ("Mill",)}
TRIPS = {("Saw", "Lathe"): 6, ("Lathe", "Mill"): 10}

MACHINE_ROWS = "Saw|2.5|1|A\nLathe|3|2|A\nMill|4|3|B\n"
MACHINES = f"Machine|Length|Width|Cell\n{MACHINE_ROWS}\n"
ROUTE_ROWS = "P|Saw > Lathe > Mill|60|10\nQ|Lathe > Mill|20|5\n"
OPERATION_ROWS = "P|30|Mill\nQ|10|Lathe\nP|10|Saw\nP|20|Lathe\nQ|20|Mill\n\nPart|Demand\nP|6\nQ|4\n"
LOG_ROWS = "7|Mill|2024-03-02 08:00\n7|Saw|2024-03-01 09:00\n7|Lathe|2024-03-01 10:00\n"


def lines_of(name):
    return (FORMS / f"{name}.txt").read_text(encoding="utf-8").splitlines()


def forms_of(name):
    pieces = re.split(r"(?m)^== (.*)\n", "\n".join(lines_of(name)))
    return dict(zip(pieces[1::2], pieces[2::2], strict=True))


def headed(name, rows):
    return {line: f"{line}\n{rows}" for line in lines_of(f"{name}-headings")}


def timed():
    log = "Order|Machine|Time\n1|Mill|{2}\n1|Saw|{0}\n1|Lathe|{1}\n"
    return {line: log.format(*line.split("|")) for line in lines_of("times")}


def each_of(forms):
    return pytest.mark.parametrize("form", forms.values(), ids=forms)


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows(rows)
    return text.getvalue().encode()


def as_xlsx(rows):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, [float(v) if re.fullmatch(r"0|[1-9]\d*(\.\d\d?)?", v) else v for v in row])
    return content.getvalue()


@pytest.fixture(params=[as_csv, as_xlsx])
def imported(request, tmp_path):
    def plant_of(form):
        path = tmp_path / f"data.{request.param.__name__.removeprefix('as_')}"
        path.write_bytes(request.param([line.split("|") for line in form.splitlines()]))
        return build(read_files([path]), Options(unit="m")).plant

    return plant_of


@each_of(headed("machine", MACHINE_ROWS) | forms_of("machines"))
def test_machines_get_their_sizes_and_cells(form, imported):
    plant = imported(form)
    assert {machine.name: (machine.length, machine.width) for machine in plant.machines} == SIZES
    assert plant.cells == CELLS


@each_of(headed("route", ROUTE_ROWS) | headed("operation", OPERATION_ROWS) | forms_of("flows"))
def test_routes_and_charts_give_the_trips(form, imported):
    plant = imported(MACHINES + form)
    assert ({pair: trips for pair, trips in plant.trips.items() if trips}, plant.cells) == (TRIPS, CELLS)


@each_of(headed("log", LOG_ROWS) | forms_of("logs") | timed())
def test_an_order_makes_a_trip_for_each_change_of_machine(form, imported):
    assert imported(MACHINES + form).trips == dict.fromkeys(TRIPS, 1)


@each_of(forms_of("floors"))
def test_the_floor_gets_its_size(form, imported):
    assert imported(f"{form}\n\n{MACHINES}").floor.fields() == {"length": 30, "width": 18}


def test_a_machine_in_a_chart_may_be_named_like_a_heading(imported):
    chart = "From/To|Saw|Assembly|Pack|Stock\nSaw|-|6|-|-\nAssembly|-|-|5|2\nPack|-|-|-|4\nStock|1|-|-|-"
    trips = [("Saw", "Assembly", 6), ("Assembly", "Pack", 5), ("Assembly", "Stock", 2), ("Pack", "Stock", 4)]
    assert imported(chart).trips == {(a, b): count for a, b, count in [*trips, ("Stock", "Saw", 1)]}


def test_totals_under_any_name_are_known_by_their_figures(imported):
    chart = "|Saw|Lathe|Mill|Leaving\nSaw||6|1|7\nLathe|2||10|12\nMill|3|||3\nArriving|5|6|11|22"
    plant = imported(MACHINES + chart)
    assert (list(plant.machine_by_name), sum(plant.trips.values())) == (list(SIZES), 22)


def test_numbered_areas_are_cells(imported):
    plant = imported("Machine|Length|Width|Area\nSaw|2|2|1\nLathe|3|2|1\nMill|4|3|2")
    assert plant.cells == {"1": ("Saw", "Lathe"), "2": ("Mill",)}


@pytest.mark.parametrize("route", ["101, 102, 103", "101,102,103", "101 102 103"])
def test_a_sequence_may_list_numbered_machines(route, imported):
    assert imported(f"Part|Sequence|Demand\nP|{route}|6").trips == {("101", "102"): 6, ("102", "103"): 6}


def test_step_1_10_follows_step_1_9(imported):
    assert imported("Part|Step|Machine\nP|Op 1.10|Mill\nP|Op 1.9|Saw").trips == {("Saw", "Mill"): 1}


def test_feet_and_inches_may_stand_under_one_heading(imported):
    (saw,) = imported("Machine|Length||Width||Cell\n|ft|in|ft|in|\nSaw|8|4|4|2|A").machines
    assert (saw.length, saw.width) == pytest.approx((2.54, 1.27))


def test_numbered_parts_steps_and_machines_are_no_chart(imported):
    assert imported("Part|Demand|1|2|3\n1|6|7|8|9\n2|4|8|9|\n3|1|9|7|").trips == {
        ("7", "8"): 6,
        ("8", "9"): 10,
        ("9", "7"): 1,
    }


def test_a_routing_beneath_the_name_of_its_part_is_not_read_sideways(imported):
    assert imported("Part|P\n\nOp|Machine|Minutes\n10|Saw|3\n20|Mill|4").trips == {("Saw", "Mill"): 1}


def test_capitals_may_have_lost_their_accents(imported):
    plant = imported("Machine|Length|Width\nÉtuve|2|1\nYıkama|2|1\n\nPart|Route|Demand\nP|ETUVE > YIKAMA|6")
    assert plant.trips == {("Étuve", "Yıkama"): 6}


def test_an_empty_column_does_not_cut_a_chart_in_two(imported):
    chart = "From/To|A||B|C|D\nA|||1||2\nB|3|||4|\nC|||5||6\nD|7|||8|"
    assert sum(imported(chart).trips.values()) == 36


def test_a_machine_number_may_have_been_saved_as_a_decimal(imported):
    plant = imported("Machine|Length|Width\n10|2|1\n20|2|1\n\nPart|Route|Demand\nP|10.0 > 20.0|6")
    assert plant.trips == {("10", "20"): 6}


def test_a_heading_may_say_that_figures_are_feet_and_inches(imported):
    (saw,) = imported("Machine|Length (ft-in)|Width (ft, in)\nSaw|8-4|5").machines
    assert (saw.length, saw.width) == pytest.approx((2.54, 1.524))


@pytest.mark.parametrize("position", ["(3.5, 4)", "3,5; 4", "3.5 4", "3500 mm / 4 m"])
def test_a_position_may_stand_in_one_cell(position, imported):
    place = imported(f"Machine|Length|Width|Position (x, y)\nSaw|2|1|{position}").baseline.machines["Saw"]
    assert (place.x, place.y) == (3.5, 4)


@pytest.mark.parametrize("message", forms_of("questions"))
def test_what_is_unclear_or_wrong_is_named(message, imported):
    with pytest.raises(InputError, match=re.escape(message)):
        imported(forms_of("questions")[message])
