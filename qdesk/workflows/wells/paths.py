"""A well's depths, times and positions, each from any other."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core import FloatArray, InputError
from qdesk.core.wells import sonic_time
from qdesk.io.wells import rising_rows
from qdesk.project.declaration import MS
from qdesk.project.items import Well
from qdesk.project.logs import Checkshot, Deviation, Logs, Role
from qdesk.project.settings.calibration import CalibrationSettings
from qdesk.project.settings.wells import WellSite
from qdesk.workflows.wells.curves import best_curves, si_values
from qdesk.workflows.wells.levels import Levels, cleaned, fit_levels

TimeSource: TypeAlias = Literal["checkshot", "time-curve", "sonic"]

WATER_VELOCITY = 1480.0
_SEDIMENT_VELOCITY = 1600.0
"""At the sea bed or the ground, from where the automatic replacement velocity rises."""
_LEAST_DESCENT = 1e-6
"""Metres down for each metre along a hole that runs level or climbs, to keep it invertible."""
_END_STRETCH = 100.0
"""Metres at the end of a relation or a log that give its velocity there."""
_HIGHEST_RIG = 60.0
"""Metres above the sea. A well that starts higher is on land."""
_NEAR = 1.0
"""Metres beyond the end of the sonic within which a level still lies along it."""
_BLEND = np.linspace(10, 30, 5)
"""Metres either side over which the sonic's correction changes, so that it reflects nothing."""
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
    shift: float
    """The bulk shift, which `time` includes."""
    levels: Levels | None
    """The measured times along the sonic log, if there are both."""
    _vertical: _Relation
    _descent: _Relation
    _east: _Relation
    _north: _Relation
    _time: _Relation | None
    """Against subsea depth."""
    _sonic: _Relation | None
    _logged: tuple[float, ...] | None

    @staticmethod
    def of(well: Well) -> "WellPath":
        return _path(well.logs, well.deviation, well.checkshot, well.site, well.calibration)

    @staticmethod
    def timed(well: Well) -> "WellPath":
        """As `of`, for work that cannot go on without the well's times."""
        if (path := WellPath.of(well)).time_source is None:
            raise InputError(path.time_note)
        return path

    @property
    def time_note(self) -> str:
        """Where the times come from, or why there are none."""
        note = _NOTES[self.time_source].format(self.replacement_velocity)
        shifted = f" It is shifted by {self.shift * MS:+.1f} ms.".replace("-", "−")
        return note + shifted if self.shift and self._time else note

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
        return self._time(subsea) + self.shift if self._time else subsea * np.nan

    def sonic_time(self, depth: ArrayLike) -> FloatArray:
        """The despiked sonic's own time, uncalibrated and unshifted; NaN with no sonic."""
        subsea = self._descent(depth) - self.datum
        return self._sonic(subsea) if self._sonic else subsea * np.nan

    def stretch(self, depth: ArrayLike) -> FloatArray:
        """The calibrated slowness over the sonic's, near each depth; 1 with no sonic."""
        subsea = self._descent(depth) - self.datum
        if not (self._time and self._sonic and self._logged) or np.ptp(self._logged) < _NEAR:
            return np.ones_like(subsea)
        near = np.clip(subsea, self._logged[0], self._logged[1])
        top, base = (np.add.outer(sign * _BLEND, near).clip(*self._logged) for sign in (-1, 1))
        time, sonic = ((each(base) - each(top)).sum(axis=0) for each in (self._time, self._sonic))
        return np.asarray(time / sonic)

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
        time = np.subtract(time, self.shift)
        subsea = self._time.inverse(time) if self._time else time * np.nan
        return self.depth_at_subsea(subsea)


@lru_cache(maxsize=32)
def _path(
    logs: Logs,
    deviation: Deviation | None,
    checkshot: Checkshot | None,
    site: WellSite,
    settings: CalibrationSettings,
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
    velocity = cleaned(logs, Role.VP, settings)
    sonic, replacement = _from_sonic(subsea, velocity, site)
    logged = None if velocity is None else tuple(subsea[np.isfinite(velocity)][[0, -1]])
    timer = _Timer(sonic, logged, site)
    source: TimeSource | None = "checkshot"
    time = levels = None
    if checkshot:
        at = descent(checkshot.depth) if checkshot.reference == "md" else checkshot.depth
        at = at - datum * (checkshot.reference != "subsea")
        time, levels = timer.through(checkshot.depth, at, checkshot.time, settings)
    if time is None and Role.TWO_WAY_TIME in curves:
        # A time curve is somebody's finished calibration, and is followed unless told otherwise.
        exact = settings.but(drift_curve=settings.drift_curve or "levels", drop_strays=False)
        time, levels = timer.through(logs.depth, subsea, curves[Role.TWO_WAY_TIME], exact)
        source = "time-curve"
    if time is None:
        time, source = sonic, "sonic" if sonic else None
    return WellPath(
        datum,
        None if site.x is None or site.y is None else (site.x, site.y),
        source,
        replacement if source == "sonic" else None,
        settings.shift,
        levels,
        _Relation(depth, vertical),
        descent,
        _Relation(depth, east),
        _Relation(depth, north),
        time,
        sonic,
        logged,
    )


def land_height(site: WellSite, path: WellPath) -> float:
    """Of the ground above sea level, or else of the rig; 0 for a well that may be at sea."""
    height = site.ground_level or path.datum
    return height if not site.water_depth and height > _HIGHEST_RIG else 0.0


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


class _Timer(NamedTuple):
    """Turns measured times into a relation, with the sonic's help."""

    sonic: _Relation | None
    logged: tuple[float, ...] | None
    """The subsea depths of the sonic's top and base."""
    site: WellSite

    def through(
        self, names: FloatArray, subsea: FloatArray, time: FloatArray, settings: CalibrationSettings
    ) -> tuple[_Relation | None, Levels | None]:
        rows = rising_rows(subsea, time)
        if 2 * rows.size < np.unique(time[np.isfinite(time)]).size:
            return None, None  # some other time, such as that of drilling
        names, subsea, time = names[rows], subsea[rows], time[rows].astype(np.float64)
        used, levels = ~np.isin(names, settings.left_out), None
        if self.sonic and self.logged:
            top, base = self.logged
            along = (subsea >= top - _NEAR) & (subsea <= base + _NEAR)
            if along.any():
                sonic = self.sonic(subsea[along])
                levels = fit_levels(names[along], subsea[along], time[along], sonic, settings)
                used[along], time[along] = levels.used, levels.fitted
        return (self._joined(subsea[used], time[used]) if used.any() else None), levels

    def _joined(self, subsea: FloatArray, time: FloatArray) -> _Relation | None:
        """Joined to the seismic datum above, and filled in by the sonic elsewhere."""
        sonic, start, water = self.sonic, -self.site.seismic_datum, self.site.water_depth or 0.0
        if sonic and self.logged and (first := int(np.searchsorted(time, 0, "right"))) < time.size:
            # Above the first level the log is taken as it is, and the unlogged rock gives way.
            top = self.logged[0]
            at_top = time[first] - sonic(subsea[first]) + sonic(top)
            if subsea[:first].max(initial=start) < top < subsea[first] and 2 * at_top > sonic(top):
                subsea, time = np.insert(subsea, first, top), np.insert(time, first, at_top)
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
