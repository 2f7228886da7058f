"""The convolutional model: reflections on a time grid, and a wavelet."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import SINC_REACH, FloatArray, sinc_weights
from qdesk.core._errors import InputError
from qdesk.core._section import Section, check_interval


def ricker(peak_frequency: float, interval: float) -> FloatArray:
    """A Ricker wavelet of unit peak, (1 - 2 a) exp(-a) with a = (pi f t)^2, centred on t = 0.

    Parameters
    ----------
    peak_frequency
        The peak of its spectrum, Hz.
    interval
        Time between samples, s.
    """
    check_interval(interval)
    if not 0 < peak_frequency <= 0.5 / interval:
        raise InputError(
            f"The peak frequency must be above 0 and at most the Nyquist frequency of "
            f"{0.5 / interval:g} Hz, not {peak_frequency:g}."
        )
    reach = math.ceil(1.5 / (peak_frequency * interval))
    a = (np.pi * peak_frequency * interval * np.arange(-reach, reach + 1)) ** 2
    return (1 - 2 * a) * np.exp(-a)


def sample_reflections(
    times: ArrayLike, coefficients: ArrayLike, *, interval: float, sample_count: int
) -> Section:
    """Band-limited spikes at exact times, on a grid that starts at time zero.

    Parameters
    ----------
    times, coefficients
        Two-way time, s, and strength of each reflection, `(trace, reflection)`. Those that are
        NaN or off the grid are left out.
    """
    check_interval(interval)
    if sample_count < 1:
        raise InputError(f"A trace needs at least one sample, not {sample_count}.")
    try:
        position, strength = np.broadcast_arrays(np.atleast_2d(times) / interval, coefficients)
    except ValueError:
        raise InputError("Each reflection needs one time and one coefficient.") from None
    present = (abs(position) < sample_count + SINC_REACH) & np.isfinite(strength)
    position, strength = np.where(present, position, 0), np.where(present, strength, 0)
    samples = np.zeros((len(position), sample_count), np.float32)
    taps = np.arange(1 - SINC_REACH, SINC_REACH + 1)
    phases = 256
    table = sinc_weights(taps - np.arange(phases)[:, None] / phases)
    for trace, at, size in zip(samples, position, strength, strict=True):
        whole, phase = np.divmod(np.rint(at * phases).astype(np.int64), phases)
        index = whole[:, None] + taps
        inside = (index >= 0) & (index < sample_count)
        trace[:] = np.bincount(index[inside], (size[:, None] * table[phase])[inside], sample_count)
    return Section(samples, interval)


def convolve(section: Section, wavelet: ArrayLike) -> Section:
    """Convolve every trace with a wavelet whose middle sample is at time zero."""
    taps = np.asarray(wavelet, np.float32)
    if taps.ndim != 1 or not taps.size:
        raise InputError(f"A wavelet must be one row of samples, not shape {taps.shape}.")
    padded = fft.next_fast_len(section.sample_count + taps.size, real=True)
    full = fft.irfft(fft.rfft(section.samples, padded) * fft.rfft(taps, padded), padded)
    return replace(section, samples=full[:, taps.size // 2 :][:, : section.sample_count].copy())
