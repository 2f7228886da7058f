"""White's wavelet, with its phase, shift and accuracy."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray, cut, finite, vertex
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.tie._bandwidth import bandwidth_of
from qdesk.core.tie._matching import Matcher, centred_series, smooth_spectrum
from qdesk.core.tie._scan import scan, scanned_lags, within_reach

_RECENTRINGS = 4
_NOISE_FLOOR = 0.02
"""Of the signal's peak power. Frequencies far below it are leakage, however coherent."""
_FINER = 16


@dataclass(frozen=True, eq=False)
class WaveletFit:
    """A wavelet, and how well it ties. Its spectrum is near |W| exp(i (phase - 2 pi f shift)).

    Parameters
    ----------
    wavelet
        In the trace's units, with the shift taken out and its middle sample at time zero.
    interval
        Time between samples, s.
    shift
        How much later the seismic is than the reflectivity, s: from the slope of the phase.
    phase
        The intercept of the phase, radians: 0 if a rise in impedance is a peak, pi if a trough.
    shift_error, intercept_error
        Standard errors of those two, s and radians. They trade off, the more so in a narrow band.
    predictability
        P = 1 - residual energy / trace energy, in the window.
    averaging
        bT: the window's length times the bandwidth of the spectral smoothing.
    bandwidth
        The trace's statistical bandwidth in the window, Hz.
    frequencies
        Of the next three, Hz.
    spectrum
        The wavelet's, likewise without the shift, and corrected for the bias of the smoothing.
    coherence
        |Sxy|^2 / (Sxx Syy).
    weights
        How much each frequency says about phase: its signal-to-noise ratio in power.
    """

    wavelet: FloatArray
    interval: float
    shift: float
    phase: float
    shift_error: float
    intercept_error: float
    predictability: float
    averaging: float
    bandwidth: float
    frequencies: FloatArray
    spectrum: ComplexArray
    coherence: FloatArray
    weights: FloatArray

    @property
    def times(self) -> FloatArray:
        """Of the wavelet's samples, s."""
        return self.interval * (np.arange(self.wavelet.size) - self.wavelet.size // 2)

    @property
    def nmse(self) -> float:
        """The expected error energy of the synthetic over its energy: (1 - P) / (P bT)."""
        share = self.predictability
        return (1 - share) / (share * self.averaging) if share > 0 else math.inf

    @property
    def phase_error(self) -> float:
        """The standard error of the phase at one frequency in the band: sqrt(NMSE / 2), radians."""
        return min(math.sqrt(self.nmse / 2), math.pi)


def extract_wavelet(
    reflectivity: ArrayLike,
    section: Section,
    span: tuple[float, float],
    *,
    length: float,
    max_shift: float,
    trace: int = 0,
) -> WaveletFit:
    """White's coherence matching: W = Sxy / Sxx, from spectra smoothed by a Papoulis lag window.

    The lags are scanned for the best predictability, and the lag window is then centred on the
    wavelet, where it distorts it least. Nothing is stretched or squeezed.

    Parameters
    ----------
    reflectivity
        On the samples of `section`.
    span
        Its first and last time on the reflectivity, s. The trace is read later by the shift.
    length
        Of the wavelet, s. The lag window reaches this far either side of zero.
    max_shift
        The largest lag to scan, either way, s. At 0 the trace is read at the window's own times,
        and the shift is only what the wavelet takes up.
    trace
        The index of the trace to tie.
    """
    if not 0 <= trace < section.trace_count:
        raise InputError(f"The section has no trace of index {trace}.")
    section = Section(section.samples[trace : trace + 1], section.interval, section.start)
    matcher = Matcher.of(reflectivity, section, span, length)
    lags = scanned_lags(matcher, section, max_shift)
    scores = scan(matcher, within_reach(matcher, section, lags), lags)[0]
    if np.isnan(scores).all():
        raise InputError("The trace is dead in the window. Choose another trace or window.")
    limit = int(max_shift / section.interval + 1e-6)
    lag, fits = int(lags[np.nanargmax(scores)]), dict[int, WaveletFit]()
    while lag not in fits and len(fits) < _RECENTRINGS:
        piece = cut(section.samples, np.array([0]), np.array([matcher.first + lag]), matcher.count)
        piece = finite(piece[0].astype(np.float64))
        if not piece.any():
            break
        fit = fits[lag] = _fit(matcher, piece, section.interval, lag * section.interval)
        lag = int(np.clip(round(fit.shift / section.interval), -limit, limit))
    return fit


def average_wavelet(fits: Sequence[WaveletFit]) -> FloatArray:
    """The mean of wavelets from several traces, each without its shift and weighted by 1/NMSE."""
    if len({(fit.wavelet.size, fit.interval) for fit in fits}) != 1:
        raise InputError("Give one or more wavelets, all of the same length and sampling.")
    weights = np.array([1 / max(fit.nmse, 1e-9) for fit in fits]) + 1e-12
    return weights @ np.array([fit.wavelet for fit in fits]) / weights.sum()


def _fit(matcher: Matcher, piece: FloatArray, interval: float, lag: float) -> WaveletFit:
    wavelet = matcher.estimator @ piece
    residual = piece - wavelet @ matcher.copies
    reach, size = 2 * matcher.half, 2 * (matcher.power.size - 1)
    tapered, frequencies = matcher.taper * piece, fft.rfftfreq(size, interval)
    cross = smooth_spectrum(matcher.tapered, tapered, reach, size)
    power = smooth_spectrum(tapered, tapered, reach, size).real
    signal = abs(cross) ** 2 / matcher.power
    left = matcher.taper * residual
    # The fit takes up 1/bT of the noise, which then passes for signal.
    noise = smooth_spectrum(left, left, reach // 2, size).real.clip(0) / (1 - 1 / matcher.averaging)
    real = np.maximum(signal - noise / matcher.averaging, 0.1 * signal)
    weights = (signal - 2 * noise / matcher.averaging).clip(1e-3 * signal) / (
        noise + _NOISE_FLOOR * signal.max()
    )

    # Smoothing and the window's ends bend the phase. Matching the residual too takes that out.
    refined = cross + smooth_spectrum(matcher.tapered, left, reach, size)

    delay = _delay(weights * np.exp(1j * np.angle(refined)), matcher.half) * interval
    advance = np.exp(2j * np.pi * frequencies * delay)
    spectrum = refined / matcher.power * advance
    phase = float(np.angle(weights @ np.exp(1j * np.angle(spectrum))))
    scatter = noise / np.maximum(real, 1e-12 * signal.max())
    duration = (
        interval * float(matcher.taper @ matcher.taper) ** 2 / float(np.sum(matcher.taper**4))
    )
    pull = np.cos(np.angle(spectrum) - phase).clip(0.1)
    intercept_error, shift_error = _line_errors(frequencies, weights, pull, scatter, duration)
    return WaveletFit(
        wavelet=centred_series(cross / matcher.power * advance, matcher.half) * matcher.ends,
        interval=interval,
        shift=lag + delay,
        phase=phase,
        shift_error=shift_error,
        intercept_error=min(intercept_error, math.pi),
        predictability=max(float(1 - residual @ residual / (piece @ piece)), 0.0),
        averaging=matcher.averaging,
        bandwidth=float(bandwidth_of(piece, interval, reach)),
        frequencies=frequencies,
        spectrum=spectrum,
        coherence=(signal / np.maximum(power, 1e-12 * power.max())).clip(0, 1),
        weights=weights,
    )


def _delay(phasors: ComplexArray, reach: int) -> float:
    """The slope of their phase, in samples: where the envelope of their transform peaks.

    It needs no unwrapping, and a rotation does not move it.
    """
    steps = np.arange(-reach * _FINER, reach * _FINER + 1)
    envelope = abs(fft.ifft(phasors, 2 * (phasors.size - 1) * _FINER))[steps]
    peak = int(np.argmax(envelope[1:-1])) + 1
    return float(steps[peak] + vertex(*envelope[peak - 1 : peak + 2])) / _FINER


def _line_errors(
    frequencies: FloatArray,
    weights: FloatArray,
    pull: FloatArray,
    scatter: FloatArray,
    duration: float,
) -> tuple[float, float]:
    """Standard errors of the intercept and delay of a weighted line through the phase.

    Frequencies 1/T apart are independent, each with a variance of half of `scatter`, the ratio of
    noise to signal. One that lies far off the line holds it only by the share `pull`.
    """
    design = np.array([np.ones_like(frequencies), -2 * np.pi * frequencies])
    influence = np.linalg.pinv((design * weights * pull) @ design.T) @ (design * weights)
    intercept, delay = np.sqrt(influence**2 @ scatter / (2 * duration * frequencies[1]))
    return float(intercept), float(delay)
