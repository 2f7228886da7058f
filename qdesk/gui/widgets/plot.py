"""A plot description on screen, with its axes, zooming and mouse gestures."""

import html
from dataclasses import dataclass
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QMarginsF, QPoint, QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QFontMetrics,
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QResizeEvent,
    QWheelEvent,
)

from qdesk.gui import theme
from qdesk.gui.widgets.gestures import Gesture, Pointer, Tool
from qdesk.gui.widgets.painting import MarksItem
from qdesk.plots.labels import logarithmic_ticks, tick_step, tick_text
from qdesk.plots.marks import INK, Axis, Plot, Range, Rule, same_plot
from qdesk.project.view import Extent

AXIS_WIDTH = 60
"""The same for every plot, so that those stacked one above another line up."""
_DRAG_FROM = 4  # points that the mouse moves before a click becomes a drag
_ZOOM_PER_NOTCH = 1.25


@dataclass
class _Press:
    gesture: Gesture
    at: QPointF
    extent: Extent
    dragging: bool = False


class _Axis(pg.AxisItem):
    """One level of round ticks, as close together as their labels allow."""

    def __init__(self, side: str) -> None:
        super().__init__(side, maxTickLength=4)
        self._room = 30 if side == "left" else 44
        self.shown = Axis("", (0, 1))
        self._texts: dict[float, str] = {}
        self.enableAutoSIPrefix(False)
        self.setCacheMode(self.CacheMode.DeviceCoordinateCache)
        self.setStyle(tickTextOffset=3, tickAlpha=255)

    def describe(self, axis: Axis) -> None:
        before, self.shown = self.shown, axis
        if axis.names != before.names and self.orientation == "left":
            measure = QFontMetrics(self.font()).horizontalAdvance
            self.setWidth(max([AXIS_WIDTH, *(measure(name) + 14 for name in axis.names)]))
        if (axis.names, axis.logarithmic) != (before.names, before.logarithmic):
            self.picture = None
            self.update()

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        if not self.shown.logarithmic:
            return super().tickValues(low, high, size)
        self._texts = logarithmic_ticks((low, high), size, self._room)
        return [(1, list(self._texts))]

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        step = tick_step(high - low, size, self._room)
        if self.orientation != "left" and abs(high - low) < 2.5 * step:
            # Labels at the ends are dropped, which would leave one: closer, if they are short.
            finer = tick_step(high - low, size, 0.7 * self._room)
            measure = QFontMetrics(self.font()).horizontalAdvance
            if max(measure(tick_text(x, finer)) for x in (low, high)) < 0.6 * self._room:
                step = finer
        return [(1 if self.shown.names else max(step, self.shown.least_step), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.shown.logarithmic:
            return [self._texts[value] for value in values]
        if names := dict(enumerate(self.shown.names)):
            return [names.get(round(value), "") for value in values]
        return [tick_text(value, spacing) for value in values]


class PlotView(pg.GraphicsView):
    """Shows a `Plot`. Zooming and panning only ask for a new extent; the owner decides."""

    extent_wanted = Signal(object)
    hovered = Signal(object, str)
    """A `Pointer`, or None on leaving, and the hint for that place."""
    resized = Signal()
    # Qt sends events before __init__ is through.
    plot: Plot | None = None
    _press: _Press | None = None

    def __init__(
        self, *, x_on_top: bool = False, grid: bool = True, zoomable: bool = False
    ) -> None:
        super().__init__()
        self.tool: Tool = lambda _: Gesture()
        self._zoomable, self._grid = zoomable, grid
        self._extent = Extent(x=(0, 1), y=(0, 1))
        self._cursor: tuple[float | None, float | None] = None, None
        self._look: object = None
        self._resting: QMouseEvent | None = None

        self._box = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self._marks = MarksItem()
        self._box.addItem(self._marks, ignoreBounds=True)
        self._x_axis = _Axis("top" if x_on_top else "bottom")
        self._y_axis = _Axis("left")
        self._y_axis.setWidth(AXIS_WIDTH)
        self._layout = pg.GraphicsLayout()
        self._margins = QMarginsF(8, 2 if x_on_top else 8, 12, 6 if x_on_top else 2)
        self._layout.setSpacing(0)
        self._layout.addItem(self._x_axis, 0 if x_on_top else 2, 1)
        self._layout.addItem(self._y_axis, 1, 0)
        self._layout.addItem(self._box, 1, 1)
        for axis in (self._x_axis, self._y_axis):
            axis.linkToView(self._box)
        self.setCentralItem(self._layout)
        # One layout passes through several sizes; only the last is worth drawing for.
        self._settled = QTimer(self, singleShot=True, interval=0)
        self._settled.timeout.connect(self._announce_size)
        self._box.sigResized.connect(self._await_size)
        self.setMinimumSize(160, 90)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setAcceptDrops(False)
        self._restyle()
        self._fit()

    @property
    def extent(self) -> Extent:
        return self._extent

    @property
    def pressed(self) -> bool:
        return self._press is not None

    @property
    def area(self) -> QRectF:
        """The part of the widget that lies within the axes."""
        return self._box.mapRectToScene(self._box.rect())

    def show_plot(self, plot: Plot, extent: Extent | None = None) -> None:
        """Draw `plot`, showing `extent` of it, or all."""
        extent = extent or Extent(x=plot.x.limits, y=plot.y.limits)
        if self.plot and same_plot(plot, self.plot) and extent == self._extent:
            return
        before, self.plot = self.plot, plot
        self._restyle()
        self._x_axis.describe(plot.x)
        self._y_axis.describe(plot.y)
        if plot.headings and self._x_axis.isVisible():
            self._x_axis.hide()
            self._y_axis.setStyle(hideOverlappingLabels=True)  # no margin for half of the first
            self._margins = QMarginsF(2, 0, 6, 8)
            self._fit()
        self._box.invertY(plot.y.downward)
        if plot.aspect or (before and before.aspect):
            self._fit()
        if extent != self._extent or before is None:
            self._extent = extent
            self._box.setRange(xRange=extent.x, yRange=extent.y, padding=0)
            self._place_grid()
        elif (plot.x, plot.y) != (before.x, before.y):
            self._place_grid()
        self._draw()

    def show_cursor(self, x: float | None, y: float | None = None) -> None:
        """Mark where the mouse is on a linked plot."""
        if (x, y) != self._cursor:
            self._cursor = x, y
            self._draw()

    def hover_again(self) -> None:
        """Report what lies under the resting mouse, which changes when the plot does."""
        if self._resting and not self._press:
            pointer = self._pointer(self._resting) if self._over_plot(self._resting) else None
            gesture = self.tool(pointer) if pointer else Gesture()
            self.viewport().setCursor(gesture.cursor)
            self.hovered.emit(pointer, gesture.hint)

    def set_right_margin(self, points: int) -> None:
        self._margins.setRight(points)
        self._fit()

    def lay_legend_across(self) -> None:
        self._marks.legend_across = True

    def position_of(self, x: float, y: float) -> QPoint:
        """Where a point of the plot lies in the viewport."""
        return self.mapFromScene(self._box.mapViewToScene(QPointF(x, y)))

    def _draw(self) -> None:
        if self.plot is None:
            return
        x, y = self._cursor
        cursor = [Rule("x", x)] if x is not None else []
        cursor += [Rule("y", y, INK)] if y is not None else []
        self._marks.show_marks(self.plot.marks, cursor)
        # Not the item's own update, which paints and flushes the window once for each plot.
        self.viewport().update(self.area.toAlignedRect())

    def _fit(self) -> None:
        """Set the margins, wider where that keeps a map in proportion."""
        margins = self._margins
        if self.plot and (aspect := self.plot.aspect):
            room = self.size().toSizeF().shrunkBy(margins)
            width = max(room.width() - self._y_axis.maximumWidth(), 0)
            height = max(room.height() - self._x_axis.maximumHeight(), 0)
            x, y = max(width - height / aspect, 0) / 2, max(height - width * aspect, 0) / 2
            margins = margins + QMarginsF(x, y, x, y)
        sides = margins.left(), margins.top(), margins.right(), margins.bottom()
        if sides != self._layout.layout.getContentsMargins():
            self._layout.setContentsMargins(*sides)

    def _place_grid(self) -> None:
        if self._grid:
            area, extent = self.area, self._extent
            across = self._x_axis.tickValues(*extent.x, max(area.width(), 1))[0][1]
            self._marks.grid = (
                [] if self.plot and self.plot.headings else across,
                self._y_axis.tickValues(*extent.y, max(area.height(), 1))[0][1],
            )

    def _await_size(self) -> None:
        self._settled.start()

    def _announce_size(self) -> None:
        self._place_grid()
        self._marks.update()
        self.resized.emit()

    def _restyle(self) -> None:
        labels = (self.plot.x.label, self.plot.y.label) if self.plot else ("", "")
        if (look := (labels, theme.colour("surface"))) == self._look:
            return
        self._look = look
        self.setBackground(theme.colour("surface"))
        for axis, label in zip((self._x_axis, self._y_axis), labels, strict=True):
            axis.setPen(theme.colour("disabled"))
            axis.setTextPen(theme.colour("muted"))
            axis.setLabel(html.escape(label), color=theme.colour("muted").name())
            axis.showLabel(bool(label))
            axis.resizeEvent()  # which alone centres a label of a new length

    def _pointer(self, event: QMouseEvent | QWheelEvent) -> Pointer:
        at, area, extent = self._box.mapSceneToView(event.position()), self.area, self._extent
        return Pointer(
            at.x(),
            at.y(),
            _size(extent.x) / max(area.width(), 1),
            _size(extent.y) / max(area.height(), 1),
            bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier),
            bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier),
        )

    def _over_plot(self, event: QMouseEvent) -> bool:
        return self.plot is not None and self.area.adjusted(-4, -4, 4, 4).contains(event.position())

    def _want(self, x: Range, y: Range) -> None:
        if self._zoomable and self.plot is not None:
            self.extent_wanted.emit(Extent(x=_kept_on(x, self.plot.x), y=_kept_on(y, self.plot.y)))

    def _pan(self, press: _Press, position: QPointF) -> None:
        assert self.plot is not None
        moved, area, extent = position - press.at, self.area, press.extent
        dx = moved.x() / area.width() * _size(extent.x)
        dy = moved.y() / area.height() * _size(extent.y) * (1 if self.plot.y.downward else -1)
        self._want((extent.x[0] - dx, extent.x[1] - dx), (extent.y[0] - dy, extent.y[1] - dy))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._press or not self._over_plot(event):
            return
        if event.button() == Qt.MouseButton.LeftButton:
            self._press = _Press(self.tool(self._pointer(event)), event.position(), self._extent)
        elif event.button() == Qt.MouseButton.MiddleButton:
            self._press = _Press(Gesture(), event.position(), self._extent)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        pointer, press = self._pointer(event), self._press
        if press is None:
            self._resting = event.clone()
            self.hover_again()
            return
        press.dragging |= (event.position() - press.at).manhattanLength() >= _DRAG_FROM
        if press.dragging and press.gesture.drag:
            press.gesture.drag(pointer)
            self.hovered.emit(pointer, "Release to keep it · Esc cancels")
        elif press.dragging:
            self._pan(press, event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press, self._press = self._press, None
        if press and press.dragging:
            press.gesture.finish()
        elif press and press.gesture.click:
            press.gesture.click()
        self._resting = event.clone()
        self.hover_again()

    def hideEvent(self, event: QHideEvent) -> None:
        if self._press and not self.window().isVisible():  # its window will hear of no release
            press, self._press = self._press, None
            if press.dragging:
                QTimer.singleShot(0, self, press.gesture.finish)
        super().hideEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Zoom about the mouse: both ways, or one way over an axis or with Shift or Ctrl held."""
        if not self._zoomable or self._press:
            event.ignore()
            return
        factor = _ZOOM_PER_NOTCH ** (-(event.angleDelta().y() or event.angleDelta().x()) / 120)
        pointer, area, at = self._pointer(event), self.area, event.position()
        only_y = pointer.control or at.x() < area.left()
        only_x = pointer.shift or not area.top() <= at.y() <= area.bottom()
        self._want(
            _zoomed(self._extent.x, pointer.x, 1 if only_y else factor),
            _zoomed(self._extent.y, pointer.y, 1 if only_x else factor),
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._press:
            press, self._press = self._press, None
            press.gesture.cancel()
        else:
            event.ignore()

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        if self.plot and self.plot.aspect:
            self._fit()
        super().resizeEvent(event)

    def leaveEvent(self, event: Any) -> None:
        self._resting = None
        self.hovered.emit(None, "")

    def event(self, event: QEvent) -> bool:
        # No shortcut may delete or undo what a drag is holding; and Esc belongs to the drag.
        if event.type() == QEvent.Type.ShortcutOverride and self._press:
            event.accept()
            return True
        return super().event(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange and hasattr(self, "_layout"):
            self._restyle()
        super().changeEvent(event)


def _size(limits: Range) -> float:
    return limits[1] - limits[0]


def _zoomed(limits: Range, centre: float, factor: float) -> Range:
    return centre + (limits[0] - centre) * factor, centre + (limits[1] - centre) * factor


def _kept_on(wanted: Range, axis: Axis) -> Range:
    whole = _size(axis.limits)
    size = min(max(_size(wanted), axis.least_extent), whole)
    low = min(max((wanted[0] + wanted[1] - size) / 2, axis.limits[0]), axis.limits[1] - size)
    return low, low + size
