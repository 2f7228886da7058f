"""Starting the window."""

import gc
import signal
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from qdesk import __version__
from qdesk.gui.desktop import listen_for_files
from qdesk.gui.faults import Faults
from qdesk.gui.window import MainWindow
from qdesk.io.log import log_fault, logging_faults
from qdesk.workflows.heap import keep_freed_memory

_COLLECT_MS = 500
_SWITCH_INTERVAL = 0.0005


def run_window(files: Sequence[Path], *, demo: bool) -> int:
    application = QApplication(["qdesk"])
    application.setApplicationName("qdesk")
    application.setDesktopFileName("qdesk")  # by which Wayland finds the icon
    application.setApplicationVersion(__version__)
    share_the_interpreter(application)
    with logging_faults() as log:
        try:
            window = MainWindow()
        except Exception as error:
            log_fault(error)
            error.add_note(f"The window could not open. This is also in {log.path}")
            raise
        with Faults(window, window.session, window.documents, log).catching():
            listen_for_files(application, window.importer.open)
            window.show()
            _heed_the_system(application, window)
            if window.preferences.problem:
                window.session.announced.emit(window.preferences.problem, True)
            if demo:
                window.documents.open_demo(partial(_add_to_demo, window, files))
            else:
                window.importer.open(files)
            status = application.exec()
            # Closing the window has seen to both. Any other end has asked the user nothing.
            window.documents.autosave.close(keep=True)
            window.session.jobs.close()
            return status


def _add_to_demo(window: MainWindow, files: Sequence[Path]) -> None:
    if files:
        window.documents.keep_demo()
        window.importer.open(files)


def _heed_the_system(application: QApplication, window: MainWindow) -> None:
    """A logout or a shutdown does not wait for an answer, so unsaved work is kept for recovery."""

    def terminate(number: int, _: object) -> None:
        signal.signal(number, signal.SIG_DFL)  # a second one ends a window that hangs
        QTimer.singleShot(0, window, partial(application.exit, 128 + number))

    signal.signal(signal.SIGINT, lambda *_: window.close())
    for name in ("SIGTERM", "SIGHUP"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) != signal.SIG_IGN:  # as under nohup
            signal.signal(number, terminate)
    application.commitDataRequest.connect(lambda _: window.documents.autosave.flush())


def share_the_interpreter(owner: QObject) -> None:
    """Set Python up for a window with worker threads behind it.

    The collector may run on any thread, and would destroy Qt objects there, so it runs from a GUI
    timer instead. And the GUI thread must not wait 5 ms for a worker each time it needs the lock.
    """
    sys.setswitchinterval(_SWITCH_INTERVAL)
    keep_freed_memory()
    gc.disable()
    gc.freeze()  # what the imports made lives for good; skipping it keeps collections short
    timer = QTimer(owner, interval=_COLLECT_MS)
    timer.timeout.connect(_collect)
    timer.start()


def _collect() -> None:
    counts, thresholds = gc.get_count(), gc.get_threshold()
    if due := [age for age in range(3) if counts[age] > thresholds[age]]:
        gc.collect(max(due))
