"""The floor's context menu."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QInputDialog, QMenu

from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.floor.picking import picked
from cmdesigner.gui.floor.snapping import grid_step
from cmdesigner.gui.floor.view import FloorView
from cmdesigner.gui.widgets.controls import add_item
from cmdesigner.model.records.items import Dock, Obstacle, Offset
from cmdesigner.model.records.layout import SIDES, Relation
from cmdesigner.model.records.names import unused_name
from cmdesigner.model.records.plant import layout_of
from cmdesigner.model.rules.geometry import Point, turned


def floor_menu(view: FloorView, actions: Mapping[str, QAction], at: Point) -> QMenu:
    menu, selection, step = QMenu(view), view.document.selection, grid_step(view.viewport.scale)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    spot = round(round(at[0] / step) * step, 9), round(round(at[1] / step) * step, 9)
    if view.tweaks.chosen:
        keys = ["rotate", "pin", *["swap"] * bool(selection.pair), "clear space", "optimise cells"]
        keys += ["rename cell"] * (len(selection.cells_in(view.document.arranged)) == 1)
        keys += ["make dock"] * bool(selection.machines)
        menu.addActions([actions[key] for key in keys])
        fill_with_cells(menu.addMenu("Move to cell"), view)
    if selection.pair:
        fill_with_relations(menu.addMenu("Relation of the two"), view)
    if len(selection.machines) == 1 and selection.machines[0] in layout_of(view.document.arranged).machines:
        for port in ("input", "output"):
            add_item(menu, f"Put its {port} here", _put_port, view, port, spot)
    if selection.aisles:
        menu.addActions([actions[key] for key in ("aisle width", "one way", "reverse")])
    if selection:
        menu.addAction(actions["delete"])
        menu.addSeparator()
    if not picked(view.document.shown, at, view.viewport.scale).machines:
        menu.addAction(actions["aisle"])
        menu.addAction("Add a dock here", lambda: _add_dock(view, spot))
        menu.addAction("Add a column here", lambda: _add_obstacle(view, spot, "Column", 3 * step, "machines"))
        menu.addAction("Add an office here", lambda: _add_obstacle(view, spot, "Office", 20 * step, "cells"))
        menu.addSeparator()
    menu.addAction(actions["fit"])
    return menu


def fill_with_cells(menu: QMenu, view: FloorView) -> None:
    def to_new_cell() -> None:
        name = unused_name("Cell", view.document.arranged.cells, numbered=True)
        name, chosen = QInputDialog.getText(view, "New cell", "Name of the cell:", text=name)
        if chosen:
            view.tweaks.move_to_cell(name.strip())

    for cell in view.document.arranged.cells:
        add_item(menu, cell, view.tweaks.move_to_cell, cell)
    menu.addSeparator()
    menu.addAction("New cell…", to_new_cell)


def fill_with_relations(menu: QMenu, view: FloorView) -> None:
    if not (pair := view.document.selection.pair):
        menu.addAction("Select two machines or two cells first").setEnabled(False)
        return
    kind, a, b = pair
    relations = [Relation(a=a, side=side, b=b, kind=kind) for side in SIDES]
    for relation in relations:
        add_item(menu, f"Put {relation}", view.tweaks.relate, relation)
    menu.addSeparator()
    for relation in relations:
        add_item(menu, f"{view.tweaks.lock_verb(relation)} {relation}", view.tweaks.lock, relation)


def _put_port(view: FloorView, port: str, at: Point) -> None:
    plant, name = view.document.plant, view.document.selection.machines[0]
    machine, place = plant.machine_by_name[name], layout_of(view.document.arranged).machines[name]
    x, y = turned(Offset(x=at[0] - place.x, y=at[1] - place.y), -place.angle % 360)
    x, y = (round(min(max(v, -size / 2), size / 2), 6) for v, size in ((x, machine.length), (y, machine.width)))
    machines = [m.replace(**{port: Offset(x=x, y=y)}) if m is machine else m for m in plant.machines]
    view.document.edit(f"Set the {port} of {name}", plant.replace(machines=machines))


def _add_dock(view: FloorView, at: Point) -> None:
    plant = view.document.plant
    name = unused_name("Dock", [*plant.dock_by_name, *plant.machine_by_name], numbered=True)
    with view.document.refusals_announced():
        view.document.edit(
            "Add a dock", plant.replace(docks=[*plant.docks, Dock.parse({"name": name, "x": at[0], "y": at[1]})])
        )
        view.document.select(Selection(docks=(name,)))


def _add_obstacle(view: FloorView, at: Point, stem: str, size: float, blocks: str) -> None:
    plant = view.document.plant
    name, size = unused_name(stem, [obstacle.name for obstacle in plant.obstacles], numbered=True), round(size, 9)
    with view.document.refusals_announced():
        added = Obstacle.parse({"name": name, "x": at[0], "y": at[1], "length": size, "width": size, "blocks": blocks})
        view.document.edit(f"Add {name}", plant.replace(obstacles=[*plant.obstacles, added]))
        view.document.select(Selection(obstacles=(len(plant.obstacles),)))
