"""Attenuation as it looks on a trace that NMO has stretched.

A frequency f there was S f in the earth. The loss is therefore that of S t*, and the reference
frequency is f_ref / S, which is the same as f_ref and a shift in time of S t* ln(S) / pi.
"""

from functools import cache

import numpy as np

from qdesk.core._arrays import FloatArray

_REACH, _FRACTIONS = 8, 1024
_BETA = 6.0  # of the Kaiser window: flat to 0.1% up to three quarters of the Nyquist frequency


def delay(t_star: FloatArray, stretch: FloatArray) -> FloatArray:
    """How far ahead of its time the stretch puts a reflection, s, given S t*."""
    return t_star * np.log(stretch) / np.pi


def delayed(samples: FloatArray, delays: FloatArray) -> FloatArray:
    """Each sample moved later by its own, slowly varying, number of samples."""
    traces, count = samples.shape
    position = np.clip(np.arange(count) - delays, -_REACH, count + _REACH - 1)
    whole, fraction = np.divmod(np.rint(position * _FRACTIONS).astype(np.int64), _FRACTIONS)
    padded = np.pad(samples, ((0, 0), (2 * _REACH, 2 * _REACH)))
    first = whole + _REACH + 1 + padded.shape[1] * np.arange(traces)[:, None]
    flat, output = padded.ravel(), np.zeros_like(samples)
    for tap, weights in enumerate(_weights()):
        output += flat[tap:].take(first) * weights.take(fraction)
    return output


@cache
def _weights() -> FloatArray:
    """`(tap, fraction)`."""
    distance = np.arange(1 - _REACH, _REACH + 1)[:, None] - np.arange(_FRACTIONS) / _FRACTIONS
    weights = np.sinc(distance) * np.i0(_BETA * np.sqrt(1 - (distance / _REACH) ** 2))
    return (weights / weights.sum(axis=0)).astype(np.float32)
