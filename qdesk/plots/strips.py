"""Strips side by side on one vertical axis, as a single plot whose x runs from 0 to 1.

Nothing here knows of wells: any samples on rising levels can be drawn in a strip.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from qdesk.core import BoolArray, FloatArray, IntArray
from qdesk.core.internal import true_runs
from qdesk.plots.marks import Axis, Heading, Mark, Patch, Plot, Range, Rule, Trace

_GAP_IN_STEPS = 10
_MOST_DECADES = 8


@dataclass(frozen=True)
class Scale:
    """The values at a strip's left and right edges, in either order."""

    left: float
    right: float
    logarithmic: bool = False

    def share(self, values: FloatArray) -> FloatArray:
        """How far across the strip values lie. Those off the scale run along its edge."""
        left, right = self.left, self.right
        if self.logarithmic:
            values = np.log10(np.maximum(values, min(left, right)))
            left, right = math.log10(left), math.log10(right)
        return ((values - left) / (right - left)).clip(0, 1)

    @property
    def grid(self) -> FloatArray:
        """Shares of the width: each decade, or each quarter."""
        if not self.logarithmic:
            return np.array([0.25, 0.5, 0.75])
        low, high = sorted(math.log10(x) for x in (self.left, self.right))
        step = math.ceil((high - low) / _MOST_DECADES)
        return self.share(10.0 ** np.arange(math.ceil(low), high, step))


def gap_ends(depths: FloatArray) -> IntArray:
    """The samples that follow missing rows: a step far longer than those on both sides of it."""
    steps = np.diff(depths)
    if steps.size < 2:
        return np.zeros(0, np.intp)
    around = np.pad(steps, 1)
    return np.flatnonzero(steps > _GAP_IN_STEPS * np.maximum(around[:-2], around[2:])) + 1


class Rows:
    """The samples in view, gathered into at most about `count` rows, so that no peak is lost.

    Each row gives two points, at its first and its last sample.
    """

    def __init__(self, levels: FloatArray, gaps: IntArray, window: Range, count: int) -> None:
        edges = np.searchsorted(levels, np.linspace(*window, count + 1))
        # One sample beyond each end anchors the line that leads out of view.
        edges = np.unique(np.r_[edges[0] - 1, edges, edges[-1] + 1].clip(0, levels.size))
        if edges[-1] - edges[0] <= count:
            edges = np.arange(edges[0], edges[-1] + 1)
        self.shown = slice(edges[0], edges[-1])
        self.height = (window[1] - window[0]) / count
        self._first, self._last = edges[:-1] - edges[0], edges[1:] - 1 - edges[0]
        self._breaks = np.flatnonzero(np.isin(edges[:-1], gaps))
        self._ends = self._broken(np.column_stack([levels[edges[:-1]], levels[edges[1:] - 1]]))

    def extremes(self, values: FloatArray | IntArray) -> FloatArray:
        """`(row, 2)`: the least and the greatest of the samples in view, in the order of travel."""
        pairs = np.column_stack([f.reduceat(values, self._first) for f in (np.fmin, np.fmax)])
        falling = values[self._first] > values[self._last]
        return self._broken(np.where(falling[:, None], pairs[:, ::-1], pairs))

    def means(self, values: FloatArray) -> FloatArray:
        known = np.isfinite(values)
        total = np.add.reduceat(np.where(known, values, 0), self._first)
        count = np.add.reduceat(known, self._first, dtype=np.intp)
        return self._broken(total / np.where(count, count, np.nan))

    def any(self, holds: BoolArray) -> BoolArray:
        return np.insert(np.logical_or.reduceat(holds, self._first), self._breaks, False)

    def spans(self, chosen: BoolArray) -> FloatArray:
        """`(run, 2)`: the top and base of each run of chosen rows."""
        tops, bases = self._cells
        runs = true_runs(chosen)
        return np.column_stack([tops[runs[:, 0]], bases[runs[:, 1] - 1]])

    def trace(self, x: FloatArray, colour: str, width: float = 1, opacity: float = 1) -> Trace:
        """A line through `extremes`. A row between two gaps shows as a tick."""
        known = np.pad(np.isfinite(x[:, 0]), 1)
        alone = known[1:-1] & ~known[:-2] & ~known[2:]
        y = self._ends + alone[:, None] * np.array([-1, 1]) * self.height
        return Trace(x.ravel(), y.ravel(), colour, width, opacity)

    def fill(
        self, left: FloatArray | float, right: FloatArray | float, colour: str, opacity: float
    ) -> list[Patch]:
        """The area where `left` is the lesser. Each is a number, or has a value for each row."""
        left, right, _ = np.broadcast_arrays(left, right, self._ends[:, 0])
        filled = left < right
        if not filled.any():
            return []
        runs = true_runs(filled).ravel()
        tops, bases = self._cells
        # Each run is closed at its ends, and joined to the next by a seam of no width.
        ends, at = runs - np.arange(runs.size) % 2, np.r_[0, np.cumsum(filled)][runs].repeat(2)
        edge = np.where(np.arange(runs.size) % 2, bases[ends], tops[ends]).repeat(2)
        y = np.insert(self._ends.mean(axis=1)[filled], at, edge)
        seam = np.tile([True, False, False, True], runs.size // 2)
        outer = np.insert(left[filled], at, left[ends].repeat(2))
        inner = np.insert(
            right[filled], at, np.where(seam, *(x[ends].repeat(2) for x in (left, right)))
        )
        return [Patch(np.r_[outer, inner[::-1]], np.r_[y, y[::-1]], colour, opacity)]

    @property
    def _cells(self) -> tuple[FloatArray, FloatArray]:
        """Each row reaches half way to its neighbours, and is never too thin to see."""
        first, last = self._ends.T
        between = (last[:-1] + first[1:]) / 2
        tops = np.fmin(np.r_[np.nan, between], first - self.height / 2)
        return tops, np.fmax(np.r_[between, np.nan], last + self.height / 2)

    def _broken(self, rows: FloatArray) -> FloatArray:
        rows = rows.astype(np.float64, copy=False)
        return np.insert(rows, self._breaks, np.nan, axis=0) if self._breaks.size else rows


def places(widths: Sequence[float]) -> list[Range]:
    """The left and right edges of strips with these relative widths."""
    return list(pairwise(x / sum(widths) for x in accumulate(widths, initial=0.0)))


def across(place: Range, share: FloatArray) -> FloatArray:
    return place[0] + share * (place[1] - place[0])


def bands(place: Range, spans: FloatArray, colour: str, opacity: float = 1) -> list[Patch]:
    """`(span, 2)` ranges of level, shaded over the width of `place`."""
    if not spans.size:
        return []
    x = np.tile([place[0], place[1], place[1], place[0]], len(spans))
    return [Patch(x, spans.ravel().repeat(2), colour, opacity)]


def grid(place: Range, scale: Scale) -> list[Rule]:
    return [Rule("x", x, "hover") for x in across(place, scale.grid)]


def strip_plot(vertical: Axis, headings: Sequence[Heading], marks: Iterable[Mark]) -> Plot:
    borders = (Rule("x", each.place[1], "disabled") for each in headings)
    horizontal = Axis("", (0, 1), least_extent=1)
    return Plot(horizontal, vertical, (*marks, *borders), headings=tuple(headings))


def names_share(names: Iterable[str]) -> float:
    """The share of a plot's width for a column of tags, which suits the longest within reason."""
    return min(0.04 + 0.0115 * max([*map(len, names), 5]), 0.19)
