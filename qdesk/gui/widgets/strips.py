"""The headings over a plot of strips. They are clicked to edit a strip, and dragged to move it."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QToolTip, QWidget

from qdesk.gui import theme
from qdesk.gui.widgets.basics import tooltip
from qdesk.gui.widgets.gestures import GRIP
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.marks import Heading, Legend, legend_rows

_Align = Qt.AlignmentFlag
_TYPE_SCALE, _PADDING = 0.82, 3


class StripHeader(QWidget):
    """It stands directly over its plot. Strips are counted among those that have legends."""

    clicked = Signal(int, int)
    """A strip, and one of its legends."""
    moved = Signal(int, int)
    """A strip, and the place that it is to take."""

    def __init__(
        self, plot: PlotView, explain: Callable[[int, int], str], *, editable: bool = True
    ) -> None:
        super().__init__()
        self._plot, self._explain, self._editable = plot, explain, editable
        self._headings: tuple[Heading, ...] = ()
        self._pressed: QPointF | None = None
        self._dragged_to: float | None = None
        if editable:
            self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        plot.resized.connect(self.update)

    def show_headings(self, headings: tuple[Heading, ...]) -> None:
        if headings != self._headings:
            self._headings = headings
            self.setFixedHeight(legend_rows(headings) * self._row_height + _PADDING)
            self.update()

    def box_of(self, strip: int, legend: int = 0) -> QRectF:
        box = self._box(self._strips[strip])
        return QRectF(box.left(), legend * self._row_height, box.width(), self._row_height)

    @property
    def _strips(self) -> list[Heading]:
        return [each for each in self._headings if each.legends]

    @property
    def _row_height(self) -> int:
        return round(2 * _TYPE_SCALE * self.fontMetrics().height()) + 2 * _PADDING

    def _box(self, heading: Heading) -> QRectF:
        area, (left, right) = self._plot.area, heading.place
        width = area.width()
        return QRectF(area.left() + left * width, 0, (right - left) * width, self.height())

    def _under(self, at: QPointF) -> tuple[int, int] | None:
        for index, each in enumerate(self._strips):
            if self._box(each).contains(at):
                return index, min(int(at.y() // self._row_height), len(each.legends) - 1)
        return None

    def _nearest(self, x: float) -> int:
        return sum(self._box(each).right() < x for each in self._strips[:-1])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        left = event.button() == Qt.MouseButton.LeftButton
        if self._editable and left and self._under(event.position()):
            self._pressed = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        x, pressed = event.position().x(), self._pressed
        if pressed is not None and (self._dragged_to is not None or abs(x - pressed.x()) > GRIP):
            self._dragged_to = x
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, to = None if self._pressed is None else self._under(self._pressed), self._dragged_to
        self._let_go()
        if held and to is None:
            self.clicked.emit(*held)
        elif held and to is not None and self._nearest(to) != held[0]:
            self.moved.emit(held[0], self._nearest(to))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._let_go()
        else:
            event.ignore()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self._pressed is not None:
            event.accept()
            return True
        if isinstance(event, QHelpEvent) and (found := self._under(QPointF(event.pos()))):
            QToolTip.showText(event.globalPos(), tooltip(self._explain(*found)), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        font = self.font()
        font.setPixelSize(round(_TYPE_SCALE * self.fontInfo().pixelSize()))
        with QPainter(self) as painter:
            painter.setFont(font)
            painter.fillRect(self.rect(), theme.colour("surface"))
            for heading in self._headings:
                self._paint_heading(painter, heading)
            if self._pressed is not None and self._dragged_to is not None:
                self._paint_move(painter, self._nearest(self._pressed.x()), self._dragged_to)

    def _let_go(self) -> None:
        self._pressed = self._dragged_to = None
        self.update()

    def _paint_heading(self, painter: QPainter, heading: Heading) -> None:
        box = self._box(heading)
        painter.setPen(theme.colour("disabled"))
        painter.drawRect(box.adjusted(0, 0, 0, -1))
        for index, legend in enumerate(heading.legends):
            top, width = index * self._row_height + _PADDING, box.width() - 2 * _PADDING
            _paint_legend(
                painter, legend, QRectF(box.left() + _PADDING, top, width, self._row_height - 3)
            )
        painter.setPen(theme.colour("muted"))
        if painter.fontMetrics().horizontalAdvance(heading.title) + 2 * _PADDING < box.width():
            painter.drawText(box, _Align.AlignCenter, heading.title)
            return
        painter.save()
        painter.translate(box.bottomLeft())
        painter.rotate(-90)
        painter.drawText(QRectF(0, 0, box.height(), box.width()), _Align.AlignCenter, heading.title)
        painter.restore()

    def _paint_move(self, painter: QPainter, strip: int, x: float) -> None:
        to = self._nearest(x)
        held, target = (self._box(self._strips[index]) for index in (strip, to))
        held.moveCenter(QPointF(x, held.center().y()))
        painter.fillRect(held, theme.colour("accent", 0.3))
        edge = target.right() if to > strip else target.left()
        painter.fillRect(QRectF(edge - 1.5, 0, 3, self.height()), theme.colour("accent"))


def _paint_legend(painter: QPainter, legend: Legend, box: QRectF) -> None:
    metrics, middle = painter.fontMetrics(), box.center().y()
    above, below = (
        QRectF(box.left(), y, box.width(), box.height() / 2) for y in (box.top(), middle)
    )
    name, unit = legend.worded(metrics.horizontalAdvance, box.width())
    style = Qt.PenStyle.DashLine if legend.dashed else Qt.PenStyle.SolidLine
    painter.setPen(QPen(theme.colour(legend.colour), 1, style))
    painter.drawLine(QLineF(box.left(), middle, box.right(), middle))
    name = metrics.elidedText(name, Qt.TextElideMode.ElideRight, round(box.width()) + 2)
    painter.drawText(above.adjusted(-2, 0, 2, 0), _Align.AlignCenter, name)
    painter.setPen(theme.colour("muted"))
    if metrics.horizontalAdvance(legend.left + legend.right) < box.width():
        painter.drawText(below, _Align.AlignLeft | _Align.AlignVCenter, legend.left)
        painter.drawText(below, _Align.AlignRight | _Align.AlignVCenter, legend.right)
    painter.drawText(below, _Align.AlignCenter, unit)
