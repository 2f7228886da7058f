"""The taper's bias, as a shift of the frequency axis.

A taper leaks power down the flanks of a spectrum, so the power seen at f comes from a frequency
nearer the peak, and is attenuated as that one is. Fitting against those frequencies, averaged
between two windows, removes the bias without trying out a t*. One measurement thus serves any
number of fits.
"""

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core.spectra.internal import Taper, TraceSpectra


def check_taper(share: float) -> None:
    if not 0 <= share <= 1:
        raise InputError(f"The taper must be between 0 and 1, not {share:g}.")


def leaked_moment(spectra: TraceSpectra, *, shared: bool) -> FloatArray:
    """`(2, frequency)`: the signal's power times how far above it came from, Hz; and that power.

    Both are sums over traces. Signal is what neighbours have in common if `shared`, and else all
    the power.
    """
    frequencies = spectra.taper.frequencies.astype(np.float32)
    values = spectra.values
    moved = spectra.filtered(frequencies.astype(np.complex64)).values - frequencies * values
    partners = values
    if shared and len(values) > 1:
        partners = np.zeros_like(values)
        partners[1:] += values[:-1] / 2
        partners[:-1] += values[1:] / 2
    return np.array([np.vecdot(x.T, partners.T).real for x in (moved, values)], np.float64)


def leakage_shift(leaked: FloatArray, taper: Taper) -> FloatArray:
    """What to add to each frequency, Hz, given a `leaked_moment`."""
    # Smoothed as a share of the trend, or the strong side of a flank would speak for all of it.
    shares = leaked / (taper.trend(abs(leaked[1])) + 1e-30)
    smooth = taper.trend(shares)
    moment, signal = smooth + taper.trend(shares - smooth)  # restores the bend that smoothing took
    shift = moment / np.maximum(signal, 0.3)
    return np.clip(shift, -taper.frequencies, taper.frequencies[-1] - taper.frequencies)
