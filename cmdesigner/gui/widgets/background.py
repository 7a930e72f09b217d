"""The one way to run long work: on a thread, with progress and Stop.

The work is a function `work(report, stop)`. It calls `report(anything)` as often as it likes, looks at the
`threading.Event` now and then, and touches no widget. Every signal arrives on the window's thread.
"""

import sys
import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, QThread, QTimer, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLabel, QProgressBar, QVBoxLayout, QWidget

from cmdesigner.gui.widgets.controls import grow_to_fit
from cmdesigner.gui.widgets.messages import show_problem
from cmdesigner.model.records.input_error import InputError
from cmdesigner.model.rules.geometry_error import GeometryError

Work = Callable[[Callable[[Any], None], threading.Event], Any]

_REPORT_INTERVAL_MS = 50
_DIALOG_DELAY_MS = 300
# Each call into Qt hands the interpreter to the worker, which by default would keep it for 5 ms.
_WORKERS_TURN_SECONDS = 0.0002

# A QThread that is collected while it runs aborts the process, so running jobs are held here.
_running: set["Job"] = set()


class _Worker(QThread):
    def __init__(self, work: Work, stop: threading.Event) -> None:
        super().__init__()
        self._work, self._stop = work, stop
        self.latest: Any = None
        self.result: Any = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            self.result = self._work(self._report, self._stop)
        except Exception as error:
            self.error = error

    def _report(self, progress: Any) -> None:
        self.latest = progress


class Job(QObject):
    """Connect to its signals, then `start` it. It ends in `succeeded` or `failed`, and then `finished`."""

    # Only the latest report is passed on, so fast work cannot flood the window.
    progressed = Signal(object)
    # Also after `stop`, with whatever the work returned.
    succeeded = Signal(object)
    # An InputError or a GeometryError. Any other is a fault, and goes to `sys.excepthook` after `finished`.
    failed = Signal(object)
    finished = Signal()

    def __init__(self, work: Work) -> None:
        super().__init__()
        self.stop_event = threading.Event()
        self._worker = _Worker(work, self.stop_event)
        self._worker.finished.connect(self._conclude, Qt.ConnectionType.QueuedConnection)
        self._passed_on: Any = None
        self._timer = QTimer(self, interval=_REPORT_INTERVAL_MS)
        self._timer.timeout.connect(self._pass_on_progress)

    @property
    def running(self) -> bool:
        return self in _running

    @property
    def stopped(self) -> bool:
        return self.stop_event.is_set()

    def start(self) -> None:
        sys.setswitchinterval(_WORKERS_TURN_SECONDS)
        _running.add(self)
        self._timer.start()
        self._worker.start()

    def stop(self) -> None:
        """Ask the work to return what it has."""
        self.stop_event.set()

    def stop_and_wait(self) -> None:
        """Like `stop`, but the job has ended and sent its signals when this returns."""
        self.stop()
        self._conclude()

    def abandon(self) -> None:
        """Stop the work, and never hear of it again."""
        self.blockSignals(True)
        self.stop()

    def _pass_on_progress(self) -> None:
        if (latest := self._worker.latest) is not self._passed_on:
            self._passed_on = latest
            self.progressed.emit(latest)

    def _conclude(self) -> None:
        if not self.running:
            return
        self._timer.stop()
        self._worker.wait()
        self._pass_on_progress()
        _running.discard(self)
        error = self._worker.error
        expected = isinstance(error, InputError | GeometryError)
        if error is None:
            self.succeeded.emit(self._worker.result)
        elif expected:
            self.failed.emit(error)
        self.finished.emit()
        if error and not expected:
            sys.excepthook(type(error), error, error.__traceback__)


def end_all_jobs(patience_ms: int = 60_000) -> bool:
    """Abandon every job and wait for its thread, as before the process exits. False if one is still at work."""
    jobs = list(_running)
    for job in jobs:
        job.abandon()
    return all(job._worker.wait(patience_ms) for job in jobs)


class ProgressDialog(QDialog):
    """Shows a job's reports: a line of text, a share from 0 to 1, or a tuple of the share and the text."""

    def __init__(self, job: Job, title: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setMinimumWidth(380)
        # Not the job itself: its callbacks may hold the parent, which must not be freed from this destructor.
        self._stop = job.stop_event
        self.label = QLabel(f"{title}…", textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.bar = QProgressBar(minimum=0, maximum=0, textVisible=False)
        buttons = QDialogButtonBox()
        self.stop_button = buttons.addButton("Stop", QDialogButtonBox.ButtonRole.RejectRole)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (self.label, self.bar, buttons):
            column.addWidget(widget)

        # Work that ends at once should not flash a dialog.
        self._delay = QTimer(self, singleShot=True, interval=_DIALOG_DELAY_MS)
        self._delay.timeout.connect(self.show)
        self._delay.start()
        job.progressed.connect(self._show_progress)
        for ended in (job.succeeded, job.failed, job.finished):
            ended.connect(self._vanish)

    def reject(self) -> None:
        """Stop, Esc and the close button stop the work. The dialog stays until it has stopped."""
        self._stop.set()
        self.stop_button.setEnabled(False)
        self.label.setText("Stopping…")

    def _show_progress(self, progress: Any) -> None:
        for part in progress if isinstance(progress, tuple) else (progress,):
            if isinstance(part, int | float):
                self.bar.setMaximum(1000)
                self.bar.setValue(round(1000 * min(part, 1)))
            elif isinstance(part, str) and not self._stop.is_set():
                self.label.setText(part)
                if self.isVisible():
                    grow_to_fit(self)

    def _vanish(self) -> None:
        self._delay.stop()
        self.hide()
        self.deleteLater()


def run_with_progress(
    parent: QWidget,
    title: str,
    work: Work,
    on_result: Callable[[Any], object],
    on_failure: Callable[[Exception], object] | None = None,
) -> Job:
    """Start `work` behind a progress dialog and return at once. By default a failure gets a message box."""
    job = Job(work)
    ProgressDialog(job, title, parent)
    job.succeeded.connect(on_result)
    job.failed.connect(on_failure or (lambda error: show_problem(parent, title, str(error))))
    job.start()
    return job
