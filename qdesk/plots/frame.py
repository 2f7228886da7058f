"""Where a cut of a survey lies on the axes of its plot."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from qdesk.core import FloatArray, IntArray
from qdesk.plots.marks import Axis
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import Cut, Horizon, Seismic
from qdesk.project.view import Extent
from qdesk.workflows.levels import Surface
from qdesk.workflows.survey import Line, Numbering, Survey

_SLIMMEST_MAP = 8  # length over breadth, beyond which a map to scale is too thin to read


@dataclass(frozen=True)
class LineFrame:
    """Columns and seconds against the axes of a section, which may be flattened."""

    line: Line
    flattened_on: Surface | None = None

    @classmethod
    def of(cls, project: Project, seismic: Seismic, line: Line) -> Self:
        horizon = project.find(Horizon, seismic.settings.flatten)
        if horizon is None or not horizon.picks.count:
            return cls(line)
        return cls(line, Surface(0, horizon.name, horizon.picks))

    @cached_property
    def shifts(self) -> FloatArray:
        """How far flattening lifts each column, s."""
        if self.flattened_on is None:
            return np.zeros(self.line.traces.size)
        times = np.asarray(self.flattened_on.filled(self.line.survey, self.line.traces))
        return times - times.mean()

    @cached_property
    def x(self) -> FloatArray:
        return self.line.axis.number(np.arange(self.line.traces.size))

    def y(self, times: FloatArray | float, columns: IntArray | slice = slice(None)) -> FloatArray:
        return (times - self.shifts[columns]) * MS

    def locate(self, x: float, y: float) -> tuple[int, float]:
        """The column and the time under a point of the plot."""
        column = self.line.axis.nearest(x)
        return column, y / MS + float(self.shifts[column])

    @property
    def axes(self) -> tuple[Axis, Axis]:
        survey = self.line.survey
        half = survey.file.interval / 2
        label = "Depth (m)" if survey.file.domain == "depth" else "Two-way time (ms)"
        if self.flattened_on:
            label += f", flattened on {self.flattened_on.name}"
        limits = (survey.file.start - half) * MS, (survey.end + half) * MS
        return trace_axis(self.line.axis), Axis(label, limits, downward=True)


def trace_axis(numbering: Numbering) -> Axis:
    return Axis(numbering.label, numbering.edges, least_step=1)


def map_axes(survey: Survey) -> tuple[Axis, Axis]:
    """Crossline against inline, for a cube seen from above."""
    across, up = survey.numbering("crossline"), survey.numbering("inline")
    return trace_axis(across), trace_axis(up)


def map_aspect(survey: Survey) -> float | None:
    """Height over width of a cube on the ground, or None if it cannot be drawn to scale."""
    geometry, traces = survey.geometry, survey.sampled_traces
    x, y, inlines, crosslines = geometry.x, geometry.y, geometry.inlines, geometry.crosslines
    if x is None or y is None or inlines is None or crosslines is None:
        return None
    numbers = np.column_stack([crosslines[traces], inlines[traces]])
    places = np.column_stack([x[traces] - x[0], y[traces] - y[0]])
    steps = np.linalg.lstsq(numbers - numbers.mean(axis=0), places, rcond=None)[0]
    width, height = np.hypot(*steps.T) * [np.ptp(axis.limits) for axis in map_axes(survey)]
    readable = max(width, height) < _SLIMMEST_MAP * min(width, height)
    return float(height / width) if readable else None


def within(axes: tuple[Axis, Axis], extent: Extent | None) -> Extent:
    """The part of `extent` that lies on the axes; all of them if that is nothing."""

    def overlap(wanted: tuple[float, float], limits: tuple[float, float]) -> tuple[float, float]:
        low, high = max(wanted[0], limits[0]), min(wanted[1], limits[1])
        return (low, high) if low < high else limits

    if extent is None:
        return Extent(x=axes[0].limits, y=axes[1].limits)
    return Extent(x=overlap(extent.x, axes[0].limits), y=overlap(extent.y, axes[1].limits))


def vertical_unit(survey: Survey) -> str:
    return "m" if survey.file.domain == "depth" else "ms"


def slice_name(survey: Survey, cut: Cut) -> str:
    level = (survey.file.start + cut.number * survey.file.interval) * MS
    return f"Slice at {level:g} {vertical_unit(survey)}"
