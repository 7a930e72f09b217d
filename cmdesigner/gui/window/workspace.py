"""The parts of the main window, on which its commands act: the floor in the middle, and the panels around it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow

from cmdesigner.gui.editing.aisle_edits import AisleEdits
from cmdesigner.gui.editing.document import Document
from cmdesigner.gui.editing.optimiser import Optimiser
from cmdesigner.gui.editing.selection import Selection
from cmdesigner.gui.editing.tweaks import Tweaks
from cmdesigner.gui.floor.banner import Banner
from cmdesigner.gui.floor.corner import Corner
from cmdesigner.gui.floor.tray import Tray
from cmdesigner.gui.floor.view import FloorView
from cmdesigner.gui.moves.panel import MovesPanel
from cmdesigner.gui.panels.analysis import AnalysisPanel
from cmdesigner.gui.panels.charts import CostCurve
from cmdesigner.gui.panels.graph_pair import GraphPanel
from cmdesigner.gui.panels.headline import Headline
from cmdesigner.gui.panels.relation import RelationBar
from cmdesigner.gui.picture.actions import lay_picture
from cmdesigner.gui.saving.exports import Exports
from cmdesigner.gui.saving.plant_files import Files, empty_plant
from cmdesigner.gui.saving.recovery import Recovery
from cmdesigner.gui.tables.tabs import PlantTabs
from cmdesigner.gui.user_state.settings import settings
from cmdesigner.gui.widgets import theme
from cmdesigner.gui.widgets.rows import column, holding
from cmdesigner.gui.window.docks import Docks


class Workspace(QMainWindow):
    """Dialogs that need the solver or the readers are imported when they open, which keeps the start quick."""

    def __init__(self) -> None:
        super().__init__()
        self.commands: dict[str, QAction] = {}
        self.follow_theme()
        self.document = document = Document(empty_plant(), self)
        self.files, self.exports = Files(document, self), Exports(document, self)
        self.tweaks, self.optimiser = Tweaks(document, self), Optimiser(document, self)
        self.recovery = Recovery(document, self.files, self)
        self.floor = FloorView(document, self.tweaks)
        self.aisles = AisleEdits(document, self.tweaks)
        self.floor_corner = Corner(self.floor, self.aisles, self.order_aisles)
        self.banner = Banner(document, self.floor, self.optimiser.start)
        self.tray, self.curve = Tray(self.floor), CostCurve(document, self.optimiser)
        self.cost = Headline(document, self.curve)
        self.setCentralWidget(holding(middle := column(self.cost, (self.floor, 1), self.tray)))
        middle.setSpacing(0)
        # What was last typed under Suggest cells, for as long as this plant is open.
        self._cell_limits: dict[str, Any] = {}
        document.opened.connect(self._cell_limits.clear)
        self._add_panels()

    def follow_theme(self) -> None:
        theme.apply_theme(str(settings().value("colours", "System")))
        for key, action in self.commands.items():
            if not action.icon().isNull():
                action.setIcon(theme.icon(key))

    def escape(self) -> None:
        """Esc ends one thing at a time, the most pressing first."""
        if self.floor.tool:
            self.floor.use_tool(None)
        elif not (self.floor.cancel() or self.banner.dismiss()):
            self.document.select(Selection())

    def import_files(self, paths: Sequence[Path] = ()) -> None:
        from cmdesigner.gui.importing.dialog import import_files

        import_files(self, self.document, self.files, self.suggest_cells, paths)

    def import_clipboard(self) -> None:
        from cmdesigner.gui.importing.dialog import import_clipboard

        import_clipboard(self, self.document, self.files, self.suggest_cells)

    def lay_picture(self, path: Path | None = None) -> None:
        def laid() -> None:
            self.commands["underlay"].setChecked(True)
            self.floor.fit()

        lay_picture(self.document, self, laid, path)

    def order_aisles(self) -> None:
        self.docks.tables.show()
        self.tabs.order_aisles()

    def suggest_cells(self) -> None:
        from cmdesigner.gui.cells.suggesting import CellsDialog

        CellsDialog(self.document, self.optimiser, self._cell_limits, self).open()

    def list_transfers(self) -> None:
        from cmdesigner.gui.cells.transfers import list_transfers

        list_transfers(self.document, self)

    def tune(self) -> None:
        from cmdesigner.gui.dialogs.tuning import tune

        tune(self.optimiser.settings, self)

    def _add_panels(self) -> None:
        document, commands = self.document, self.commands
        self.tabs = PlantTabs(document, lambda: commands["columns"].trigger())
        self.graphs, self.analysis = GraphPanel(document, self.tweaks), AnalysisPanel(document)
        self.relation = RelationBar(document, self.tweaks, self.graphs)
        graphs = holding(column((self.graphs, 1), self.relation, margin=4))
        self.moves = MovesPanel(document, self.optimiser)
        self.moves.moves_wanted.connect(lambda: commands["today"].setChecked(True))
        self.docks = Docks(self, self.tabs, graphs, self.analysis, self.moves)
        document.opened.connect(lambda: self.docks.moves.setVisible(document.plant.moving is not None))
        for key, dock, keys, tip in (
            ("tables", self.docks.tables, "F9", "The machines, parts and floor"),
            ("graphs", self.docks.graphs, "F8", "What stands left of what, and below"),
            ("analysis", self.docks.analysis, "F7", "Where the cost comes from, and alternatives side by side"),
            ("moves", self.docks.moves, "Ctrl+M", "Which few machines to move, at what cost, and when that has paid"),
        ):
            commands[key] = dock.toggleViewAction()
            commands[key].setShortcut(keys)
            commands[key].setToolTip(f"{tip} ({keys})")
