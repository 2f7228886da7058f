"""Draws a figure that has been laid out: the back end on paper for `qdesk.plots.marks`."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from qdesk.core import FloatArray
from qdesk.core.internal import true_runs
from qdesk.export import layout as spacing
from qdesk.export.layout import Entry, Layout, PlacedPane, bar_ticks, x_on_top
from qdesk.export.sheet import POINTS_PER_INCH, Sheet
from qdesk.export.typesetting import Style
from qdesk.plots.clouds import cloud_pixels
from qdesk.plots.figures.figure import Room
from qdesk.plots.labels import Box, tag_box, tag_room, untangled
from qdesk.plots.marks import (
    INK,
    MUTED,
    TAG_INK,
    Cloud,
    ColourBar,
    Curve,
    Dots,
    Heading,
    Key,
    Legend,
    Patch,
    Plot,
    Polyline,
    Raster,
    Ribbon,
    Rule,
    Span,
    Tag,
    Trace,
    legend_rows,
    unbroken,
)

_SCREEN_EM = 12  # widths of lines are given for type of this size
_LARGEST_IMAGE = 4000  # pixels a side, which is finer than any seismic that fits in view
_POINTS_PER_EM = 30  # the most vertices worth keeping along a curve
_SPAN_OPACITY, _PALE = 0.07, 0.8


def draw_figure(sheet: Sheet, layout: Layout, left: float, top: float, resolution: float) -> None:
    """`resolution` is that of the images, dpi."""
    em = layout.frame.em
    for line in layout.lines:
        sheet.text(left, top + line.y, line.text, line.style)
    for placed in layout.panes:
        box = replace(placed.box, left=placed.box.left + left, top=placed.box.top + top)
        density = min(resolution / POINTS_PER_INCH, _LARGEST_IMAGE / max(box.width, box.height))
        size = (max(round(side * density), 8) for side in (box.width, box.height))
        room = Room(*size, pixels_per_point=density * em / _SCREEN_EM)  # type: ignore[misc]
        _Plotter(sheet, placed.pane.draw(room), box, room, em).draw(placed)
    for x, y, text, entry in layout.legend:
        _swatch(sheet, entry, Box(left + x, top + y - 0.4 * em, 1.7 * em, 0.8 * em), em)
        sheet.text(left + x + spacing.SWATCH * em, top + y, text, Style(em))


def _swatch(sheet: Sheet, entry: Entry | None, box: Box, em: float) -> None:
    if isinstance(entry, Curve | Polyline):
        _stroke(sheet, entry, np.array([box.left, box.right]), np.full(2, box.top + 0.4 * em), em)
    elif isinstance(entry, Ribbon):
        sheet.fill(box, entry.colour, 1.5 * entry.opacity)
    elif isinstance(entry, Key):
        dot = Box(box.right - 0.9 * em, box.top + 0.05 * em, 0.7 * em, 0.7 * em)
        sheet.fill(dot, entry.colour, radius=dot.width / 2)
        if entry.hollow:
            hole = Box(dot.left + 0.14 * em, dot.top + 0.14 * em, 0.42 * em, 0.42 * em)
            sheet.fill(hole, "surface", radius=hole.width / 2)
    elif entry:
        sheet.fill(box, INK, 1.5 * _SPAN_OPACITY)


def _stroke(
    sheet: Sheet,
    mark: Curve | Polyline,
    x: FloatArray,
    y: FloatArray,
    em: float,
    clip: Box | None = None,
) -> None:
    width, dashed = mark.width * em / _SCREEN_EM, isinstance(mark, Curve) and mark.dashed
    if _is_pale(mark.colour) and not dashed:  # yellow all but vanishes on white
        sheet.line(x, y, MUTED, width + 0.06 * em, clip=clip)
    sheet.line(x, y, mark.colour, width, dashed=dashed, clip=clip)


def _is_pale(colour: str) -> bool:
    if not colour.startswith("#"):
        return False
    return np.dot(list(bytes.fromhex(colour[1:])), (0.3, 0.6, 0.1)) / 255 > _PALE


class _Plotter:
    """One method for each kind of mark, named after it."""

    def __init__(self, sheet: Sheet, plot: Plot, box: Box, room: Room, em: float) -> None:
        self._sheet, self._plot, self._box, self._room, self._em = sheet, plot, box, room, em
        self._style, self._hair = Style(em), em / 16

    def draw(self, placed: PlacedPane) -> None:
        marks = self._plot.marks
        if not any(isinstance(mark, Raster) for mark in marks):
            box = self._box
            self._sheet.segments(self._at_x(placed), [box.top, box.bottom], "hover", self._hair)
            self._sheet.segments([box.left, box.right], self._at_y(placed), "hover", self._hair)
        for mark in marks:
            if not isinstance(mark, Tag | Key):
                getattr(self, type(mark).__name__.lower())(mark)
        self.tags([mark for mark in marks if isinstance(mark, Tag)])
        self._sheet.outline(self._box, MUTED, self._hair)
        self._x_axis(placed)
        for heading in self._plot.headings:
            self._heading(heading)
        self._y_axis(placed)
        if placed.has_bar and self._plot.colour_bar:
            self._colour_bar(self._plot.colour_bar)

    def raster(self, mark: Raster) -> None:
        (left, right), (first, last) = self._x(np.array(mark.x)), self._y(np.array(mark.y))
        count = mark.pixels.shape[1]
        share = np.clip((mark.shown_from - mark.x[0]) / (mark.x[1] - mark.x[0]), 0, 1)
        if (hidden := round(share * count)) < count:
            left += (right - left) * hidden / count
            pixels = mark.pixels[:: 1 if first < last else -1, hidden:]
            self._sheet.image(
                pixels, Box(left, min(first, last), right - left, abs(last - first)), mark.opacity
            )

    def curve(self, mark: Curve) -> None:
        for x, (y,) in self._runs(mark.x, mark.y):
            if x.size == 1:
                x, y = x + np.array([-0.1, 0.1]) * self._em, np.repeat(y, 2)
            _stroke(self._sheet, mark, x, y, self._em, self._box)

    def polyline(self, mark: Polyline) -> None:
        for x, y in unbroken(self._x(mark.x), self._y(mark.y)):
            if mark.fill:
                x, y = np.r_[x, x[0]], np.r_[y, y[0]]
                self._sheet.polygon(x, y, mark.colour, mark.fill, self._box)
            _stroke(self._sheet, mark, x, y, self._em, self._box)

    def trace(self, mark: Trace) -> None:
        x, y, width = self._x(mark.x), self._y(mark.y), 0.7 * mark.width * self._em / _SCREEN_EM
        self._sheet.line(x, y, mark.colour, width, clip=self._box, opacity=mark.opacity)

    def patch(self, mark: Patch) -> None:
        self._sheet.polygon(self._x(mark.x), self._y(mark.y), mark.colour, mark.opacity, self._box)

    def cloud(self, mark: Cloud) -> None:
        box, room = self._box, self._room
        x = (self._x(mark.x) - box.left) * (room.width / box.width)
        y = (self._y(mark.y) - box.top) * (room.height / box.height)
        pixels = cloud_pixels(mark, x, y, (room.width, room.height), room.pixels_per_point)
        self._sheet.image(pixels, box, mark.opacity)

    def ribbon(self, mark: Ribbon) -> None:
        for x, (low, high) in self._runs(mark.x, mark.low, mark.high):
            around = np.r_[x, x[::-1], x[0]], np.r_[low, high[::-1], low[0]]
            self._sheet.polygon(*around, mark.colour, mark.opacity, self._box)
            if mark.outlined:
                self._sheet.line(*around, mark.colour, self._hair, clip=self._box)

    def dots(self, mark: Dots) -> None:
        self._sheet.dots(self._x(mark.x), self._y(mark.y), mark.colour, 0.7 * self._em, self._box)

    def span(self, mark: Span) -> None:
        box = self._box
        left, right = self._x(np.array(mark.limits)).clip(box.left, box.right)
        self._sheet.fill(Box(left, box.top, right - left, box.height), INK, _SPAN_OPACITY)

    def rule(self, mark: Rule) -> None:
        box, at = self._box, np.full(2, float(mark.value))
        if mark.axis == "x":
            x, y = self._x(at), np.array([box.top, box.bottom])
        else:
            x, y = np.array([box.left, box.right]), self._y(at)
        self._sheet.line(x, y, mark.colour, mark.width * self._em / _SCREEN_EM, clip=box)

    def tags(self, tags: list[Tag]) -> None:
        sheet, em, style = self._sheet, self._em, Style(0.9 * self._em, TAG_INK)
        longest = min(14 * em, 0.45 * self._box.width)
        scale = float(self._x(1.0) - self._x(0.0))
        texts = [
            sheet.type.shortened(x.text, style, tag_room(x, scale, 1.2 * em, longest)) for x in tags
        ]
        wanted = [
            tag_box(
                tag,
                (float(self._x(tag.x)), float(self._y(tag.y))),
                (sheet.type.width(text, style) + 0.7 * em, 1.3 * em),
                self._box,
            )
            for tag, text in zip(tags, texts, strict=True)
        ]
        for tag, text, box in zip(tags, texts, untangled(wanted, self._box), strict=True):
            if box:
                sheet.fill(box, tag.colour, radius=0.25 * em)
                sheet.text(
                    box.left + box.width / 2, box.top + box.height / 2, text, style, "center"
                )

    def _heading(self, heading: Heading) -> None:
        sheet, row = self._sheet, spacing.HEADING_ROW * self._em
        left, right = self._x(np.array(heading.place)).tolist()
        height = legend_rows(self._plot.headings) * row
        box, pad = Box(left, self._box.top - height, right - left, height), 0.2 * self._em
        sheet.outline(box, MUTED, self._hair)
        style = Style(min(0.85 * self._em, 0.9 * box.width), MUTED)
        x, y = (left + right) / 2, box.top + height / 2
        sheet.text(x, y, heading.title, style, "center", upright=True)
        for index, legend in enumerate(heading.legends):
            self._legend(legend, Box(left + pad, box.top + index * row, box.width - 2 * pad, row))

    def _legend(self, legend: Legend, box: Box) -> None:
        sheet, style = self._sheet, Style(0.85 * self._em, MUTED)
        needed = sheet.type.width(f"{legend.left}  {legend.right}", style)
        style = replace(style, size=style.size * float(np.clip(box.width / needed, 0.5, 1)))
        name, unit = legend.worded(lambda text: sheet.type.width(text, style), box.width)
        x, y, step = box.left + box.width / 2, box.top + box.height / 2, 0.6 * self._em
        sheet.line([box.left, box.right], [y, y], legend.colour, self._hair, dashed=legend.dashed)
        name = sheet.type.shortened(name, style, box.width)
        sheet.text(x, y - step, name, replace(style, colour=legend.colour), "center")
        sheet.text(box.left, y + step, legend.left, style)
        sheet.text(x, y + step, unit, style, "center")
        sheet.text(box.right, y + step, legend.right, style, "right")

    def _x_axis(self, placed: PlacedPane) -> None:
        sheet, box, em = self._sheet, self._box, self._em
        edge, out = (box.top, -em) if x_on_top(self._plot) else (box.bottom, em)
        sheet.segments(self._at_x(placed), [edge, edge + 0.35 * out], MUTED, self._hair)
        for value, text in placed.x_ticks.items():
            x, half = float(self._x(value)), sheet.type.width(text, self._style) / 2
            # A label at either end is nudged inward, clear of the neighbour and the paper's edge.
            x = min(max(x, box.left + half - 0.6 * em), box.right - half + 1.2 * em)
            sheet.text(x, edge + (spacing.TICK + 0.4) * out, text, self._style, "center")
        label = sheet.type.shortened(self._plot.x.label, self._style, box.width + 2 * em)
        y = edge + (spacing.TICK + 1.1 + spacing.LABEL / 2) * out
        sheet.text(box.left + box.width / 2, y, label, self._style, "center")

    def _y_axis(self, placed: PlacedPane) -> None:
        sheet, box, em = self._sheet, self._box, self._em
        sheet.segments([box.left - 0.35 * em, box.left], self._at_y(placed), MUTED, self._hair)
        if placed.y_labelled:
            for value, text in placed.y_ticks.items():
                y = float(self._y(value))
                sheet.text(box.left - spacing.TICK * em, y, text, self._style, "right")
            x = box.left - placed.y_tick_width - (spacing.TICK + 0.2 + spacing.LABEL / 2) * em
            self._upright_label(x, self._plot.y.label)

    def _colour_bar(self, bar: ColourBar) -> None:
        sheet, box, em = self._sheet, self._box, self._em
        length = min(box.height, 16 * em)
        strip = Box(box.right + em, box.top + (box.height - length) / 2, 0.9 * em, length)
        sheet.image(bar.colours[::-1, None], strip)
        sheet.outline(strip, MUTED, self._hair)
        ticks, x = bar_ticks(bar), box.right + (spacing.BAR + 0.4) * em
        for value, text in ticks.items():
            sheet.text(
                x, np.interp(value, bar.limits, (strip.bottom, strip.top)), text, self._style
            )
        x += max(sheet.type.width(text, self._style) for text in ticks.values())
        self._upright_label(x + spacing.LABEL / 2 * em, bar.label)

    def _upright_label(self, x: float, text: str) -> None:
        box = self._box
        text = self._sheet.type.shortened(text, self._style, box.height + 1.5 * self._em)
        self._sheet.text(x, box.top + box.height / 2, text, self._style, "center", upright=True)

    def _at_x(self, placed: PlacedPane) -> FloatArray:
        return self._x(np.array(list(placed.x_ticks), float))[:, None]

    def _at_y(self, placed: PlacedPane) -> FloatArray:
        return self._y(np.array(list(placed.y_ticks), float))[:, None]

    def _x(self, values: FloatArray | float) -> FloatArray:
        low, high = self._plot.x.limits
        return self._box.left + (np.asarray(values) - low) / (high - low) * self._box.width

    def _y(self, values: FloatArray | float) -> FloatArray:
        low, high = self._plot.y.limits
        share = (np.asarray(values) - low) / (high - low)
        return self._box.top + (share if self._plot.y.downward else 1 - share) * self._box.height

    def _runs(
        self, x: FloatArray, *curves: FloatArray
    ) -> Iterator[tuple[FloatArray, list[FloatArray]]]:
        """Unbroken stretches in view, on the sheet, thinned so that a vector file stays small."""
        x, ys, box = self._x(x), [self._y(y) for y in curves], self._box
        margin = abs(np.diff(x)).max(initial=0)
        shown = np.isfinite(ys[0]) & (x >= box.left - margin) & (x <= box.right + margin)
        step = 1 + int(shown.sum() / (_POINTS_PER_EM * box.width / self._em))
        for first, stop in true_runs(shown):
            index = np.arange(first, stop - 1 + step, step).clip(max=stop - 1)
            yield x[index], [y[index] for y in ys]
