"""The places of a survey as a line or a grid. A place is a trace, or a gather that is stacked."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from qdesk.core import BoolArray, FloatArray, IntArray, Section
from qdesk.workflows.survey import Numbering, Survey
from qdesk.workflows.timelapse.pairs import Overlap
from qdesk.workflows.timelapse.places import Places

_CHUNK_SAMPLES = 2**20


@dataclass(frozen=True, eq=False)
class Layout:
    survey: Survey
    cells: IntArray
    """The trace or gather in each, `(row, column)`; -1 for none. A line has one row."""
    across: Numbering
    up: Numbering | None
    """None for a line."""
    aspect: float | None = None
    """Height over width of the map on the ground, if it can be drawn to scale."""
    step: int = 1
    """One place in so many is kept, along each axis."""

    def thinned(self, step: int) -> Self:
        def axis(old: Numbering) -> Numbering:
            return replace(old, step=old.step * step, count=-(-old.count // step))

        up = self.up and axis(self.up)
        return replace(
            self, cells=self.cells[::step, ::step], across=axis(self.across), up=up, step=step
        )

    def holding(self, chosen: BoolArray) -> Self:
        """Without the places that have none of the `chosen` traces of the file."""
        if gathers := self.survey.gathers:
            chosen = np.logical_or.reduceat(chosen[gathers.order], gathers.starts[:-1])
        return replace(self, cells=np.where(chosen[self.cells], self.cells, -1))

    @property
    def path(self) -> IntArray:
        """The places in an order in which each is next to the one before."""
        cells = self.cells.copy()
        cells[1::2] = cells[1::2, ::-1]
        return cells[cells >= 0]

    def first_traces(self, places: IntArray) -> IntArray:
        gathers = self.survey.gathers
        return gathers.order[gathers.starts[places]] if gathers else places

    @property
    def can_choose(self) -> bool:
        """Whether a box on the axes is a range of traces or of lines."""
        return self.up is None or self.up.label == "Inline"

    def area(self, x: tuple[float, float], y: tuple[float, float]) -> dict[str, tuple[int, int]]:
        """The settings that choose a box on the axes."""
        if self.up:
            return {"crosslines": _numbers(self.across, x), "inlines": _numbers(self.up, y)}
        low, high = sorted(self.step * self.across.nearest(each) for each in x)
        if gathers := self.survey.gathers:
            traces = gathers.traces(low, high + 1)
            low, high = int(traces.min()), int(traces.max())
        return {"traces": (low + 1, high + 1)}


def _numbers(axis: Numbering, ends: tuple[float, float]) -> tuple[int, int]:
    low, high = sorted(int(axis.number(axis.nearest(each))) for each in ends)
    return low, high


@lru_cache(maxsize=8)
def find_layout(survey: Survey) -> Layout:
    if survey.grid:
        axes = survey.numbering("crossline"), survey.numbering("inline")
        return Layout(
            survey,
            survey.grid.traces,
            *axes,
            Places.of_traces(survey, np.arange(survey.file.trace_count)).aspect,
        )
    if survey.gathers is None:
        line = survey.line(None)
        return Layout(survey, line.traces[None], line.axis, None)
    gathers = np.arange(survey.gathers.count)
    row = Layout(survey, gathers[None], survey.numbering("gather"), None)
    found = Places.of_traces(survey, row.first_traces(gathers))
    cells = np.nan_to_num(found.on_grid(gathers.astype(float)), nan=-1).astype(np.int64)
    if found.up is None or np.count_nonzero(cells >= 0) < gathers.size:
        return row
    return Layout(survey, cells, found.across, found.up, found.aspect)


def read_places(overlap: Overlap, places: IntArray, chosen: BoolArray) -> tuple[Section, Section]:
    """The baseline and the monitor, unmatched. A gather is the stack of its `chosen` traces."""
    parts = list(_stacks(overlap, places, chosen))
    old, new = (np.concatenate(x) for x in zip(*parts, strict=True))
    axis = overlap.axis
    return Section(old, axis.interval, axis.start), Section(new, axis.interval, axis.start)


def _stacks(overlap: Overlap, places: IntArray, chosen: BoolArray) -> Iterator[list[FloatArray]]:
    gathers, file = overlap.baseline.gathers, overlap.baseline.file
    fold = file.trace_count // gathers.count if gathers else 1
    step = max(_CHUNK_SAMPLES // (fold * file.sample_count), 1)
    for some in np.split(places, range(step, places.size, step)):
        if gathers is None:
            yield [x.samples for x in overlap.read(some)]
            continue
        members = [x[chosen[x]] for x in (gathers.traces(each, each + 1) for each in some)]
        starts = np.cumsum([0, *map(len, members[:-1])])
        old, new = (np.nan_to_num(x.samples) for x in overlap.read(np.concatenate(members)))
        # A trace that is dead on one survey would make the two stacks unlike.
        live = old.any(axis=1, keepdims=True) & new.any(axis=1, keepdims=True)
        yield [np.add.reduceat(x * live, starts) for x in (old, new)]
