"""The exact method: HiGHS on the mixed-integer program, started from the best layout known."""

from typing import Any

import highspy

from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.solver.exact.program import Program, choice_count
from cmdesigner.solver.lp.placers import placer_for
from cmdesigner.solver.runs.outcome import PROOF_GAP, Effort
from cmdesigner.solver.runs.state import RunState

MAX_CHOICES = 5_000
# The time limit where none is given.
SECONDS: dict[Effort, float] = {"quick": 30, "normal": 300, "thorough": 1800}


def refuse_too_large(plant: Plant) -> None:
    if (count := choice_count(plant)) > MAX_CHOICES:
        raise InputError(
            f"The exact method takes at most {MAX_CHOICES:,} pairs to keep apart, and this plant has {count:,}. "
            "Use the default method."
        )


def prove(run: RunState) -> None:
    """Raise `run.bound`, and improve `run.best`, until they meet or the time is up."""
    encoding = run.encoding
    fits = run.best is not None and not run.best.shortfall
    program = Program(encoding.plant, encoding.layout(run.best.arrangement) if run.best and fits else None)
    highs, placer = program.highs, placer_for(encoding, faithful=True)
    reported_at = 0.0

    def take(values: list[float]) -> None:
        # The program's tolerances are loose, so its layout is placed again by the LP.
        run.offer(placer.place([encoding.arrangement(program.layout(values))])[0])

    def look_in(event: Any) -> None:
        nonlocal reported_at
        if run.interrupted:
            event.interrupt()
        if run.elapsed - reported_at > 0.1:
            reported_at, run.bound = run.elapsed, max(event.data_out.mip_dual_bound / program.scale, 0)
            run.report()

    highs.cbMipInterrupt.subscribe(look_in)
    highs.cbMipImprovingSolution.subscribe(lambda event: take(list(event.data_out.mip_solution)))
    highs.setOptionValue("mip_rel_gap", PROOF_GAP / 10)
    highs.setOptionValue("mip_abs_gap", 0.0)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
    highs.setOptionValue("time_limit", max((run.seconds or 0) - run.elapsed, 0.01))
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible and not fits:
        miss = encoding.layout(run.best.arrangement) if run.best else None
        raise GeometryError("No layout fits, and the exact method has proved that none exists.", miss)
    if (solution := highs.getSolution()).value_valid:
        take(list(solution.col_value))
    bound = highs.getInfo().mip_dual_bound / program.scale
    run.bound = bound if 0 < bound < float("inf") else 0.0
