"""Unexpected errors: each is logged, and the user gets one dialog from which to save."""

import logging
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMessageBox, QWidget

from qdesk.gui.dialogs.fault import FaultDialog
from qdesk.gui.documents import Documents
from qdesk.gui.session import Session
from qdesk.io.log import LOGGER, Log, installation, log_fault, origin, summary

_QUIET = 10.0  # seconds after the dialog closes, in which further faults only reach the status bar


class Faults(QObject):
    """Shows whatever is logged as an error, from any thread."""

    _logged = Signal(str, str, str)

    def __init__(self, window: QWidget, session: Session, documents: Documents, log: Log) -> None:
        super().__init__(window)
        self._window, self._session, self._documents, self._log = window, session, documents, log
        self._dialog: FaultDialog | None = None
        self._shown: set[str] = set()
        self._quiet_until = 0.0
        # Queued even on the GUI thread, which may be in the middle of painting.
        self._logged.connect(self._show, Qt.ConnectionType.QueuedConnection)

    @contextmanager
    def catching(self) -> Iterator[None]:
        hooks = sys.excepthook, threading.excepthook, sys.unraisablehook
        sys.excepthook = lambda _, error, __: log_fault(error)
        threading.excepthook = sys.unraisablehook = _log_hooked
        LOGGER.addHandler(relay := _Relay(self))
        try:
            yield
        finally:
            LOGGER.removeHandler(relay)
            sys.excepthook, threading.excepthook, sys.unraisablehook = hooks

    def report(self, record: logging.LogRecord) -> None:
        error = record.exc_info[1] if record.exc_info else None
        brief = summary(error) if error else record.getMessage()
        self._logged.emit(origin(record), brief, logging.Formatter().format(record))

    def _show(self, fault: str, brief: str, details: str) -> None:
        known = fault in self._shown
        self._shown.add(fault)
        if not self._dialog and (known or time.monotonic() < self._quiet_until):
            self._session.announced.emit(f"qdesk ran into a fault of its own ({brief}).", True)
        elif not known:
            dialog = self._dialog or self._open(brief)
            dialog.add(details)
            self._documents.autosave.flush()

    def _open(self, brief: str) -> FaultDialog:
        log = None if self._log.failed else self._log.path
        save = self._documents.save if self._session.project.items else None
        dialog = self._dialog = FaultDialog(self._window, self._headline(brief), brief, log, save)
        dialog.add(installation())
        dialog.finished.connect(self._closed)
        dialog.show()
        return dialog

    def _headline(self, brief: str) -> str:
        """A job that failed has just said so in a notice, whose place the dialog takes."""
        for box in self._window.findChildren(QMessageBox):
            if box.isVisible() and brief in " ".join(box.text().split()):
                box.close()
                return box.text().partition("\n")[0]
        return "The last step may not have finished."

    def _closed(self) -> None:
        self._dialog, self._quiet_until = None, time.monotonic() + _QUIET


class _Relay(logging.Handler):
    def __init__(self, faults: Faults) -> None:
        super().__init__(logging.ERROR)
        self._faults = faults

    def emit(self, record: logging.LogRecord) -> None:
        self._faults.report(record)


def _log_hooked(raised: "threading.ExceptHookArgs | sys.UnraisableHookArgs") -> None:
    if isinstance(raised.exc_value, Exception):
        log_fault(raised.exc_value)
