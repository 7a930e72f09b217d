import threading

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMessageBox, QWidget

from cmdesigner.gui.widgets.background import Job, ProgressDialog, end_all_jobs, run_with_progress
from cmdesigner.model.records.input_error import InputError


def until_stopped(report, stop):
    report((0.25, "<b>Reading"))
    return "stopped" if stop.wait(30) else "never stopped"


def test_work_runs_off_the_window_thread_and_answers_on_it(qtbot):
    heard = []
    job = Job(lambda report, stop: threading.get_ident())
    job.succeeded.connect(lambda worker: heard.extend((worker, threading.get_ident())))
    with qtbot.waitSignal(job.finished):
        job.start()
    assert heard[0] != threading.get_ident() == heard[1]
    assert not job.running


def test_a_flood_of_reports_is_thinned_and_the_last_arrives(qtbot):
    heard = []
    job = Job(lambda report, stop: [report(step) for step in range(10_000)])
    job.progressed.connect(heard.append)
    with qtbot.waitSignal(job.finished):
        job.start()
    assert len(heard) < 100
    assert heard[-1] == 9_999


def test_the_dialog_shows_progress_and_its_button_stops_the_work(qtbot):
    qtbot.addWidget(parent := QWidget())
    results = []
    job = run_with_progress(parent, "Import", until_stopped, results.append)
    dialog = parent.findChild(ProgressDialog)
    qtbot.waitUntil(lambda: dialog.isVisible() and dialog.label.text() == "<b>Reading")
    assert dialog.bar.value() / dialog.bar.maximum() == 0.25
    with qtbot.waitSignal(job.finished):
        qtbot.mouseClick(dialog.stop_button, Qt.MouseButton.LeftButton)
    assert results == ["stopped"]


def test_the_dialog_grows_for_a_longer_report(qtbot):
    qtbot.addWidget(parent := QWidget())
    job = run_with_progress(parent, "Import", until_stopped, lambda _: None)
    dialog = parent.findChild(ProgressDialog)
    qtbot.waitUntil(lambda: dialog.isVisible() and dialog.label.text() == "<b>Reading")
    job.progressed.emit("A report that runs over several lines. " * 6)
    needed, given = dialog.label.heightForWidth(dialog.label.width()), dialog.label.height()
    job.stop_and_wait()
    assert 2 * dialog.fontMetrics().height() < needed <= given


def test_a_refusal_becomes_a_message(qtbot):
    def refuse(report, stop):
        raise InputError("row 3: no such machine.")

    qtbot.addWidget(parent := QWidget())
    job = run_with_progress(parent, "Import", refuse, print)
    qtbot.waitUntil(lambda: not job.running)
    assert parent.findChild(QMessageBox).text() == "row 3: no such machine."


def test_a_fault_reaches_the_exception_hook(qtbot):
    job = Job(lambda report, stop: 1 / 0)
    with qtbot.captureExceptions() as caught, qtbot.waitSignal(job.finished):
        job.start()
    assert [kind for kind, *_ in caught] == [ZeroDivisionError]


def test_jobs_ended_for_an_exit_deliver_nothing(qtbot):
    results = []
    job = Job(until_stopped)
    job.succeeded.connect(results.append)
    job.start()
    assert end_all_jobs()
    qtbot.waitUntil(lambda: not job.running)
    assert results == []
