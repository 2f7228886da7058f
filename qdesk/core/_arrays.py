"""Array types, and the sliding and sampling operations that several subjects share."""

from typing import Any, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft

FloatArray: TypeAlias = NDArray[np.floating[Any]]
ComplexArray: TypeAlias = NDArray[np.complexfloating[Any, Any]]
IntArray: TypeAlias = NDArray[np.integer[Any]]
BoolArray: TypeAlias = NDArray[np.bool_]

SINC_REACH = 4
"""Samples on either side that band-limited interpolation draws on."""


def finite(samples: FloatArray) -> FloatArray:
    """With zero for whatever is not a number. They are copied only if there is any such."""
    return samples if np.isfinite(samples).all() else np.nan_to_num(samples, posinf=0, neginf=0)


def true_runs(flags: BoolArray) -> IntArray:
    """The start and stop of each unbroken run of True, `(run, 2)`."""
    return np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)


def vertex(before: FloatArray, at: FloatArray, after: FloatArray) -> FloatArray:
    """Where a parabola through three samples peaks, from -1 to 1; 0 if it has no peak."""
    bend = np.asarray(before - 2 * at + after)
    return np.divide(before - after, 2 * bend, out=np.zeros_like(bend), where=bend < 0).clip(-1, 1)


def advanced(samples: FloatArray, shift: float) -> FloatArray:
    """Moved earlier along the last axis by any number of samples; zero beyond the ends."""
    count = samples.shape[-1]
    size = 2 * fft.next_fast_len(count + round(abs(shift)))
    ramp = np.exp(2j * np.pi * fft.rfftfreq(size) * shift)
    return fft.irfft(fft.rfft(finite(samples), size) * ramp)[..., :count]


def cut(samples: FloatArray, rows: IntArray, first: IntArray, count: int) -> FloatArray:
    """`count` samples from each of `rows`, starting at its own index; zero beyond the ends."""
    length = samples.shape[1]
    inside = (first >= 0) & (first + count <= length)
    if inside.size and inside.all():
        return sliding_window_view(samples, count, axis=1)[rows, first]
    index = first[:, None] + np.arange(count)
    values = samples[rows[:, None], index.clip(0, length - 1)]
    values[(index < 0) | (index >= length)] = 0
    return values


def sinc_weights(distance: FloatArray) -> FloatArray:
    """Lanczos weights of samples at `distance` samples, along the last axis, summing to one."""
    weights = np.sinc(distance) * np.sinc(distance / SINC_REACH) * (abs(distance) < SINC_REACH)
    return (weights / weights.sum(axis=-1, keepdims=True)).astype(np.float32)


def cut_between(samples: FloatArray, rows: IntArray, first: FloatArray, count: int) -> FloatArray:
    """As `cut`, from fractional indices."""
    whole = np.floor(first).astype(np.int64)
    taps = np.arange(1 - SINC_REACH, SINC_REACH + 1)
    weights = sinc_weights(taps - (first - whole)[:, None])
    wide = np.nan_to_num(cut(samples, rows, whole + taps[0], count + taps.size - 1), copy=False)
    return np.einsum("tsk,tk->ts", sliding_window_view(wide, taps.size, axis=1), weights)


def moving_sum(values: NDArray[Any], reach: int) -> NDArray[Any]:
    """Sum of the rows within `reach` of each row, in double precision."""
    total = np.cumsum(values, axis=0, dtype=np.result_type(values, np.float64))
    total, index = np.concatenate([np.zeros_like(total[:1]), total]), np.arange(len(values))
    return total[np.minimum(index + reach + 1, len(values))] - total[np.maximum(index - reach, 0)]


def moving_mean(values: FloatArray, reach: int) -> FloatArray:
    """Mean of the rows within `reach` of each row; the span shrinks at the ends."""
    return (moving_sum(values, reach).T / moving_sum(np.ones(len(values)), reach)).T
