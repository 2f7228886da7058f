"""What differs between a baseline and its matched monitor: sections, profiles and maps."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from qdesk.core import FloatArray, IntArray, Section
from qdesk.core.timelapse import TimeShifts, nrms, sliding_nrms, time_shifts
from qdesk.io.files import Progress
from qdesk.project.declaration import MS
from qdesk.project.items import Cut
from qdesk.project.view import LapseLayer, LapseMeasure
from qdesk.workflows.memo import Memo
from qdesk.workflows.numerals import signed
from qdesk.workflows.survey import Line
from qdesk.workflows.timelapse.pairs import CLEARANCE, Pair, PairRequest
from qdesk.workflows.timelapse.shot_pairs import DIRECT_WAVE, ShotPair, ShotPairRequest

Window = tuple[FloatArray, FloatArray]
_BESIDE = 0.2  # s above and below the reservoir over which the shift is averaged
_WHOLE_LINE = 2**22  # samples; a longer line is compared only on the traces in view
_MOST_MAPPED = 200  # lines either way; a larger cube is mapped on every nth
_MOST_ALONG = 2000


@dataclass(frozen=True, eq=False)
class Comparison:
    """Traces of a baseline and its matched monitor. Shifts are measured on first demand."""

    baseline: Section
    monitor: Section
    reservoir: Window | None
    largest: float
    reach: int = 3

    @cached_property
    def shifts(self) -> TimeShifts:
        return time_shifts(
            self.baseline,
            self.monitor,
            reservoir=self.reservoir,
            max_shift=self.largest,
            radius=self.reach,
        )

    def layer(self, name: LapseLayer) -> Section:
        """Amplitudes; or NRMS in percent, or the shift in seconds."""
        old, new = self.baseline, self.monitor
        if name == "nrms":
            return sliding_nrms(old, new)
        if name == "shift":
            return self.shifts.shifts
        if name in {"difference", "aligned"}:
            new = self.shifts.remove(new) if name == "aligned" else new
            return replace(new, samples=new.samples - old.samples)
        return old if name == "baseline" else new


def compare_traces(pair: Pair, traces: IntArray, largest: float) -> Comparison:
    return Comparison(*pair.read(traces), pair.reservoir(traces), largest)


@lru_cache(maxsize=2)
def compare_line(pair: Pair, line: Line, largest: float) -> Comparison:
    return compare_traces(pair, line.traces, largest)


def layer_on_line(
    pair: Pair, line: Line, columns: IntArray, name: LapseLayer, largest: float
) -> Section:
    """From the whole line if that is not too long, so that zooming changes no shift."""
    if name not in {"shift", "aligned"} or line.traces.size * pair.overlap.axis.count > _WHOLE_LINE:
        return compare_traces(pair, line.traces[columns], largest).layer(name)
    whole = compare_line(pair, line, largest).layer(name)
    return replace(whole, samples=whole.samples[columns])


@lru_cache(maxsize=2)
def compare_shot(pair: ShotPair, largest: float) -> Comparison:
    """Of the vertical component, level by level."""
    old, new = pair.baseline.component(0), pair.monitor.component(0)
    return Comparison(old, new, None, largest, 0)


@dataclass(frozen=True, eq=False)
class Changes:
    """Measures along a line, down a well, or `(inline, crossline)` over a cube."""

    pair: Pair | ShotPair
    values: dict[LapseMeasure, FloatArray]
    """The time shift gained across the reservoir, s, and NRMS in it and above it, %."""
    traces: IntArray
    """The baseline's trace, or level, of each value."""
    places: FloatArray
    """Along a line's axis, or depths; empty on a map."""
    line: Line | None = None
    stride: int = 1
    """The most traces between two values."""


@dataclass(frozen=True)
class ChangesRequest:
    pair: PairRequest | ShotPairRequest
    largest: float
    cut: Cut | None = None
    """Among gathers, the one to measure."""

    def run(self, progress: Progress) -> Changes:
        return _remembered(self, progress)


def match_facts(pair: Pair | ShotPair) -> dict[str, str]:
    """How the monitor differed in the design window."""
    match, (before, after) = pair.match, pair.repeatability
    return {
        "Shift": f"{signed(match.shift * MS, 1)} ms",
        "Gain": f"×{match.gain:.3g}",
        "Phase": f"{signed(math.degrees(match.phase))}°",
        "NRMS": f"{before:.0f}% before, {after:.0f}% after" if math.isfinite(after) else "None",
    }


def _changes(request: ChangesRequest, progress: Progress) -> Changes:
    pair = request.pair.run()
    if isinstance(pair, ShotPair):
        return _down_well(pair, request.largest)
    survey = pair.baseline
    if survey.grid is None:
        line = survey.line(survey.settle(request.cut))
        stride = math.ceil(line.traces.size / _MOST_ALONG)
        columns = np.arange(0, line.traces.size, stride)
        values = _measured(pair, line.traces[columns], request.largest)
        return Changes(pair, values, line.traces[columns], line.axis.number(columns), line, stride)
    down, across = (math.ceil(size / _MOST_MAPPED) for size in survey.grid.traces.shape)
    grid = survey.grid.traces[down // 2 :: down, across // 2 :: across]
    rows: list[dict[LapseMeasure, FloatArray]] = []
    for traces in grid:
        progress(len(rows) / len(grid))
        rows.append(_measured(pair, traces, request.largest))
    values = {name: np.array([row[name] for row in rows]) for name in rows[0]}
    return Changes(pair, values, grid, np.zeros(0), stride=max(down, across))


_remembered = Memo(_changes, 4)


def _measured(pair: Pair, traces: IntArray, largest: float) -> dict[LapseMeasure, FloatArray]:
    found = compare_traces(pair, traces, largest)
    old, new, (top, base) = found.baseline, found.monitor, pair.reservoir(traces)
    above = found.shifts.between(top - CLEARANCE - _BESIDE, top - CLEARANCE)
    below = found.shifts.between(base + CLEARANCE / 2, base + CLEARANCE / 2 + _BESIDE)
    return {
        "shift": below - np.nan_to_num(above),
        "reservoir": nrms(old, new, top, base),
        "overburden": nrms(old, new, *pair.design_window(traces)),
    }


def _down_well(pair: ShotPair, largest: float) -> Changes:
    found, depths = compare_shot(pair, largest), pair.baseline.depths
    window = pair.breaks + DIRECT_WAVE[0], pair.breaks + DIRECT_WAVE[1]
    direct, above = nrms(found.baseline, found.monitor, *window), depths < pair.depths[0]
    values: dict[LapseMeasure, FloatArray] = {
        "shift": found.shifts.between(*window),
        "reservoir": np.where(above, np.nan, direct),
        "overburden": np.where(above, direct, np.nan),
    }
    return Changes(pair, values, pair.levels, depths)
