"""Starting the window."""

import gc
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from qdesk import __version__
from qdesk.gui.window import MainWindow
from qdesk.workflows.heap import keep_freed_memory

_COLLECT_MS = 500
_SWITCH_INTERVAL = 0.0005


def run_window(files: Sequence[Path], *, demo: bool) -> int:
    application = QApplication(["qdesk"])
    application.setApplicationName("qdesk")
    application.setApplicationVersion(__version__)
    share_the_interpreter(application)
    window = MainWindow()
    window.show()
    signal.signal(signal.SIGINT, lambda *_: window.close())
    if demo:
        window.documents.open_demo(lambda: window.importer.open(files))
    else:
        window.importer.open(files)
    return application.exec()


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
