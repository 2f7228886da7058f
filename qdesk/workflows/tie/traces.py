"""The seismic along a well, and along copies of its path moved to the traces around it."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from qdesk.core import InputError, IntArray, Section
from qdesk.core.internal import finite
from qdesk.project.items import Well
from qdesk.workflows.survey import Numbering, Survey
from qdesk.workflows.tie.logs import timed_logs
from qdesk.workflows.wells.placing import nearest_traces, place_well

_LINE_RADIUS, _CUBE_RADIUS, _WIDEST_CUBE_RADIUS = 20, 5, 15
_LONGEST_SEARCH = 2000  # traces of a line on which the well has no place
_STATIONS = 128


@dataclass(frozen=True, eq=False)
class Course:
    """Where a well runs among the traces, laid out in rows and columns. A line is one row."""

    survey: Survey
    table: IntArray
    """The file's index of the trace in each cell; -1 in a hole."""
    home: int | None
    """The trace at the middle of the logs; None if the well has no place."""
    unplaced: str
    """Why it has none."""
    steps: IntArray
    """`(2, sample)`: rows and columns from that trace to the one at the hole, at each time."""
    distance: float = math.nan
    """From the middle of the logs to the line through that trace, m, if the headers tell."""

    @property
    def deviated(self) -> bool:
        return bool(self.steps.any())

    def cell(self, trace: int) -> tuple[int, int]:
        name, count = self.survey.source.path.name, self.survey.file.trace_count
        if not 0 <= trace < count:
            raise InputError(f"{name} has traces 1 to {count}, not {trace + 1}.")
        row, column = _cells(self.survey, np.array([trace]))[0].tolist()
        if self.table[row, column] != trace:
            raise InputError(f"Trace {trace + 1} of {name} repeats the place of another.")
        return row, column

    def read(self, traces: IntArray) -> Section:
        """For each trace, the seismic along the well's path when that is moved onto it."""
        if not self.deviated:
            return _centred(self.survey.read(traces))
        steps, stretch = np.unique(self.steps, axis=1, return_inverse=True)
        cells = _cells(self.survey, traces)
        rows, columns = (
            (cells[:, axis, None] + steps[axis]).clip(0, size - 1)
            for axis, size in enumerate(self.table.shape)
        )
        wanted, which = np.unique(self.table[rows, columns], return_inverse=True)
        read, which = (
            _centred(self.survey.read(wanted)),
            which.reshape(rows.shape)[:, stretch.ravel()],
        )
        return Section(read.samples[which, np.arange(read.sample_count)], read.interval, read.start)

    def nearest(self, trace: int, count: int) -> IntArray:
        """A trace, and those next to it in order of distance."""
        row, column = self.cell(trace)
        rows, columns = self.block(row, column, count)
        down, across = np.ogrid[rows, columns]
        order = np.argsort(np.hypot(down - row, across - column), axis=None, kind="stable")
        traces = self.table[rows, columns].ravel()[order]
        return traces[traces >= 0][:count]

    def radius(self, wanted: int | None) -> int:
        if self.survey.grid:
            return _CUBE_RADIUS if wanted is None else min(wanted, _WIDEST_CUBE_RADIUS)
        return _LINE_RADIUS if wanted is None else wanted

    def around(self, trace: int, radius: int) -> "Surroundings":
        return _surroundings(self, trace, radius)

    def everywhere(self) -> "Surroundings":
        """The whole of a line, for a well that has no place on it."""
        if self.survey.grid or self.table.size > _LONGEST_SEARCH:
            raise InputError(f"{self.unplaced} Or choose the trace to tie.")
        return _surroundings(self, 0, self.table.size)

    def block(self, row: int, column: int, radius: int) -> tuple[slice, slice]:
        """The rows and columns within a radius of a cell."""
        rows, columns = (
            slice(max(at - radius, 0), min(at + radius + 1, size))
            for at, size in zip((row, column), self.table.shape, strict=True)
        )
        return rows, columns


@dataclass(frozen=True, eq=False)
class Surroundings:
    """A block of traces, each read along the well's path."""

    traces: IntArray
    """`(row, column)`, as in `Course.table`."""
    rows: Numbering | None
    """The inlines of a cube."""
    columns: Numbering
    section: Section
    """Row after row; dead in holes."""

    def position(self, trace: int) -> tuple[float, float] | None:
        """The numbers of a trace's column and row, if it is here."""
        for row, column in np.argwhere(self.traces == trace):
            return float(self.columns.number(column)), float(
                self.rows.number(row) if self.rows else 0
            )
        return None

    def trace_at(self, column: float, row: float) -> int:
        """The trace nearest to those numbers; -1 in a hole."""
        return int(
            self.traces[self.rows.nearest(row) if self.rows else 0, self.columns.nearest(column)]
        )


@lru_cache(maxsize=8)
def course_of(well: Well, survey: Survey) -> Course:
    name, file = survey.source.path.name, survey.file
    survey.require_time("a tie")
    if survey.gathers:
        raise InputError(f"{name} holds gathers. A well is tied to a stack.")
    table = survey.grid.traces if survey.grid else np.arange(file.trace_count)[None]
    upright = np.zeros((2, file.sample_count), np.int64)
    if file.trace_count == 1:
        return Course(survey, table, 0, "", upright)
    logs = timed_logs(well, survey, use_density=True)
    times = np.linspace(*logs.span, _STATIONS + 1)
    try:
        traces = nearest_traces(well, survey, logs.path.depth_at_time(times))
    except InputError as error:
        return Course(survey, table, None, str(error), upright)
    cells = _cells(survey, traces)
    sample_times = file.start + file.interval * np.arange(file.sample_count)
    station = np.interp(sample_times, times, np.arange(times.size)).round().astype(np.int64)
    middle = cells[_STATIONS // 2]
    home, steps = int(table[middle[0], middle[1]]), (cells - middle)[station].T
    placed = place_well(well, survey.line_through(home))
    distance = float(np.interp(times[_STATIONS // 2], placed.level, placed.distance))
    return Course(survey, table, home, "", steps, distance)


def _centred(section: Section) -> Section:
    """Without the constant bias that no wavelet could explain. Mutes and nulls are zero."""
    samples = finite(section.samples)
    live = samples != 0
    bias = samples.sum(axis=1, dtype=np.float64) / live.sum(axis=1).clip(1)
    return Section(samples - live * bias[:, None], section.interval, section.start)


def _cells(survey: Survey, traces: IntArray) -> IntArray:
    """`(trace, 2)`: the row and column of each."""
    grid, inlines, crosslines = survey.grid, survey.geometry.inlines, survey.geometry.crosslines
    if grid is None or inlines is None or crosslines is None:
        return np.column_stack([0 * traces, traces])
    pairs = ("inline", inlines), ("crossline", crosslines)
    return np.array([[survey.numbering(x).nearest(n) for n in each[traces]] for x, each in pairs]).T


@lru_cache(maxsize=8)
def _surroundings(course: Course, trace: int, radius: int) -> Surroundings:
    survey, (rows, columns) = course.survey, course.block(*course.cell(trace), radius)
    traces, file = course.table[rows, columns], survey.file
    samples = np.zeros((traces.size, file.sample_count), np.float32)
    samples[traces.ravel() >= 0] = course.read(traces[traces >= 0]).samples

    def part(axis: Numbering, kept: slice) -> Numbering:
        return Numbering(
            axis.label, int(axis.number(kept.start)), axis.step, kept.stop - kept.start
        )

    return Surroundings(
        traces,
        part(survey.numbering("inline"), rows) if survey.grid else None,
        part(survey.numbering("crossline") if survey.grid else survey.line(None).axis, columns),
        Section(samples, file.interval, file.start),
    )
