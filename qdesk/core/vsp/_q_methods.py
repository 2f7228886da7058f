"""t* at each level by each method.

A method reads one number from a pulse. Its t* is the one that gives the modelled pulse the
record's number, so that no method rests on a shape assumed for the spectrum.
"""

from collections.abc import Callable
from typing import Literal, TypeAlias

import numpy as np
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray
from qdesk.core.vsp._q_frames import analytic
from qdesk.core.vsp._q_pulses import Pulses

DepthMethod: TypeAlias = Literal["spectral-ratio", "centroid", "matching", "rise-time", "analytic"]
_Reader: TypeAlias = Callable[[ComplexArray], FloatArray]
_FLOOR = 10 ** (-30 / 20)
_FINER = 4


def usable_band(fit: Pulses, band: tuple[float, float] | None) -> FloatArray:
    """Weights, `(level, frequency)`: 1 where the pulse is above the noise, and within 30 dB."""
    model, frequencies = abs(fit.modelled()), fit.frames.frequencies
    peak = model.max(axis=1, keepdims=True)
    usable = model > np.maximum(np.minimum(2 * np.sqrt(fit.noise), peak / 3), _FLOOR * peak)
    low, high = band or (0, np.inf)
    return (usable & (frequencies > low) & (frequencies <= high)).astype(np.float64)


def spectral_t_stars(fit: Pulses, band: FloatArray) -> dict[DepthMethod, FloatArray]:
    """By the three methods that read amplitude spectra."""
    frequencies, model, noise = fit.frames.frequencies, abs(fit.modelled()), fit.noise
    power = band * model**2

    def levers(weights: FloatArray) -> FloatArray:
        centre = weights @ frequencies / weights.sum(axis=1)
        return np.asarray(frequencies - centre[:, None])

    # Even over the strong part of the band, where ripple and not noise is the error.
    even = power / (power + 0.1 * power.max(axis=1, keepdims=True))
    slope, match = even * levers(even), band * model * levers(power)

    def ratio_of(above: FloatArray, below: FloatArray, t_star: FloatArray) -> FloatArray:
        def read(spectra: ComplexArray) -> FloatArray:
            return np.asarray((abs(spectra) * above).sum(1) / (abs(spectra) * below).sum(1))

        # Noise raises a weak amplitude on average, though not its logarithm.
        return _solve(fit, read, t_star, lambda x: read(np.sqrt(abs(x) ** 2 + noise / 2) + 0j))

    def log_slope(spectra: ComplexArray) -> FloatArray:
        return np.asarray((np.log(abs(spectra) + 1e-300) * slope).sum(axis=1))

    return {
        "spectral-ratio": _solve(fit, log_slope, fit.t_star),
        "centroid": ratio_of(band * frequencies, band, fit.t_star),
        "matching": ratio_of(match, band * model, fit.t_star),
    }


def rise_t_star(fit: Pulses, band: FloatArray) -> FloatArray:
    """From the height of the main lobe over the steepest slope that leads up to it."""
    rows = np.arange(len(band))
    model = _finely(fit.modelled() * band)
    strong = abs(model) > 0.8 * abs(model).max(axis=1, keepdims=True)
    first = strong.argmax(axis=1)
    upright = np.sign(model[rows, first])[:, None] * band
    rising = upright * 2j * np.pi * fit.frames.frequencies
    phase = np.arange(model.shape[1]) - first[:, None]
    phase = phase * fit.frames.interval / _FINER / fit.frames.periods[:, None]
    lobe, flank = (phase > -0.15) & (phase < 0.35), (phase > -0.4) & (phase < 0.1)

    def rise(spectra: ComplexArray) -> FloatArray:
        height = (_finely(spectra * upright) * lobe).max(axis=1)
        steepest = (_finely(spectra * rising) * flank).max(axis=1)
        return np.asarray(np.log(height / steepest))

    return _solve(fit, rise, fit.t_star)


def envelope_peaks(fit: Pulses, band: FloatArray) -> tuple[FloatArray, FloatArray]:
    """ln of each envelope's peak, less what the fitted t* explains; and the frequency there."""
    rows, model = np.arange(len(band)), fit.modelled() * band
    signal = analytic(model, _FINER)
    at = abs(signal).argmax(axis=1)
    frequency = analytic(model * fit.frames.frequencies, _FINER)[rows, at] / signal[rows, at]
    seen = abs(analytic(fit.observed * band, _FINER)).max(axis=1)
    return np.log(abs(fit.gains) * seen / abs(signal[rows, at])), frequency.real


def _finely(spectra: ComplexArray) -> FloatArray:
    return np.asarray(fft.irfft(spectra.astype(np.complex64), 2 * _FINER * (spectra.shape[1] - 1)))


def _solve(
    fit: Pulses, read: _Reader, t_star: FloatArray, read_model: _Reader | None = None
) -> FloatArray:
    """Newton's method. NaN where the number does not settle on a t*."""
    wanted, read_model, periods = read(fit.observed), read_model or read, fit.frames.periods
    nudge, step = 0.01 * periods, 0 * periods
    for _ in range(3):
        here = read_model(fit.modelled(t_star))
        rate = (read_model(fit.modelled(t_star + nudge)) - here) / nudge
        step = ((wanted - here) / rate).clip(-0.3 * periods, 0.3 * periods)
        t_star = t_star + np.nan_to_num(step)
    return np.where(abs(step) < 0.03 * periods, t_star, np.nan)
