"""A wavelet's spectrum without the lag window's blur, for when the bend of its phase matters."""

from dataclasses import replace

import numpy as np

from qdesk.core._arrays import FloatArray, advanced
from qdesk.core._section import Section
from qdesk.core.tie._matching import Matcher, centred_spectrum, smooth_spectrum
from qdesk.core.tie._wavelet import WaveletFit

_REFITS = 3
_MOST_REGAINED = 1.2
"""Of amplitude, by refitting. More than that is noise."""
_NOISE_FLOOR = 0.002
"""Of the signal's peak power, below which a wavelet's cut-off tails decide the phase."""
_CHANCE_SIGNAL = 2.0
"""Times 1/bT: the ratio of signal to noise that noise alone often shows."""


def sharpened(fit: WaveletFit, matcher: Matcher, section: Section) -> tuple[WaveletFit, float]:
    """The fit with a least-squares spectrum, and the time at which its evidence is centred, s.

    Smoothing lends the strong middle of the band to its edges, which flattens their phase. Fitting
    the residual again takes that back. The new weights are each frequency's inverse variance of
    phase, scaled so that they add up as if neighbouring frequencies were independent.
    """
    inside = slice(matcher.first, matcher.first + matcher.count)
    trace = advanced(section.samples[0].astype(np.float64), fit.shift / section.interval)[inside]
    wavelet = fit.wavelet
    for _ in range(_REFITS):
        wavelet = wavelet + matcher.estimator @ (trace - wavelet @ matcher.copies)
    synthetic, size = wavelet @ matcher.copies, 2 * (fit.frequencies.size - 1)

    def power(values: FloatArray, reach: int) -> FloatArray:
        return smooth_spectrum(matcher.taper * values, matcher.taper * values, reach, size).real

    spectrum = centred_spectrum(wavelet, size)
    # The wavelet has soaked up its share of the noise.
    freedom = max(1 - wavelet.size / matcher.count, 0.1)
    noise = power(trace - synthetic, 2 * matcher.half).clip(0) / freedom
    signal = np.minimum(abs(spectrum), _MOST_REGAINED * abs(fit.spectrum)) ** 2 * matcher.power
    ratio = signal / (noise + _NOISE_FLOOR * signal.max())
    ratio = ratio - _CHANCE_SIGNAL / matcher.averaging
    # A patch of noise beyond the band would have great leverage on the bend.
    patch = np.cumsum(ratio <= 0)
    ratio = np.maximum(ratio * (patch == patch[signal.argmax()]), 1e-6 * signal / signal.max())
    weights = 2 * ratio * np.sum(matcher.taper**2) / size
    energy = abs(matcher.taper**2 * synthetic * trace) + 1e-300
    centre = float(energy @ section.times[inside] / energy.sum())
    return replace(fit, spectrum=spectrum, weights=weights), centre
