"""A well's depths, times and positions, each from any other."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core import FloatArray
from qdesk.core.wells import sonic_time
from qdesk.io.wells import rising_rows
from qdesk.project.items import Well
from qdesk.project.logs import Checkshot, Deviation, Logs, Role
from qdesk.project.settings.wells import WellSite
from qdesk.workflows.wells.curves import best_curves, si_values

TimeSource: TypeAlias = Literal["checkshot", "time-curve", "sonic"]

WATER_VELOCITY = 1480.0
_SEDIMENT_VELOCITY = 1600.0
"""At the sea bed or the ground, from where the automatic replacement velocity rises."""
_LEAST_DESCENT = 1e-6
"""Metres down for each metre along a hole that runs level or climbs, to keep it invertible."""
_END_STRETCH = 100.0
"""Metres at the end of a relation or a log that give its velocity there."""
_NOTES = {
    "checkshot": "Time is from the checkshot.",
    "time-curve": "Time is from the logs' time curve.",
    "sonic": "Time is from the sonic log and {:,.0f} m/s above it, so it may be out by a shift.",
    None: "The well has no checkshot, time curve or sonic log, so it has no time.",
}


class _Relation(NamedTuple):
    """Straight lines through two or more points, running on beyond both ends."""

    x: FloatArray
    y: FloatArray

    def __call__(self, at: ArrayLike) -> FloatArray:
        (x, y), at = self, np.asarray(at, np.float64)
        before = np.minimum(at - x[0], 0) * (y[1] - y[0]) / (x[1] - x[0])
        after = np.maximum(at - x[-1], 0) * (y[-1] - y[-2]) / (x[-1] - x[-2])
        return np.interp(at, x, y) + before + after

    def inverse(self, at: ArrayLike) -> FloatArray:
        return _Relation(self.y, self.x)(at)


@dataclass(frozen=True, eq=False)
class WellPath:
    """Conversions from and to measured depth, in m and s, for a number or an array.

    Time is vertical two-way time from the seismic datum, and strictly increases with measured
    depth. Where a hole climbs, its time stays that of the deepest point so far, and a vertical
    depth is taken where it is first reached.
    """

    datum: float
    """Height above sea level of the point that depth is measured from; 0 if unknown."""
    wellhead: tuple[float, float] | None
    time_source: TimeSource | None
    replacement_velocity: float | None
    """The one in use, if time is from the sonic log."""
    _vertical: _Relation
    _descent: _Relation
    _east: _Relation
    _north: _Relation
    _time: _Relation | None
    """Against subsea depth."""

    @staticmethod
    def of(well: Well) -> "WellPath":
        return _path(well.logs, well.deviation, well.checkshot, well.site)

    @property
    def time_note(self) -> str:
        """Where the times come from, or why there are none."""
        return _NOTES[self.time_source].format(self.replacement_velocity)

    def vertical(self, depth: ArrayLike) -> FloatArray:
        """True vertical depth below the well's datum."""
        return self._vertical(depth)

    def deepest(self, depth: ArrayLike) -> FloatArray:
        """The greatest true vertical depth that the hole has reached so far."""
        return self._descent(depth)

    def subsea(self, depth: ArrayLike) -> FloatArray:
        """Depth below sea level."""
        return self._vertical(depth) - self.datum

    def time(self, depth: ArrayLike) -> FloatArray:
        """NaN if the well has no time."""
        subsea = self._descent(depth) - self.datum
        return self._time(subsea) if self._time else subsea * np.nan

    def offset(self, depth: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """Distance east and north of the wellhead."""
        return self._east(depth), self._north(depth)

    def position(self, depth: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """X and Y; NaN if those of the wellhead are unknown."""
        (x, y), (east, north) = self.wellhead or (np.nan, np.nan), self.offset(depth)
        return x + east, y + north

    def depth_at_vertical(self, vertical: ArrayLike) -> FloatArray:
        return self._descent.inverse(vertical)

    def depth_at_subsea(self, subsea: ArrayLike) -> FloatArray:
        return self._descent.inverse(np.add(subsea, self.datum))

    def depth_at_time(self, time: ArrayLike) -> FloatArray:
        """NaN if the well has no time."""
        subsea = self._time.inverse(time) if self._time else np.multiply(time, np.nan)
        return self.depth_at_subsea(subsea)


@lru_cache(maxsize=32)
def _path(
    logs: Logs, deviation: Deviation | None, checkshot: Checkshot | None, site: WellSite
) -> WellPath:
    curves = {role: si_values(curve) for role, curve in best_curves(logs).items()}
    for role in curves.keys() & {Role.TVD, Role.SUBSEA_DEPTH}:
        known = curves[role][np.isfinite(curves[role])]
        if known[-1] == known[0]:
            del curves[role]  # left at zero by a program that had no survey
        elif known[np.argmax(abs(known - known[0]))] < known[0]:
            curves[role] = -curves[role]  # an elevation
    datum = _datum(logs.depth, curves, deviation, site)
    depth, vertical, east, north = _course(logs.depth, curves, deviation, datum)
    least = _LEAST_DESCENT * depth
    descent = _Relation(depth, np.maximum.accumulate(vertical - least) + least)
    subsea = descent(logs.depth) - datum
    sonic, replacement = _from_sonic(subsea, curves.get(Role.VP), site)
    measured: dict[TimeSource, _Relation | None] = {}
    if checkshot:
        levels = descent(checkshot.depth) if checkshot.reference == "md" else checkshot.depth
        levels = levels - datum * (checkshot.reference != "subsea")
        measured["checkshot"] = _from_times(levels, checkshot.time, sonic, site)
    if Role.TWO_WAY_TIME in curves:
        measured["time-curve"] = _from_times(subsea, curves[Role.TWO_WAY_TIME], sonic, site)
    measured["sonic"] = sonic
    source = next((source for source, relation in measured.items() if relation), None)
    return WellPath(
        datum,
        None if site.x is None or site.y is None else (site.x, site.y),
        source,
        replacement if source == "sonic" else None,
        _Relation(depth, vertical),
        descent,
        _Relation(depth, east),
        _Relation(depth, north),
        measured[source] if source else None,
    )


def _datum(
    depth: FloatArray, curves: dict[Role, FloatArray], deviation: Deviation | None, site: WellSite
) -> float:
    if site.datum_elevation is not None:
        return site.datum_elevation
    if Role.SUBSEA_DEPTH in curves:
        vertical = np.interp(depth, deviation.depth, deviation.vertical) if deviation else depth
        heights = curves.get(Role.TVD, vertical) - curves[Role.SUBSEA_DEPTH]
        return next((float(x) for x in heights if math.isfinite(x)), 0.0)
    return site.ground_level or 0.0


def _course(
    depth: FloatArray, curves: dict[Role, FloatArray], deviation: Deviation | None, datum: float
) -> FloatArray:
    """Rows of measured depth, vertical depth, east and north. The hole starts vertically."""
    if deviation:
        course = np.array([deviation.depth, deviation.vertical, deviation.east, deviation.north])
    else:
        vertical = curves.get(Role.TVD, curves.get(Role.SUBSEA_DEPTH, depth * np.nan) + datum)
        course = np.array([depth, vertical, 0 * depth, 0 * depth])[:, np.isfinite(vertical)]
    if not course.size or course[0, 0] > 0:
        course = np.insert(course, 0, 0, axis=1)
    course = np.insert(course, 0, course[:, 0] - [1, 1, 0, 0], axis=1)
    # Logged depths are too close together for their last step to give a direction.
    back = course[
        :, -2 if deviation else max(np.searchsorted(course[0], course[0, -1] - 10) - 1, 0)
    ]
    return np.column_stack([course, 2 * course[:, -1] - back])


def _from_sonic(
    subsea: FloatArray, velocity: FloatArray | None, site: WellSite
) -> tuple[_Relation | None, float | None]:
    """Time through any water, the unlogged rock and the log; and the velocity of that rock."""
    if velocity is None:
        return None, None
    logged = np.flatnonzero(np.isfinite(velocity))
    subsea, velocity = (x[logged[0] : logged[-1] + 1] for x in (subsea, velocity))
    top = float(np.nanmedian(velocity[subsea <= subsea[0] + _END_STRETCH]))
    # The mean velocity of rock whose velocity rises evenly with depth.
    rise = top / _SEDIMENT_VELOCITY
    automatic = _SEDIMENT_VELOCITY * (rise - 1) / math.log(rise) if rise > 1.001 else top
    replacement = site.replacement_velocity or automatic
    start, water = -site.seismic_datum, site.water_depth or 0.0
    above = np.array([min(start, subsea[0]) - 1, start, 0, water])
    above = np.append(np.unique(above[above < subsea[0]]), subsea[0])
    wet = (above[:-1] >= 0) & (above[:-1] < water)
    times = np.append(0, np.cumsum(2 * np.diff(above) / np.where(wet, WATER_VELOCITY, replacement)))
    levels = np.append(above[:-1], subsea)
    relation = _continued(levels, np.append(times[:-1], times[-1] + sonic_time(subsea, velocity)))
    return _Relation(relation.x, relation.y - relation(start)), replacement


def _from_times(
    subsea: FloatArray, time: FloatArray, sonic: _Relation | None, site: WellSite
) -> _Relation | None:
    """Measured times, joined to the seismic datum above and filled in by the sonic elsewhere."""
    rows, start, water = rising_rows(subsea, time), -site.seismic_datum, site.water_depth or 0.0
    if 2 * rows.size < np.unique(time[np.isfinite(time)]).size:
        return None  # some other time, such as that of drilling
    subsea, time = subsea[rows], time[rows]
    if subsea[0] > start and time[0] > 0:
        bed = 2 * (water - start) / WATER_VELOCITY
        if start < water < subsea[0] and bed < time[0]:
            subsea, time = np.append(water, subsea), np.append(bed, time)
        subsea, time = np.append(start, subsea), np.append(0, time)
    if time.size < 2:
        return None
    if sonic:
        levels, subsea = sonic(subsea), np.union1d(subsea, sonic.x[sonic.x > subsea[0]])
        time = sonic(subsea) + np.interp(sonic(subsea), levels, time - levels)
    return _continued(subsea, time)


def _continued(subsea: FloatArray, time: FloatArray) -> _Relation:
    """The points at which both rise, and one more at the velocity of the last stretch."""
    rows = rising_rows(subsea, time)
    x, y = subsea[rows], time[rows]
    back = max(int(np.searchsorted(x, x[-1] - _END_STRETCH)) - 1, 0)
    return _Relation(np.append(x, 2 * x[-1] - x[back]), np.append(y, 2 * y[-1] - y[back]))
