"""Minimum-phase inverse operators, and the loss between two of them.

Arrays have lag or frequency first, so that each step works on long rows.
"""

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core.attributes._sliding import divide

_PREWHITENING = 1e-4
_DEEPEST = 0.01  # of the peak power
_ABOVE_NOISE = 4.0
_SHALLOWEST = 0.25
_SUB_BAND = 1.0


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
    inverse = (np.cos(phase) @ operators) ** 2 + (np.sin(phase) @ operators) ** 2 + 1e-12
    return inverse.min(axis=0) / inverse


def loss_slope(power: FloatArray, frequencies: FloatArray, apart: int) -> FloatArray:
    """The slope of ln(deep / shallow amplitude) between spectra `apart` along the last axis."""
    floor = 1 / (1 / power).mean(axis=0)
    cut = (_ABOVE_NOISE * floor).clip(_DEEPEST, _SHALLOWEST)
    level = np.log(power / cut)
    shallow, deep = level[..., :-apart], level[..., apart:]
    ratio = deep - shallow
    weights = np.minimum(shallow, deep).clip(0, 1)
    basis = frequencies ** np.arange(3, dtype=np.float32)[:, None]
    total, first, second = np.tensordot(basis, weights, 1)
    mean, moment = np.tensordot(basis[:2], weights * ratio, 1)
    return 0.5 * divide(moment * total - mean * first, (second * total - first**2) * (total > 2))
