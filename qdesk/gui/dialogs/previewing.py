"""The frame of a dialog whose outcome is shown while its settings are changed."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QLayout, QProgressBar, QPushButton, QWidget

from qdesk.gui.feeds import LongFeed
from qdesk.gui.jobs import Job
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import column, holder, row
from qdesk.io.files import Progress

Request = TypeVar("Request")
Result = TypeVar("Result")
_SIDE_WIDTH = 330
_PROGRESS_MS = 150  # also how long work must take before it shows


class _WatchedFeed(LongFeed[Request, Result]):
    running: Job | None = None

    def _job(self, request: Request) -> Job:
        self.running = super()._job(request)
        return self.running

    def _arrived(self, result: Result | None) -> None:
        if result is not None:  # None only clears the old result, while the new one is on its way
            self.running = None
        super()._arrived(result)

    def _failed(self, error: Exception) -> None:
        self.running = None
        super()._failed(error)


class PreviewDialog(QDialog, Generic[Request, Result]):
    """Settings on the left, the outcome on the right, and buttons beneath."""

    def __init__(
        self,
        parent: QWidget,
        session: Session,
        title: str,
        compute: Callable[[Request, Progress], Result],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.session = session
        self.feed = _WatchedFeed(session, compute)
        self.feed.setParent(self)
        self.feed.updated.connect(self.show_outcome)
        self.finished.connect(self._stop)
        self.progress = QProgressBar(textVisible=False)
        policy = self.progress.sizePolicy()
        policy.setRetainSizeWhenHidden(True)  # a preview that changed size would be drawn again
        self.progress.setSizePolicy(policy)
        self.progress.hide()
        self.feed.updated.connect(self.progress.hide)
        self._watch = QTimer(self, interval=_PROGRESS_MS)
        self._watch.timeout.connect(self._show_progress)
        self._watch.start()

    def build(self, settings: QLayout, outcome: QWidget, buttons: QLayout) -> None:
        side = holder(settings)
        side.setFixedWidth(_SIDE_WIDTH)
        body = row(side, column(outcome, self.progress, spacing=4), spacing=14)
        self.setLayout(column(body, buttons, margin=14, spacing=4))
        self.resize(1040, 640)
        for each in self.findChildren(QPushButton):
            each.setDefault(each.property("role") == "primary")
        self.setFocus()  # not on the first field, which would keep Enter for itself

    def show_outcome(self) -> None:
        raise NotImplementedError

    def _show_progress(self) -> None:
        if job := self.feed.running:
            self.progress.setRange(0, 100 if job.fraction else 0)
            self.progress.setValue(round(100 * job.fraction))
            self.progress.show()

    def _stop(self) -> None:
        self._watch.stop()
        self.session.jobs.cancel(self)
        self.session.jobs.cancel(self.feed)
