"""Waveforms resampled on a grid that is measured in periods, whatever the sample interval."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray, IntArray, cut, finite

_LOBES = 4
_PHASES = 8  # positions per sample at which a waveform can be centred


@dataclass(frozen=True)
class Grid:
    """Evenly spaced points around a pick. Lengths are in samples.

    Interpolating through a low-pass filter keeps out the noise that lies above the signal.
    """

    spacing: float
    half: int
    """Points either side of the middle one."""
    shortest_period: float

    @property
    def reach(self) -> int:
        """Samples either side that the points draw on."""
        return math.ceil(self.half * self.spacing + _LOBES / self._cutoff)

    @property
    def _cutoff(self) -> float:
        return min(2 / self.shortest_period, 1.0)

    def weights(self, centre: float = 0.0) -> FloatArray:
        """`(point, sample)` weights, for a grid centred that far past the middle sample."""
        # Single precision makes the sines several times quicker.
        points = centre + self.spacing * np.arange(-self.half, self.half + 1, dtype=np.float32)
        samples = np.arange(-self.reach, self.reach + 1, dtype=np.float32)
        angles = np.float32(np.pi * self._cutoff) * (samples - points[:, None])
        angles[angles == 0] = 1e-6
        weights = np.sin(angles) * np.sin(angles / _LOBES) / angles**2
        weights *= abs(angles) < np.pi * _LOBES
        return weights / weights.sum(axis=1, keepdims=True)

    def matrix(self, phase: int = 0) -> FloatArray:
        """The `weights` as `(sample, point)`, centred on one of the phases of a sample."""
        return _matrix(self, phase)

    def along(self, samples: FloatArray, traces: IntArray, positions: FloatArray) -> FloatArray:
        """A waveform of unit energy from each trace, around its `centred` position."""
        return self.around(
            lambda first, count: scaled(cut(samples, traces, first, count)), positions
        )

    def around(
        self, read: Callable[[IntArray, int], FloatArray], positions: FloatArray
    ) -> FloatArray:
        """As `along`, from a reader of `scaled` samples that takes first indices and a count."""
        whole, phases = np.divmod(np.rint(positions * _PHASES).astype(np.int64), _PHASES)
        pieces = read(whole - self.reach, 2 * self.reach + 1)
        waveforms = np.empty((positions.size, 2 * self.half + 1), np.float32)
        for phase in np.flatnonzero(np.bincount(phases)).tolist():
            rows = (phases == phase).nonzero()[0]
            waveforms[rows] = pieces[rows] @ self.matrix(phase)
        return unit(waveforms)


@lru_cache(maxsize=48)
def _matrix(grid: Grid, phase: int) -> FloatArray:
    return grid.weights(phase / _PHASES).T


def scaled(pieces: FloatArray) -> FloatArray:
    """Each row over its largest value, so that float32 holds its squares. NaN becomes zero."""
    largest = abs(pieces).max(axis=1)
    if not np.isfinite(largest).all():
        return scaled(finite(pieces))
    return pieces / np.where(largest > 0, largest, 1)[:, None]


def centred(positions: ArrayLike) -> FloatArray:
    """The nearest positions at which `Grid.along` can centre a waveform."""
    return np.rint(np.multiply(positions, _PHASES)) / _PHASES


def unit(waveforms: FloatArray) -> FloatArray:
    """Waveforms scaled to unit energy along the last axis; blank ones stay blank."""
    energy = np.vecdot(waveforms, waveforms) + np.finfo(waveforms.dtype).tiny
    return waveforms / np.sqrt(energy)[..., None]


def spans(rows: FloatArray, count: int, stride: int = 1) -> FloatArray:
    """A `(row, start, count)` view of every run of `count` values, `stride` apart, in each row."""
    shape = (len(rows), rows.shape[1] - (count - 1) * stride, count)
    strides = (*rows.strides, stride * rows.strides[1])
    if rows.flags.c_contiguous:  # ten times quicker to set up
        return np.ndarray(shape, rows.dtype, rows, 0, strides)
    return np.lib.stride_tricks.as_strided(rows, shape, strides, writeable=False)


def banded(kernel: FloatArray, count: int) -> FloatArray:
    """The matrix that correlates rows with `kernel` at `count` successive starts."""
    padded = np.zeros((1, kernel.size + 2 * count - 2), kernel.dtype)
    padded[0, count - 1 : count - 1 + kernel.size] = kernel
    return spans(padded, count)[0, :, ::-1].copy()


def rows_from(rows: FloatArray, first: IntArray, count: int) -> FloatArray:
    """`count` values of each row, from its own index."""
    return spans(rows, count)[np.arange(len(rows)), first]
