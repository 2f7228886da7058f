"""Dip between neighbouring traces, and smoothing that follows it."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from qdesk.core._arrays import ComplexArray, FloatArray
from qdesk.core.attributes._sliding import Transform, divide, power_of

_STEEPEST = 0.04  # of the window's length, per trace
_TRIALS_PER_SAMPLE = 4
_UNRELATED, _ALIKE = 0.5, 0.7  # correlations between which a neighbour starts to count
_WIDEST_STRIDE = 3  # traces; values closer than this already share their data


def sum_of_three(values: FloatArray) -> FloatArray:
    """Each row plus the rows on either side."""
    total = values.copy()
    total[1:] += values[:-1]
    total[:-1] += values[1:]
    return total


@dataclass(frozen=True, eq=False)
class DipScan:
    """Trial dips, in samples per trace, and the phase ramp of each."""

    dips: FloatArray
    ramps: ComplexArray

    @classmethod
    def of(cls, transform: Transform) -> Self:
        count = math.ceil(_STEEPEST * transform.taper.size * _TRIALS_PER_SAMPLE)
        # From flat outwards, so that a blank window, where all trials tie, reads flat.
        trials = np.array(sorted(range(-count, count + 1), key=abs))
        dips = (trials / _TRIALS_PER_SAMPLE).astype(np.float32)
        ramps = np.exp(2j * np.pi * dips[:, None] * transform.frequencies)
        return cls(dips, ramps.astype(np.complex64))

    def smoothed_power(self, spectra: ComplexArray) -> tuple[FloatArray, FloatArray]:
        """Power after edge-preserving smoothing, and the dip from each trace to the next.

        `spectra` is `(trace, node, frequency)`, of windows with unit or no energy. The dip has the
        greatest semblance over three pairs of traces. Each window is then stacked along it with
        the neighbour that it resembles more, so that nothing is mixed across a fault.
        """
        traces, nodes, bins = spectra.shape
        power = power_of(spectra)
        cross = spectra[1:].conj()
        cross *= spectra[:-1]
        flat = cross.reshape(-1, bins).view(np.float32)
        likeness = (flat @ self.ramps.view(np.float32).T).reshape(traces - 1, nodes, self.dips.size)
        best = sum_of_three(likeness).argmax(axis=-1)
        alike = np.take_along_axis(likeness, best[..., None], axis=-1)[..., 0]

        cross *= self.ramps.conj().take(best, axis=0)
        stacked = power[1:] + power[:-1]
        stacked *= 0.5
        stacked += cross.real
        trust = np.pad(((alike - _UNRELATED) / (_ALIKE - _UNRELATED)).clip(0, 1), ((1, 1), (0, 0)))
        # The weights turn gradually, since a hard choice would stripe the result.
        favour = np.pad(
            (0.5 * (1 + alike)).clip(0.01, 1) ** 16, ((1, 1), (0, 0)), constant_values=1e-30
        )
        share = favour[:-1] / (favour[:-1] + favour[1:])
        before, after = trust[:-1] * share, trust[1:] * (1 - share)
        power *= (1 - before - after)[..., None]
        power[1:] += 0.5 * before[1:, :, None] * stacked
        power[:-1] += 0.5 * after[:-1, :, None] * stacked
        return power, np.where(alike > _UNRELATED, self.dips[best], 0)


def smooth_along_dip(values: FloatArray, dips: FloatArray, reach: int, limit: float) -> FloatArray:
    """A Gaussian mean along the beds, over `reach` traces on either side.

    A missing value is filled only where most of its neighbours are present. `dips` is from each
    trace to the next, in nodes; a bed is followed until it has climbed or sunk by `limit` nodes.
    """
    traces, nodes = values.shape
    edge = math.ceil(limit) + 1
    present = np.isfinite(values)
    # Value and weight travel as one complex number, which halves the look-ups.
    own = np.where(present, values + np.complex64(1j), 0)
    table = np.pad(own, ((0, 0), (edge, edge))).ravel()
    rises = np.diff(table, append=np.complex64(0))
    index = np.arange(traces)[:, None] * (nodes + 2 * edge) + edge + np.arange(nodes)
    depth = np.cumsum(np.pad(dips, ((1, 0), (0, 0))), axis=0, dtype=np.float64)

    total, possible = own.copy(), np.ones((traces, 1), np.float32)
    stride = int(np.clip(math.ceil(reach / 8), 1, _WIDEST_STRIDE))
    for offset in range(stride, min(reach, traces - 1) + 1, stride):
        weight = math.exp(-2 * (offset / reach) ** 2)
        left, right = slice(-offset), slice(offset, None)
        sunk = (depth[right] - depth[left]).astype(np.float32)
        weights = np.float32(weight) * (abs(sunk) <= limit)
        sunk = sunk.clip(-limit, limit)
        for here, there, shift in ((left, right, sunk), (right, left, -sunk)):
            whole = np.floor(shift)
            at = index[there] + whole.astype(np.intp)
            total[here] += weights * (table.take(at) + (shift - whole) * rises.take(at))
            possible[here] += weight
    return np.where(present | (2 * total.imag > possible), divide(total.real, total.imag), np.nan)
