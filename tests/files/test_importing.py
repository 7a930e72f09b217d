"""Made-up, model-labelled files of the kinds that people bring, and the same files saved in other ways."""

import codecs
import csv
import io
import json
from pathlib import Path

import pytest

from cmdesigner import load
from tests.cli.running import run

CASES = Path(__file__).parent / "imports"
ANSWERS = {"machine-beside-resource": "machine=Machine", "worked-copy-of-chart": "same-trips=skip"}


def files_of(case):
    return sorted(path for path in (CASES / case).iterdir() if path.name != "expected.json")


def expected_of(case):
    return json.loads((CASES / case / "expected.json").read_text(encoding="utf-8"))


def assert_imports_as_expected(case, files, output):
    expected = expected_of(case)
    finished = run("import", *files, "-o", output, *expected["flags"])
    if finished.code and "or_says" in expected:
        assert expected["or_says"] in finished.err
        finished = run("import", *files, "-o", output, "--answer", ANSWERS[case])
    assert finished.code == 0, finished.err
    plant = load(output)
    if "machines" in expected:
        machines = {m.name: m.model_dump(include={"name", "length", "width", "cell"}) for m in plant.machines}
        assert machines == {machine["name"]: machine for machine in expected["machines"]}
        ratings = {(*sorted(wish.between), wish.rating) for wish in plant.closeness}
        assert ratings == {(*sorted(pair), rating) for *pair, rating in expected.get("closeness", [])}
        assert plant.trips == pytest.approx({(a, b): trips for a, b, trips in expected["trips"]})
    if "floor" in expected:
        assert plant.floor.fields() == pytest.approx(expected["floor"])
    if "obstacles" in expected:
        found = [obstacle.model_dump(exclude={"name"}) for obstacle in plant.obstacles]
        assert len(found) == len(expected["obstacles"])
        assert all(pytest.approx(each, abs=1e-3) in found for each in expected["obstacles"])


@pytest.mark.parametrize("case", [path.name for path in sorted(CASES.iterdir())])
def test_each_case_gives_its_plant(case, tmp_path):
    assert_imports_as_expected(case, files_of(case), tmp_path / "plant.json")


@pytest.mark.parametrize("case", ["plain", "erp-operations", "wide-steps", "production-log", "feet-and-inches"])
@pytest.mark.parametrize(
    ("encoding", "separator", "ending", "spelling"),
    [
        ("utf-8-sig", ";", "\r\n", str),
        ("cp1252", "\t", "\r\n", str.upper),
        ("utf-16", "\t", "\r\n", str.lower),
        ("utf-16-le", ",", "\n", str),
        ("cp850", "|", "\r\n", lambda heading: f" {heading} "),
        ("mac_roman", ",", "\r", str),
    ],
)
def test_other_ways_of_saving_give_the_same_plant(case, encoding, separator, ending, spelling, tmp_path):
    for path in files_of(case):
        text = path.read_bytes().removeprefix(codecs.BOM_UTF8).decode()
        headings, *rows = csv.reader(io.StringIO(text), delimiter=max(",;\t", key=text.count))
        with (tmp_path / path.name).open("w", encoding=encoding, newline="") as stream:
            writer = csv.writer(stream, delimiter=separator, lineterminator=ending)
            writer.writerows([list(map(spelling, headings)), *rows, []])
    assert_imports_as_expected(case, sorted(tmp_path.iterdir()), tmp_path / "plant.json")


def test_the_plant_is_never_written_over_a_table(tmp_path):
    (table := tmp_path / "machines.csv").write_bytes(content := (CASES / "plain" / "machines.csv").read_bytes())
    assert (run("import", table, "-o", table).code, table.read_bytes()) == (2, content)


def test_a_file_named_twice_counts_once(tmp_path):
    assert_imports_as_expected("from-to", 2 * files_of("from-to"), tmp_path / "plant.json")
