"""A well's logs on the time axis of a seismic."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.core.tie import reflectivity_in_time
from qdesk.project.declaration import MS
from qdesk.project.items import Well
from qdesk.project.logs import Role
from qdesk.workflows.survey import Survey
from qdesk.workflows.wells.curves import measured
from qdesk.workflows.wells.paths import WellPath

_GARDNER_SCALE, _GARDNER_POWER = 310.0, 0.25
_LONGEST_GAP = 0.04  # s of two-way time, beyond which a gap in the sonic is not worth tying across


@dataclass(frozen=True, eq=False)
class TimedLogs:
    """Velocity and density at the well's two-way times, and the reflectivity that they give."""

    path: WellPath
    times: FloatArray
    velocity: FloatArray
    density: FloatArray
    """As logged. Gardner's relation fills its gaps in the impedance."""
    impedance: FloatArray
    reflectivity: FloatArray
    """On the seismic's samples."""
    span: tuple[float, float]
    """The first and last time at which the sonic log varies."""

    def warnings(self, window: tuple[float, float]) -> list[str]:
        """What the logs lack within a window."""
        steps = np.diff(self.times.clip(*window))
        duration, sonic = window[1] - window[0], np.isfinite(self.velocity[1:])
        no_sonic = duration - steps[sonic].sum()
        no_density = steps[sonic & np.isnan(self.density[1:])].sum()
        warnings = []
        if no_sonic > _LONGEST_GAP:
            warnings.append(f"The sonic log is missing over {no_sonic * MS:.0f} ms of the window.")
        if no_density > _LONGEST_GAP:
            share = no_density / duration
            warnings.append(f"Density is from Gardner's relation over {share:.0%} of the window.")
        return warnings


@lru_cache(maxsize=8)
def timed_logs(well: Well, survey: Survey) -> TimedLogs:
    curves, path = measured(well), WellPath.of(well)
    if Role.VP not in curves:
        raise InputError(f"{well.name} has no sonic or velocity log, which a tie needs.")
    times, velocity = path.time(well.logs.depth), _without_filler(curves[Role.VP])
    density = _without_filler(curves.get(Role.DENSITY, velocity * np.nan))
    if (logged := times[np.isfinite(velocity)]).size < 2:
        raise InputError(f"The sonic log of {well.name} never varies, so it reflects nothing.")
    impedance, file = velocity * _filled_density(times, velocity, density), survey.file
    reflectivity = reflectivity_in_time(
        times, impedance, interval=file.interval, sample_count=file.sample_count, start=file.start
    )
    span = float(logged[0]), float(logged[-1])
    return TimedLogs(path, times, velocity, density, impedance, reflectivity, span)


def _without_filler(values: FloatArray) -> FloatArray:
    return values


def _filled_density(times: FloatArray, velocity: FloatArray, density: FloatArray) -> FloatArray:
    """Gardner's relation in the gaps, scaled to meet the log so that their edges do not reflect."""
    gardner = _GARDNER_SCALE * velocity**_GARDNER_POWER
    known = np.isfinite(ratio := density / gardner)
    return gardner * np.interp(times, times[known], ratio[known]) if known.any() else gardner
