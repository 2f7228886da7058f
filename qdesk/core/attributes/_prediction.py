"""Linear prediction, which continues a trace with the spectrum that it had."""

import numpy as np

from qdesk.core._arrays import FloatArray, IntArray

_ORDER = 8
_LARGEST = 1.5  # times the largest known sample


def predict(history: FloatArray, known: IntArray, count: int) -> FloatArray:
    """The next `count` rows of each column, from its last `known` rows."""
    age = np.arange(len(history), 0, -1)[:, None]
    history = history * (age <= known)
    # Without a taper, Burg's method misreads the frequency of a short piece of a sinusoid.
    share = np.minimum(age / (np.minimum(known, len(history)) + 1), 1).astype(np.float32)
    taps = -_burg(history, np.sqrt(share * (1 - share)))[:0:-1]

    order = len(taps)
    series = np.vstack([history[-order:], np.empty((count, history.shape[1]))])
    for row in range(count):
        np.einsum("sc,sc->c", taps, series[row : row + order], out=series[row + order])
    predicted = series[order:]
    # A trace that has died away by itself, as an isolated wavelet does, must not be revived.
    last = len(history) * abs(history[-2:]).max(axis=0)
    limit = np.minimum(_LARGEST * abs(history).max(axis=0), last)
    return predicted * (limit / np.maximum(abs(predicted).max(axis=0), limit + 1e-200))


def _burg(history: FloatArray, taper: FloatArray) -> FloatArray:
    """The prediction-error operator of each column. It is stable, so predictions die away."""
    operator = np.zeros((min(_ORDER + 1, len(history)), history.shape[1]))
    operator[0] = 1
    # The floor keeps the operator from fitting rounding errors, which swell when extrapolated.
    floor = 1e-9 * np.einsum("sc,sc->c", history, history) + 1e-200
    forward = backward = history
    for lag in range(1, len(operator)):
        forward, backward = forward[1:], backward[:-1]
        weights = taper[:-lag] * taper[lag:]
        energy = np.einsum("sc,sc->c", weights, forward**2 + backward**2) + floor
        reflection = -2 * np.einsum("sc,sc->c", weights * forward, backward) / energy
        forward, backward = forward + reflection * backward, backward + reflection * forward
        operator[: lag + 1] += reflection * operator[lag::-1]
    return operator
