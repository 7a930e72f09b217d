"""The best places for a machine that today's floor lacks, ranked. A click on one shows that layout."""

from collections.abc import Callable
from typing import Any

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.optimiser import Optimiser
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.moves.options import OptionsPage
from cmdesigner.gui.widgets.controls import button, combo, refill
from cmdesigner.gui.widgets.rows import column, row
from cmdesigner.model.figures.move_options import places_table, yardstick_text
from cmdesigner.model.figures.result_tables import Table, with_columns
from cmdesigner.model.records.layout import Layout
from cmdesigner.model.records.plant import Plant
from cmdesigner.model.rules.moves import new_machines
from cmdesigner.solver.runs.outcome import Progress

_SHOWN = "Place", "Moves", "Saving", "Payback"


class PlacesPage(OptionsPage):
    def __init__(self, document: Document, optimiser: Optimiser) -> None:
        super().__init__(document, optimiser)
        self.machine, self.start, self._placed = combo(), button("Find places", self.find_places), ""
        self.machine.setAccessibleName("New machine")
        self.shown.connect(lambda: document.select(Selection(machines=(self._placed,))))
        self.setLayout(column(row((self.machine, 1), self.start), self.note, (self.table, 1), margin=4))
        self.refill()

    def find_places(self) -> None:
        name = self._placed = self.machine.currentText()
        self.layouts = []

        def ask(plant: Plant, terms: Any, follow: Callable[[Progress], None]) -> list[Layout]:
            from cmdesigner.solver.relocation_studies import best_places

            return best_places(plant, name, terms, follow)

        self.refill()
        self.search("Finding places", ask)

    def refill(self) -> None:
        plant = self._document.plant
        refill(self.machine, new := new_machines(plant))
        self.machine.setEnabled(bool(new))
        self.start.setEnabled(bool(new))
        table = with_columns(places_table(plant, self._placed, self.layouts), _SHOWN) if self.layouts else Table([], [])
        self.table.fill(table, plant.units)
        if self.layouts:
            self.note.say(f"Click a place to see {self._placed} there. {yardstick_text(plant)}", "faint")
        elif new:
            self.note.say("Its best places are ranked, first with all others where they stand today.", "faint")
        else:
            self.note.say("Add the new machine to the machines (F9), and to the routes that will use it.", "faint")
