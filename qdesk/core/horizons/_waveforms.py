"""Waveforms resampled on a grid that is measured in periods, whatever the sample interval."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray, IntArray, cut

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
        points = centre + self.spacing * np.arange(-self.half, self.half + 1)
        lobes = self._cutoff * (np.arange(-self.reach, self.reach + 1) - points[:, None])
        near = abs(lobes) < _LOBES
        weights = np.zeros_like(lobes)
        weights[near] = np.sinc(lobes[near]) * np.sinc(lobes[near] / _LOBES)
        return weights / weights.sum(axis=1, keepdims=True)

    def along(self, samples: FloatArray, traces: IntArray, positions: FloatArray) -> FloatArray:
        """A waveform of unit energy from each trace, around its `centred` position."""
        whole, phases = np.divmod(np.rint(positions * _PHASES).astype(np.int64), _PHASES)
        pieces = cut(samples, traces, whole - self.reach, 2 * self.reach + 1)
        pieces[~np.isfinite(pieces)] = 0
        waveforms = np.empty((traces.size, 2 * self.half + 1))
        for phase in np.unique(phases):
            waveforms[phases == phase] = pieces[phases == phase] @ self.weights(phase / _PHASES).T
        return unit(waveforms)


def centred(positions: ArrayLike) -> FloatArray:
    """The nearest positions at which `Grid.along` can centre a waveform."""
    return np.rint(np.multiply(positions, _PHASES)) / _PHASES


def unit(waveforms: FloatArray) -> FloatArray:
    """Waveforms scaled to unit energy along the last axis; blank ones stay blank."""
    return waveforms / np.sqrt(np.vecdot(waveforms, waveforms) + 1e-300)[..., None]
