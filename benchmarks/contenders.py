"""The solvers that are compared. Run as a program, it makes one run and prints it as JSON."""

import json
import math
import sys
import time
from collections.abc import Callable

from cmdesigner import GeometryError, InputError, Plant, check, load, solve
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.rules.paving import all_aisles, driveways, paving
from cmdesigner.solver.runs.outcome import Method, Progress

# Takes the objective of each layout as it is found.
Found = Callable[[float], None]
TITLES = {
    "lpega": "Default",
    "paper": "Published GA",
    "highs": "HiGHS",
    "cp-sat": "CP-SAT",
    "obstacles": "As obstacles",
}


def takes(contender: str, plant: Plant) -> bool:
    return contender == "lpega" or (contender == "obstacles") == plant.has_aisles


def _ours(method: Method, plant: Plant, seconds: float, seed: int, found: Found) -> Layout | None:
    from cmdesigner.solver import solving

    def watch(progress: Progress) -> None:
        if progress.objective is not None:
            found(progress.objective)

    return solving.solve(plant, method=method, seconds=seconds, seed=seed, fresh=True, on_progress=watch).plant.layout


def _as_obstacles(plant: Plant, seconds: float, seed: int) -> float | None:
    """The cost along the aisles of a search that only keeps off them, even if its cells do not all front one.

    Where aisles are to be laid, it is given those of one generation of the default method.
    """
    laid = solve(plant, generations=1, seed=seed, fresh=True).plant.layout if plant.new_aisles else None
    aisles = all_aisles(plant, laid)
    roads = [
        {"name": f"Road {row}", "x": box.centre[0], "y": box.centre[1], "length": box.length, "width": box.width}
        for row, box in enumerate([*map(paving, aisles), *driveways(plant, aisles).values()])
    ]
    obstacles = [*plant.obstacles, *(road | {"blocks": "cells"} for road in roads)]
    found = solve(
        plant.replace(aisles=(), new_aisles=None, obstacles=obstacles), seconds=seconds, seed=seed, fresh=True
    )
    return check(plant.replace(aisles=aisles, new_aisles=None).with_layout(found.plant.layout)).cost


def _highs(plant: Plant, seconds: float, seed: int, found: Found) -> Layout | None:
    """The program of the exact method, with no layout to start from."""
    from cmdesigner.solver.exact.program import Program

    program = Program(plant, None)
    highs = program.highs
    for option, value in (("time_limit", seconds), ("random_seed", seed), ("mip_feasibility_tolerance", 1e-8)):
        highs.setOptionValue(option, value)
    highs.cbMipImprovingSolution.subscribe(lambda event: found(event.data_out.objective_function_value / program.scale))
    highs.run()
    solution = highs.getSolution()
    return program.layout(list(solution.col_value)) if solution.value_valid else None


def _peak_megabytes() -> float | None:
    if sys.platform == "win32":
        return None
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def run(contender: str, plant: Plant, seconds: float, seed: int) -> dict[str, object]:
    """Only a layout that passes the rule check counts. The clock starts once the solver is loaded."""
    history: list[tuple[float, float]] = []

    def found(objective: float) -> None:
        if objective < (history[-1][1] if history else math.inf):
            history.append((time.monotonic() - started, objective))

    # OR-Tools brings a HiGHS of its own, so a process loads one or the other.
    if contender == "cp-sat":
        from benchmarks.cp_sat import solve_with_cp_sat
    elif contender != "highs":
        from cmdesigner.solver.startup.compiling import parts_for, prepare

        prepare(parts=parts_for(plant))
    started = time.monotonic()
    try:
        if contender == "obstacles":
            return {"cost": _as_obstacles(plant, seconds, seed), "history": [], "megabytes": _peak_megabytes()}
        if contender == "cp-sat":
            layout = solve_with_cp_sat(plant, seconds, seed, found)
        elif contender == "highs":
            layout = _highs(plant, seconds, seed, found)
        else:
            layout = _ours("paper" if contender == "paper" else "lpega", plant, seconds, seed, found)
    except (GeometryError, InputError):
        layout = None
    report = check(plant.with_layout(layout))
    cost = None if report.violations else (report.cost or 0) + (report.closeness or 0)
    return {"cost": cost, "history": history, "megabytes": _peak_megabytes()}


if __name__ == "__main__":
    print(json.dumps(run(sys.argv[1], load(sys.argv[2]), float(sys.argv[3]), int(sys.argv[4]))))
