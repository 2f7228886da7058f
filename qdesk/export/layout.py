"""Where the parts of a figure go. Everything is measured first, so nothing is clipped."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

from qdesk.core import InputError
from qdesk.export.typesetting import Style, Typesetter
from qdesk.plots.figures.figure import Figure, Pane, Room
from qdesk.plots.labels import Box, logarithmic_ticks, tick_step, tick_text, tick_values
from qdesk.plots.marks import (
    MUTED,
    Axis,
    ColourBar,
    Curve,
    Key,
    Plot,
    Polyline,
    Ribbon,
    Span,
    legend_rows,
)
from qdesk.plots.readout import short_number

Entry = Curve | Polyline | Ribbon | Key | Span
Ticks = dict[float, str]

# Lengths in ems of the figure's type.
TICK, LABEL, SWATCH, BAR = 0.7, 1.5, 2.2, 1.9
HEADING_ROW = 2.5
_GAP, _LEGEND_GAP, _LONGEST_NAME = 0.8, 1.4, 16
_USUAL_MARGINS, _SMALLEST_PLOT, _ROW_FROM = 6, 2.5, 42
_MOST_LEGEND_ROWS = 4


@dataclass(frozen=True)
class Frame:
    """The size of a figure and of its type, in points. With no height, the plots decide."""

    width: float
    height: float | None
    em: float
    titled: bool = True
    noted: bool = True
    squeeze: float = 1.0
    """On the height that the plots would choose."""


@dataclass(frozen=True)
class Line:
    y: float
    text: str
    style: Style


@dataclass(frozen=True, eq=False)
class PlacedPane:
    pane: Pane
    box: Box
    """Within the axes."""
    x_ticks: Ticks
    y_ticks: Ticks
    y_labelled: bool
    y_tick_width: float
    has_bar: bool


@dataclass(frozen=True, eq=False)
class Layout:
    frame: Frame
    height: float
    lines: list[Line]
    panes: list[PlacedPane]
    legend: list[tuple[float, float, str, Entry | None]]

    @classmethod
    def of(cls, figure: Figure, frame: Frame, typesetter: Typesetter) -> Self:
        plots = [_sketch(pane) for pane in figure.panes]
        for plot in plots:  # which fonts a PDF needs must be known before it is begun
            words = [plot.x.label, plot.y.label, *(getattr(x, "text", "") for x in plot.marks)]
            words += [x.name + x.unit for each in plot.headings for x in each.legends]
            typesetter.width("".join(words), Style(frame.em))
        lines, top = _heading(figure, frame, typesetter)
        rows = _legend_rows(plots, frame, typesetter)
        leading = Style(frame.em).leading
        below = len(rows) * leading + bool(rows) * 0.4 * frame.em
        height = frame.height and frame.height - top - below
        panes, bottom = _Grid(figure, plots, frame, typesetter).place(top, height)
        legend = [
            (x, bottom + below - (len(rows) - index - 0.5) * leading, text, entry)
            for index, row in enumerate(rows)
            for x, text, entry in row
        ]
        return cls(frame, frame.height or bottom + below, lines, panes, legend)


@lru_cache(maxsize=8)
def _sketch(pane: Pane) -> Plot:
    """All of a plot but the detail of its images."""
    return pane.draw(Room(8, 8))


def bar_ticks(bar: ColourBar) -> Ticks:
    low, high = bar.limits
    return {value: short_number(value) for value in (low, (low + high) / 2, high)}


def _heading(figure: Figure, frame: Frame, typesetter: Typesetter) -> tuple[list[Line], float]:
    lines, y = [], 0.0
    for text, style in (
        (figure.title * frame.titled, Style(1.15 * frame.em, bold=True)),
        (figure.note * frame.noted, Style(frame.em, MUTED)),
    ):
        for line in typesetter.wrapped(text, style, frame.width, most=2):
            lines.append(Line(y + style.leading / 2, line, style))
            y += style.leading
    return lines, y + bool(lines) * 0.4 * frame.em


def _legend_rows(
    plots: list[Plot], frame: Frame, typesetter: Typesetter
) -> list[list[tuple[float, str, Entry | None]]]:
    """The entries of all the plots, in centred rows."""
    marks = (mark for plot in plots for mark in plot.marks)
    entries = {x.label: x for x in marks if isinstance(x, Entry) and x.label}
    em, style = frame.em, Style(frame.em)
    rows: list[list[tuple[float, str, Entry | None]]] = []
    ends: list[float] = []
    for label, entry in entries.items():
        text = typesetter.shortened(
            label, style, min(_LONGEST_NAME * em, frame.width - SWATCH * em)
        )
        width = SWATCH * em + typesetter.width(text, style)
        if not rows or ends[-1] + _LEGEND_GAP * em + width > frame.width:
            rows.append([])
            ends.append(-_LEGEND_GAP * em)
        rows[-1].append((ends[-1] + _LEGEND_GAP * em, text, entry))
        ends[-1] += _LEGEND_GAP * em + width
    if len(rows) > _MOST_LEGEND_ROWS:
        last = _MOST_LEGEND_ROWS - 1
        text = f"and {sum(map(len, rows[last:]))} more"
        rows[last:], ends[last:] = (
            [[(0, text, None)]],
            [SWATCH * em + typesetter.width(text, style)],
        )
    return [
        [(x + (frame.width - end) / 2, text, entry) for x, text, entry in row]
        for row, end in zip(rows, ends, strict=True)
    ]


class _Grid:
    """Panes in a column with their axes in line, or in a row at equal widths."""

    def __init__(
        self, figure: Figure, plots: list[Plot], frame: Frame, typesetter: Typesetter
    ) -> None:
        self._panes, self._plots, self._frame, self._type = figure.panes, plots, frame, typesetter
        self._em, self._style = frame.em, Style(frame.em)
        self._in_row = figure.side_by_side and frame.width >= _ROW_FROM * frame.em
        self._tallest = 0.7 if figure.side_by_side and not self._in_row else math.inf

    def place(self, top: float, height: float | None) -> tuple[list[PlacedPane], float]:
        """The panes, and how far down they reach."""
        heights, count = self._heights(height), len(self._panes)
        placed = [self._measured(index, heights[index]) for index in range(count)]
        lefts = [self._left(each, plot) for each, plot in zip(placed, self._plots, strict=True)]
        rights = [self._right(each, plot) for each, plot in zip(placed, self._plots, strict=True)]
        if self._in_row:
            width = (self._frame.width - sum(lefts) - sum(rights)) / count
        else:
            lefts, width = [max(lefts)] * count, self._frame.width - max(lefts) - max(rights)
        self._require(width)
        x, y, bottom = 0.0, top, top
        for index, plot in enumerate(self._plots):
            above, below = self._margins(plot)
            box = Box(x + lefts[index], y + above, width, heights[index])
            bottom = box.bottom + below
            x, y = (box.right + rights[index], y) if self._in_row else (0, bottom)
            if self._panes[index].to_scale:
                box = _to_scale(box, self._panes[index].aspect)
            ticks = {} if plot.headings else self._x_ticks(plot.x, box)
            placed[index] = replace(placed[index], box=box, x_ticks=ticks)
        return placed, bottom

    def _heights(self, height: float | None) -> list[float]:
        count = len(self._panes)
        width = self._frame.width / (count if self._in_row else 1) - _USUAL_MARGINS * self._em
        # A row of names needs a line each, however narrow the figure.
        wanted = [
            max(
                self._frame.squeeze * min(pane.aspect, self._tallest) * width,
                (1.6 * len(plot.y.names) or 8) * self._em,
            )
            for pane, plot in zip(self._panes, self._plots, strict=True)
        ]
        margins = [sum(self._margins(plot)) for plot in self._plots]
        if self._in_row:
            heights = [max(wanted) if height is None else height - max(margins)] * count
        else:
            scale = 1 if height is None else (height - sum(margins)) / sum(wanted)
            heights = [scale * each for each in wanted]
        self._require(min(heights))
        return heights

    def _measured(self, index: int, height: float) -> PlacedPane:
        """A pane with all that its margins depend on."""
        plot, em = self._plots[index], self._em
        follows = self._in_row and index > 0 and self._plots[index - 1].y == plot.y
        is_followed = self._in_row and index + 1 < len(self._plots)
        ticks = _ticks(plot.y, height, 2.4 * em)
        if plot.y.names:
            room = min(2 * _LONGEST_NAME * em, 0.4 * self._frame.width)
            ticks = {y: self._type.shortened(x, self._style, room) for y, x in ticks.items()}
        has_bar = plot.colour_bar is not None and not (
            is_followed and _same_bar(plot.colour_bar, self._plots[index + 1].colour_bar)
        )
        box = Box(0, 0, 0, height)
        return PlacedPane(
            self._panes[index], box, {}, ticks, not follows, self._widest(ticks), has_bar
        )

    def _left(self, placed: PlacedPane, plot: Plot) -> float:
        if not placed.y_labelled:
            return 2 * _GAP * self._em
        return placed.y_tick_width + (TICK + LABEL * bool(plot.y.label) + 0.2) * self._em

    def _right(self, placed: PlacedPane, plot: Plot) -> float:
        if placed.has_bar and plot.colour_bar:
            return (BAR + 0.4 + LABEL) * self._em + self._widest(bar_ticks(plot.colour_bar))
        return 1.4 * self._em

    def _margins(self, plot: Plot) -> tuple[float, float]:
        """Above and below. Where time runs down, the other axis lies along the top."""
        if plot.headings:
            return legend_rows(plot.headings) * HEADING_ROW * self._em, _GAP * self._em
        axis, other = (TICK + 1.1 + LABEL * bool(plot.x.label)) * self._em, _GAP * self._em
        return (axis, other) if x_on_top(plot) else (other, axis)

    def _x_ticks(self, axis: Axis, box: Box) -> Ticks:
        room = 3.5 * self._em
        room = max(room, self._widest(_ticks(axis, box.width, room)) + 1.6 * self._em)
        return _ticks(axis, box.width, room)

    def _widest(self, ticks: Ticks) -> float:
        return max((self._type.width(x, self._style) for x in ticks.values()), default=0)

    def _require(self, length: float) -> None:
        if length < _SMALLEST_PLOT * self._em / 2:
            raise InputError("The figure is too small for its labels. Make it larger.")


def x_on_top(plot: Plot) -> bool:
    return plot.y.downward and not plot.y.names


def _ticks(axis: Axis, length: float, room: float) -> Ticks:
    if axis.names:
        return dict(enumerate(axis.names))
    if axis.logarithmic:
        return logarithmic_ticks(axis.limits, length, room)
    step = max(tick_step(axis.limits[1] - axis.limits[0], length, room), axis.least_step)
    return {value: tick_text(value, step) for value in tick_values(axis.limits, step)}


def _same_bar(one: ColourBar, other: ColourBar | None) -> bool:
    return other is not None and (one.label, one.limits) == (other.label, other.limits)


def _to_scale(box: Box, aspect: float) -> Box:
    width = min(box.width, box.height / aspect)
    left, top = box.left + (box.width - width) / 2, box.top + (box.height - width * aspect) / 2
    return Box(left, top, width, width * aspect)
