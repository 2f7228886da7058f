"""Array types, and the sliding and sampling operations that several subjects share."""

from typing import Any, TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

FloatArray: TypeAlias = NDArray[np.floating[Any]]
ComplexArray: TypeAlias = NDArray[np.complexfloating[Any, Any]]
IntArray: TypeAlias = NDArray[np.integer[Any]]
BoolArray: TypeAlias = NDArray[np.bool_]

SINC_REACH = 4
"""Samples on either side that band-limited interpolation draws on."""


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


def moving_mean(values: FloatArray, reach: int) -> FloatArray:
    """Mean of the rows within `reach` of each row; the span shrinks at the ends."""
    total = np.cumsum(values, axis=0, dtype=np.float64)
    total = np.concatenate([np.zeros_like(total[:1]), total])
    index = np.arange(len(values))
    low, high = np.maximum(index - reach, 0), np.minimum(index + reach + 1, len(values))
    return ((total[high] - total[low]).T / (high - low)).T
