"""Draws the marks of a plot in a pyqtgraph view.

Marks are painted in screen coordinates, thinned to what the screen can show. One item for them all
keeps a redraw during a drag to a few milliseconds.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPen, QPolygonF, QTransform

from qdesk.core import FloatArray
from qdesk.gui import theme
from qdesk.plots.clouds import cloud_pixels
from qdesk.plots.labels import Box, tag_box, tag_room, untangled
from qdesk.plots.marks import (
    TAG_INK,
    Cloud,
    Curve,
    Dots,
    Key,
    Mark,
    Patch,
    Pixels,
    Polyline,
    Raster,
    Ribbon,
    Rule,
    Span,
    Tag,
    Trace,
    unbroken,
)

_FAR = 1e5  # points; Qt is slow to clip anything further off screen
_TAG_WIDTH = 180
_Entry = Curve | Polyline | Ribbon | Key


def to_image(pixels: Pixels) -> QImage:
    """A copy of RGBA pixels in the format that Qt draws fastest."""
    height, width, _ = pixels.shape
    data = np.ascontiguousarray(pixels).data
    image = QImage(data, width, height, 4 * width, QImage.Format.Format_RGBA8888)
    return image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


class MarksItem(pg.GraphicsObject):
    def __init__(self) -> None:
        super().__init__()
        self.marks: tuple[Mark, ...] = ()
        self.grid: tuple[Sequence[float], Sequence[float]] = (), ()
        self.legend_across = False
        self._cursor: Sequence[Rule] = ()
        self._kept: tuple[object, QImage] | None = None
        self._images: dict[int, tuple[Pixels, QImage]] = {}
        self._clouds: dict[object, tuple[Cloud, QImage]] = {}

    def show_marks(self, marks: tuple[Mark, ...], cursor: Sequence[Rule] = ()) -> None:
        if marks is not self.marks:
            self._kept = None
        self._cursor = cursor
        rasters = [mark.pixels for mark in marks if isinstance(mark, Raster)]
        self._images = {id(x): self._images.get(id(x)) or (x, to_image(x)) for x in rasters}
        self.marks = marks

    def boundingRect(self) -> QRectF:
        return self.viewRect() or QRectF()

    def viewTransformChanged(self) -> None:
        self.prepareGeometryChange()
        super().viewTransformChanged()

    def paint(self, painter: QPainter, *_: Any) -> None:
        to_screen = QTransform(painter.worldTransform())
        sheet = _Sheet(painter, self.boundingRect())
        if any(isinstance(mark, Trace) for mark in self.marks):
            # Logs are slow to draw, so they are kept as an image for the cursor to move over.
            key = sheet.place, self.grid, theme.colour("surface")
            if self._kept is None or self._kept[0] != key:
                self._kept = key, self._image(painter, to_screen)
            painter.drawImage(0, 0, self._kept[1])
        else:
            self._paint_marks(sheet)
        for rule in self._cursor:
            sheet.rule(rule)
        sheet.tags([mark for mark in self.marks if isinstance(mark, Tag)])
        sheet.legend(self.marks, across=self.legend_across)

    def _image(self, screen: QPainter, to_screen: QTransform) -> QImage:
        ratio = screen.device().devicePixelRatioF()
        corner = to_screen.mapRect(self.boundingRect()).bottomRight() * ratio
        image = QImage(int(corner.x()) + 2, int(corner.y()) + 2, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(ratio)
        image.fill(theme.colour("surface"))
        with QPainter(image) as painter:
            painter.setWorldTransform(to_screen)
            self._paint_marks(_Sheet(painter, self.boundingRect()))
        return image

    def _paint_marks(self, sheet: "_Sheet") -> None:
        sheet.grid(*self.grid)
        drawn, self._clouds = self._clouds, {}
        for mark in self.marks:
            if isinstance(mark, Raster):
                sheet.raster(mark, self._images[id(mark.pixels)][1])
            elif isinstance(mark, Cloud):
                # The mark is kept with its image, so that no other array can take these ids.
                key = id(mark.x), id(mark.y), id(mark.colours), mark.size, mark.hollow, sheet.place
                self._clouds[key] = drawn.get(key) or (mark, sheet.cloud_image(mark))
                sheet.cloud(mark, self._clouds[key][1])
            elif not isinstance(mark, Tag | Key):
                getattr(sheet, type(mark).__name__.lower())(mark)


class _Sheet:
    """One method for each kind of mark, named after it."""

    def __init__(self, painter: QPainter, view: QRectF) -> None:
        self._painter, self._map = painter, QTransform(painter.worldTransform())
        self._frame, self._ratio = self._map.mapRect(view), painter.device().devicePixelRatioF()
        painter.setWorldTransform(QTransform())

    @property
    def place(self) -> tuple[float, ...]:
        """All that decides which pixel a point falls on."""
        to, frame = self._map, self._frame
        return to.m11(), to.m22(), to.dx(), to.dy(), frame.width(), frame.height(), self._ratio

    def cloud_image(self, mark: Cloud) -> QImage:
        frame, ratio = self._frame.toAlignedRect(), self._ratio
        x, y = (self._x(mark.x) - frame.left()) * ratio, (self._y(mark.y) - frame.top()) * ratio
        size = math.ceil(frame.width() * ratio), math.ceil(frame.height() * ratio)
        image = to_image(cloud_pixels(mark, x, y, size, ratio))
        image.setDevicePixelRatio(ratio)
        return image

    def cloud(self, mark: Cloud, image: QImage) -> None:
        self._painter.setOpacity(mark.opacity)
        self._painter.drawImage(self._frame.toAlignedRect().topLeft(), image)
        self._painter.setOpacity(1)

    def raster(self, mark: Raster, image: QImage) -> None:
        painter = self._painter
        (left, right), (first, last) = self._x(np.array(mark.x)), self._y(np.array(mark.y))
        painter.save()
        shown = self._frame.adjusted(0, 0, 0, 0)
        shown.setLeft(max(shown.left(), self._x(np.array([mark.shown_from]))[0]))
        painter.setClipRect(shown, Qt.ClipOperation.IntersectClip)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setOpacity(mark.opacity)
        if last < first:
            painter.setWorldTransform(QTransform(1, 0, 0, -1, 0, first + last))
        painter.drawImage(QRectF(left, min(first, last), right - left, abs(last - first)), image)
        painter.restore()

    def grid(self, xs: Sequence[float], ys: Sequence[float]) -> None:
        frame, to = self._frame, self._map
        lines = [QLineF(x := v * to.m11() + to.dx(), frame.top(), x, frame.bottom()) for v in xs]
        lines += [QLineF(frame.left(), y := v * to.m22() + to.dy(), frame.right(), y) for v in ys]
        self._pen("hover", 1, smooth=False)
        self._painter.drawLines(lines)

    def curve(self, mark: Curve) -> None:
        self._pen(mark.colour, 0, dashed=mark.dashed)
        for x, (y,) in self._runs(mark.x, mark.y):
            line = _polygon(x, y) if x.size > 1 else _polygon(x + np.array([-1, 1]), y)
            self._stroke(line, mark.width)

    def polyline(self, mark: Polyline) -> None:
        for x, y in unbroken(self._x(mark.x), self._y(mark.y)):
            if mark.fill:
                x, y = np.r_[x, x[0]], np.r_[y, y[0]]
                self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
                self._painter.setPen(Qt.PenStyle.NoPen)
                self._painter.setBrush(theme.colour(mark.colour, mark.fill))
                self._painter.drawPolygon(_polygon(x, y))
            self._pen(mark.colour, 0)
            self._stroke(_polygon(x, y), mark.width)

    def trace(self, mark: Trace) -> None:
        self._pen(mark.colour, 0, opacity=mark.opacity)
        for x, y in unbroken(self._x(mark.x), self._y(mark.y)):
            self._stroke(_polygon(x, y), mark.width)

    def patch(self, mark: Patch) -> None:
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(theme.colour(mark.colour, mark.opacity))
        self._painter.drawPolygon(_polygon(self._x(mark.x), self._y(mark.y)))

    def ribbon(self, mark: Ribbon) -> None:
        painter = self._painter
        for x, (low, high) in self._runs(mark.x, mark.low, mark.high, spacing=3):
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.colour(mark.colour, mark.opacity))
            outline = _polygon(np.concatenate([x, x[::-1]]), np.concatenate([low, high[::-1]]))
            painter.drawPolygon(outline)
            if mark.outlined:
                self._pen(mark.colour, 0, opacity=0.6)
                painter.drawPolygon(outline)

    def dots(self, mark: Dots) -> None:
        """All the rims go first, or those of dots that overlap would hide their colour."""
        centres = list(map(QPointF, self._x(mark.x).tolist(), self._y(mark.y).tolist()))
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)
        self._painter.setPen(Qt.PenStyle.NoPen)
        for colour, radius in (("#ffffff", 4.6), (mark.colour, 3.4)):
            self._painter.setBrush(theme.colour(colour))
            for centre in centres:
                self._painter.drawEllipse(centre, radius, radius)

    def span(self, mark: Span) -> None:
        left, right = self._x(np.array(mark.limits))
        area = QRectF(left, self._frame.top(), right - left, self._frame.height())
        self._painter.fillRect(area, theme.colour("ink", 0.06))
        for edge in mark.limits:
            self.rule(Rule("x", edge))

    def rule(self, mark: Rule) -> None:
        frame, at = self._frame, self._map.map(QPointF(mark.value, mark.value))
        self._pen(mark.colour, mark.width, smooth=False)
        if mark.axis == "x" and abs(at.x()) < _FAR:
            self._painter.drawLine(QLineF(at.x(), frame.top(), at.x(), frame.bottom()))
        elif mark.axis == "y" and abs(at.y()) < _FAR:
            self._painter.drawLine(QLineF(frame.left(), at.y(), frame.right(), at.y()))

    def tags(self, tags: list[Tag]) -> None:
        painter, metrics = self._painter, self._painter.fontMetrics()
        frame = Box(*self._frame.getRect())  # type: ignore[misc]
        scale, padding = self._map.m11(), 11 + metrics.height() / 3
        texts = [
            metrics.elidedText(
                x.text, Qt.TextElideMode.ElideMiddle, int(tag_room(x, scale, padding, _TAG_WIDTH))
            )
            for x in tags
        ]
        wanted = []
        for tag, text in zip(tags, texts, strict=True):
            at = self._map.map(QPointF(tag.x, tag.y))
            size = metrics.horizontalAdvance(text) + 10, metrics.height() + 3
            wanted.append(tag_box(tag, (at.x(), at.y()), size, frame))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)
        for tag, text, box in zip(tags, texts, untangled(wanted, frame), strict=True):
            if box:
                area = QRectF(box.left, box.top, box.width, box.height)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(theme.colour(tag.colour))
                painter.drawRoundedRect(area, 3, 3)
                painter.setPen(theme.colour(TAG_INK))
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter, text)

    def legend(self, marks: tuple[Mark, ...], *, across: bool) -> None:
        """At the top right: one entry under another, or `across` in as few rows as fit."""
        if not (entries := [x for x in marks if isinstance(x, _Entry) and x.label]):
            return
        painter, metrics, frame = self._painter, self._painter.fontMetrics(), self._frame
        height, placed = metrics.height() + 2, []
        x = y = widest = 0
        for mark in entries:
            text = metrics.elidedText(mark.label, Qt.TextElideMode.ElideMiddle, _TAG_WIDTH)
            indent = 12 if isinstance(mark, Key) else 23
            width = indent + metrics.horizontalAdvance(text) + 11
            if x and (not across or x + width > frame.width()):
                x, y = 0, y + height
            placed.append((mark, text, x, indent, y + height / 2))
            x += width
            widest = max(widest, x)
        box = QRectF(frame.right() - 2 - widest, frame.top() + 3, widest, y + height)
        painter.fillRect(box, theme.colour("surface", 0.8))
        for mark, text, left, indent, middle in placed:
            at = box.topLeft() + QPointF(left + 4, middle)
            self._swatch(mark, at.x(), at.y())
            painter.setPen(theme.colour("ink"))
            painter.drawText(at + QPointF(indent, metrics.capHeight() / 2), text)

    def _swatch(self, mark: _Entry, x: float, y: float) -> None:
        painter = self._painter
        if isinstance(mark, Ribbon):
            painter.fillRect(
                QRectF(x, y - 5, 18, 10), theme.colour(mark.colour, 1.5 * mark.opacity)
            )
        elif isinstance(mark, Key):
            self._pen(mark.colour, 1.5)
            painter.setBrush(theme.colour(mark.colour, not mark.hollow))
            painter.drawEllipse(QPointF(x + 4, y), 3, 3)
        else:
            self._pen(mark.colour, mark.width, dashed=isinstance(mark, Curve) and mark.dashed)
            painter.drawLine(QLineF(x, y, x + 18, y))

    def _stroke(self, line: QPolygonF, width: float) -> None:
        """Qt draws hairlines many times faster than wide ones, so a line is a bundle of them."""
        pixel = 1 / self._ratio
        for dx, dy in _strands(width / pixel):
            self._painter.drawPolyline(line.translated(dx * pixel, dy * pixel))

    def _x(self, values: FloatArray) -> FloatArray:
        return _near(values * self._map.m11() + self._map.dx())

    def _y(self, values: FloatArray) -> FloatArray:
        return _near(values * self._map.m22() + self._map.dy())

    def _pen(
        self,
        colour: str,
        width: float,
        *,
        dashed: bool = False,
        opacity: float = 1,
        smooth: bool = True,
    ) -> None:
        pen = QPen(theme.colour(colour, opacity), width)
        if dashed:
            ratio = 1 if width else self._ratio
            pen.setCapStyle(Qt.PenCapStyle.FlatCap)
            pen.setDashPattern([4 * ratio, 3 * ratio])
        self._painter.setPen(pen)
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)

    def _runs(
        self, x: FloatArray, *curves: FloatArray, spacing: float = 2
    ) -> Iterator[tuple[FloatArray, list[FloatArray]]]:
        """Unbroken stretches in view, on screen, thinned to a point every `spacing` points."""
        if not x.size:
            return
        x, ys = self._x(x), [self._y(y) for y in curves]
        # A point just off screen still anchors the segment that leads on to it.
        margin = abs(x[1:] - x[:-1]).max(initial=0)
        shown = np.zeros(x.size + 2, bool)
        shown[1:-1] = abs(x - self._frame.center().x()) <= self._frame.width() / 2 + margin
        shown[1:-1] &= np.isfinite(ys[0])
        for first, stop in np.flatnonzero(shown[1:] != shown[:-1]).reshape(-1, 2).tolist():
            length = abs(x[stop - 1] - x[first]) + abs(ys[0][stop - 1] - ys[0][first])
            step = max(int(spacing * (stop - first) / (length + 1)), 1)
            index = np.minimum(np.arange(first, stop - 1 + step, step), stop - 1)
            yield x[index], [y[index] for y in ys]


def _near(points: FloatArray) -> FloatArray:
    return np.minimum(np.maximum(points, -_FAR), _FAR)  # on short arrays, quicker than `clip`


@cache
def _strands(width: float) -> list[tuple[float, float]]:
    """Offsets of the one-pixel lines that together make a line `width` pixels wide."""
    count = 1 if width <= 1 else math.ceil(1.5 * width)
    angles = (math.tau * (index + 0.25) / count for index in range(count))
    ring = [((width - 1) / 2 * math.cos(x), (width - 1) / 2 * math.sin(x)) for x in angles]
    return [*ring, (0, 0)] if width > 2.5 else ring


def _polygon(x: FloatArray, y: FloatArray) -> QPolygonF:
    polygon = pg.functions.create_qpolygonf(x.size)
    points = pg.functions.ndarray_from_qpolygonf(polygon)
    points[:, 0], points[:, 1] = x, y
    return polygon
