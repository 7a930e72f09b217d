"""Runs the default method beside its rivals, and prints a Markdown table."""

import csv
import json
import math
import statistics
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import click

from benchmarks import PLANTS, ROOT
from benchmarks.contenders import TITLES, takes
from cmdesigner import load

UNLISTED_SECONDS = 10
# References are rounded, so a cost this near counts as reaching one.
REACHED = 1 + 1e-6


@dataclass
class Row:
    name: str
    seconds: float
    reference: float | None
    runs: dict[str, list[dict[str, Any]]] = field(default_factory=dict)

    @property
    def target(self) -> float:
        """Without a reference, the best cost that any run found."""
        costs = (run["cost"] for runs in self.runs.values() for run in runs)
        return self.reference or min(filter(None, costs), default=math.inf)

    def gaps(self, contender: str) -> list[float]:
        """In percent, and infinite for a run with no valid layout."""
        return [100 * (run["cost"] / self.target - 1) if run["cost"] else math.inf for run in self.runs[contender]]

    def seconds_to(self, contender: str, cost: float) -> float:
        times = (next((at for at, best in run["history"] if best <= cost), math.inf) for run in self.runs[contender])
        return statistics.median(times)

    def megabytes(self, contender: str) -> float:
        return max(run["megabytes"] or math.inf for run in self.runs[contender])


def figure(value: float, form: str) -> str:
    return format(value, form) if math.isfinite(value) else "–"


def table(rows: list[Row], contenders: list[str]) -> str:
    def result(row: Row, contender: str) -> str:
        if contender not in row.runs:
            return ""
        reached = row.seconds_to(contender, row.target * REACHED)
        gap = figure(statistics.median(row.gaps(contender)), "z.2f")
        return gap + (f" ({reached:.1f} s)" if math.isfinite(reached) else "")

    first = contenders[0]
    lines = [
        ["Plant", "Limit", TITLES[first], "Spread", "First layout", *map(TITLES.__getitem__, contenders[1:]), "MB"]
    ]
    lines.append(["---", *["--:"] * (len(lines[0]) - 1)])
    for row in rows:
        spread = " to ".join(figure(end(row.gaps(first)), "z.2f") for end in (min, max))
        memory = figure(row.megabytes(first), ".0f")
        own, *others = (result(row, contender) for contender in contenders)
        soonest = figure(row.seconds_to(first, math.inf), ".1f")
        lines.append([row.name, f"{row.seconds:g} s", own, spread, f"{soonest} s", *others, memory])
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def run_once(contender: str, path: Path, seconds: float, seed: int, log: Path | None) -> dict[str, Any]:
    """In a process of its own, so that its memory is its own."""
    kept = log and log / f"{path.stem} {contender} {seconds:g} {seed}.json"
    if kept and kept.exists():
        return json.loads(kept.read_bytes())
    command = [sys.executable, "-m", "benchmarks.contenders", contender, str(path.resolve()), str(seconds), str(seed)]
    output = subprocess.check_output(command, cwd=ROOT)
    if kept:
        kept.write_bytes(output)
    return json.loads(output)


FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command(help=__doc__)
@click.option("--plants", "folders", type=FOLDER, multiple=True, help="A folder of further plants. May repeat.")
@click.option("--only", default="*", help="Only the plants whose names match this, such as 'row-*'.")
@click.option("--contender", "contenders", type=click.Choice(list(TITLES)), multiple=True, default=list(TITLES))
@click.option("--seeds", default=3, show_default=True, help="Runs of the first contender.")
@click.option("--rival-seeds", default=1, show_default=True, help="Runs of each of the others.")
@click.option("--seconds", type=float, help="In place of each plant's own limit.")
@click.option("--log", type=FOLDER, help="Keep each run in this folder, and do not repeat those that are there.")
def main(
    folders: tuple[Path, ...],
    only: str,
    contenders: tuple[str, ...],
    seeds: int,
    rival_seeds: int,
    seconds: float | None,
    log: Path | None,
) -> None:
    with (ROOT / "benchmarks" / "references.csv").open(encoding="utf-8", newline="") as stream:
        known = {line["plant"]: (float(line["seconds"]), float(line["cost"])) for line in csv.DictReader(stream)}
    paths = {path.stem: path for path in PLANTS.glob(f"{only}.json") if path.stem in known}
    paths |= {path.stem: path for folder in folders for path in sorted(folder.glob(f"{only}.json"))}
    rows = []
    for name in (name for name in known | paths if name in paths):
        limit, reference = known.get(name, (UNLISTED_SECONDS, None))
        rows.append(row := Row(name, seconds or limit, reference))
        plant = load(paths[name])
        for contender in (contender for contender in contenders if takes(contender, plant)):
            click.echo(f"{name}: {TITLES[contender]}", err=True)
            count = seeds if contender == contenders[0] else rival_seeds
            row.runs[contender] = [run_once(contender, paths[name], row.seconds, seed, log) for seed in range(count)]
    click.echo(table([row for row in rows if contenders[0] in row.runs], list(contenders)))


if __name__ == "__main__":
    main()
