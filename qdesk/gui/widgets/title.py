"""A panel's title bar, which moves up beside the tabs when the panel has one."""

from PySide6.QtCore import QEvent, QPointF, QRect, Qt
from PySide6.QtGui import QEnterEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QDockWidget, QWidget

from qdesk.gui.widgets.basics import LineLabel, column, holder, row


class TitleBar(QWidget):
    """The panel's name and subject, and its buttons. A tab says the name instead."""

    def __init__(self, dock: QDockWidget, *buttons: QWidget) -> None:
        super().__init__()
        self._dock, self._tabbed = dock, False
        self._name, self._subject = dock.windowTitle(), ""
        self.caption = LineLabel("muted")
        line = row(self.caption, row(*buttons, spacing=0), spacing=4)
        line.setContentsMargins(10, 3, 6, 3)
        line.addStrut(self.fontMetrics().height() + 6)
        self._home = column(self, spacing=0)
        self._home.addStrut(1)
        self.setLayout(column(holder(line, "title"), spacing=0))
        dock.setTitleBarWidget(holder(self._home, "title"))
        self._write()

    def show_text(self, name: str, subject: str = "") -> None:
        if (name, subject) != (self._name, self._subject):
            self._name, self._subject = name, subject
            self._write()

    def place(self, *, tabbed: bool, beside_tabs: QRect | None = None) -> None:
        """`beside_tabs` is the free end of the row of tabs, in the panel's parent."""
        if tabbed != self._tabbed:
            self._tabbed = tabbed
            self._write()
        side = Qt.AlignmentFlag.AlignLeft if beside_tabs is None else Qt.AlignmentFlag.AlignRight
        self.caption.setAlignment(side | Qt.AlignmentFlag.AlignVCenter)  # not to pass for a tab
        at_home = self._home.indexOf(self) >= 0
        if beside_tabs is None:
            if not at_home:
                self._home.setContentsMargins(0, 0, 0, 0)
                self._home.addWidget(self)
                self.show()
            return
        if at_home:
            self._home.setContentsMargins(0, 1, 0, 0)  # what is left for Qt to drag the panel by
            self.setParent(self._dock.parentWidget())
        self.setGeometry(beside_tabs)
        self.setVisible(not beside_tabs.isEmpty())
        self.raise_()

    def enterEvent(self, event: QEnterEvent) -> None:
        self._dock.enterEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        if not self._dock.underMouse():
            self._dock.leaveEvent(event)

    def event(self, event: QEvent) -> bool:
        """Beside the tabs it lies outside the panel, which must still be told of a drag."""
        if not isinstance(event, QMouseEvent) or self._dock.isAncestorOf(self):
            return super().event(event)
        away = self.geometry().center().y() - self._dock.y()
        lowered = event.globalPosition() - QPointF(0, away)
        at = self._dock.mapFromGlobal(lowered)
        if event.type() != QEvent.Type.MouseMove:
            at.setY(0)
        buttons = event.button(), event.buttons(), event.modifiers()
        QApplication.sendEvent(
            self._dock, QMouseEvent(event.type(), at, event.globalPosition(), *buttons)
        )
        return True

    def _write(self) -> None:
        parts = dict.fromkeys([self._name, self._subject])
        if self._tabbed:
            parts.pop(self._dock.windowTitle(), None)
        self.caption.setText(" · ".join(filter(None, parts)))
