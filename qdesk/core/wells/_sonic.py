"""Time from a velocity log."""

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError


def sonic_time(depths: ArrayLike, velocity: ArrayLike) -> FloatArray:
    """Vertical two-way time from the first sample, s: t = 2 x the integral of dz / V.

    Slowness is interpolated across gaps, and held beyond the ends of the log. With no velocity at
    all, the result is NaN.

    Parameters
    ----------
    depths
        True vertical depth, m, never decreasing.
    velocity
        In m/s. NaN, zero and negative values are gaps.
    """
    depths, velocity = np.asarray(depths, np.float64), np.asarray(velocity, np.float64)
    if depths.ndim != 1 or depths.shape != velocity.shape:
        raise InputError("Give one velocity for each depth.")
    if not np.isfinite(depths).all() or (np.diff(depths) < 0).any():
        raise InputError("The depths must be known, and must run downward.")
    known = np.isfinite(velocity) & (velocity > 1e-6)
    if not known.any():
        return np.full(depths.shape, np.nan)
    slowness = np.interp(depths, depths[known], 1 / velocity[known])
    return np.append(0, np.cumsum((slowness[1:] + slowness[:-1]) * np.diff(depths)))
