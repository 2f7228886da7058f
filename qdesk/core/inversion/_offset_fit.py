"""The regression of spectral slope on offset, with errors that the offsets share."""

from dataclasses import dataclass

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core.inversion._gathers import Moveout
from qdesk.core.inversion._offset_bins import Ratios
from qdesk.core.inversion._scatter import LEAST_VARIANCE, revised_colour
from qdesk.core.spectra.internal import Taper

_HUBER = 2.0  # standard deviations beyond which a frequency counts for less
_PASSES = 3
_HIGHER_ORDER = 0.02  # of the fitted change with offset, which is linear only to first order


@dataclass(frozen=True, eq=False)
class Regression:
    """1/Q at zero offset and in each bin. Errors are standard deviations."""

    intercept: float
    error: float
    apparent: FloatArray
    apparent_error: FloatArray
    fit: FloatArray


def regress(
    ratios: Ratios, paths: Moveout, colour: float, taper: Taper, *, stretched: bool
) -> Regression:
    """Fit ln(base / top) = c(x) - pi f dt(x) (1/Q + b x^2) to all bins together.

    `colour` is the variance that beds are expected to add to each window. Spectra that are still
    `stretched` also bend with offset, which a term in f^2 x^2 takes up.
    """
    count = len(ratios.values)
    noise = ratios.noise.sum(axis=0) + LEAST_VARIANCE
    slope = -np.pi * ratios.frequencies * paths.separation[:, None]
    distance = (paths.distance / abs(paths.distance).max())[:, None]
    terms = [slope, slope * distance]
    if stretched:
        terms.append(slope * distance * ratios.frequencies / ratios.frequencies.max())

    expected, trust = colour, np.ones_like(noise)
    for index in range(_PASSES):
        # The beds do not average out over the bins, so they weigh on each as if on all.
        weights = ratios.usable * trust / (2 * colour * count + noise)
        design, values = _centred(np.array(terms), weights), _centred(ratios.values, weights)
        normal = np.tensordot(design * weights, design, ((1, 2), (1, 2)))
        influence = np.tensordot(np.linalg.pinv(normal, 1e-12), design * weights, 1)
        solution = np.tensordot(influence, values)
        model = np.tensordot(solution, design, 1)
        own = design[0] * weights / np.sum(design[0] ** 2 * weights, axis=1, keepdims=True)
        apparent, fit = np.vecdot(own, values), np.vecdot(own, model)
        residual = values - model - (apparent - fit)[:, None] * design[0]
        if index < _PASSES - 1:
            colour = _colour(expected, residual, noise, ratios, taper)
            trust = 1 / np.maximum(abs(residual) / (_HUBER * np.sqrt(2 * colour + noise)), 1)

    each = np.eye(count)[..., None] * own
    misfit = each - np.tensordot(np.vecdot(own, design).T, influence, 1)
    beds, chance = _variances(np.concatenate([influence[:1], each, misfit]), ratios, taper)
    variance = colour * beds + chance
    # Multiples and residual moveout scatter the bins by more than beds and noise explain.
    excess = 0.0
    if count > 2:
        excess = max(np.mean((apparent - fit) ** 2 / (variance[-count:] + 1e-30)) - 1, 0)
    leverage = np.vecdot(influence[0], design[0])
    unexplained = excess * np.sum(leverage**2 * variance[-count:]) * count / max(count - 2, 1)
    error = float(np.sqrt(variance[0] + unexplained + (_HIGHER_ORDER * np.ptp(fit)) ** 2))
    return Regression(float(solution[0]), error, apparent, np.sqrt(variance[1:-count]), fit)


def _centred(values: FloatArray, weights: FloatArray) -> FloatArray:
    return values - (np.vecdot(values, weights) / weights.sum(axis=1))[..., None]


def _colour(
    expected: float, residual: FloatArray, noise: FloatArray, ratios: Ratios, taper: Taper
) -> float:
    """The beds' variance in one window, held against the scatter about each bin's own line."""
    weights = ratios.usable / (noise + np.median(residual[ratios.usable] ** 2))
    correlation = taper.correlation(np.arange(ratios.usable.sum(axis=1).max()))
    size, squares = len(correlation), np.sum(correlation**2)
    cells = size**2 / squares
    freedom = max(cells - 2 * correlation.sum() / squares, 0.5)
    scatter = np.average(residual**2, weights=weights) * cells / freedom
    parts = (2 * expected, scatter, np.average(noise, weights=weights), freedom)
    return float(revised_colour(*map(np.asarray, parts))) / 2


def _variances(
    influence: FloatArray, ratios: Ratios, taper: Taper
) -> tuple[FloatArray, FloatArray]:
    """Variance of each weighted sum of the ratios: from beds of unit variance, and from noise.

    After NMO a bed rings at the same frequency at every offset, so the weights are carried back
    to those frequencies and added over the bins before they are squared.
    """
    axis = np.arange(int(ratios.positions.max()) + 2)
    correlation = taper.correlation(np.minimum(axis, taper.frequencies.size - 1))
    beds, noise = np.zeros((2, len(influence)))
    by_bin = influence.swapaxes(0, 1)
    for positions, variance in zip(ratios.positions, ratios.noise, strict=True):
        reading = np.maximum(1 - abs(positions[..., None] - axis), 0)
        shared = np.sum(by_bin @ reading, axis=0)
        beds += np.vecdot(shared @ correlation, shared)
        separate = by_bin * np.sqrt(variance + LEAST_VARIANCE)[:, None] @ reading
        noise += np.vecdot(separate @ correlation, separate).sum(axis=0)
    return beds, noise
