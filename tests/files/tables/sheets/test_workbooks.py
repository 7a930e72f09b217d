"""Workbooks: their merged cells, dates and errors, and those that cannot be read."""

import io
import re
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from cmdesigner import InputError
from cmdesigner.files.importing import Options, build, read_files
from cmdesigner.files.tables.sheets import workbooks

SAVED = Path(__file__).parent / "workbooks"


def workbook(fill):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet("Plant")
        sheet.write_row(0, 0, ["Cell", "Machine", "Length", "Width"])
        sheet.write_row(1, 1, ["Saw", 2, 1])
        fill(sheet)
    return content.getvalue()


def read_bytes(content, tmp_path):
    (path := tmp_path / "plant.xlsx").write_bytes(content)
    return build(read_files([path]), Options()).plant


def test_merged_cells_and_tables_side_by_side(tmp_path):
    def fill(sheet):
        sheet.write_row(2, 1, ["Mill", 4, 3])
        sheet.merge_range(1, 0, 2, 0, "Cutting")
        sheet.write_row(0, 6, ["Part", "Route", "Demand"])
        sheet.write_row(1, 6, ["P", "Saw > Mill", 8])

    plant = read_bytes(workbook(fill), tmp_path)
    assert (plant.cells, plant.trips) == ({"Cutting": ("Saw", "Mill")}, {("Saw", "Mill"): 8})


def test_a_formula_error_is_no_empty_cell(tmp_path):
    with pytest.raises(InputError, match='sheet "Plant", row 2, "Width": "#N/A"'):
        read_bytes(workbook(lambda sheet: sheet.write_formula(1, 3, "=NA()", None, "#N/A")), tmp_path)


def archive_of(name, text):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr(name, text)
    return content.getvalue()


REPEATED = """<table:table table:name="S"><table:table-row table:number-rows-repeated="30000">
<table:table-cell table:number-columns-repeated="1000" office:value-type="float" office:value="1"/>"""


def test_workbooks_that_cannot_be_read_say_why(tmp_path, monkeypatch):
    sound = workbook(lambda sheet: None)
    for content, cause in (
        (sound[: len(sound) // 2], "damaged or cut short"),
        (b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"), "password"),
        (archive_of("META-INF/manifest.xml", "<manifest:encryption-data/>"), "password"),
        (archive_of("machines.csv", "Machine"), "Unpack it"),
        (archive_of("content.xml", REPEATED), "30,000,000 cells"),
        (workbook(lambda sheet: [sheet.write(n, n, 1) for n in range(5000)]), "limit of 20,000,000 cells"),
    ):
        with pytest.raises(InputError, match=cause):
            read_bytes(content, tmp_path)
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_bytes(sound, tmp_path)


@pytest.mark.parametrize("name", ["plant.xlsx", "plant.xls", "plant.ods"])
def test_each_format_gives_its_merged_cells_numbers_and_dates(name):
    plant = build(read_files([SAVED / name]), Options(unit="m")).plant
    assert [(m.name, m.length, m.cell) for m in plant.machines] == [
        ("1010", 2.5, "A"),
        ("Fräse", 3, "A"),
        ("Wash", 4, "B"),
    ]
    assert plant.trips == {("1010", "Fräse"): 1, ("Fräse", "Wash"): 1}


def test_a_formula_error_in_an_ods_file_is_no_empty_cell():
    with pytest.raises(InputError, match='row 2, "Batch": "#N/A"'):
        build(read_files([SAVED / "error.ods"]), Options())


def test_a_formula_without_its_result_is_no_empty_cell(tmp_path):
    with pytest.raises(InputError, match='row 2, "Width": a formula has no result'):
        read_bytes(workbook(lambda sheet: sheet.write_formula(1, 3, "=1+1", None, "")), tmp_path)


def prefixed(content):
    """As some report writers save it, with <x:c> for <c>."""
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            part = old.read(name)
            if name.startswith("xl/worksheets/"):
                part = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", part).replace(b" xmlns=", b" xmlns:x=")
            new.writestr(name, part)
    return saved.getvalue()


@pytest.mark.parametrize("saved", [bytes, prefixed])
@pytest.mark.parametrize("far", ["S1048576", "XFD1048576"])
def test_a_stray_cell_far_away_takes_no_room(far, saved):
    (sheet,) = workbooks.read_workbook("a.xlsx", saved(workbook(lambda sheet: sheet.write(far, "stray"))))
    assert sum(map(len, sheet.rows)) < 20_000
    assert (sheet.rows[1][:4], sheet.rows[-1][-1]) == (["", "Saw", 2, 1], "stray")


@pytest.mark.parametrize("saved", [bytes, prefixed])
@pytest.mark.parametrize(
    ("code", "metres"),
    [('0" mm"', 0.25), ('#,##0.0\\ "cm"', 2.5), ("0\\ \\m\\m", 0.25), ('General" in"', 6.35), ("0.0", 250)],
)
def test_a_unit_that_only_the_number_format_shows_is_seen(code, metres, saved, tmp_path):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Machine", "Length", "Width"])
        sheet.write_row(1, 0, ["Saw", 2, 250], book.add_format({"num_format": '0.00" m"'}))
        sheet.write_formula(1, 2, "=5*50", book.add_format({"num_format": code}), 250)
    plant = read_bytes(saved(content.getvalue()), tmp_path)
    assert (plant.units.length, plant.machines[0].length, plant.machines[0].width) == ("m", 2, metres)


@pytest.mark.parametrize(
    "page",
    [
        """<html><h1>Machines</h1><table><tr><th>Cell<th>Machine<th>Length<th>Width
        <tr><td rowspan=2>A&amp;B<td><b>Saw</b>
        <td>2<td>1<tr><td>Mill<td>4<td>3<tr><td colspan=3>Total<td>4</table>""",
        """<?xml version="1.0"?><Workbook><Worksheet ss:Name="M"><Table>
        <Row><Cell><Data>Cell</Data></Cell><Cell ss:Index="3">
        <Data>Machine</Data></Cell><Cell><Data>Size</Data></Cell></Row>
        <Row><Cell ss:MergeDown="1"><Data>A&amp;B</Data></Cell>
        <Cell/><Cell><Data>Saw</Data></Cell><Cell><Data>2x1</Data></Cell></Row>
        <Row><Cell ss:Index="3"><Data>Mill</Data></Cell>
        <Cell><Data>4x3</Data></Cell></Row></Table></Worksheet></Workbook>""",
    ],
    ids=["html", "xml"],
)
def test_a_report_may_be_markup_under_the_ending_xls(page, tmp_path):
    (path := tmp_path / "report.xls").write_text(page, encoding="utf-8")
    machines = build(read_files([path]), Options()).plant.machines
    assert [(m.name, m.length, m.cell) for m in machines] == [("Saw", 2, "A&B"), ("Mill", 4, "A&B")]
