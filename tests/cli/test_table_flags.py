"""The command line says what a table holds, and the plant remembers it."""

import re

import pytest

from cmdesigner import load
from tests.cli.running import run

MACHINES = "Machine,Length,Width,Cell\nSaw,2,1,A\nLathe,3,2,A\nMill,4,3,B\n"
EXPORT = "ZZ1,ZZ2,ZZ3,ZZ4\nP,20,Lathe,{0}\nP,10,Saw,{0}\nQ,10,Lathe,4\nQ,20,{1},4\n"
COLUMNS = [f"--column=ZZ{n}={role}" for n, role in enumerate(["part", "sequence", "machine", "demand"], 1)]


@pytest.fixture
def importing(tmp_path):
    def run_import(files, *flags):
        for name, text in files.items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        finished = run("import", *(tmp_path / name for name in files), "-o", tmp_path / "plant.json", *flags)
        return finished, None if finished.code else load(tmp_path / "plant.json")

    return run_import


def test_a_table_is_left_out(importing):
    _, plant = importing({"m.csv": MACHINES, "r.csv": "Part,Route\nP,Saw > Mill\n"}, "--table", "r.csv=skip")
    assert (len(plant.machines), plant.parts) == (3, ())


def test_one_table_of_several_is_named_by_its_first_cell(importing):
    charts = ",A,B\nA,,4\nB,,\n\n,A,B\nA,,5\nB,,\n"
    assert importing({"c.csv": charts}, "--table", "c.csv@A1=skip")[1].trips == {("A", "B"): 5}


def test_a_table_is_given_a_kind(importing):
    _, plant = importing({"w.csv": "From,To,Weight\nSaw,Mill,3\n"}, "--table", "w.csv=closeness")
    assert ([wish.weight for wish in plant.closeness], plant.trips) == ([3], {})


def test_a_role_moves_to_the_column_that_is_named(importing):
    table = {"r.csv": "Part,Route,Demand,Next year\nP,Saw > Mill,5,8\n"}
    for column in ("Next year", "r.csv:next year", "r.csv:D", "r.csv:4"):
        assert importing(table, "--column", f"{column}=demand")[1].trips == {("Saw", "Mill"): 8}


def test_a_table_without_headings_keeps_its_first_row(importing):
    _, plant = importing({"m.csv": "Saw,9,2.5,1\nMill,9,4,3\n"}, "--headings", "m.csv=machine,skip,length,width")
    assert [(m.name, m.length) for m in plant.machines] == [("Saw", 2.5), ("Mill", 4)]


@pytest.mark.parametrize(
    ("flag", "said"),
    [
        ("--table=x.csv=skip", "They are m.csv"),
        ("--table=m.csv=list", "routes"),
        ("--column=Len=length", "Length"),
        ("--column=Length=lenght2", "no role"),
        ("--table=skip", "TABLE=KIND"),
        ("--headings=m.csv=x,y,x,y,x", "has 4"),
    ],
)
def test_a_wrong_flag_is_refused_with_what_would_do(flag, said, importing):
    finished, _ = importing({"m.csv": MACHINES}, flag)
    assert (finished.code, said in finished.err) == (2, True)


@pytest.mark.parametrize(("text", "flag"), [("Saw,2.5,1\nMill,4,3\n", "--headings"), ("Aa,Bb\nSaw,3\n", "--column")])
def test_a_refusal_prints_the_flags_that_would_settle_it(text, flag, importing):
    finished, _ = importing({"t.csv": text})
    assert (finished.code, f'{flag} "t.csv' in finished.err) == (2, True)


def test_each_printed_answer_settles_its_question(importing):
    files = {"m.csv": MACHINES, "r.csv": "Part,Route\nP,Saw > Mill\n", "f.csv": "From,To,Trips\nSaw,Mill,7\n"}
    answers = re.findall(r'--answer "(.*?)"', importing(files)[0].err)
    assert [importing(files, "--answer", answer)[1].trips["Saw", "Mill"] for answer in answers] == [1, 7, 8]


def test_demand_alone_is_no_plant(importing):
    assert importing({"d.csv": "Part,Demand\nP,5\n"})[0].code == 2


def test_next_months_export_updates_the_plant_in_one_step(importing, tmp_path):
    importing({"m.csv": MACHINES, "may.csv": EXPORT.format(6, "Mill")}, *COLUMNS)
    finished, plant = importing({"june.csv": EXPORT.format(9, "Saw")}, "--into", tmp_path / "plant.json")
    assert plant.trips == {("Saw", "Lathe"): 9, ("Lathe", "Saw"): 4}
    for said in ("Other routes (1): Q", "P 6 → 9", "come to 13, and were 10"):
        assert said in finished.out
    finished, _ = importing({"july.csv": EXPORT.format(9, "Saw")}, "--into", tmp_path / "plant.json")
    assert "Changed: Nothing" in finished.out


def test_answers_are_remembered_and_can_be_changed(importing, tmp_path):
    files, into = {"r.csv": "Part,Route,Runners,Spares\nP,Saw > Mill,6,2\n"}, ("--into", tmp_path / "plant.json")
    importing(files, "--answer", "demand-column=Runners", "--answer", "batch-size-column=none")
    assert importing({"s.csv": files["r.csv"].replace(",6", ",8")}, *into)[1].trips == {("Saw", "Mill"): 8}
    assert importing(files, *into, "--answer", "batch-size-column=Spares")[1].trips == {("Saw", "Mill"): 3}
