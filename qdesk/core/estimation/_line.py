"""A weighted, outlier-resistant line through log spectral ratios, and the error of its slope.

Arrays have one row per run of traces and one column per frequency.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from qdesk.core._arrays import FloatArray

_HUBER = 2.0  # standard deviations beyond which a frequency counts for less
_REWEIGHTINGS = 2
_LEAST_VARIANCE = 1e-8
_TOO_ROUGH = 0.05  # probability of a scatter so large that it overrules the error model
_TRIAL_SCALES = np.array([1, 0.3, 0.1, 1e-2, 1e-3, 1e-4, 1e-6, 0])
_NO_WORSE = 4.0  # deviance; chance exceeds it about twice in a hundred times
_RULED_OUT = 8.0  # deviance; chance exceeds it about twice in a thousand times


@dataclass(frozen=True, eq=False)
class Line:
    intercept: FloatArray
    slope: FloatArray
    slope_error: FloatArray
    """One standard deviation."""
    likely_colour: FloatArray | float = 1.0
    feared_colour: FloatArray | float = 1.0
    """The factors on the colour's variance that set the weights, and the error; a row per run."""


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
    _, residual = _resistant_fit(frequencies, ratio, colour + noise, colour + noise, correlation)
    scale = _colour_scale(frequencies, residual, colour, noise, correlation)
    likeliest, largest = _smooth_scales(frequencies, ratio, colour, noise, correlation)
    smooth = largest < 1
    # Weights follow the likeliest colour, and the error allows for the most that there may be.
    likely, feared = (np.where(smooth, lesser, scale) for lesser in (likeliest, largest))
    weighted, allowed = (colour * factor + noise + _LEAST_VARIANCE for factor in (likely, feared))
    line, _ = _resistant_fit(frequencies, ratio, weighted, allowed, correlation)
    return replace(line, likely_colour=likely, feared_colour=feared)


def _resistant_fit(
    frequencies: FloatArray,
    ratio: FloatArray,
    variance: FloatArray,
    feared: FloatArray,
    correlation: FloatArray,
) -> tuple[Line, FloatArray]:
    """A line weighted by `variance`, its error if the variance is `feared`, and its residual."""
    deviation = np.sqrt(variance)
    weights = 1 / variance
    for _ in range(_REWEIGHTINGS + 1):
        level, centre, gradient = _influence(frequencies, weights)
        slope = np.sum(gradient * ratio, axis=1, keepdims=True)
        intercept = np.sum(level * ratio, axis=1, keepdims=True) - slope * centre
        residual = ratio - intercept - slope * frequencies
        weights = 1 / (variance * np.maximum(abs(residual) / (_HUBER * deviation), 1))
    error = np.sqrt(_quadratic(gradient * np.sqrt(feared), correlation))
    return Line(intercept[:, 0], slope[:, 0], error[:, 0]), residual


def _influence(
    frequencies: FloatArray, weights: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Weights that give the line's mean level, its centre frequency, and weights for its slope."""
    level = weights / weights.sum(axis=-1, keepdims=True)
    centre = np.sum(level * frequencies, axis=-1, keepdims=True)
    offset = frequencies - centre
    return level, centre, level * offset / np.sum(level * offset**2, axis=-1, keepdims=True)


def _smooth_scales(
    frequencies: FloatArray,
    ratio: FloatArray,
    colour: FloatArray,
    noise: FloatArray,
    correlation: FloatArray,
) -> tuple[FloatArray, FloatArray]:
    """The likeliest of the trial scales of the colour, and the largest that is not ruled out."""
    variance = _TRIAL_SCALES[:, None, None] * colour + noise + _LEAST_VARIANCE
    weights = 1 / variance
    level, centre, gradient = _influence(frequencies, weights)
    offset = frequencies - centre
    residual = (
        ratio - np.vecdot(level, ratio)[..., None] - np.vecdot(gradient, ratio)[..., None] * offset
    )
    # Restricted likelihood: frequencies count only as far as they are independent, and the two
    # parameters of the line use up two of them.
    independent = frequencies.size / np.sum(correlation**2)
    deviance = independent * np.sum(np.log(variance) + weights * residual**2, axis=-1)
    deviance += np.log(weights.sum(axis=-1) * np.vecdot(weights, offset**2))
    allowed = deviance <= deviance.min(axis=0) + _RULED_OUT
    largest = np.max(_TRIAL_SCALES[:, None] * allowed, axis=0)
    likeliest = _TRIAL_SCALES[deviance.argmin(axis=0)]
    # With thin beds ruled out, and noise enough to explain the scatter, reflections are isolated.
    isolated = ~allowed[0] & (deviance[-1] <= deviance.min(axis=0) + _NO_WORSE)
    likeliest, largest = np.where(isolated, 0, [likeliest, largest])
    return likeliest[:, None], largest[:, None]


def _colour_scale(
    frequencies: FloatArray,
    residual: FloatArray,
    colour: FloatArray,
    noise: FloatArray,
    correlation: FloatArray,
) -> FloatArray:
    """The least factor on the colour, from one up, that accounts for the scatter."""
    variance = colour + noise
    level, centre, _ = _influence(frequencies, 1 / variance)
    tilt = np.sqrt(level) * (frequencies - centre)
    tilt /= np.linalg.norm(tilt, axis=1, keepdims=True)
    absorbed = _quadratic(np.sqrt(level), correlation) + _quadratic(tilt, correlation)
    expected = np.maximum(frequencies.size - absorbed, 1e-3)
    freedom = np.maximum(expected * frequencies.size / np.sum(correlation**2), 0.5)
    observed = np.sum(residual**2 / variance, axis=1, keepdims=True) / expected

    noise_share = np.mean(noise / variance, axis=1, keepdims=True)
    least = observed * freedom / special.chdtri(freedom, _TOO_ROUGH) - noise_share
    return np.maximum(least / np.maximum(1 - noise_share, 1e-3), 1)


def _quadratic(vectors: FloatArray, matrix: FloatArray) -> FloatArray:
    return np.sum(vectors @ matrix * vectors, axis=1, keepdims=True)
