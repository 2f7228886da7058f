"""What is shown beside a tie: the traces on the well's time, and the scan around it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from qdesk.core import FloatArray, Section
from qdesk.core.internal import advanced
from qdesk.core.tie import (
    TieScan,
    chance_predictability,
    scan_predictability,
    statistical_bandwidth,
)
from qdesk.workflows.tie.traces import Surroundings
from qdesk.workflows.tie.tying import TieResult

SIDE_TRACES = 2
_BANDWIDTH_WINDOW = 4  # wavelets
_BANDWIDTH_TIMES = 100


@dataclass(frozen=True, eq=False)
class TieTraces:
    """The seismic is moved by the tie's shift, onto the well's time."""

    times: FloatArray
    seismic: FloatArray
    """`(trace, sample)`: the tied trace amid its neighbours, which are dead beyond the line."""
    synthetic: FloatArray
    bandwidth_times: FloatArray
    bandwidth: FloatArray
    """In a sliding window, Hz."""

    @property
    def tied(self) -> FloatArray:
        return np.asarray(self.seismic[SIDE_TRACES])

    @property
    def residual(self) -> FloatArray:
        return self.tied - self.synthetic


@lru_cache(maxsize=4)
def tie_traces(result: TieResult) -> TieTraces:
    section, around = result.section, result.course.around(result.trace, SIDE_TRACES)
    ((row, column),) = np.argwhere(around.traces == result.trace)
    beside = around.section.samples.reshape(*around.traces.shape, -1)[row]
    before = SIDE_TRACES - column
    padded = np.pad(beside, ((before, 2 * SIDE_TRACES + 1 - len(beside) - before), (0, 0)))
    seismic = advanced(padded, result.fit.shift / section.interval)
    times, bandwidth = _bandwidth(section, result.length)
    return TieTraces(section.times, seismic, result.synthetic, times - result.fit.shift, bandwidth)


@lru_cache(maxsize=4)
def _bandwidth(section: Section, length: float) -> tuple[FloatArray, FloatArray]:
    times = np.linspace(section.start, section.end, _BANDWIDTH_TIMES)
    window = _BANDWIDTH_WINDOW * length
    return times, statistical_bandwidth(section, times, window=window, length=length)[0]


@dataclass(frozen=True, eq=False)
class TieMap:
    result: TieResult
    around: Surroundings
    scan: TieScan
    chance: float | None
    """The level for the best of all these traces."""

    @property
    def best(self) -> float:
        return float(np.nan_to_num(self.scan.predictability).max())

    def predictability_of(self, trace: int) -> float:
        return float(self.scan.by_trace[np.argmax(self.around.traces.ravel() == trace)])


@dataclass(frozen=True)
class MapRequest:
    result: TieResult
    with_chance: bool = True
    """It takes many scans, so it can wait for the end of a drag."""

    def run(self) -> TieMap:
        result, around = self.result, self.result.surroundings
        inputs = result.logs.reflectivity, around.section, result.window
        scan = scan_predictability(*inputs, length=result.length, max_shift=result.max_shift)
        if result.searched == around.section.trace_count:
            return TieMap(result, around, scan, result.chance)
        if not self.with_chance:
            return TieMap(result, around, scan, None)
        chance = chance_predictability(
            *inputs, length=result.length, max_shift=result.max_shift, searches=result.searches
        )
        # Both are estimates, and the best of many traces is never worse than one of them.
        return TieMap(result, around, scan, max(chance, result.chance))
