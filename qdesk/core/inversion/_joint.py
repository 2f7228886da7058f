"""One fit to the spectra of all windows: ln A_k(f) = S(f) + c_k - pi f t*_k.

The wavelet S is free at every frequency, so each window is compared with all the others that
have signal there. Arrays are `(window, frequency)`.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core.inversion._scatter import LEAST_VARIANCE, bed_variance, revised_colour
from qdesk.core.spectra.internal import Taper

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
    looks: FloatArray
    """Independent sets of beds in each window."""

    def centroids(self) -> FloatArray:
        """The mean frequency of each window's power, Hz."""
        power = np.exp(2 * self.amplitude) * self.usable
        return power @ self.taper.frequencies[self.bins] / power.sum(axis=1)

    def middles(self) -> FloatArray:
        """The middle of the narrower band in each pair of consecutive windows, Hz."""
        middle = self.usable @ self.taper.frequencies[self.bins] / self.usable.sum(axis=1)
        return np.minimum(middle[1:], middle[:-1])


def fit_losses(spectra: LogSpectra, times: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The t* of each interval, s, and their covariance. `times` is `(window, trace)`."""
    design = _design(spectra)
    count = len(times) - 1
    sampled = times[:, np.linspace(0, times.shape[1] - 1, _TRACES_SAMPLED).astype(np.int64)]
    overlaps = _overlaps(spectra.taper, sampled)
    colour, trust = bed_variance(spectra.looks), np.ones_like(spectra.noise)
    for index in range(_PASSES):
        variance = colour[:, None] + spectra.noise + LEAST_VARIANCE
        weights = spectra.usable * trust / variance
        influence, residual, leverage = _solve(design, spectra.amplitude, weights)
        if index < _PASSES - 1:
            colour = _colour(spectra, residual, colour, leverage, overlaps[..., 0])
            deviation = np.sqrt(colour[:, None] + spectra.noise + LEAST_VARIANCE)
            trust = 1 / np.maximum(abs(residual) / (_HUBER * deviation), 1)
    influence = influence[:count]
    losses = np.tensordot(influence, spectra.amplitude)
    return losses, _covariance(influence * np.sqrt(variance), spectra.bins, overlaps)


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
    """Weights that give the unknowns from the data, the residual, and each window's share in S."""
    share = weights / weights.sum(axis=0)
    centred = design - np.einsum("ukf,kf->uf", design, share)[:, None]
    flat = centred.reshape(len(design), -1)
    weighted = flat * weights.ravel()
    normal = weighted @ flat.T
    # Scaled, so that a window which is all noise gets a huge error and not a singular matrix.
    scale = np.outer(*[np.diag(normal) ** -0.5] * 2)
    inverse = np.linalg.inv(normal * scale + 1e-12 * np.eye(len(scale))) * scale
    influence = (inverse @ weighted).reshape(design.shape)
    fitted = np.tensordot(np.tensordot(influence, data), centred, 1)
    return influence, data - np.sum(share * data, axis=0) - fitted, share


def _colour(
    spectra: LogSpectra,
    residual: FloatArray,
    colour: FloatArray,
    leverage: FloatArray,
    alike: FloatArray,
) -> FloatArray:
    """Each window's variance from its beds, held against the scatter that the fit leaves."""
    correlation = spectra.taper.correlation(spectra.bins)
    per_cell = np.sum(correlation**2) / spectra.bins.size
    weights = spectra.usable / (colour[:, None] + spectra.noise + LEAST_VARIANCE)
    # Windows that overlap agree with each other, and so hide their scatter in the wavelet.
    pulled = alike @ leverage
    free = 1 - 2 * pulled + np.sum(leverage * pulled, axis=0)
    cells = np.sum(spectra.usable * np.minimum(2 * free, 1), axis=1) / per_cell
    freedom = np.maximum(cells - 2 * correlation.sum() / np.sum(correlation**2), 0.5)
    total = np.sum(weights * free, axis=1) + 1e-30
    scatter = np.sum(weights * residual**2, axis=1) / total * np.maximum(cells / freedom, 1)
    noise = np.sum(weights * free * spectra.noise, axis=1) / total
    return revised_colour(bed_variance(spectra.looks), scatter, noise, freedom)


def _overlaps(taper: Taper, times: FloatArray) -> FloatArray:
    """`(window, window, bins apart)`: the correlation between errors of two windows' spectra."""
    weights = taper.weights.astype(np.float64)
    first = np.rint(times / taper.interval).astype(np.int64)
    gaps = np.minimum(abs(first[:, None] - first), weights.size)
    lags, index = np.unique(gaps, return_inverse=True)
    later = np.pad(weights, (0, weights.size))[lags[:, None] + np.arange(weights.size)]
    table = abs(fft.rfft(weights * later, taper.padded) / np.sum(weights**2)) ** 2
    return np.array([table[row].mean(axis=1) for row in index.reshape(gaps.shape)])


def _covariance(response: FloatArray, bins: IntArray, overlaps: FloatArray) -> FloatArray:
    """Covariance of the unknowns, given their `response` to a unit error at each point."""
    distance = abs(bins[:, None] - bins)
    spread = np.zeros_like(response)
    for k, j in np.argwhere(overlaps[..., 0] > 0):
        spread[:, k] += response[:, j] @ overlaps[k, j][distance]
    covariance = np.tensordot(spread, response, ((1, 2), (1, 2)))
    return (covariance + covariance.T) / 2
