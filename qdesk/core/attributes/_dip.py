"""Dip between neighbouring traces, and smoothing that follows it."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from qdesk.core._arrays import BoolArray, ComplexArray, FloatArray
from qdesk.core.attributes._sliding import Transform, divide

_STEEPEST, _MOST_SAMPLES = 0.04, 16  # per trace: a share of the window's length, and samples
_TRIALS_PER_SAMPLE = 4
_UNRELATED, _ALIKE = 0.5, 0.7  # correlations between which a neighbour starts to count
_PREFERENCE = 10.0
_FEWEST_TAPS, _WIDEST_STRIDE = 8, 3  # values within three traces already share their data


def sum_of_three(values: FloatArray) -> FloatArray:
    """Each row plus the rows on either side."""
    total = values.copy()
    total[1:] += values[:-1]
    total[:-1] += values[1:]
    return total


@dataclass(frozen=True, eq=False)
class DipScan:
    """Trial dips, in samples per trace, and the matrices that act on spectra.

    The matrices take a spectrum as its real and imaginary parts in turn.
    """

    dips: FloatArray
    ramps: FloatArray
    """`(dip, part)`: gives the cross-correlation at each dip."""
    cosines: FloatArray
    """`(part, lag)`: gives the autocorrelation."""

    @classmethod
    def of(cls, transform: Transform, lags: int) -> Self:
        count = math.ceil(min(_STEEPEST * transform.taper.size, _MOST_SAMPLES) * _TRIALS_PER_SAMPLE)
        dips = np.arange(-count, count + 1, dtype=np.float32) / _TRIALS_PER_SAMPLE
        angles = 2 * np.pi * transform.frequencies.astype(np.float64)
        ramps = np.exp(1j * np.outer(dips, angles)).astype(np.complex64)
        cosines = np.cos(np.outer(angles, np.arange(lags))).astype(np.float32)
        cosines[[0, -1]] /= 2
        return cls(dips, ramps.view(np.float32), cosines.repeat(2, axis=0))

    def autocorrelate(
        self, spectra: ComplexArray, live: BoolArray
    ) -> tuple[FloatArray, FloatArray]:
        """Autocorrelations after edge-preserving smoothing, and the dip to each next trace.

        `spectra` is `(trace, node, frequency)`. The dip has the greatest semblance over three pairs
        of traces, and neighbours are stacked along it.
        """
        own = _product(np.square(spectra.view(np.float32)), self.cosines)
        # Equal energy, so that one loud trace cannot outvote its neighbours.
        gain = 1 / np.sqrt(np.where(live & (own[..., 0] > 1e-30), own[..., 0], np.inf))[..., None]
        own *= gain**2
        cross = spectra[1:].conj()
        cross *= spectra[:-1]
        parts, pair_gain = cross.view(np.float32), gain[1:] * gain[:-1]
        likeness = _product(parts, self.ramps.T)
        likeness *= pair_gain
        best = sum_of_three(likeness).argmax(axis=-1)

        parts *= self.ramps.take(best, axis=0)
        shared = _product(parts, self.cosines)
        shared *= pair_gain
        alike = shared[..., 0]
        stacked = (own[1:] + own[:-1]) / 4 + shared / 2
        before, after = _shares(alike)
        own *= 1 - before - after
        own[1:] += before[1:] * stacked
        own[:-1] += after[:-1] * stacked
        return own, np.where(alike > _UNRELATED, self.dips[best], 0)


def _product(values: FloatArray, matrix: FloatArray) -> FloatArray:
    """As `values @ matrix`, in one call to BLAS instead of one for each trace."""
    return (values.reshape(-1, len(matrix)) @ matrix).reshape(*values.shape[:-1], matrix.shape[1])


def _shares(alike: FloatArray) -> tuple[FloatArray, FloatArray]:
    """How much each window takes of its stacks with the trace before and the trace after.

    It favours the neighbour that it resembles more, so that nothing is mixed across a fault. The
    weights turn gradually, since a hard choice would stripe the result.
    """
    alike = np.pad(alike, ((1, 1), (0, 0)))[..., None]
    trust = ((alike - _UNRELATED) / (_ALIKE - _UNRELATED)).clip(0, 1)
    favour = np.exp(_PREFERENCE * alike)
    share = favour[:-1] / (favour[:-1] + favour[1:])
    return trust[:-1] * share, trust[1:] * (1 - share)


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
    taps = max(min(reach, _FEWEST_TAPS), math.ceil(reach / _WIDEST_STRIDE))
    for tap in range(1, taps + 1):
        if (offset := round(tap * reach / taps)) >= traces:
            break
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
