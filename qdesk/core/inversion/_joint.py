"""One fit to the spectra of all windows: ln A_k(f) = S(f) + c_k - pi f t*_k.

The wavelet S is free at every frequency, so each window is compared with all the others that
have signal there. Arrays are `(window, frequency)`.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core.inversion._scatter import LEAST_VARIANCE, revised_colour
from qdesk.core.spectra._taper import Taper

_HUBER = 2.0  # standard deviations beyond which a frequency counts for less
_PASSES = 3
_TRACES_SAMPLED = 5  # on which the overlap of the windows is measured


@dataclass(frozen=True, eq=False)
class LogSpectra:
    """The windows' log amplitudes at `bins` of the taper's frequencies, and their variances."""

    taper: Taper
    bins: IntArray
    amplitude: FloatArray
    usable: BoolArray
    shift: FloatArray
    noise: FloatArray
    colour: FloatArray
    """One value for each window."""


def fit_losses(spectra: LogSpectra, times: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The t* of each interval, s, and their covariance. `times` is `(window, trace)`."""
    design = _design(spectra)
    count = len(times) - 1
    colour, trust = spectra.colour, np.ones_like(spectra.noise)
    for index in range(_PASSES):
        variance = colour[:, None] + spectra.noise + LEAST_VARIANCE
        weights = spectra.usable * trust / variance
        influence, residual, leverage = _solve(design, spectra.amplitude, weights)
        if index < _PASSES - 1:
            colour = _colour(spectra, residual, weights, leverage, times.mean(axis=1))
            deviation = np.sqrt(colour[:, None] + spectra.noise + LEAST_VARIANCE)
            trust = 1 / np.maximum(abs(residual) / (_HUBER * deviation), 1)
    influence = influence[:count]
    losses = np.tensordot(influence, spectra.amplitude)
    return losses, _covariance(influence * np.sqrt(variance), spectra, times)


def _design(spectra: LogSpectra) -> FloatArray:
    """`(unknown, window, frequency)`: the t* of each interval, then its change of level."""
    count = len(spectra.amplitude)
    below = (np.arange(count) > np.arange(count - 1)[:, None])[..., None]
    shift = spectra.shift * spectra.usable
    frequencies = spectra.taper.frequencies[spectra.bins] + (shift[1:] + shift[:-1]) / 2
    slopes = -np.pi * frequencies[:, None] * below
    return np.concatenate([slopes, np.broadcast_to(below, slopes.shape)])


def _solve(
    design: FloatArray, data: FloatArray, weights: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The weights that give each unknown from the data, the residual, and each point's leverage."""
    share = weights / weights.sum(axis=0)
    centred = design - np.einsum("ukf,kf->uf", design, share)[:, None]
    flat = centred.reshape(len(design), -1)
    weighted = flat * weights.ravel()
    influence = np.linalg.solve(weighted @ flat.T, weighted).reshape(design.shape)
    fitted = np.tensordot(np.tensordot(influence, data), centred, 1)
    return influence, data - np.sum(share * data, axis=0) - fitted, share


def _colour(
    spectra: LogSpectra,
    residual: FloatArray,
    weights: FloatArray,
    leverage: FloatArray,
    times: FloatArray,
) -> FloatArray:
    """Each window's variance from its beds, held against the scatter that the fit leaves."""
    taper = spectra.taper
    correlation = taper.correlation(spectra.bins)
    per_cell = np.sum(correlation**2) / spectra.bins.size
    weights = spectra.usable / (spectra.colour[:, None] * 0.1 + spectra.noise + 1 / _most(weights))
    # Windows that overlap agree with each other, and so hide their scatter in the wavelet.
    alike = _overlaps(taper, abs(times[:, None] - times).ravel())[:, 0].reshape(times.size, -1)
    pulled = alike @ leverage
    free = 1 - 2 * pulled + np.sum(leverage * pulled, axis=0)
    cells = np.sum(spectra.usable * np.minimum(2 * free, 1), axis=1) / per_cell
    freedom = np.maximum(cells - 2 * correlation.sum() / np.sum(correlation**2), 0.5)
    total = np.sum(weights * free, axis=1) + 1e-30
    scatter = np.sum(weights * residual**2, axis=1) / total * np.maximum(cells / freedom, 1)
    noise = np.sum(weights * free * spectra.noise, axis=1) / total
    return revised_colour(spectra.colour, scatter, noise, freedom)


def _most(weights: FloatArray) -> FloatArray:
    return weights.max(axis=1, keepdims=True)


def _overlaps(taper: Taper, gaps: FloatArray) -> FloatArray:
    """Correlation of the errors in two windows `gaps` apart, against their distance in bins."""
    weights = taper.weights.astype(np.float64)
    lags, index = np.unique(
        np.rint(gaps / taper.interval).clip(0, weights.size).astype(np.int64), return_inverse=True
    )
    later = np.pad(weights, (0, weights.size))[lags[:, None] + np.arange(weights.size)]
    return (abs(fft.rfft(weights * later, taper.padded) / np.sum(weights**2)) ** 2)[index]


def _covariance(response: FloatArray, spectra: LogSpectra, times: FloatArray) -> FloatArray:
    """Covariance of the unknowns, given their `response` to a unit error at each point."""
    sampled = times[:, np.linspace(0, times.shape[1] - 1, _TRACES_SAMPLED).astype(np.int64)]
    distance = abs(spectra.bins[:, None] - spectra.bins)
    spread = np.zeros_like(response)
    for k, own in enumerate(sampled):
        gaps = abs(sampled - own)
        for j in np.flatnonzero(gaps.min(axis=1) < spectra.taper.duration):
            spread[:, k] += response[:, j] @ _overlaps(spectra.taper, gaps[j]).mean(0)[distance]
    covariance = np.tensordot(spread, response, ((1, 2), (1, 2)))
    return (covariance + covariance.T) / 2
