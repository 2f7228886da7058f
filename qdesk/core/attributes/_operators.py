"""Minimum-phase inverse operators, and the loss between two of them.

Arrays have lag or frequency first, so that each step works on long rows.
"""

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core.attributes._sliding import divide, noise_floor

_PREWHITENING = 1e-4
_ABOVE_NOISE = 4.0
_LOWEST_CUT, _HIGHEST_CUT = 0.005, 0.25  # of the peak power
_FEWEST_FREQUENCIES = 2


def inverse_operators(autocorrelations: FloatArray) -> FloatArray:
    """The prediction-error operator of each column, by the Wiener-Levinson recursion."""
    operators = np.zeros_like(autocorrelations)
    operators[0] = 1
    error = autocorrelations[0] * (1 + _PREWHITENING) + 1e-20
    for lag in range(1, len(operators)):
        misfit = np.einsum("lc,lc->c", operators[:lag], autocorrelations[lag:0:-1])
        reflection = (-misfit / error).clip(-0.9999, 0.9999)
        operators[1 : lag + 1] += reflection * operators[lag - 1 :: -1]
        error *= 1 - reflection**2
    return operators


def wavelet_spectra(operators: FloatArray, frequencies: FloatArray) -> FloatArray:
    """The power spectrum of the wavelet that each operator would undo, with a peak of 1."""
    phase = 2 * np.pi * frequencies[:, None] * np.arange(len(operators), dtype=np.float32)
    inverse, imaginary = np.cos(phase) @ operators, np.sin(phase) @ operators
    inverse *= inverse
    imaginary *= imaginary
    inverse += imaginary
    inverse += 1e-12
    return np.divide(inverse.min(axis=0), inverse, out=inverse)


def log_ratio_slope(power: FloatArray, frequencies: FloatArray, apart: int) -> FloatArray:
    """The slope of ln(deep / shallow amplitude), for each spectrum and the one `apart` after it.

    Lines are fitted to the usable band, to its lower part and to its upper part. The middle slope,
    which agrees best with the other two, is kept.
    """
    noise = np.minimum(noise_floor(power), _HIGHEST_CUT / _ABOVE_NOISE)
    cut = np.maximum(_ABOVE_NOISE * noise, _LOWEST_CUT)
    level = power - noise
    np.maximum(level, noise / 2, out=level)
    level /= cut - noise
    np.log(level, out=level)
    shallow, deep = level[:, :-apart], level[:, apart:]
    # The band comes from the sum of the logarithms, whose errors are unrelated to those of their
    # difference. Asking that each spectrum be strong by itself reads 1/Q a tenth too low.
    weights = shallow + deep
    np.clip(weights, 0, 2, out=weights)
    ratio = deep - shallow

    whole, centre, spread = _line(frequencies, ratio, weights)
    lower = _line(frequencies, ratio, weights * (frequencies[:, None] < centre + spread))[0]
    upper = _line(frequencies, ratio, weights * (frequencies[:, None] > centre - spread))[0]
    return 0.5 * whole.clip(np.minimum(lower, upper), np.maximum(lower, upper))


def _line(
    x: FloatArray, y: FloatArray, weights: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """Each column's least-squares slope, and the mean and standard deviation of its x."""
    basis = x ** np.arange(3, dtype=np.float32)[:, None]
    total, first, second = basis @ weights
    total[total <= 2 * _FEWEST_FREQUENCIES] = np.nan
    mean, moment = basis[:2] @ (weights * y) / total
    centre = first / total
    variance = np.maximum(second / total - centre**2, 0)
    return divide(moment - mean * centre, variance), centre, np.sqrt(variance)
