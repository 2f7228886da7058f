"""Q of an interval."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Self

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.core.estimation import QEstimate, QProfile, estimate_q
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Cut, Horizon, Interval, Seismic, TrueModel, Well
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.workflows.levels import Surface
from qdesk.workflows.survey import MOST_SAMPLES, Line, Source, Survey, open_survey
from qdesk.workflows.wells.beds import Beds

_RUN = 50  # neighbouring traces kept together when a selection is too large to read whole
_SILENCE = 0.05  # of a record's usual amplitude
ALL_OFFSETS = "This averages over offsets, whose paths and stretch differ. Prefer Q versus offset."


@dataclass(frozen=True)
class EstimateRequest:
    source: Source
    cut: Cut | None
    top: Surface
    base: Surface
    settings: IntervalSettings
    truth: TrueModel | None = None
    beds: Beds | None = None
    """Of the well whose colour is to be removed."""

    @classmethod
    def of(cls, project: Project, interval: Interval) -> Self:
        seismic, settings = project.get(Seismic, interval.seismic), interval.settings
        top, base = Surface.of(settings.top, project), Surface.of(settings.base, project)
        well = project.find(Well, settings.well)
        beds = Beds.of(well) if well else None
        return cls(Source.of(seismic), interval.line, top, base, settings, seismic.truth, beds)

    def with_settings(self, **changes: Any) -> Self:
        return replace(self, settings=self.settings.but(**changes))


@dataclass(frozen=True, eq=False)
class IntervalResult:
    request: EstimateRequest
    line: Line
    estimate: QEstimate
    columns: IntArray
    """The line's column for each trace index of the estimate."""
    true_inverse_q: FloatArray | None
    """For synthetic data, the truth on each of `columns`."""
    warnings: tuple[str, ...]

    @property
    def averaging(self) -> int:
        """Traces in each average along the line."""
        used = self.columns if self.estimate.well else self.estimate.traces
        return self.request.settings.averaging or max(used.size // 10, 20)

    @property
    def automatic(self) -> dict[str, Any]:
        """What the settings come out as where they are unset."""
        band = self.estimate.band and tuple(map(round, self.estimate.band))
        found = {"window": self.estimate.window, "band": band, "averaging": self.averaging}
        return found | {"radius": usual_radius(self.line.survey)}

    @property
    def true_q(self) -> float | None:
        """The truth over the traces used; infinite where nothing attenuates."""
        if self.true_inverse_q is None:
            return None
        mean = float(self.true_inverse_q[self.estimate.traces].mean())
        return 1 / mean if mean > 0 else float("inf")


@dataclass(frozen=True, eq=False)
class AlongLine:
    """Q along the line. It is worked out after the interval's Q, which need not wait for it."""

    interval: IntervalResult
    profile: QProfile | None

    @classmethod
    def of(cls, result: IntervalResult) -> Self:
        return cls(result, result.estimate.profile(result.averaging))


def estimate_interval(request: EstimateRequest) -> IntervalResult:
    survey, settings = open_survey(request.source), request.settings
    survey.require_time("measuring Q")
    line = survey.line(request.cut)
    columns, warnings = picked_columns(line, (request.top, request.base), settings.traces)
    traces = line.traces[columns]
    top, base = request.top.picked(traces), request.base.picked(traces)
    well = None
    if request.beds:
        middle = float(np.median(np.nan_to_num(top + base))) / 2
        well, doubts = request.beds.on(line, columns, middle)
        warnings += doubts
    estimate = estimate_q(
        line.read(columns),
        top,
        base,
        window=settings.window,
        band=settings.band,
        taper=settings.taper,
        method=settings.method,
        shape=settings.shape,
        well=well,
    )
    if survey.gathers:
        warnings += (ALL_OFFSETS,)
    truth = true_inverse_q(request.truth, traces, top, base)
    return IntervalResult(request, line, estimate, columns, truth, warnings + estimate.warnings)


def usual_radius(survey: Survey) -> int:
    """A map's averaging radius, in traces: about a tenth of the cube's width."""
    return int(np.clip(min(survey.grid.traces.shape) // 9, 3, 15)) if survey.grid else 1


def trace_range(wanted: tuple[int, int] | None, line: Line) -> slice:
    """The columns of a line that an interval may use."""
    first, last = wanted or (1, line.traces.size)
    return slice(first - 1, last)


def suggest_interval(
    project: Project, seismic: Seismic, line: Line, recent: Sequence[str] = ()
) -> Interval:
    """An interval worth a first look: between two horizons not yet paired, or at constant times.

    `recent` holds ids, the latest first. Its first two horizons come before any other pair.
    """
    picked = {
        horizon.id: Level(horizon=horizon.id)
        for horizon in project.all(Horizon, seismic.id)
        if np.isfinite(horizon.picks.times_at(line.traces)).any()
    }
    latest = [picked[each] for each in recent if each in picked][:2]
    taken = {(x.settings.top, x.settings.base) for x in project.all(Interval, seismic.id)}
    pairs = (
        pair
        for levels in (latest, picked.values())
        for pair in pairwise(sorted(levels, key=project.typical_time))
        if pair not in taken
    )
    top, base = next(pairs, None) or _constant_levels(line.survey)
    return new_interval(project, seismic, line, IntervalSettings(top=top, base=base))


def _constant_levels(survey: Survey) -> tuple[Level, Level]:
    """Within the reflections, which deep water, a mute or padding may leave far from the ends."""
    sample = survey.sample
    loudness = np.median(abs(np.nan_to_num(sample.samples[:: 1 + sample.trace_count // 32])), 0)
    live = sample.times[loudness > _SILENCE * np.percentile(loudness, 75)]
    start, end = live[[0, -1]].tolist() if live.size > 1 else (sample.start, sample.end)
    top, base = (Level(time=round(start + x * (end - start), 2)) for x in (0.25, 0.55))
    return top, base


def new_interval(
    project: Project, seismic: Seismic, line: Line, settings: IntervalSettings
) -> Interval:
    item_id = project.new_id("interval")
    return Interval(id=item_id, seismic=seismic.id, line=line.cut, settings=settings)


def picked_columns(
    line: Line,
    surfaces: Sequence[Surface],
    wanted: tuple[int, int] | None,
    limit: int | None = None,
) -> tuple[IntArray, tuple[str, ...]]:
    """The columns to read, which are those `wanted` that have all the levels; and warnings."""
    count = line.traces.size
    if wanted and wanted[1] > count:
        raise InputError(f"Traces {wanted[0]} to {wanted[1]} reach past the last trace, {count}.")
    columns = np.arange(count)[trace_range(wanted, line)]
    picked = np.ones(columns.size, bool)
    for surface in surfaces:
        here = np.isfinite(surface.picked(line.traces[columns]))
        if surface.picks is not None and not here.any():
            raise InputError(f"{surface.name} has no picks on these traces. Pick it there.")
        picked &= here
    if picked.any():
        columns = columns[picked]
    most = max((limit or MOST_SAMPLES // line.survey.file.sample_count) // _RUN, 1)
    if columns.size <= most * _RUN:
        return columns, ()
    first = np.linspace(0, columns.size - _RUN, most).astype(np.int64)
    note = f"{most * _RUN:,} of the {columns.size:,} traces were used, in evenly spread runs."
    return columns[(first[:, None] + np.arange(_RUN)).ravel()], (note,)


def true_inverse_q(
    truth: TrueModel | None, traces: IntArray, top: FloatArray, base: FloatArray
) -> FloatArray | None:
    if truth is None or traces.max() >= truth.tops.shape[1]:
        return None
    tops = np.maximum.accumulate(truth.tops[:, traces])
    thickness = np.diff(tops.clip(top, base), axis=0, append=base[None])
    return (thickness * truth.inverse_q[:, traces]).sum(axis=0) / np.maximum(base - top, 1e-9)
