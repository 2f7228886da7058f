"""A well's logs on the time axis of a seismic."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError
from qdesk.core.internal import true_runs
from qdesk.core.rockphysics import gardner_density
from qdesk.core.tie import reflectivity_in_time
from qdesk.project.items import Well
from qdesk.project.logs import Role
from qdesk.workflows.survey import Survey
from qdesk.workflows.wells.calibration import calibrated_logs
from qdesk.workflows.wells.curves import measured
from qdesk.workflows.wells.paths import WellPath

_SHORTEST_FILLER = 0.03  # s of two-way time
_STRAIGHT = 1e-4
"""The relative bend from sample to sample that rounding alone gives a straight line."""
_ROUGH_SHARE, _ROUGH_RUN = 0.1, 8


@dataclass(frozen=True, eq=False)
class TimedLogs:
    """Calibrated velocity and density at the well's two-way times, and their reflectivity."""

    path: WellPath
    depths: FloatArray
    times: FloatArray
    velocity: FloatArray
    """NaN in gaps, and where the log is only filler."""
    density: FloatArray
    """Likewise. Gardner's relation stands in there."""
    reflectivity: FloatArray
    """On the seismic's samples."""

    @property
    def span(self) -> tuple[float, float]:
        """The first and last time of the sonic log."""
        first, last = self.times[np.isfinite(self.velocity)][[0, -1]].tolist()
        return first, last

    def duration(self, where: BoolArray, window: tuple[float, float]) -> float:
        """The time that some of the samples take up within a window, s."""
        return float(np.diff(self.times.clip(*window))[where[1:]].sum())


def timed_logs(well: Well, survey: Survey, *, use_density: bool) -> TimedLogs:
    file = survey.file
    return logs_on_axis(well, file.interval, file.sample_count, file.start, use_density=use_density)


@lru_cache(maxsize=8)
def logs_on_axis(
    well: Well, interval: float, count: int, start: float, *, use_density: bool
) -> TimedLogs:
    raw, logs = measured(well), calibrated_logs(well)
    if np.isfinite(logs.velocity).sum() < 2:
        raise InputError(f"{well.name} has no sonic or velocity log, which a tie needs.")
    density = logs.density * np.nan
    if use_density and Role.DENSITY in raw:
        density = np.where(_filler(logs.time, raw[Role.DENSITY]), np.nan, logs.density)
    impedance = logs.velocity * _filled_density(logs.time, logs.velocity, density)
    reflectivity = reflectivity_in_time(
        logs.time, impedance, interval=interval, sample_count=count, start=start
    )
    velocity = np.where(_filler(logs.time, raw[Role.VP]), np.nan, logs.velocity)
    path = WellPath.of(well)
    return TimedLogs(path, logs.depth, logs.time, velocity, density, reflectivity)


def _filler(times: FloatArray, values: FloatArray) -> BoolArray:
    """Long straight stretches of a log that is rough elsewhere: somebody's bridge over a gap.

    A blocked log is straight nearly everywhere, and has none.
    """
    bend = (
        np.pad(abs(np.diff(values, 2) / values[1:-1]), 1, mode="edge")
        if values.size > 2
        else values
    )
    straight, filler = bend <= _STRAIGHT, np.zeros(values.size, bool)
    for first, stop in true_runs(straight):
        filler[first:stop] = times[stop - 1] - times[first] > _SHORTEST_FILLER
    for first, stop in true_runs(~filler):  # a step from one filler to the next
        filler[first:stop] = stop - first < _ROUGH_RUN
    # Many samples in a row that all bend, which the edges of blocks never give.
    rough = np.convolve(bend > _STRAIGHT, np.ones(_ROUGH_RUN), "same") >= _ROUGH_RUN
    logged = np.isfinite(values) & ~filler
    return filler & (rough.sum() > _ROUGH_SHARE * max(logged.sum(), 100))


def _filled_density(times: FloatArray, velocity: FloatArray, density: FloatArray) -> FloatArray:
    """Gardner's relation in the gaps, scaled to meet the log so that their edges do not reflect."""
    gardner = gardner_density(velocity)
    known = np.isfinite(ratio := density / gardner)
    return gardner * np.interp(times, times[known], ratio[known]) if known.any() else gardner
