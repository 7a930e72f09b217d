"""Every command of the window in one table, from which its menus, toolbar and list of shortcuts are made."""

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtGui import QKeySequence

from cmdesigner.gui.dialogs import help as help_dialogs
from cmdesigner.gui.dialogs.aisle_width import AisleWidthDialog
from cmdesigner.gui.dialogs.clear_space import ClearSpaceDialog
from cmdesigner.gui.dialogs.column_grid import ColumnGridDialog
from cmdesigner.gui.dialogs.search_settings import SettingsDialog
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.floor.aisle_gestures import DRAWING_AISLES
from cmdesigner.gui.floor.gestures import MEASURING, Tool
from cmdesigner.gui.panels.alternatives import keep_as_alternative, mark_as_today
from cmdesigner.gui.picture.actions import adjust_picture, remove_picture
from cmdesigner.gui.window.workspace import Workspace

Key = QKeySequence.StandardKey
_ZOOM_OF_A_KEY = 1.4


class Command(NamedTuple):
    key: str
    text: str
    # A tool of the floor makes a switch that is on while the tool is in use.
    act: Callable[..., Any] | Tool
    keys: Key | str | tuple[str, ...] = ""
    tip: str = ""
    # For a switch: whether it starts on. Its `act` is given the new state.
    on: bool | None = None


# A command, the key of a submenu or of a panel's switch, or None for a line.
Entry = Command | str | None

TOOLBAR = (
    "open",
    "save",
    "import",
    None,
    "undo",
    "redo",
    None,
    "optimise",
    "stop",
    "resolve",
    "effort",
    None,
    "fit",
    "measure",
    "aisle",
    "free",
    None,
    "moves",
    "analysis",
    "export",
)


def menus(window: Workspace) -> dict[str, list[Entry]]:
    document, files, exports, floor = window.document, window.files, window.exports, window.floor
    tweaks, optimiser, aisles = window.tweaks, window.optimiser, window.aisles

    def layer(key: str, text: str, name: str, keys: str = "") -> Command:
        return Command(key, text, lambda on: floor.show_layer(name, on), keys, on=floor.layers[name])

    def set_clear_space() -> None:
        if names := tweaks.chosen:
            ClearSpaceDialog(document, names, window).open()
        else:
            document.announce("Select the machines first. Ctrl+A selects them all.", problem=True)

    def set_aisle_width() -> None:
        if aisles.chosen():
            AisleWidthDialog(document, aisles, window).open()

    def list_busiest() -> None:
        window.docks.analysis.show()
        window.analysis.tabs.setCurrentWidget(window.analysis.aisles)

    def forget_today() -> None:
        document.edit("Forget today's layout", document.plant.replace(baseline=None, moving=None))

    def optimise_cells() -> None:
        if cells := document.selection.cells_in(document.arranged):
            optimiser.start(only_cells=cells)
        else:
            document.announce("Select the cells to optimise first.", problem=True)

    return {
        "&File": [
            Command("new", "&New", files.new, Key.New),
            Command("open", "&Open…", files.open, Key.Open),
            "Open &recent",
            "Sa&mples",
            None,
            Command("save", "&Save", files.save, Key.Save),
            Command("save as", "Save &as…", files.save_as, "Ctrl+Shift+S"),
            None,
            Command(
                "import", "&Import…", window.import_files, "Ctrl+I", "Bring in tables, or a CAD drawing of the hall"
            ),
            Command("import clipboard", "Import from clip&board…", window.import_clipboard, "Ctrl+Shift+V"),
            Command("template", "Save a &template workbook…", exports.template),
            None,
            Command("picture", "&Lay a picture or PDF under the floor…", window.lay_picture),
            Command("adjust picture", "Ad&just the picture…", lambda: adjust_picture(document, window)),
            Command("remove picture", "Remo&ve the picture", lambda: remove_picture(document)),
            None,
            Command(
                "export",
                "&Export…",
                lambda: exports.to_file("layout"),
                "Ctrl+E",
                "As a picture, a PDF, a CAD drawing or a workbook",
            ),
            Command("export to scale", "Export a &drawing to scale…", exports.to_scale),
            Command("report", "Export a re&port…", lambda: exports.to_file("report")),
            Command("export graphs", "Export the &graph pairs…", lambda: exports.to_file("graphs")),
            Command("print", "Print…", exports.to_printer, Key.Print),
            None,
            Command("quit", "&Quit", window.close, "Ctrl+Q"),
        ],
        "&Edit": [
            Command("undo", "&Undo", document.undo_stack.undo, Key.Undo),
            Command("redo", "&Redo", document.undo_stack.redo, Key.Redo),
            None,
            Command("copy picture", "Copy the &picture", exports.to_clipboard, "Ctrl+Shift+C"),
            Command(
                "select all",
                "Select &all machines",
                lambda: document.select(Selection(tuple(document.plant.machine_by_name))),
                Key.SelectAll,
            ),
            # The standard key would on Linux also take Ctrl+D, which fills down.
            Command("delete", "&Delete", tweaks.delete, "Del"),
            Command("cancel", "Cance&l", window.escape, "Esc"),
            None,
            Command("rotate", "R&otate", tweaks.rotate, "R"),
            Command("pin", "Pin or u&npin", tweaks.pin, "L"),
            Command("swap", "&Swap the two", tweaks.swap, "S"),
            Command("clear space", "Cl&ear space…", set_clear_space, "C"),
            Command("make dock", "Make it a doc&k", tweaks.make_docks),
            "&Move to cell",
            "Relation of the &two",
            Command("rename cell", "Rename the &cell…", window.tabs.rename_cell),
            Command("columns", "Lay a &grid of columns…", lambda: ColumnGridDialog(document, window).open()),
        ],
        "&View": [
            Command("fit", "&Fit", floor.fit, "F", "Show the whole floor"),
            Command("zoom to", "&Zoom to the selection", floor.zoom_to_selection, "Z"),
            Command("zoom in", "Zoom &in", lambda: floor.zoom(_ZOOM_OF_A_KEY), ("+", "=")),
            Command("zoom out", "Zoom &out", lambda: floor.zoom(1 / _ZOOM_OF_A_KEY), "-"),
            Command("measure", "&Measure", MEASURING, "M", "Drag between two points to measure"),
            None,
            Command("today's floor", "Today's floor &by itself", document.show_today, "T", on=False),
            None,
            layer("traffic", "T&raffic on the aisles", "traffic"),
            layer("clear space layer", "Clear &space", "clear_space"),
            layer("flows", "Flow &arrows", "flows"),
            layer("pair on floor", "Graph pair o&n the floor", "graphs", "G"),
            layer("today", "&Today's places", "today"),
            layer("underlay", "Drawing or picture &underneath", "underlay"),
            None,
            *("tables", "graphs", "moves", "analysis"),
            "&Colours",
        ],
        "&Aisles": [
            Command("aisle", "&Draw aisles", DRAWING_AISLES, "A", "Drag along the middle of an aisle to draw it"),
            Command("aisle width", "&Width…", set_aisle_width, "W"),
            Command("one way", "&One-way or two-way", aisles.switch_one_way, "O"),
            Command("reverse", "&Reverse the direction", aisles.reverse, "Shift+O"),
            None,
            Command("order aisles", "&Let Optimise lay aisles…", window.order_aisles),
            Command("keep aisles", "&Keep the laid aisles", aisles.keep_laid),
            None,
            Command("busiest", "&Busiest stretches", list_busiest),
        ],
        "&Layout": [
            Command("optimise", "&Optimise", optimiser.start, "F5", "Search for the layout with the least handling"),
            Command("afresh", "Optimise &afresh", lambda: optimiser.start(fresh=True), "Ctrl+F5"),
            Command("optimise cells", "Optimise the selected &cells", optimise_cells, "Shift+F5"),
            Command("stop", "&Stop", optimiser.stop, "Esc", "Stop, and keep the best so far"),
            Command(
                "resolve",
                "&Re-solve",
                tweaks.resolve,
                "F6",
                "Keep the relative positions, and find the best coordinates",
            ),
            Command(
                "free",
                "&Free mode",
                lambda on: setattr(tweaks, "free", on),
                "Ctrl+Shift+F",
                "Things stay exactly where you put them",
                on=False,
            ),
            None,
            Command("mark today", "&Mark as today's", lambda: mark_as_today(document, window)),
            Command("forget today", "Forget today's layout", forget_today),
            Command("keep", "&Keep as an alternative…", lambda: keep_as_alternative(document, window), "Ctrl+K"),
            None,
            Command("cells", "Su&ggest cells…", window.suggest_cells, "Ctrl+G"),
            Command("transfers", "Best moves &between cells…", window.list_transfers),
            None,
            Command("advanced", "Ad&vanced settings…", lambda: SettingsDialog(optimiser.settings, window).open()),
            Command("tune", "&Tune the published method…", window.tune),
        ],
        "&Help": [
            Command("guide", "&Guide", lambda: help_dialogs.show_guide(window), "F1"),
            Command("shortcuts", "&Shortcuts", lambda: help_dialogs.show_shortcuts(window)),
            Command("about", "&About", lambda: help_dialogs.show_about(window)),
        ],
    }
