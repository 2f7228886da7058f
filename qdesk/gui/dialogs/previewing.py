"""The frame of a dialog whose outcome is shown while its settings are changed."""

from collections.abc import Callable
from typing import Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLayout, QPushButton, QWidget

from qdesk.gui.feeds import Feed, LongFeed
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import column, holder, row
from qdesk.io.files import Progress

Request = TypeVar("Request")
Result = TypeVar("Result")
_SIDE_WIDTH = 330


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
        self.feed: Feed[Request, Result] = LongFeed(session, compute)
        self.feed.setParent(self)
        self.feed.updated.connect(self.show_outcome)
        self.finished.connect(self._stop)

    def build(self, settings: QLayout, outcome: QWidget, buttons: QLayout) -> None:
        side = holder(settings)
        side.setFixedWidth(_SIDE_WIDTH)
        self.setLayout(column(row(side, outcome, spacing=14), buttons, margin=14, spacing=12))
        self.resize(1040, 640)
        for each in self.findChildren(QPushButton):
            each.setDefault(each.property("role") == "primary")
        self.setFocus()  # not on the first field, which would keep Enter for itself

    def show_outcome(self) -> None:
        raise NotImplementedError

    def _stop(self) -> None:
        self.session.jobs.cancel(self)
        self.session.jobs.cancel(self.feed)
