"""Files that the desktop hands to a running window."""

import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QFileOpenEvent, QGuiApplication


class FileRequests(QObject):
    """macOS sends a double-clicked file as an event, where other systems pass an argument."""

    def __init__(self, receiver: QObject, open_files: Callable[[Sequence[Path]], None]) -> None:
        super().__init__(receiver)
        self._open_files = open_files
        receiver.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self._open_files([Path(event.file())])
            return True
        return False


def listen_for_files(
    application: QGuiApplication, open_files: Callable[[Sequence[Path]], None]
) -> None:
    # Only in the bundle: the filter sees every event, and Python's own launcher gets no files.
    if sys.platform == "darwin" and getattr(sys, "frozen", False):
        FileRequests(application, open_files)
