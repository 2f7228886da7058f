"""A weighted, outlier-resistant line through log spectral ratios, and the error of its slope.

Arrays have one row per run of traces and one column per frequency.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from qdesk.core._arrays import FloatArray

_HUBER = 2.0  # standard deviations beyond which a frequency counts for less
_REWEIGHTINGS = 2
_LEAST_VARIANCE = 1e-8
# Probabilities of a scatter so small, or so large, that it overrules the error model.
_TOO_SMOOTH, _TOO_ROUGH = 0.002, 0.05


@dataclass(frozen=True, eq=False)
class Line:
    intercept: FloatArray
    slope: FloatArray
    slope_error: FloatArray
    """One standard deviation."""


def fit_line(
    frequencies: FloatArray,
    ratio: FloatArray,
    colour: FloatArray,
    noise: FloatArray,
    correlation: FloatArray,
) -> Line:
    """Fit `ratio`, whose variance is `colour + noise`, correlated between frequencies.

    `colour` is what thin beds are expected to add. Where the scatter about the line rules that
    out (isolated reflections have none; field data may have more), it is rescaled to the nearest
    value that the scatter allows.
    """
    _, residual = _resistant_fit(frequencies, ratio, colour + noise, correlation)
    colour = colour * _colour_scale(frequencies, residual, colour, noise, correlation)
    return _resistant_fit(frequencies, ratio, colour + noise + _LEAST_VARIANCE, correlation)[0]


def _resistant_fit(
    frequencies: FloatArray, ratio: FloatArray, variance: FloatArray, correlation: FloatArray
) -> tuple[Line, FloatArray]:
    deviation = np.sqrt(variance)
    weights = 1 / variance
    for _ in range(_REWEIGHTINGS + 1):
        level, centre, gradient = _influence(frequencies, weights)
        slope = np.sum(gradient * ratio, axis=1, keepdims=True)
        intercept = np.sum(level * ratio, axis=1, keepdims=True) - slope * centre
        residual = ratio - intercept - slope * frequencies
        weights = 1 / (variance * np.maximum(abs(residual) / (_HUBER * deviation), 1))
    error = np.sqrt(_quadratic(gradient * deviation, correlation))
    return Line(intercept[:, 0], slope[:, 0], error[:, 0]), residual


def _influence(
    frequencies: FloatArray, weights: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Weights that give the line's mean level, its centre frequency, and weights for its slope."""
    level = weights / weights.sum(axis=1, keepdims=True)
    centre = np.sum(level * frequencies, axis=1, keepdims=True)
    offset = frequencies - centre
    return level, centre, level * offset / np.sum(level * offset**2, axis=1, keepdims=True)


def _colour_scale(
    frequencies: FloatArray,
    residual: FloatArray,
    colour: FloatArray,
    noise: FloatArray,
    correlation: FloatArray,
) -> FloatArray:
    variance = colour + noise
    level, centre, _ = _influence(frequencies, 1 / variance)
    tilt = np.sqrt(level) * (frequencies - centre)
    tilt /= np.linalg.norm(tilt, axis=1, keepdims=True)
    absorbed = _quadratic(np.sqrt(level), correlation) + _quadratic(tilt, correlation)
    expected = np.maximum(frequencies.size - absorbed, 1e-3)
    freedom = np.maximum(expected * frequencies.size / np.sum(correlation**2), 0.5)
    observed = np.sum(residual**2 / variance, axis=1, keepdims=True) / expected

    noise_share = np.mean(noise / variance, axis=1, keepdims=True)
    least, most = (
        (observed * freedom / special.chdtri(freedom, tail) - noise_share)
        / np.maximum(1 - noise_share, 1e-3)
        for tail in (_TOO_ROUGH, 1 - _TOO_SMOOTH)
    )
    return np.maximum(np.clip(1, least, most), 0)


def _quadratic(vectors: FloatArray, matrix: FloatArray) -> FloatArray:
    return np.sum(vectors @ matrix * vectors, axis=1, keepdims=True)
