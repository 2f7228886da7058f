"""The taper's bias, as a shift of the frequency axis.

A taper leaks power down the flanks of a spectrum, so the power seen at f comes from a frequency
nearer the peak, and is attenuated as that one is. Fitting against those frequencies, averaged
between two windows, removes the bias without trying out a t*. One measurement thus serves any
number of fits.
"""

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core.spectra._taper import Taper
from qdesk.core.spectra._windows import TraceSpectra


def check_taper(share: float) -> None:
    if not 0 <= share <= 1:
        raise InputError(f"The taper must be between 0 and 1, not {share:g}.")


def leaked_moment(spectra: TraceSpectra, *, shared: bool) -> FloatArray:
    """Mean signal power at each frequency, times how far above it the power came from, Hz.

    Signal is what neighbours have in common if `shared`, and else all the power.
    """
    frequencies = spectra.taper.frequencies.astype(np.float32)
    values = spectra.values
    moved = spectra.filtered(frequencies.astype(np.complex64)).values - frequencies * values
    if shared and len(values) > 1:
        both = np.vecdot(moved[1:], values[:-1], axis=0) + np.vecdot(moved[:-1], values[1:], axis=0)
        return both.real / (2 * (len(values) - 1))
    return np.vecdot(moved, values, axis=0).real / len(values)


def leakage_shift(moment: FloatArray, signal: FloatArray, taper: Taper) -> FloatArray:
    """What to add to each frequency, Hz, given the `leaked_moment` and the signal's power."""
    level = taper.trend(abs(signal)) + 1e-30
    # Smoothed as a share of the trend, or the strong side of a flank would speak for all of it.
    shift = taper.trend(moment / level) / np.maximum(taper.trend(signal / level), 0.3)
    return np.clip(shift, -taper.frequencies, taper.frequencies[-1] - taper.frequencies)
