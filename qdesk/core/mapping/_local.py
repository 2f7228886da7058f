"""The spectral ratio at every node of a map, and its error.

Thin beds ripple a log spectrum by trigamma(looks) / 4, whatever the shape of the patch over which
they are alike. So the ripple left about each node's line counts the looks under the kernel in two
dimensions. One node has too few frequencies to measure it well, so it is pooled over a wider area.

Arrays are `(band, row, column)` float32.
"""

from dataclasses import dataclass, replace

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core.mapping._bands import SubBands
from qdesk.core.mapping._kernel import Kernel

_TINY = 1e-12
_LEAST_VARIANCE = 1e-7
_NOISIEST = 0.2  # variance of a log amplitude, beyond which it shows the noise and not the signal
_DYNAMIC_RANGE = 3e-4
_FAINTEST_COHERENCE = 0.15
_SIGNIFICANCE = 4.0
_TREND_BANDS = 1.5
_LARGEST_ERROR = 0.3  # of 1/Q; the range would take in every rock


@dataclass(frozen=True, eq=False)
class Nodes:
    """1/Q at the nodes of a kernel."""

    inverse_q: FloatArray
    variance: FloatArray
    valid: BoolArray
    """Where there is signal to fit."""
    weight: FloatArray
    """The kernel's sum over the traces."""
    ripple: FloatArray
    """The residual in each band, scaled to be as large as the error that it stands for."""
    freedom: float
    """Degrees of freedom in one node's ripple."""


def fit_nodes(bands: SubBands, pairs: FloatArray, separation: FloatArray, kernel: Kernel) -> Nodes:
    """`pairs` and `separation` are the cells' sums."""
    weight = kernel.sum(pairs)
    squares = replace(kernel, power=2).sum(pairs)
    traces = np.maximum(weight**2 / (squares + _TINY), 1)
    ratio, noise, valid = _log_ratio(bands, kernel, weight, traces)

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
        excess, expected = kernel.pool().sum(
            np.array([excess, free.sum(axis=0) * scarcity]) * (valid * colour / scarcity),
            kernel.nodes,
        )
        colour = scarcity * np.maximum(excess / (expected + _TINY), 0) + _LEAST_VARIANCE
    response = gradient * np.sqrt(colour + np.minimum(noise, 10 * _NOISIEST))
    error = np.sqrt(np.maximum(_dot(np.tensordot(correlation, response, 1), response), 0))
    per_slope = valid * weight / (np.pi * kernel.sum(separation) + _TINY)
    error *= per_slope
    valid &= error < _LARGEST_ERROR
    bands_used = usable.sum(axis=0)[valid].sum() / max(valid.sum(), 1)
    freedom = max(float(bands_used * len(usable) / np.sum(correlation**2)) - 2, 1)
    ripple = residual * np.sqrt(usable / (colour + noise)) * (error * valid)
    return Nodes(-slope * per_slope * valid, error**2 * valid, valid, weight, ripple, freedom)


def _log_ratio(
    bands: SubBands, kernel: Kernel, weight: FloatArray, traces: FloatArray
) -> tuple[FloatArray, FloatArray, BoolArray]:
    """ln(base / top) at the nodes, the variance that noise gives it, and where it has signal."""
    count = bands.frequencies.size
    distance = (np.arange(count)[:, None] - np.arange(count)) / _TREND_BANDS
    smooth = np.exp(-0.5 * distance**2).astype(np.float32) * (abs(distance) < 3)
    smooth /= smooth.sum(axis=1, keepdims=True)
    samples = _along_bands(bands.samples) * traces
    valid = weight > 0
    logs, variance = [], np.zeros_like(samples)
    for k in (0, 1):
        signal, noise = (kernel.sum(x[k]) / (weight + _TINY) for x in (bands.signal, bands.noise))
        np.maximum(noise, 0, out=noise)
        log = np.log(np.maximum(signal, np.maximum(noise / np.sqrt(2 * samples), _TINY)))
        # Weights follow the trend: following the ripple would favour its crests. Down the steep
        # flank of a lossy patch, smoothing power overstates it, and smoothing its log does not.
        trend = np.minimum(np.tensordot(smooth, signal, 1), np.exp(np.tensordot(smooth, log, 1)))
        np.maximum(trend, _TINY, out=trend)
        share = np.minimum(noise / trend, 1e4)
        own = share * (2 + share / 2) / (4 * samples)
        # The logarithm of a noisy power is too low by as much as its variance.
        logs.append(log / 2 + np.minimum(own, _NOISIEST / 2))
        # Far below its peak a spectrum holds only what the taper leaks, which is no signal either.
        level = trend * _along_bands(np.exp(bands.log_units[k]))
        variance += own + (level < _DYNAMIC_RANGE * level.max(axis=0))
        best = 1 / (1 + np.tensordot(smooth, share, 1).min(axis=0))
        valid &= best > (_SIGNIFICANCE / np.sqrt(samples.sum(axis=0))).clip(
            _FAINTEST_COHERENCE, 0.6
        )
    valid &= np.count_nonzero(variance < _NOISIEST, axis=0) >= 3
    return (
        logs[1] - logs[0] + _along_bands(bands.log_units[1] - bands.log_units[0]) / 2,
        variance,
        valid,
    )


def _along_bands(values: FloatArray) -> FloatArray:
    return values.astype(np.float32)[:, None, None]


def _dot(first: FloatArray, second: FloatArray) -> FloatArray:
    return np.einsum("b...,b...->...", first, second)
