"""What first breaks say about velocity: with depth, and with the angle of the ray."""

import math
from dataclasses import dataclass

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._statistics import MAD_TO_SIGMA, jackknife_reach, t_90
from qdesk.core.modelling import Earth, Rays, trace_rays

_WILD = 5.0
"""Robust standard deviations beyond which a pick is left out."""
_WIDEST_SINE_SQUARED = 0.6
"""Beyond some 50 degrees, first breaks are often head waves."""
_LEAST_SPREAD = 0.03
"""Of sin^2 of the angle: some 10 degrees."""
_LEAST_PICKS, _LEAST_SHOTS = 12, 4


@dataclass(frozen=True, eq=False)
class VelocityProfile:
    """One value for each level; NaN where there is no pick.

    Times are one-way from the surface, s. The average, interval and RMS velocities are in m/s.
    """

    vertical_times: FloatArray
    average: FloatArray
    interval: FloatArray
    rms: FloatArray
    steady: IntArray
    """The most levels that a checkshot can keep, with both depth and time strictly rising."""


@dataclass(frozen=True, eq=False)
class Anisotropy:
    """Thomsen's delta of all the rock above the receivers, and the picks that it came from."""

    delta: float
    """NaN if the angles are too few or too alike."""
    error: float
    """Half the width of its 90% range."""
    sine_squared: FloatArray
    """Of each ray's angle, averaged over its time, less that of the reference ray."""
    advance: FloatArray
    """-dt/t: how much earlier each pick is than in isotropic layers."""
    quartic: FloatArray
    """The part of that which the fit puts down to the term in sin^4."""


def vertical_time(earth: Earth, depths: FloatArray | float) -> FloatArray:
    """One-way time from the surface straight down to each depth, s."""
    layer = earth.layer_at(depths)
    return earth.times[layer] / 2 + (depths - earth.tops[layer]) / earth.vp[layer]


def depth_at_time(earth: Earth, times: FloatArray | float) -> FloatArray:
    """The depth that a vertical one-way time reaches, m."""
    layer = (np.searchsorted(earth.times / 2, times, "right") - 1).clip(0)
    return earth.tops[layer] + (times - earth.times[layer] / 2) * earth.vp[layer]


def velocity_profile(
    earth: Earth,
    first_breaks: FloatArray,
    depths: FloatArray,
    offsets: FloatArray,
    *,
    span: float,
    source_depth: float = 0.0,
) -> VelocityProfile:
    """Average, interval and RMS velocity from one shot's picks.

    Each pick is scaled by the ratio of vertical to slant time in `earth`, which allows for the
    bending that a cosine correction ignores. Interval velocity is the slope of a line through the
    levels within `span` metres, and at least the next on each side.
    """
    above = vertical_time(earth, source_depth)
    slant = trace_rays(earth, offsets, receiver=depths, source=source_depth).time
    times = above + first_breaks * (vertical_time(earth, depths) - above) / slant
    times = np.where((times > 0) & (depths > source_depth), times, np.nan)
    known = np.flatnonzero(np.isfinite(times))
    interval, rms = np.full((2, depths.size), np.nan)
    if known.size:
        z, t = depths[known], times[known]
        rank = np.arange(known.size)
        near = (abs(z - z[:, None]) <= span / 2) | (abs(rank - rank[:, None]) <= 1)
        apart = near * (z - (near @ z / near.sum(axis=1))[:, None])
        rise = apart @ t
        interval[known] = (apart**2).sum(axis=1) / np.where(rise > 1e-12, rise, np.nan)
        # The sum of v^2 dt is that of v dz, which stays sane where two picks nearly coincide.
        speed = np.where(np.isfinite(interval[known]), interval[known], z / t)
        steps = np.diff(z) * (speed[1:] + speed[:-1]) / 2
        rms[known] = np.sqrt(np.cumsum(np.append(z[0] ** 2 / t[0], steps)) / t)
    return VelocityProfile(times, depths / times, interval, rms, steadily_later(depths, times))


def steadily_later(depths: FloatArray, times: FloatArray) -> IntArray:
    """The most levels that can be kept with both depth and time strictly rising."""
    known = np.flatnonzero(np.isfinite(times))
    z, t = depths[known], times[known]
    length, before = np.ones(known.size, np.int64), np.full(known.size, -1)
    for level in range(1, known.size):
        chains = length[:level] * ((z[:level] < z[level]) & (t[:level] < t[level]))
        if chains.any():
            before[level], length[level] = chains.argmax(), chains.max() + 1
    kept = [int(length.argmax())] if known.size else []
    while kept and before[kept[-1]] >= 0:
        kept.append(int(before[kept[-1]]))
    return known[kept[::-1]]


def thomsen_delta(
    first_breaks: FloatArray, rays: Rays, reference: Rays, shots: IntArray, chosen: BoolArray
) -> Anisotropy:
    """Fit -dt/t = delta sin^2 + (epsilon - delta) sin^4, which holds for weak anisotropy.

    The range comes from leaving out one shot at a time, since a shot's picks share its static.
    With fewer than four shots it treats the picks as independent.

    Parameters
    ----------
    rays
        Of each pick, through isotropic layers fitted to one near shot.
    reference
        The rays of that shot to the same depths, whose own advance is already in the layers.
    shots
        The shot of each pick.
    chosen
        The picks to use, such as those of one sector of azimuth.
    """
    terms = _sine_powers(rays)
    advance = 1 - first_breaks / rays.time
    used = chosen & np.isfinite(advance) & (terms[:, 0] < _WIDEST_SINE_SQUARED)
    design, advance, shots = (terms - _sine_powers(reference))[used], advance[used], shots[used]
    if advance.size < _LEAST_PICKS or np.ptp(design[:, 0]) < _LEAST_SPREAD:
        return Anisotropy(math.nan, math.nan, design[:, 0], advance, np.zeros(advance.size))

    # Picking errors are alike in seconds, so the fit is made in seconds.
    scaled, early = design * rays.time[used, None], advance * rays.time[used]
    kept = np.ones(early.size, bool)
    for _ in range(3):
        misfit = early - scaled @ np.linalg.lstsq(scaled[kept], early[kept])[0]
        kept = abs(misfit) <= _WILD * MAD_TO_SIGMA * np.median(abs(misfit)) + 1e-9
    delta, error = _slope(scaled[kept], early[kept], shots[kept])
    quartic = design[kept, 1] * np.linalg.lstsq(scaled[kept], early[kept])[0][1]
    return Anisotropy(delta, error, design[kept, 0], advance[kept], quartic)


def _sine_powers(rays: Rays) -> FloatArray:
    squared = np.sin(np.nan_to_num(rays.down.angle)) ** 2
    share = rays.down.time / rays.time[:, None]
    return np.column_stack([(share * squared**power).sum(axis=1) for power in (1, 2)])


def _slope(design: FloatArray, values: FloatArray, shots: IntArray) -> tuple[float, float]:
    """The first coefficient, and half its 90% range."""
    normal, right = design.T @ design, design.T @ values
    best = np.linalg.pinv(normal) @ right
    scatter = ((values - design @ best) ** 2).sum() / (values.size - 2)
    error = math.sqrt(scatter * np.linalg.pinv(normal)[0, 0]) * float(t_90(values.size - 2))
    if (names := np.unique(shots)).size >= _LEAST_SHOTS:
        parts = [(design[shots == name], values[shots == name]) for name in names]
        without = [(np.linalg.pinv(normal - x.T @ x) @ (right - x.T @ y))[0] for x, y in parts]
        error = max(error, jackknife_reach(without))
    return float(best[0]), float(error)
