"""The commands, their output and their exit codes."""

import json
import signal
import subprocess
import sys

import pytest

from cmdesigner import GeometryError, check, load, save
from tests.cli.running import run
from tests.examples import PLANTS
from tests.solver.random_plants import plant_of


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.json"


def test_solve_writes_what_check_then_accepts(out):
    solved = run("solve", "paper-example", "-o", out, "--fresh", "--json")
    assert solved.code == 0
    assert solved.json["cost"] == pytest.approx(1_309_249.92, abs=0.006)
    assert (solved.json["violations"], solved.json["proven"]) == ([], False)
    assert solved.json["generations"] > 0 < solved.json["seconds"]
    checked = run("check", out, "--json")
    assert (checked.code, checked.json["cost"], checked.json["cells"]) == (0, solved.json["cost"], solved.json["cells"])


def test_check_fails_a_plant_with_no_layout():
    finished = run("check", PLANTS / "example.json", "--json")
    assert (finished.code, finished.json["cost"], len(finished.json["violations"])) == (1, None, 10)


def test_resolve_makes_a_relation_hold(out):
    assert run("resolve", "paper-example", "-o", out, "--relation", "m2", "right-of", "M1").code == 0
    places = load(out).layout.machines
    assert places["M2"].x - places["M1"].x >= 10 - 1e-6


def test_resolve_searches_on_where_a_relation_needs_it(out):
    done = run("resolve", "machine-shop", "-o", out, "--relation", "Turning", "left-of", "Forming", "--json")
    assert (done.code, done.json["violations"], load(out).locks) == (0, [], ())
    assert done.json["cells"]["Turning"]["right"] < done.json["cells"]["Forming"]["left"]
    assert "The others must move for Turning left of Forming." in done.err


def test_generate_and_cells_lead_to_a_solved_plant(out):
    assert run("generate", "--machines", 12, "--cells", 1, "-o", out).code == 0
    formed = run("cells", out, "-o", out, "--max-size", 4, "--json")
    assert [len(names) for names in formed.json["cells"].values()] == [4, 4, 4]
    assert run("solve", out, "-o", out, "--generations", 2).code == 0
    assert not check(load(out)).violations
    assert run("transfers", out).code == 0


def test_a_question_names_the_flag_that_answers_it(tmp_path, out):
    (table := tmp_path / "parts.csv").write_text("Part;Route;Demand\nP;A > B;1.500\n", encoding="utf-8")
    asked = run("import", table, "-o", out)
    assert (asked.code, out.exists()) == (2, False)
    assert '--answer "decimal=comma"' in asked.err
    assert run("import", table, "-o", out, "--answer", "decimal=comma").code == 0
    assert load(out).parts[0].demand == 1500


def test_tune_prints_nine_trials_and_draws_their_effects(tmp_path):
    finished = run("tune", PLANTS / "small-1.json", "--runs", 1, "--plot", tmp_path / "effects.svg")
    assert [line.split()[0] for line in finished.out.splitlines()] == ["Trial", *"123456789", "Best"]
    assert "Mutation rate" in (tmp_path / "effects.svg").read_text(encoding="utf-8")


def changed(change):
    fields = json.loads((PLANTS / "example.json").read_text(encoding="utf-8"))
    change(fields)
    return json.dumps(fields)


BAD_FILES = {
    "unknown name": (changed(lambda p: p["parts"][0]["route"].append("M11")), 2, 'part "P1", route: "M11" is not a'),
    "doubled name": (changed(lambda p: p["machines"][1].update(name=" m1")), 2, "is used twice"),
    "no size": (changed(lambda p: p["machines"][2].update(width=0)), 2, 'machine "M3", width must be greater than 0'),
    "no batch": (changed(lambda p: p["parts"][1].update(batch_size=-1)), 2, 'part "P2", batch_size must be greater'),
    "nan": (changed(lambda p: p["floor"].update(length=float("nan"))), 2, "floor, length must be a finite number"),
    "misspelt": (changed(lambda p: p["machines"][0].update(lenght=1)), 2, '"lenght" is not a known key. Did you mean'),
    "cut short": (changed(dict)[:300], 2, "line 1, column"),
    "nested": ("[" * 100_000, 2, "nested too deeply"),
    "newer": (changed(lambda p: p.update(version=2)), 2, "version 2 comes from a newer cmdesigner"),
    "too many": (changed(lambda p: p.update(machines=p["machines"] * 201)), 2, "the limit is 2,000"),
    "large machine": (changed(lambda p: p["machines"][0].update(length=99)), 1, "Machine M1 needs 105 × 15"),
    "large cell": (changed(lambda p: p.update(floor={"length": 30, "width": 20})), 1, "the machines of cell C"),
}


@pytest.mark.parametrize("case", BAD_FILES)
def test_bad_input_names_the_file_and_the_cause_and_changes_nothing(case, tmp_path, out):
    text, code, message = BAD_FILES[case]
    (source := tmp_path / "plant.json").write_text(text, encoding="utf-8")
    out.write_text("old", encoding="utf-8")
    finished = run("solve", source, "-o", out)
    assert finished.code == code
    assert finished.err.startswith(f"{source}: ")
    assert message in finished.err
    assert out.read_text(encoding="utf-8") == "old"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve paper-example -o missing/out.json", "the folder missing does not exist"),
        ("solve paper-exampel -o out.json", 'Did you mean "paper-example"?'),
        ("solve paper-example -o out.json --seconds nan", "not a finite number"),
        ("export paper-example out.doc", "must end in .png"),
        ("solve paper-example -o plan.xlsx", "-o names the plant file"),
        ("generate -o plan.PNG", "-o names the plant file"),
        ("tune --plot effects.doc", "must end in .png or .svg or .pdf"),
        ("nope.json", "nope.json: there is no such file"),
        ("slove paper-example", 'Did you mean "solve"?'),
        ("resolve paper-example -o o.json --relation C1 below C2 --relation C1 above C2", "form a cycle"),
    ],
)
def test_bad_usage_exits_with_2(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    finished = run(*arguments.split())
    assert (finished.code, list(tmp_path.iterdir())) == (2, [])
    assert message in finished.err


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl+C to one process")
def test_ctrl_c_writes_the_best_so_far(out):
    command = [sys.executable, "-m", "cmdesigner", "solve", PLANTS / "factory-30.json", "-o", out, "--seconds", "600"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, stdout=subprocess.DEVNULL, encoding="utf-8") as process:
        next(line for line in process.stderr if "best" in line)
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == 0
    assert not check(load(out)).violations


def test_the_api_loads_no_qt():
    program = "import sys, cmdesigner as c; c.resolve(c.load('paper-example')); sys.exit('PySide6' in sys.modules)"
    assert subprocess.call([sys.executable, "-c", program]) == 0


def test_pins_that_collide_are_named_with_their_file(tmp_path):
    pin = {"pinned": {"x": 5, "y": 5}}
    save(plant_of((20, 10), [(2, 2, pin), (2, 2, pin)]), source := tmp_path / "pins.json")
    for command in ("check", "tune"):
        finished = run(command, source)
        assert (finished.code, finished.err.startswith(f"{source}: ")) == (1, True)
        assert "As pinned, machines A and B overlap by 2" in finished.err


def test_a_search_that_finds_no_fit_prints_the_same_keys(tmp_path, out):
    save(plant_of((5, 5), [(3, 3), (2, 2), (2, 2), (2, 2), (1.5, 1.5)]), source := tmp_path / "tight.json")
    failed, solved = (run("solve", each, "-o", out, "--generations", 1, "--json") for each in (source, "paper-example"))
    assert (failed.code, failed.json["cost"], failed.json.keys()) == (1, None, solved.json.keys())


def test_export_names_the_plant_that_has_no_layout(tmp_path):
    finished = run("export", source := PLANTS / "example.json", tmp_path / "floor.png")
    assert (finished.code, finished.err) == (1, f"{source}: There is no layout to export yet. Optimise first.\n")


def test_ctrl_c_before_the_search_is_no_failure_of_the_geometry(out, monkeypatch):
    def compile_until_stopped(stop, parts):
        signal.raise_signal(signal.SIGINT)
        stop.wait()
        raise GeometryError("Stopped before the search began.")

    monkeypatch.setattr("cmdesigner.cli.progress.prepare", compile_until_stopped)
    assert (run("solve", "paper-example", "-o", out).code, out.exists()) == (130, False)


def test_a_fault_is_logged_and_is_no_traceback(tmp_path, monkeypatch):
    monkeypatch.setenv("CMDESIGNER_STATE_DIR", str(tmp_path))
    monkeypatch.setattr("cmdesigner.cli.checking.judge", lambda _: 1 / 0)
    finished = run("check", "paper-example")
    assert (finished.code, "Traceback" in finished.err) == (70, False)
    assert "Traceback" in (tmp_path / "errors.log").read_text(encoding="utf-8")
