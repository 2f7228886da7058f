"""From an impedance log to reflectivity on the seismic's samples."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import check_interval

_FINER = 16
_REACH = 20
"""Samples either side of the anti-alias filter."""
_CUT_OFF = 0.89
"""Of the Nyquist frequency. The filter is flat to 0.8 of it, and 60 dB down at it."""


def reflectivity_in_time(
    times: ArrayLike,
    impedance: ArrayLike,
    *,
    interval: float,
    sample_count: int,
    start: float = 0.0,
) -> FloatArray:
    """Normal-incidence reflectivity, (Z2 - Z1) / (Z2 + Z1), sampled in time without aliasing.

    Every step of the log is a reflection at its own time, midway between two samples. They are
    low-passed before they are sampled: most of a log's reflectivity lies above the seismic's
    Nyquist frequency. Gaps are bridged by a ramp, and the ends of the log reflect nothing.

    Parameters
    ----------
    times
        Two-way time of each log sample, s, never decreasing.
    impedance
        In any unit. NaN, zero and negative values are gaps.
    interval, sample_count, start
        The time axis of the result, s.
    """
    check_interval(interval)
    times, impedance = np.asarray(times, np.float64), np.asarray(impedance, np.float64)
    if times.ndim != 1 or times.shape != impedance.shape:
        raise InputError("Give one impedance for each time.")
    if sample_count < 1:
        raise InputError(f"A trace needs at least one sample, not {sample_count}.")
    timed = np.isfinite(times)
    times, impedance = times[timed], impedance[timed]
    if (np.diff(times) < 0).any():
        raise InputError("The times of a log must run downward.")
    known = np.isfinite(impedance) & (impedance > 0)
    if known.sum() < 2:
        return np.zeros(sample_count)
    coefficients = np.tanh(np.diff(np.interp(times, times[known], np.log(impedance[known]))) / 2)

    size = (sample_count - 1 + 2 * _REACH) * _FINER + 1
    position = (((times[1:] + times[:-1]) / 2 - start) / interval + _REACH) * _FINER
    inside = (position >= 0) & (position < size - 1)
    share, below = np.modf(position[inside])
    index, coefficients = below.astype(np.int64), coefficients[inside]
    fine = np.bincount(index, coefficients * (1 - share), size)
    fine = fine + np.bincount(index + 1, coefficients * share, size)

    distance = np.arange(-_REACH * _FINER, _REACH * _FINER + 1) / _FINER
    low_pass = _CUT_OFF * np.sinc(_CUT_OFF * distance) * np.kaiser(distance.size, 6.5)
    return sliding_window_view(fine, low_pass.size)[::_FINER] @ low_pass
