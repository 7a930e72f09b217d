"""Several names in one sentence."""

from collections.abc import Sequence


def format_list(names: Sequence[str], most: int = 4) -> str:
    """Such as "Saw, Mill and Press", or "Saw, Mill and 12 more"."""
    *first, last = names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return f"{', '.join(first)} and {last}" if first else last
