"""Why a hall cannot be improved within its limits on moves."""

from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.moves import beyond_limits, moved
from cmdesigner.model.rules.spacing_rules import oversized
from cmdesigner.model.rules.violation import Violation
from cmdesigner.model.rules.violations import violations

_MOST_TOLD = 4


def refuse_moves_without_today(plant: Plant) -> None:
    if plant.moving and not plant.baseline:
        raise InputError(
            'Moves are counted from today\'s floor, and the plant has none: "moving" needs a "baseline". '
            "In the window, put the machines where they stand now and choose Layout, Mark as today's."
        )


def why_not_within_limits(plant: Plant, miss: Layout, start: str = "No layout within the limits was found.") -> str:
    """What the nearest miss lacks and, if it has too many moves, why today's floor cannot stay as it is."""
    broken = violations(plant, miss)
    lacking = [each.names[0] for each in broken if each.rule == "not-placed"]
    sentences = [each.message for each in oversized(plant) if each.names[0] in lacking]
    if lacking and not sentences:
        sentences.append(f"There is no room for {_listed(lacking)}, within reach of the rest of the cell.")
    sentences += [each.message for each in broken if each.rule not in ("not-placed", "size")][:_MOST_TOLD]
    if any(beyond_limits(plant, miss)):
        sentences.append(f"Those that move are {_listed(moved(plant, miss))}.")
        if today := violations(plant, plant.baseline):
            sentences += ["Today's floor cannot stay as it is.", *map(_reason, today[:_MOST_TOLD])]
    return " ".join([start, *sentences])


def _reason(broken: Violation) -> str:
    return f"Room must be made for {broken.names[0]}." if broken.rule == "not-placed" else broken.message


def _listed(names: list[str]) -> str:
    more = len(names) - 2 * _MOST_TOLD
    return ", ".join(names[: 2 * _MOST_TOLD]) + (f" and {more:,} more" if more > 0 else "")
