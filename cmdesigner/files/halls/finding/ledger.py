"""Accounts for what lies on a chosen layer and was not used."""

from collections.abc import Iterable

from shapely.geometry.base import BaseGeometry


class Ledger:
    def __init__(self) -> None:
        # By the layer, a noun that can be counted, and the words that follow it.
        self.entries: dict[tuple[str, str, str], list[BaseGeometry]] = {}

    @property
    def shapes(self) -> list[BaseGeometry]:
        return [shape for shapes in self.entries.values() for shape in shapes]

    def leave_out(self, layer: str, shapes: Iterable[BaseGeometry], noun: str, why: str = "") -> None:
        """A layer that has two uses is gone through twice, and a shape still counts once."""
        if shapes := list(shapes):
            self.entries[layer, noun, why] = list(dict.fromkeys([*self.entries.get((layer, noun, why), []), *shapes]))
