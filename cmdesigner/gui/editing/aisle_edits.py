"""The commands for the selected aisles, and for those that the search has laid."""

from collections.abc import Callable

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.tweaks import Tweaks
from cmdesigner.model.editing.aisles import aisles_of, keeping_laid_aisles, turned_round, with_aisles_changed
from cmdesigner.model.figures.savings import cost_of
from cmdesigner.model.records.aisle import Aisle
from cmdesigner.model.records.plant import layout_of
from cmdesigner.model.text.formatting import format_count


class AisleEdits:
    def __init__(self, document: Document, tweaks: Tweaks) -> None:
        self._document, self._tweaks = document, tweaks

    def chosen(self) -> dict[int, Aisle]:
        """By their numbers. If there are none, the user is told."""
        aisles = aisles_of(self._document.arranged)
        if not self._document.selection.aisles:
            self._document.announce("Click an aisle first. Hold Ctrl to add others.", problem=True)
        return {number: aisles[number] for number in self._document.selection.aisles}

    def switch_one_way(self) -> None:
        if chosen := self.chosen():
            one_way = not all(aisle.one_way for aisle in chosen.values())
            self._change(f"Make {{}} {'one' if one_way else 'two'}-way", lambda aisle: aisle.replace(one_way=one_way))

    def reverse(self) -> None:
        self._change("Reverse {}", turned_round)

    def set_width(self, width: float) -> None:
        self._change("Change the width of {}", lambda aisle: aisle.replace(width=width))

    def keep_laid(self) -> None:
        document, before = self._document, self._document.plant
        if not (laid := layout_of(before).aisles):
            document.announce("Optimise has laid no aisles. Ask for them under Floor.", problem=True)
            return
        with document.refusals_announced():
            document.edit("Keep the laid aisles", after := keeping_laid_aisles(before))
            document.announce(
                f"The plant now has {format_count(len(laid), 'more aisle')}, which Optimise leaves alone."
            )
            if cost_of(before, before.baseline) != cost_of(after, after.baseline):
                document.announce("Today's floor shares the plant's aisles, so its cost has changed.", problem=True)

    def _change(self, label: str, change: Callable[[Aisle], Aisle]) -> None:
        if chosen := self.chosen():
            what = next(iter(chosen.values())).name if len(chosen) == 1 else format_count(len(chosen), "aisle")
            changes = {number: change(aisle) for number, aisle in chosen.items()}
            self._tweaks.commit(label.format(what), with_aisles_changed(self._document.arranged, changes))
