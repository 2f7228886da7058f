"""A baseline and one monitor on their common traces and sampling: where all time-lapse work starts.

Traces go by their index in the baseline's file, as its horizons and lines do.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal, Self

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray, Section
from qdesk.core.internal import median
from qdesk.core.timelapse import Match, design_match, nrms
from qdesk.core.timelapse.internal import resampled
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import Seismic, Timelapse, Vintage
from qdesk.workflows.levels import Surface
from qdesk.workflows.survey import Source, Survey, open_survey
from qdesk.workflows.timelapse.partners import Partners, find_partners

Matching = Literal["full", "unfiltered", "none"]
CLEARANCE = 0.04
"""Between the reservoir and a window that must not hear it, s."""
_LONGEST_DESIGN = 0.6
_RUNS, _RUN = 32, 8  # the match is designed on runs of neighbours spread over the survey
_POOR_REPEAT = 90.0  # % NRMS
_HARMFUL = 1.5  # times the NRMS before matching


@dataclass(frozen=True)
class TimeAxis:
    start: float
    interval: float
    count: int

    @classmethod
    def shared(cls, old: Self, new: Self, names: str) -> Self:
        """The times that both cover, at the coarser interval, on the baseline's samples."""
        skipped = max(math.ceil((new.start - old.start) / old.interval - 1e-3), 0)
        start, interval = old.start + skipped * old.interval, max(old.interval, new.interval)
        count = math.floor((min(old.end, new.end) - start) / interval + 1e-3) + 1
        if count < 16:
            raise InputError(
                f"{names} have {'too few' if count > 0 else 'no'} times in common: {old.span} and "
                f"{new.span}. Check their delays."
            )
        return cls(start, interval, count)

    @property
    def end(self) -> float:
        return self.start + (self.count - 1) * self.interval

    @property
    def span(self) -> str:
        return f"{self.start * MS:g} to {self.end * MS:g} ms"

    def take(self, section: Section) -> Section:
        return resampled(section, self.start, self.interval, self.count)

    def changes(self, old: Self, new: Self) -> Iterator[str]:
        """What bringing two surveys to this axis did to them."""
        if not math.isclose(old.interval, new.interval, rel_tol=1e-6):
            yield (
                f"The baseline is sampled at {old.interval * MS:g} ms and the monitor at "
                f"{new.interval * MS:g} ms. Both are compared at {self.interval * MS:g} ms."
            )
        if max(abs(old.start - new.start), abs(old.end - new.end) - self.interval) > 1e-6:
            yield (
                f"The baseline runs from {old.span} and the monitor from {new.span}. "
                f"They are compared from {self.span}."
            )


@dataclass(frozen=True, eq=False)
class Overlap:
    """What two surveys have in common."""

    baseline: Survey
    monitor: Survey
    partners: Partners
    axis: TimeAxis
    warnings: tuple[str, ...]

    @cached_property
    def traces(self) -> IntArray:
        """Those of the baseline that the monitor has too."""
        return np.flatnonzero(self.partners.traces >= 0)

    def read(self, traces: IntArray) -> tuple[Section, Section]:
        """The baseline and the monitor. Both are zero in a hole (-1) or where either is missing."""
        others = np.where(traces >= 0, self.partners.traces[traces], -1)
        old = self.baseline.read(np.where(others >= 0, traces, -1))
        return self.axis.take(old), self.axis.take(self.monitor.read(others))


@lru_cache(maxsize=8)
def find_overlap(baseline: Source, monitor: Source) -> Overlap:
    old, new = open_survey(baseline), open_survey(monitor)
    for survey in (old, new):
        survey.require_time("a time-lapse comparison")
    axes = [TimeAxis(x.file.start, x.file.interval, x.file.sample_count) for x in (old, new)]
    axis = TimeAxis.shared(axes[0], axes[1], f"{baseline.path.name} and {monitor.path.name}")
    partners = find_partners(old, new)
    paired = partners.traces[partners.traces >= 0]
    counts = old.file.trace_count, new.file.trace_count
    warnings = list(axis.changes(*axes))
    if paired.size < max(counts):
        warnings.append(
            f"The surveys share {paired.size:,} traces, paired by {partners.by}, of the baseline's "
            f"{counts[0]:,} and the monitor's {counts[1]:,}. The rest are left out."
        )
    elif (np.diff(paired) < 0).any():
        warnings.append(f"The monitor is in another order. Traces are paired by {partners.by}.")
    return Overlap(old, new, partners, axis, tuple(warnings))


def surveys_compared(study: Timelapse, monitor: Vintage | None) -> tuple[str, str]:
    """The ids of the baseline and of a monitor, by default the one being compared."""
    if (monitor := monitor or study.monitor) is None:
        raise InputError(f"{study.name} has only a baseline. Add a monitor to compare it with.")
    return study.baseline.survey, monitor.survey


@dataclass(frozen=True)
class PairRequest:
    """All that decides a matched pair of lines, cubes or gathers. For VSPs see `shot_pairs`."""

    baseline: Source
    monitor: Source
    top: Surface
    base: Surface
    design: tuple[float, float] | None = None
    matching: Matching = "full"

    @classmethod
    def of(cls, project: Project, study: Timelapse, monitor: Vintage | None = None) -> Self:
        old, new = (Source.of(project.get(Seismic, x)) for x in surveys_compared(study, monitor))
        settings = study.settings
        top, base = (Surface.of(level, project) for level in (settings.top, settings.base))
        return cls(old, new, top, base, settings.design, settings.matching)

    @property
    def source(self) -> tuple[Source, Source]:
        return self.baseline, self.monitor

    def run(self) -> "Pair":
        """Quick enough to call wherever the pair is needed, since it is remembered."""
        return _pair(self)


@dataclass(frozen=True, eq=False)
class Pair:
    request: PairRequest
    overlap: Overlap
    match: Match
    repeatability: tuple[float, float]
    """Median NRMS in the design window before and after matching, %."""
    warnings: tuple[str, ...]
    """What was dropped, resampled or reversed, and what is doubtful."""

    @property
    def baseline(self) -> Survey:
        return self.overlap.baseline

    @property
    def traces(self) -> IntArray:
        return self.overlap.traces

    def read(self, traces: IntArray) -> tuple[Section, Section]:
        """As `Overlap.read`, with the monitor matched."""
        old, new = self.overlap.read(traces)
        return old, self.match.apply(new)

    def reservoir(self, traces: IntArray) -> tuple[FloatArray, FloatArray]:
        """Its top and base on each trace of the baseline, s."""
        return self._times(self.request.top, traces), self._times(self.request.base, traces)

    def design_window(self, traces: IntArray) -> tuple[FloatArray, FloatArray]:
        if design := self.request.design:
            return np.full(traces.size, design[0]), np.full(traces.size, design[1])
        last = self._times(self.request.top, traces) - CLEARANCE
        return np.maximum(last - _LONGEST_DESIGN, self.overlap.axis.start), last

    @cached_property
    def sampled_traces(self) -> IntArray:
        """Runs of neighbours spread over the common traces, which stand for them all."""
        count = self.traces.size
        if count <= 2 * _RUNS * _RUN:
            return self.traces
        firsts = (np.arange(_RUNS) * 0.6180339887 % 1 * (count - _RUN)).astype(np.int64)
        return self.traces[np.unique(firsts[:, None] + np.arange(_RUN))]

    @cached_property
    def automatic(self) -> dict[str, tuple[float, float]]:
        first, last = (round(float(x.mean()), 3) for x in self.design_window(self.sampled_traces))
        return {"design": (first, last)}

    def _times(self, surface: Surface, traces: IntArray) -> FloatArray:
        return np.zeros(traces.size) + surface.filled(self.baseline, traces)


def matched_on(
    old: Section, new: Section, window: tuple[FloatArray, FloatArray], matching: Matching
) -> tuple[Match, tuple[float, float], list[str]]:
    """The match, the median NRMS before and after it, and what the user should know of it."""
    if _is_silent(old, window):
        blank = "The design window holds no reflection, so the surveys are not matched."
        return Match(), (math.nan, math.nan), [blank]
    match = Match() if matching == "none" else design_match(old, new, *window)
    match = match if matching == "full" else match.unfiltered()
    before, after = (median(nrms(old, x, *window)) for x in (new, match.apply(new)))
    warnings = []
    if after > _HARMFUL * before + 1:  # as when the window holds only the tails of reflections
        match, after = Match(), before
        warnings.append(
            "Matching made the surveys less alike, so it is left out. Put the design window on "
            "reflections above the reservoir."
        )
    if after > _POOR_REPEAT:
        warnings.append(
            f"The surveys are hardly alike in the design window (NRMS {after:.0f}%), so their "
            "differences say little of the reservoir."
        )
    elif abs(match.phase) > 0.75 * np.pi:
        warnings.append("The monitor has the opposite polarity, which matching reverses.")
    return match, (before, after), warnings


def _is_silent(section: Section, window: tuple[FloatArray, FloatArray]) -> bool:
    """As in a model without noise, whose only reflections lie elsewhere."""
    top, base = (np.reshape(x, (-1, 1)) for x in window)
    inside, size = (section.times >= top) & (section.times <= base), abs(section.samples)
    loudest = np.nan_to_num(size).max()
    return bool(inside.any() and loudest and not (inside & (size > 0)).any())


@lru_cache(maxsize=16)
def _pair(request: PairRequest) -> Pair:
    overlap = find_overlap(request.baseline, request.monitor)
    raw = Pair(request, overlap, Match(), (math.nan, math.nan), ())
    traces = raw.sampled_traces
    window, (top, base) = raw.design_window(traces), raw.reservoir(traces)
    match, repeatability, warnings = matched_on(*overlap.read(traces), window, request.matching)
    if np.mean(base <= top) > 0.5:
        warnings.append("The reservoir's base is not below its top.")
    if request.matching != "none" and np.mean(window[1] > top) > 0.1:
        warnings.append(
            "The design window reaches below the reservoir's top, so matching may take out real "
            "change."
        )
    warnings = [*overlap.warnings, *warnings]
    return replace(raw, match=match, repeatability=repeatability, warnings=tuple(warnings))
