import json

import pytest

from cmdesigner.files.plant_file import load, save
from tests.cli.running import run
from tests.examples import PLANTS
from tests.solver.relocating.halls import in_a_row


@pytest.fixture
def hall(tmp_path):
    """Moving A beside B saves 8, and moving C beside D saves 3 × 8."""
    plant = in_a_row({"A": 1, "B": 11, "C": 21, "D": 31}, {"AB": 1, "CD": 3}, moving=None, units={"period": "week"})
    save(plant, tmp_path / "hall.json")
    return tmp_path / "hall.json"


def test_flags_limit_the_moves_and_are_kept_in_the_plant(hall, tmp_path):
    out = tmp_path / "out.json"
    done = run("solve", hall, "-o", out, "--moves", 1, "--move-cost", 12, "--generations", 1, "--json").json
    assert (done["cost"], done["moving_cost"], done["saving"], done["payback"]) == (16, 12, 24, 0.5)
    assert (done["moved"] in (["C"], ["D"]), done["warnings"]) == (True, [])
    assert json.loads(out.read_text(encoding="utf-8"))["moving"] == {"cost": 12, "most": 1}


def test_solve_says_plainly_that_nothing_pays(hall, tmp_path):
    done = run("solve", hall, "-o", tmp_path / "out.json", "--horizon", 2, "--move-cost", 50, "--generations", 1)
    assert (done.code, "Nothing pays: no move was found that pays back within 2 weeks" in done.out) == (0, True)


def test_check_lists_what_was_wrong_today_as_a_warning():
    done = run("check", PLANTS / "worked" / "wrong-today.json", "--json")
    assert (done.code, done.json["violations"], done.json["moved"], len(done.json["warnings"])) == (0, [], ["D"], 1)


@pytest.mark.parametrize("command", ["solve", "curve", "place"])
def test_moves_without_todays_floor_are_bad_input(command, tmp_path):
    done = run(command, PLANTS / "example.json", "-o", tmp_path / "out.json", "--move-cost", 1)
    assert (done.code, '"moving" needs a "baseline"' in done.err) == (2, True)


def test_the_curve_is_printed_and_kept_as_alternatives(hall, tmp_path):
    done = run("curve", hall, "--move-cost", 12, "--generations", 1, "-o", tmp_path / "out.json")
    assert "Saving (per week)" in done.out
    assert done.out.splitlines()[2].split() == ["1", "1", "16.00", "24.00", "60%", "12.00", "0.5", "weeks"]
    assert load(tmp_path / "out.json").alternatives[2].name == "At most 2 moves"


def test_place_finds_the_one_new_machine_by_itself(tmp_path):
    save(in_a_row({"A": 1, "N": None}, {"AN": 1}), tmp_path / "new.json")
    done = run("place", tmp_path / "new.json", "--generations", 1, "--json").json
    assert (done["machine"], [place["x"] for place in done["places"]]) == ("N", [3, 5, 7])


def test_the_curve_says_when_no_move_saves_anything(tmp_path):
    save(in_a_row({"A": 1, "B": 3}, {"AB": 1}), tmp_path / "best.json")
    assert "Nothing pays" in run("curve", tmp_path / "best.json", "--generations", 1).out


def test_moves_that_a_new_machine_forces_have_no_payback(tmp_path):
    save(in_a_row({"A": 1, "B": 4, "N": None}, {"AN": 1}, length=6), tmp_path / "new.json")
    flags = tmp_path / "new.json", "--generations", 1, "--move-cost", 5
    assert "Payback" not in run("place", *flags).out
    assert "Room must be made for N." in run("place", *flags, "--moves", 0).err
