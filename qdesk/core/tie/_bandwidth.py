"""How wide a band the seismic fills."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import FloatArray, cut
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.tie._matching import half_length, lag_window


def statistical_bandwidth(
    section: Section, times: ArrayLike, *, window: float, length: float
) -> FloatArray:
    """The width of the flat spectrum that holds as many independent samples, Hz: `(trace, time)`.

    (1 + 1/bT) B - 1/T, with B = C(0)^2 / (2 dt sum((1 - |lag|/T) w^2 C^2)), C the autocovariance
    and w the lag window, whose bandwidth is b. NaN where a trace is dead.

    Parameters
    ----------
    times
        The centres of the windows, s.
    window
        Their length T, s.
    length
        The wavelet's length, which is the reach of the lag window, s.
    """
    reach = 2 * half_length(length, section.interval)
    if not length <= window < np.inf:
        raise InputError("The window must be longer than the wavelet.")
    centres = np.atleast_1d(np.asarray(times, np.float64))
    if centres.ndim != 1 or not np.isfinite(centres).all():
        raise InputError("Give the centres of the windows as one row of times.")
    count = round(window / section.interval) + 1
    first = np.rint((centres - window / 2 - section.start) / section.interval).astype(np.int64)
    rows = np.repeat(np.arange(section.trace_count), first.size)
    pieces = cut(section.samples, rows, np.tile(first, section.trace_count), count)
    return bandwidth_of(pieces, section.interval, reach).reshape(section.trace_count, -1)


def bandwidth_of(pieces: FloatArray, interval: float, reach: int) -> FloatArray:
    """Of each row."""
    count, lags, weights = pieces.shape[-1], np.arange(-reach, reach + 1), lag_window(reach) ** 2
    size = 2 * fft.next_fast_len(count + reach)
    power = abs(fft.rfft(np.nan_to_num(pieces.astype(np.float64)), size)) ** 2
    covariance = fft.irfft(power)[..., lags]
    spread = 2 * interval * covariance**2 @ (weights * (1 - abs(lags) / count))
    with np.errstate(invalid="ignore"):
        raw = covariance[..., reach] ** 2 / spread
    return (1 + weights.sum() / count) * raw - 1 / (count * interval)
