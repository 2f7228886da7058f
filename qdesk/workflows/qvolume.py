"""A Q volume, laid over the traces of a survey.

t* is kept on a lattice of the volume's traces and interpolated from there, so that the volume may
be coarser than the seismic, and memory does not follow its size.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError, IntArray
from qdesk.project.declaration import MS
from qdesk.project.settings.compensation import CompensationSettings, VolumeContent
from qdesk.workflows.levels import Surface
from qdesk.workflows.smoothing import blurred, kink, least_radius
from qdesk.workflows.survey import Source, Survey, open_survey

_MOST_TRACES, _MOST_VALUES = 40_000, 8_000_000
_TRACES_AT_ONCE = 500


@dataclass(frozen=True, eq=False)
class _Lattice:
    rows: IntArray
    columns: IntArray
    """Which of the volume's. A line is one row."""
    times: FloatArray
    t_star: FloatArray
    """`(row, column, time)`."""
    content: VolumeContent


@dataclass(frozen=True, eq=False)
class _Placed:
    """A volume's lattice, and where on it each trace of the seismic lies."""

    lattice: _Lattice
    places: FloatArray
    """`(2, trace)`: fractional rows and columns."""
    spacing: tuple[float, float]
    """Traces of the seismic from one node to the next."""
    warnings: tuple[str, ...]

    def reaches(self, radius: int) -> list[int]:
        return [round(radius / each) for each in self.spacing]


@dataclass(frozen=True, eq=False)
class VolumeQ:
    survey: Survey
    start: Surface
    times: FloatArray
    nodes: FloatArray
    """t*, `(row, column, time)`."""
    places: FloatArray
    scale: float
    radius: int
    content: VolumeContent
    warnings: tuple[str, ...]

    @classmethod
    def of(
        cls, survey: Survey, start: Surface, volume: Source, settings: CompensationSettings
    ) -> Self:
        placed = _place(survey, open_survey(volume), settings.volume_holds)
        radius, lattice = settings.smoothing, placed.lattice
        if radius is None:
            radius = least_radius(lambda each: _kink(placed, each) / settings.scale)
        nodes = _smoothed(placed, radius)
        return cls(
            survey, start, lattice.times, nodes, placed.places, settings.scale, radius,
            lattice.content, placed.warnings,
        )  # fmt: skip

    def t_star(self, traces: IntArray, times: FloatArray) -> FloatArray:
        places = self.places[:, traces]
        first = places.astype(np.int64)
        after = np.minimum(first + 1, np.subtract(self.nodes.shape[:2], 1)[:, None])
        down, across = (places - first).astype(np.float32)[..., None]
        near, far = (
            self.nodes[row, first[1]] * (1 - across) + self.nodes[row, after[1]] * across
            for row in (first[0], after[0])
        )
        curves = near * (1 - down) + far * down
        start = np.reshape(self.start.filled(self.survey, traces), (-1, 1))
        t_star = self._at(curves, np.atleast_2d(times)) - self._at(curves, start)
        return t_star.clip(min=0) / self.scale

    def flat_loss(self, traces: IntArray, times: FloatArray) -> None:
        """A volume has no gamma."""

    def _at(self, curves: FloatArray, times: FloatArray) -> FloatArray:
        """Above and below the volume, its first and last Q go on."""
        position = (times - self.times[0]) / (self.times[1] - self.times[0])
        first = position.astype(np.int64).clip(0, self.times.size - 2)
        above, below = (np.take_along_axis(curves, x, axis=1) for x in (first, first + 1))
        return above + (below - above) * (position - first).astype(np.float32)


@lru_cache(maxsize=2)
def _smoothed(placed: _Placed, radius: int) -> FloatArray:
    return blurred(placed.lattice.t_star, placed.reaches(radius))


@lru_cache(maxsize=16)
def _kink(placed: _Placed, radius: int) -> float:
    t_star = placed.lattice.t_star
    some = blurred(t_star[..., :: -max(t_star.shape[2] // 8, 1)], placed.reaches(radius))
    return max(kink(some, axis) / max(step, 1) for axis, step in enumerate(placed.spacing))


@lru_cache(maxsize=2)
def _place(survey: Survey, volume: Survey, content: VolumeContent | None) -> _Placed:
    name = volume.source.path.name
    volume.require_time("a Q model")
    positions = _positions(survey, volume)
    lattice = _read(volume, content)
    indices = lattice.rows, lattice.columns
    outside = np.any(
        [(x < -1) | (x > nodes[-1] + 1) for x, nodes in zip(positions, indices, strict=True)], 0
    )
    if outside.all():
        raise InputError(f"{name} covers none of {survey.source.path.name}. Check their numbering.")
    places = np.array(
        [np.interp(x, y, np.arange(y.size)) for x, y in zip(positions, indices, strict=True)]
    )
    cells = survey.grid.traces if survey.grid else np.arange(places.shape[1])[None]
    spacing = [_spacing(np.where(cells >= 0, each[cells], np.nan)) for each in places]
    warnings = [each.message for each in volume.doubts]
    if outside.any():
        warnings.append(f"{outside.sum():,} traces lie outside {name}, and take the Q at its edge.")
    if volume.end < survey.end - 2 * volume.file.interval:
        warnings.append(f"{name} ends at {volume.end * MS:.0f} ms. Its last Q goes on below that.")
    return _Placed(lattice, places, (spacing[0], spacing[1]), tuple(warnings))


def _spacing(places: FloatArray) -> float:
    """From a map of the traces' places along one axis of the lattice; infinite if they keep one."""
    steps = np.concatenate([abs(np.diff(places, axis=axis)).ravel() for axis in (0, 1)])
    return 1 / float(np.median(steps[steps > 0])) if (steps > 0).any() else math.inf


def _positions(survey: Survey, volume: Survey) -> FloatArray:
    """Each trace's fractional row and column in the volume."""
    ours, theirs, count = survey.geometry, volume.geometry, survey.file.trace_count
    if volume.grid and ours.inlines is not None and ours.crosslines is not None:
        axes = (
            (volume.numbering("inline"), ours.inlines),
            (volume.numbering("crossline"), ours.crosslines),
        )
        return np.array([(numbers - axis.first) / axis.step for axis, numbers in axes])
    along = _along(ours.cdps, theirs.cdps) if not volume.grid else None
    if along is None and theirs.trace_count in {1, count} and not volume.grid:
        along = np.arange(count) * float(theirs.trace_count > 1)
    if along is None:
        raise InputError(
            f"{volume.source.path.name} cannot be laid over {survey.source.path.name}. They must "
            "share inline and crossline numbers, CDP numbers, or their number of traces."
        )
    return np.array([np.zeros(count), along])


def _along(ours: IntArray | None, theirs: IntArray | None) -> FloatArray | None:
    """By CDP, where the volume has one trace for each and they overlap the seismic's."""
    if ours is None or theirs is None or theirs.size < 2 or not np.ptp(ours):
        return None
    sign, last = np.sign(theirs[1] - theirs[0]), theirs.size - 1
    inside = (ours >= theirs.min()) & (ours <= theirs.max())
    if not (sign * np.diff(theirs) > 0).all() or not inside.any():
        return None
    return np.interp(sign * ours, sign * theirs, np.arange(last + 1), -2, last + 2)


def _read(volume: Survey, content: VolumeContent | None) -> _Lattice:
    file, content = volume.file, content or _content(volume)
    cells = volume.grid.traces if volume.grid else np.arange(file.trace_count)[None]
    step = max(math.sqrt(cells.size / _MOST_TRACES), max(cells.shape) / _MOST_TRACES, 1)
    rows, columns = (
        np.linspace(0, count - 1, math.ceil(count / step)).round().astype(np.int64)
        for count in cells.shape
    )
    traces = cells[np.ix_(rows, columns)]
    edges = file.start + file.interval * np.arange(file.sample_count + 1)
    kept = slice(None, None, math.ceil(traces.size * edges.size / _MOST_VALUES))
    parts = np.array_split(traces.ravel(), math.ceil(traces.size / _TRACES_AT_ONCE))
    t_star = np.vstack([_accumulated(file.read(x), edges, content)[:, kept].copy() for x in parts])
    return _Lattice(rows, columns, edges[kept], _without_holes(t_star, traces.shape), content)


def _content(volume: Survey) -> VolumeContent:
    values = volume.sample.samples
    live = values[np.isfinite(values) & (values != 0)]
    if not live.size or np.mean(live < 0) > 0.4:
        raise InputError(
            f"{volume.source.path.name} is blank or as often negative as positive, so it is no Q "
            "volume. If it is a very noisy 1/Q, say that it holds that."
        )
    return "q" if np.median(live) >= 1 else "inverse-q"


def _accumulated(values: FloatArray, edges: FloatArray, content: VolumeContent) -> FloatArray:
    """t* at the edges, with each sample holding down to the next. Blank traces are NaN."""
    values = np.nan_to_num(values, posinf=0, neginf=0)
    if content == "inverse-q":
        losses = np.where(abs(values) <= 1, values, 0)  # negative ones offset their neighbours
    else:
        losses = np.where(values >= 1, 1 / np.maximum(values, 1), 0)
    if content == "average-q":
        t_star = np.maximum.accumulate(np.hstack([losses, losses[:, -1:]]) * edges.clip(0), axis=1)
    else:
        t_star = np.pad(np.cumsum(losses, axis=1, dtype=np.float64), ((0, 0), (1, 0)))
        t_star *= edges[1] - edges[0]
    return np.where(losses.any(axis=1, keepdims=True), t_star, np.nan).astype(np.float32)


def _without_holes(t_star: FloatArray, shape: tuple[int, ...]) -> FloatArray:
    """Blank traces take a live one nearby, as a trace with no Q among lossy ones is a stripe."""
    live = np.isfinite(t_star[:, 0]).reshape(shape)
    if not live.any():
        raise InputError("The Q volume has no values that Q could have. Check what it holds.")
    rows = _nearest(live.sum(axis=1) > 0)
    columns = np.array([_nearest(live[row]) for row in rows])
    return t_star.reshape(*shape, -1)[rows[:, None], columns]


def _nearest(flags: BoolArray) -> IntArray:
    """For each place, the nearest that is flagged."""
    flagged = np.flatnonzero(flags)
    ranks = np.interp(np.arange(flags.size), flagged, np.arange(flagged.size))
    return flagged[np.rint(ranks).astype(np.int64)]
