"""Finding where a track has crossed a fault.

A throw of a whole period puts a like cycle in the tracker's way. What gives it away is the longer
package of beds around the track, which continues better at another level.
"""

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core.horizons._waveforms import Grid, banded, spans, unit

_POINTS = 8  # per period
_PACKAGE = 4 * _POINTS  # either side of the track
_LEAST_THROW, _LARGEST_THROW = _POINTS // 2, 4 * _POINTS
_THROWN = abs(np.arange(1 - _LARGEST_THROW, _LARGEST_THROW)) >= _LEAST_THROW
_STACKED = 8  # traces on each side of a possible fault
# Traces left out either side of a fault, and the misfit across it that counts. Migration smears
# a real fault over many traces, but over so many the beds also change of their own accord.
_ZONES = ((0, 0.02), (10, 0.6))
_BETTER = 1.7  # times less misfit at another level
_POOREST_MATCH = 0.8  # unrelated beds reach about 0.7 at one throw or another


def before_fault(
    samples: FloatArray, traces: IntArray, positions: FloatArray, period: float
) -> int:
    """How many of a track's picks, in order from its seed, lie before the first fault."""
    grid = package_grid(period)
    total = np.cumsum(grid.along(samples, traces, positions), axis=0)
    total = np.concatenate([np.zeros_like(total[:1]), total])
    count = traces.size
    for zone, least_misfit in _ZONES:
        cuts = np.arange(zone + 1, count - zone, 1 + zone // 2)
        alarms = cuts[is_faulted(*_stacks(total[: count + 1], cuts, zone), least_misfit)]
        if alarms.size:
            # The stacks feel a fault before they reach it. It lies where they differ most.
            near = np.arange(alarms[0], min(alarms[0] + _STACKED + 2 * zone, count))
            behind, ahead = _stacks(total[: count + 1], near, 0)
            count = int(near[np.argmax(_misfit(behind, ahead))])
    return count


def package_grid(period: float) -> Grid:
    """The beds around a pick, as far as the largest throw can carry its package."""
    return Grid(period / _POINTS, _PACKAGE + _LARGEST_THROW, period / 2.3)


def package_of(beds: FloatArray) -> FloatArray:
    """The middle of waveforms on the `package_grid`, of unit energy."""
    return unit(beds[..., _LARGEST_THROW:-_LARGEST_THROW])


def _stacks(total: FloatArray, cuts: IntArray, zone: int) -> tuple[FloatArray, FloatArray]:
    """The package behind each cut and the beds ahead of it, from a running total of waveforms."""
    behind = total[cuts - zone] - total[np.maximum(cuts - zone - _STACKED, 0)]
    ahead = total[np.minimum(cuts + zone + _STACKED, len(total) - 1)] - total[cuts + zone]
    return package_of(behind), ahead


def _misfit(behind: FloatArray, ahead: FloatArray) -> FloatArray:
    return 1 - np.vecdot(behind, package_of(ahead))


def is_faulted(behind: FloatArray, ahead: FloatArray, least_misfit: float) -> BoolArray:
    """Whether each package `behind` continues clearly better at another level of the beds."""
    faulted = _misfit(behind, ahead) > least_misfit
    suspects = np.flatnonzero(faulted)
    if suspects.size:
        scores = _correlations(behind[suspects], ahead[suspects])
        # Most have no rival level, even with what a peak between two points may add.
        rivalled = scores[:, 1:-1][:, _THROWN].max(axis=1) > 0.85 * _POOREST_MATCH
        peaks = _peaks(scores[rivalled])
        level, other = peaks[:, ~_THROWN].max(axis=1), peaks[:, _THROWN].max(axis=1)
        worse = 1 - level > np.maximum(_BETTER * (1 - other), least_misfit)
        faulted[suspects] = False
        faulted[suspects[rivalled]] = worse & (other > _POOREST_MATCH)
    return faulted


def is_outmatched(behind: FloatArray, ahead: FloatArray) -> BoolArray:
    """Whether each package `behind` continues better at another level, if only a little."""
    peaks = _peaks(_correlations(behind, ahead))
    return peaks[:, _THROWN].max(axis=1) > peaks[:, ~_THROWN].max(axis=1)


def _correlations(behind: FloatArray, ahead: FloatArray) -> FloatArray:
    """Of each package with the beds ahead, at each throw."""
    count = behind.shape[1]
    energies = (ahead * ahead) @ banded(np.ones(count, ahead.dtype), 2 * _LARGEST_THROW + 1)
    return np.einsum("tsk,tk->ts", spans(ahead, count), behind) / np.sqrt(energies + 1e-30)


def _peaks(scores: FloatArray) -> FloatArray:
    """The top of the parabola through each peak and its neighbours; zero elsewhere."""
    before, here, after = scores[:, :-2], scores[:, 1:-1], scores[:, 2:]
    tops = here + (after - before) ** 2 / (8 * np.maximum(2 * here - before - after, 1e-12))
    return np.where((here >= before) & (here > after), tops, 0)
