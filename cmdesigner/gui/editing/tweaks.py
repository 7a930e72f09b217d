"""What the user does to a layout by hand. Each is one step of undo, and a refusal is announced."""

import functools
import threading
from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtWidgets import QWidget

from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.widgets.background import run_with_progress
from cmdesigner.model.editing import hand_moves
from cmdesigner.model.editing.aisles import with_aisles_changed, with_aisles_shifted
from cmdesigner.model.editing.entries import as_docks, pin_machines, remove_stations
from cmdesigner.model.editing.hand_moves import Change
from cmdesigner.model.editing.landing import name_for, why_elsewhere
from cmdesigner.model.editing.today import with_today
from cmdesigner.model.figures.savings import cost_of
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.records.layout import GraphPairs, Layout, Relation
from cmdesigner.model.records.plant import Plant, layout_of
from cmdesigner.model.rules.cost import is_complete
from cmdesigner.model.rules.geometry import Point
from cmdesigner.model.rules.geometry_error import GeometryError
from cmdesigner.model.rules.verdict import check
from cmdesigner.model.text.formatting import format_cost, format_share
from cmdesigner.solver.startup import compiling

# A larger plant is re-solved behind a progress dialog.
_MACHINES_AT_ONCE = 400


def change_in_cost(before: Plant, after: Plant) -> str:
    old, new = cost_of(before, before.layout), cost_of(after, after.layout)
    if new is None:
        return "There is no cost while a flow has no way." if is_complete(after, after.layout) else ""
    if old is None:
        return f"The handling cost is {format_cost(new, after.units)}."
    if round(new - old, 2) == 0:
        return "The handling cost is unchanged."
    share = f" ({format_share(abs(new - old) / old)})" if old else ""
    text = f"The handling cost {'rose' if new > old else 'fell'} by {format_cost(abs(new - old), after.units)}{share}."
    mended = new > old and check(before).violations and not check(after).violations
    return f"{text} The layout before broke rules that this one keeps." if mended else text


class Tweaks:
    def __init__(self, document: Document, parent: QWidget) -> None:
        self._document, self._parent = document, parent
        self.free = False

    @property
    def chosen(self) -> tuple[str, ...]:
        """The selected machines, and those of the selected cells."""
        selection, cells = self._document.selection, self._document.arranged.cells
        return tuple(dict.fromkeys([*selection.machines, *(name for cell in selection.cells for name in cells[cell])]))

    @property
    def stays_put(self) -> bool:
        """Whether things stay exactly where they are put, in their own cells."""
        return self.free or self._document.on_today

    def resolve(self) -> None:
        if self._on_the_proposal():
            self._tidy("Re-solve", self._document.plant)

    def relate(self, relation: Relation) -> None:
        if self._on_the_proposal():
            self._tidy(f"Put {relation}", self._document.plant, relations=[relation])

    def lock_verb(self, relation: Relation) -> str:
        """What `lock` would do to it."""
        return "Unlock" if relation.forwards() in map(Relation.forwards, self._document.plant.locks) else "Lock"

    def lock(self, relation: Relation) -> None:
        """Lock it or, if it is locked, free it."""
        if not self._on_the_proposal():
            return
        plant = self._document.plant
        others = [lock for lock in plant.locks if lock.forwards() != relation.forwards()]
        if len(others) < len(plant.locks):
            self.commit(f"Unlock {relation}", plant.replace(locks=others))
            return
        # A new lock replaces one that has the same two the other way round.
        others = [lock for lock in others if ({lock.a, lock.b}, lock.axis) != ({relation.a, relation.b}, relation.axis)]
        self._tidy(f"Lock {relation}", plant.replace(locks=[*others, relation]), relations=[relation])

    def drop(self, layout: Layout, names: Sequence[str], cell: str | None = None) -> None:
        label = self._label("Move", names) + (f" to {cell}" if cell else "")
        self._apply(label, lambda plant: hand_moves.dropped(plant, layout, names, cell), names)

    def nudge(self, by: Point) -> None:
        """The LP would only take a nudge back, so none runs."""
        plant, names = self._document.arranged, self.chosen
        with self._document.refusals_announced():
            hand_moves.refuse_pinned(plant, names)
            if names and plant.layout:
                self.commit(self._label("Nudge", names), plant.with_layout(hand_moves.shifted(plant.layout, names, by)))

    def with_fixtures_shifted(self, by: Point) -> Plant:
        """The selected docks, obstacles and aisles."""
        plant, chosen = self._document.arranged, self._document.selection
        if chosen.docks or chosen.obstacles:
            plant = hand_moves.with_fixtures_shifted(plant, chosen.docks, chosen.obstacles, by)
        return with_aisles_shifted(plant, chosen.aisles, by)

    def move_fixtures(self, by: Point) -> None:
        with self._document.refusals_announced():
            self.commit("Move", self.with_fixtures_shifted(by))

    def rotate(self) -> None:
        def change(plant: Plant) -> Change:
            # Today's floor is a record of how things stand, whatever the search may do with them.
            if not self._document.on_today:
                hand_moves.refuse_unturnable(plant, names)
            return hand_moves.rotated(plant, names)

        if names := self._some("rotate"):
            self._apply(self._label("Rotate", names), change)

    def pin(self) -> None:
        """On today's floor it pins them where they stand today, and puts them there in the proposal."""
        document, plant = self._document, self._document.plant
        with self._document.refusals_announced():
            if names := self._some("pin"):
                pinned = not all(document.arranged.machine_by_name[name].pinned for name in names)
                label = self._label("Pin" if pinned else "Unpin", names)
                document.edit(label, pin_machines(plant, names, layout_of(document.arranged) if pinned else None))
                document.announce(f"{label}.")

    def swap(self) -> None:
        if pair := self._document.selection.pair:
            self._apply(f"Swap {pair[1]} and {pair[2]}", lambda plant: hand_moves.swapped(plant, *pair))
        else:
            self._document.announce(
                "Select two machines or two cells to swap. Hold Ctrl to add to a selection.", problem=True
            )

    def move_to_cell(self, cell: str) -> None:
        if names := self._some("move"):
            self._apply(
                f"{self._label('Move', names)} to {cell}", lambda plant: hand_moves.moved_to_cell(plant, names, cell)
            )

    def delete(self) -> None:
        """A machine is only taken off today's floor, if that is on view."""
        document, selection, names = self._document, self._document.selection, self.chosen
        plant = with_aisles_changed(document.arranged, dict.fromkeys(selection.aisles))
        if document.on_today:
            plant = with_today(document.plant, plant.with_layout(hand_moves.without_places(layout_of(plant), names)))
        plant = remove_stations(plant, selection.docks if document.on_today else [*names, *selection.docks])
        obstacles = [obstacle for row, obstacle in enumerate(plant.obstacles) if row not in selection.obstacles]
        document.select(Selection())
        document.edit_telling_losses("Delete", plant.replace(obstacles=obstacles))

    def make_docks(self) -> None:
        document = self._document
        if not (names := document.selection.machines):
            document.announce("Select the machines first.", problem=True)
            return
        with document.refusals_announced():
            document.edit_telling_losses("Make docks", as_docks(document.plant, names))
            document.select(Selection(docks=names))
            document.announce("Drag each dock to its door or store.")

    def commit(self, label: str, arranged: Plant) -> None:
        """Make it so, with no re-solving, and say what it does to the cost."""
        before = self._document.arranged
        self._document.rearrange(label, arranged)
        self._document.announce(f"{label}. {change_in_cost(before, self._document.arranged)}")

    def _on_the_proposal(self) -> bool:
        if self._document.on_today:
            self._document.announce("Today's floor stays as you put it. Switch to the proposal for that.", problem=True)
        return not self._document.on_today

    def _label(self, verb: str, names: Sequence[str]) -> str:
        return f"{verb} {name_for(self._document.arranged, names)}"

    def _some(self, verb: str) -> tuple[str, ...]:
        if not self.chosen:
            self._document.announce(f"Select the machines to {verb} first.", problem=True)
        return self.chosen

    def _apply(self, label: str, change: Callable[[Plant], Change], dropped: Sequence[str] = ()) -> None:
        with self._document.refusals_announced():
            plant, pairs = change(self._document.arranged)
            # Tidying would also place the machines that still wait in the tray.
            if self.stays_put or not is_complete(plant, plant.layout):
                self.commit(label, plant)
            else:
                self._tidy(label, plant, pairs, dropped=dropped)

    def _tidy(
        self,
        label: str,
        plant: Plant,
        pairs: GraphPairs | None = None,
        relations: Sequence[Relation] = (),
        dropped: Sequence[str] = (),
    ) -> None:
        document, before = self._document, self._document.plant
        old, new = _places(before), _places(plant)
        moved = [name for name in new if new[name] != old.get(name)]

        def work(_report: Any = None, stop: threading.Event | None = None) -> Plant:
            compiling.prepare(stop, compiling.parts_for(plant))
            from cmdesigner.solver.tweaks.resolving import resolve

            return resolve(plant, relations, pairs, moved).plant

        def succeeded(result: Plant) -> None:
            if document.plant is before:
                self.commit(label, result)
                if dropped and (why := why_elsewhere(plant, result, dropped)):
                    document.announce(why, problem=True)
                elif moved and _places(result) == old and before.cells == result.cells:
                    document.announce("Re-solving put it back. In Free mode, things stay exactly where you put them.")

        def failed(error: Exception) -> None:
            if relations and isinstance(error, GeometryError) and document.plant is before:
                search = functools.partial(_searched_on, plant, relations, error)
                run_with_progress(self._parent, "Searching on", search, succeeded, explain)
            else:
                explain(error)

        def explain(error: Exception) -> None:
            if isinstance(error, GeometryError) and error.nearest_miss and document.plant is before:
                document.show_miss(plant.with_layout(error.nearest_miss), f"{label}: {error}")
            else:
                document.end_preview()
                document.announce(str(error), problem=True)

        is_prepared = compiling.is_prepared(compiling.parts_for(plant))
        if not is_prepared or len(plant.machines) > _MACHINES_AT_ONCE:
            run_with_progress(
                self._parent,
                "Re-solving" if is_prepared else "Preparing the solver",
                work,
                succeeded,
                failed,
            )
            return
        try:
            succeeded(work())
        except (InputError, GeometryError) as error:
            failed(error)


def _searched_on(
    plant: Plant,
    relations: Sequence[Relation],
    miss: GeometryError,
    report: Callable[[str], None],
    stop: threading.Event,
) -> Plant:
    from cmdesigner.solver.searching_on import search_on

    return search_on(plant, relations, miss, report, stop).plant


def _places(plant: Plant) -> dict[str, tuple[float, float, int]]:
    places = layout_of(plant).machines
    return {name: (round(at.x, 5), round(at.y, 5), at.angle) for name, at in places.items()}
