"""The frequencies at which two windows can be compared."""

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, true_runs
from qdesk.core.spectra._signal import RunSpectra

_DYNAMIC_RANGE_DB = 30.0
_AMPLE_HZ = 35.0  # a narrower band is worth extending into the noise
# A filter's edge is steeper than any wavelet: a Ricker falls 63 dB per octave at -30 dB.
_STEEPEST_FALL_DB = 80.0
_STEEPEST_RISE_DB = 30.0
_EDGE_BELOW_PEAK_DB = 10.0
_SHORT_PERIODS = 5.0  # a shorter window's trend is smoothed over much of its spectrum
_BORROWED = 4.0  # times the signal at a frequency, that the trend may have from its neighbours


def is_negligible(spectra: RunSpectra) -> BoolArray:
    """Where a window's power is so far below its peak that filters and leakage shape it."""
    power = spectra.taper.trend(spectra.power)[0]
    return power < power.max() * 10 ** (-_DYNAMIC_RANGE_DB / 10)


def usable_frequencies(spectra: RunSpectra, *, faint: bool, short: bool) -> BoolArray:
    """Where a window's signal is clear of its noise, within 30 dB of its peak and unfiltered.

    A `faint` signal need not exceed the noise, as long as there are traces enough to measure it.
    In a `short` window, the spectrum must bear that out before it is smoothed.
    """
    taper = spectra.taper
    frequencies = taper.frequencies
    signal = np.maximum(taper.trend(spectra.signal)[0], 1e-30)
    level = 10 * np.log10(signal / signal.max())
    per_octave = np.gradient(level, frequencies) * frequencies * np.log(2)
    steep = (per_octave < -_STEEPEST_FALL_DB) | (per_octave > _STEEPEST_RISE_DB)
    # Beds that change along the line cost the same share of coherence at every frequency,
    # so signal is held against noise relative to the coherence at the peak.
    coherence = spectra.coherence[0]
    best = coherence[level > -6].max()
    least = max(spectra.least_coherence, (0.2 if faint else 0.5) * best)
    return (
        (coherence > least)
        & (~_is_borrowed(spectra, signal, least) if short else True)
        & (level > -_DYNAMIC_RANGE_DB)
        & ~(steep & (level < -_EDGE_BELOW_PEAK_DB))
        & (frequencies >= 2 / taper.duration)
        & (frequencies <= 0.8 * frequencies[-1])
    )


def _is_borrowed(spectra: RunSpectra, trend: FloatArray, least_coherence: float) -> BoolArray:
    """Where a window seems usable only because smoothing has spread its peak that far."""
    own = spectra.signal[0]
    negligible = own < own.max() * 10 ** (-_DYNAMIC_RANGE_DB / 10)
    noisy = own < least_coherence * spectra.power[0]
    return (trend > _BORROWED * own) & (negligible | noisy)


def _periods(spectra: RunSpectra) -> float:
    """How many periods of its mean frequency a window holds."""
    taper, power = spectra.taper, spectra.signal[0].clip(0) + 1e-30
    return float(np.average(taper.frequencies, weights=power)) * taper.duration


def common_band(
    top: RunSpectra, base: RunSpectra, *, strict: bool = False
) -> tuple[float, float] | None:
    """The strongest unbroken stretch of frequencies usable in both windows, in Hz.

    A `strict` band leaves out what only smoothing lends to short windows.
    """
    short = strict and max(_periods(top), _periods(base)) < _SHORT_PERIODS
    band = _common_band(top, base, faint=False, short=short)
    if band is None or band[1] - band[0] < _AMPLE_HZ:
        return _common_band(top, base, faint=True, short=short)
    return band


def _common_band(
    top: RunSpectra, base: RunSpectra, *, faint: bool, short: bool
) -> tuple[float, float] | None:
    taper = top.taper
    upper, lower = (usable_frequencies(x, faint=faint, short=short) for x in (top, base))
    usable = upper & lower
    edges = true_runs(usable)
    if not edges.size:
        return None
    # A notch narrower than the smoothing is a thin bed, not the end of the band.
    gaps = (edges[1:, 0] - edges[:-1, 1]) * taper.frequencies[1]
    breaks = gaps > max(3 / taper.duration, 6.0)
    first, last = edges[np.r_[True, breaks], 0], edges[np.r_[breaks, True], 1] - 1
    strength = np.cumsum((taper.trend(top.power)[0] * taper.trend(base.power)[0]) ** 0.25)
    best = np.argmax(strength[last] - strength[first])
    low, high = taper.frequencies[[first[best], last[best]]]
    return (round(float(low), 1), round(float(high), 1)) if last[best] - first[best] >= 4 else None
