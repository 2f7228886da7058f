"""Labels, buttons and layouts in the house style."""

import html
import re
from collections.abc import Callable, Iterable

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction, QCursor, QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QToolTip,
    QWidget,
)

from qdesk.gui import theme

_REST_OF_NUMBER = re.compile(r"[.,]?\d")
STRETCH = None
"""In a row or a column, the space that takes up the slack."""


def label(text: str = "", role: str = "", *, wrap: bool = False) -> QLabel:
    """A label whose text stays text, whatever a file has named something."""
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setProperty("role", role)
    return widget


def set_text(widget: QLabel, text: str, role: str | None = None) -> None:
    """Set a label, and hide it while it is empty."""
    widget.setText(text)
    if widget.isHidden() == bool(text):
        widget.setVisible(bool(text))
    if role is not None:
        set_style_property(widget, "role", role)


def set_remarks(widget: QLabel, remarks: Iterable[str], role: str | None = None) -> None:
    """Several get a bullet each, since wrapped lines would otherwise run together."""
    said = [each for each in remarks if each]
    set_text(widget, "\n".join(f"• {each}" if said[1:] else each for each in said), role)


def set_style_property(widget: QWidget, name: str, value: object) -> None:
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().polish(widget)


def tooltip(text: str) -> str:
    """Plain text as a tooltip that wraps."""
    return f"<p>{html.escape(text)}</p>" if text else ""


def button(text: str, pressed: Callable[[], object], role: str = "") -> QPushButton:
    widget = QPushButton(text.replace("&", "&&"))
    widget.setProperty("role", role)
    widget.clicked.connect(lambda: pressed())
    return widget


def icon_button(name: str, tip: str, pressed: Callable[[], object], size: int = 16) -> QToolButton:
    widget = QToolButton()
    widget.setIcon(theme.icon(name, "muted"))
    widget.setIconSize(QSize(size, size))
    widget.setToolTip(tip)
    widget.setAccessibleName(tip)
    widget.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    widget.clicked.connect(lambda: pressed())
    return widget


def action_button(action: QAction, *, with_text: bool = False) -> QToolButton:
    widget = QToolButton()
    widget.setDefaultAction(action)
    widget.setIconSize(QSize(18, 18))
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if with_text:
        widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return widget


def tab_before(widget: QWidget, other: QWidget) -> None:
    """Let the Tab key reach a control just before another, whichever was made first.

    Give an editor whole. Tab would jump from the place where it was made to a box moved alone.
    """
    for each in (widget, other):
        if proxy := each.focusProxy():
            each.setFocusPolicy(proxy.focusPolicy())  # Qt moves only what takes the focus
    QWidget.setTabOrder(other, widget)
    QWidget.setTabOrder(widget, other)


def row(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _box(QBoxLayout.Direction.LeftToRight, parts, margin, spacing)


def column(*parts: QWidget | QLayout | None, margin: int = 0, spacing: int = 6) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, margin, spacing)


def holder(layout: QLayout, name: str = "") -> QWidget:
    widget = QWidget()
    widget.setObjectName(name)
    widget.setLayout(layout)
    return widget


def scrolling(layout: QLayout) -> QScrollArea:
    """A page that scrolls up and down when its panel is too short."""
    area = QScrollArea(widgetResizable=True)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(holder(layout, "page"))
    return area


class LineLabel(QLabel):
    """One line that is cut short rather than widen its panel."""

    def __init__(self, role: str = "") -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setProperty("role", role)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._text = ""

    def text(self) -> str:
        return self._text

    def setText(self, text: str) -> None:
        """Unlike a QLabel, this does not lay the whole window out again, which would slow drags."""
        if text != self._text:
            self._text = text
            self.setAccessibleName(text)
            self.update()

    def event(self, event: QEvent) -> bool:
        """A text that was cut short is whole in its tooltip."""
        wanted = isinstance(event, QHelpEvent) and not self.toolTip()
        if wanted and self.fontMetrics().horizontalAdvance(self._text) > self.width():
            QToolTip.showText(QCursor.pos(), tooltip(self._text), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.drawText(self.rect(), self.alignment(), self.fitted_text)

    @property
    def fitted_text(self) -> str:
        """Never cut within a number, where 200 m would read as 20."""
        text = self.fontMetrics().elidedText(self._text, Qt.TextElideMode.ElideRight, self.width())
        if text != self._text and _REST_OF_NUMBER.match(self._text, len(text) - 1):
            return f"{text[:-1].rstrip('0123456789.,')}…"
        return text


def _box(
    direction: QBoxLayout.Direction,
    parts: tuple[QWidget | QLayout | None, ...],
    margin: int,
    spacing: int,
) -> QBoxLayout:
    layout = QBoxLayout(direction)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout
