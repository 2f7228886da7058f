"""Drift: a checkshot's time less the sonic log's, and the curve that is drawn through it."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core._statistics import MAD_TO_SIGMA

_FEWEST_TO_JUDGE = 7
_STRAY_DEVIATIONS = 4.5
_LEAST_STRAY = 0.0015
"""Seconds. Times that are rounded to a millisecond differ by this much with nothing wrong."""
_ROCK_SWING = 0.05
"""Of the time to the nearest level: how far the drift may swing for the rock's own reasons."""


def stray_levels(sonic_time: ArrayLike, drift: ArrayLike) -> BoolArray:
    """Which levels stand out from their neighbours on both sides, as a bad pick does.

    A step in the drift, such as a lossy bed makes, is not stray. Nor is any of fewer than seven
    levels. Both arguments are two-way times, s.
    """
    time, drift = checked_levels(sonic_time, drift)
    if time.size < _FEWEST_TO_JUDGE:
        return np.zeros(time.size, bool)
    spacing = np.diff(time)
    level = drift - time * np.median((drift[3:] - drift[:-3]) / (time[3:] - time[:-3]))
    median = np.median(sliding_window_view(np.pad(level, 2, "edge"), 5), axis=1)
    scatter = MAD_TO_SIGMA * np.median(abs(np.diff(level))) / np.sqrt(2)
    nearest = np.minimum(np.append(spacing, np.inf), np.append(np.inf, spacing))
    limit = np.hypot(max(_STRAY_DEVIATIONS * scatter, _LEAST_STRAY), _ROCK_SWING * nearest)
    return np.asarray(abs(level - median) > limit)


def smooth_drift(depths: ArrayLike, drift: ArrayLike, length: float) -> FloatArray:
    """The drift at each level from a smoothing spline, which keeps a straight line as it is.

    A wave in the drift that is `length` metres long is halved, and shorter ones are removed.
    """
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    depths, drift = checked_levels(depths, drift)
    if depths.size < 3 or length <= 0:
        return drift
    # Reinsch's form, in which levels that nearly coincide do no harm.
    gap = np.diff(depths) * 2 * np.pi / length
    share = np.convolve(gap, [0.5, 0.5])
    bend = sparse.diags(
        [1 / gap[:-1], -1 / gap[:-1] - 1 / gap[1:], 1 / gap[1:]],
        [0, 1, 2],
        shape=(depths.size - 2, depths.size),
    )
    overlap = sparse.diags([gap[1:-1] / 6, (gap[:-1] + gap[1:]) / 3, gap[1:-1] / 6], [-1, 0, 1])
    system = sparse.csc_matrix(overlap + bend @ sparse.diags(1 / share) @ bend.T)
    return np.asarray(drift - bend.T @ np.atleast_1d(spsolve(system, bend @ drift)) / share)


def checked_levels(rising: ArrayLike, drift: ArrayLike) -> tuple[FloatArray, FloatArray]:
    rising, drift = np.asarray(rising, np.float64), np.asarray(drift, np.float64)
    if rising.ndim != 1 or rising.shape != drift.shape or not np.isfinite(rising + drift).all():
        raise InputError("Give one known drift for each level.")
    if (np.diff(rising) <= 0).any():
        raise InputError("The levels must run downward, with no two alike.")
    return rising, drift
