"""The spectral ratio at every node of a map, and its error.

Thin beds ripple a log spectrum by trigamma(looks) / 4, whatever the shape of the patch over which
they are alike. So the ripple left about each node's line counts the looks under the kernel in two
dimensions. One node has too few frequencies to measure it well, so it is pooled over a wider area.

Arrays are `(band, row, column)` float32.
"""

from dataclasses import replace

import numpy as np
from scipy import special

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core.mapping._bands import SubBands
from qdesk.core.mapping._kernel import Kernel

_TINY = 1e-12
_LEAST_VARIANCE = 1e-7
_POOLING, _LEAST_POOLING = 3.0, 8.0  # times the kernel's width; and in cells
_NOISIEST = 0.1  # variance of a log amplitude, beyond which it is no longer unbiased
_FAINTEST_COHERENCE = 0.15
_SIGNIFICANCE = 4.0
_TREND_BANDS = 1.5


def local_losses(
    bands: SubBands, pairs: FloatArray, kernel: Kernel
) -> tuple[FloatArray, FloatArray, BoolArray]:
    """At each node: t*, s; half the width of its 90% range; and whether there is signal."""
    weight = kernel.sum(pairs)
    squares = replace(kernel, width=kernel.width / 2**0.5).sum(pairs)
    traces = np.maximum(weight**2 / (squares + _TINY), 1)
    ratio, noise, valid = _log_ratio(bands, kernel, weight, traces)
    if not valid.any():
        return np.zeros_like(weight), np.zeros_like(weight), valid

    wide = replace(kernel, width=max(_POOLING * kernel.width, _LEAST_POOLING))
    frequencies = _along_bands(bands.frequencies - bands.frequencies.mean())
    correlation = bands.correlation.astype(np.float32)
    usable = (noise < _NOISIEST) + np.float32(1e-6)
    # Where the kernel holds fewer traces, as at an edge, it holds fewer looks.
    scarcity = traces**-0.5
    colour = 0.1 * scarcity
    for _ in range(2):
        weights = usable / (colour + noise)
        total = weights.sum(axis=0)
        level = weights / total
        offset = frequencies - _dot(level, frequencies)
        spread = _dot(level * offset, offset) + _TINY
        gradient = level * offset / spread
        slope = _dot(gradient, ratio)
        residual = ratio - _dot(level, ratio) - slope * offset
        # The share of each band's variance that the line leaves in the residual.
        free = weights * np.maximum(
            1 - (level + gradient * offset) * correlation.sum(axis=0).mean(), 0
        )
        excess = _dot(weights * residual, residual) - _dot(free, noise)
        excess, expected = wide.sum(
            np.array([excess, free.sum(axis=0) * scarcity]) * (valid * colour / scarcity),
            kernel.nodes,
        )
        colour = scarcity * np.maximum(excess / (expected + _TINY), 0) + _LEAST_VARIANCE
    response = gradient * np.sqrt(colour + np.minimum(noise, 10 * _NOISIEST))
    error = np.sqrt(np.maximum(_dot(np.tensordot(correlation, response, 1), response), 0))
    freedom = _freedom(bands, residual * np.sqrt(weights), usable, valid, kernel, wide)
    return -slope / np.pi, float(special.stdtrit(freedom, 0.95)) * error / np.pi, valid


def _log_ratio(
    bands: SubBands, kernel: Kernel, weight: FloatArray, traces: FloatArray
) -> tuple[FloatArray, FloatArray, BoolArray]:
    """ln(base / top) at the nodes, the variance that noise gives it, and where it has signal."""
    count = bands.frequencies.size
    distance = (np.arange(count)[:, None] - np.arange(count)) / _TREND_BANDS
    smooth = np.exp(-0.5 * distance**2).astype(np.float32) * (abs(distance) < 3)
    smooth /= smooth.sum(axis=1, keepdims=True)
    samples = _along_bands(bands.samples) * traces
    valid = weight > 0.05
    logs, variance = [], np.zeros_like(samples)
    for k in (0, 1):
        signal, noise = (kernel.sum(x[k]) / (weight + _TINY) for x in (bands.signal, bands.noise))
        np.maximum(noise, 0, out=noise)
        # Weights follow the trend: following the ripple would favour its crests.
        trend = np.maximum(np.tensordot(smooth, signal, 1), _TINY)
        share = np.minimum(noise / trend, 1e4)
        own = share * (2 + share / 2) / (4 * samples)
        floor = np.maximum(noise / np.sqrt(2 * samples), _TINY)
        # The logarithm of a noisy power is too low by as much as its variance.
        logs.append(np.log(np.maximum(signal, floor)) / 2 + np.minimum(own, _NOISIEST))
        variance += own
        best = 1 / (1 + np.tensordot(smooth, share, 1).min(axis=0))
        valid &= best > np.maximum(_SIGNIFICANCE / np.sqrt(samples.sum(axis=0)), 0.0).clip(
            _FAINTEST_COHERENCE, 0.6
        )
    valid &= np.count_nonzero(variance < _NOISIEST, axis=0) >= 3
    return logs[1] - logs[0] + _along_bands(bands.log_ratio), variance, valid


def _freedom(
    bands: SubBands,
    residual: FloatArray,
    usable: FloatArray,
    valid: BoolArray,
    kernel: Kernel,
    wide: Kernel,
) -> float:
    """Degrees of freedom of the pooled ripple: few, if the same beds lie under all the pool."""
    area = wide.sum(valid.astype(np.float32), kernel.nodes)
    common = wide.sum(residual * valid, kernel.nodes)
    own, shared = _dot(residual, residual)[valid], (_dot(common, common) / (area**2 + _TINY))[valid]
    patches = max(float(own.sum() / (shared.sum() + _TINY)), 1)
    each = usable.sum(axis=0)[valid].mean() * len(usable) / np.sum(bands.correlation**2) - 2
    return max(float(each), 1) * patches


def _along_bands(values: FloatArray) -> FloatArray:
    return values.astype(np.float32)[:, None, None]


def _dot(first: FloatArray, second: FloatArray) -> FloatArray:
    return np.einsum("b...,b...->...", first, second)
