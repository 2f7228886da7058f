"""Q against depth in one well, from every source that the project has."""

import math
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Self

import numpy as np

from qdesk.core import InputError
from qdesk.io.files import Progress
from qdesk.project.document import Project
from qdesk.project.items import Interval, Inversion, Vsp, Well
from qdesk.workflows.estimation import EstimateRequest, IntervalResult
from qdesk.workflows.inversion import InversionRequest, invert
from qdesk.workflows.levels import Surface
from qdesk.workflows.offsets import best_estimate
from qdesk.workflows.summary import q_text
from qdesk.workflows.survey import Line
from qdesk.workflows.vsp.best_q import BestQRequest
from qdesk.workflows.vsp.surface import surface_height
from qdesk.workflows.wells.budget import log_loss
from qdesk.workflows.wells.drift import drift_of
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.placing import nearest_trace, place_well
from qdesk.workflows.wells.qlogs import QLogRequest, compute_q_logs

SOURCES = "Seismic intervals", "Seismic profile", "Logs", "Checkshot drift", "VSP"
RANGES = (
    "Ranges are 90%, except that the logs' runs from evenly mixed pore fluids to patchy ones. "
    "Seismic and VSP Q include scattering; the logs' is a model of absorption alone."
)
_EVEN_LAYERS = 5
_THINNEST_SHARE = 0.04  # of the well, between tops
_estimate = lru_cache(maxsize=64)(best_estimate)
_invert = lru_cache(maxsize=8)(invert)


@dataclass(frozen=True)
class Reading:
    """1/Q between two depths."""

    top: float
    base: float
    value: float
    low: float
    high: float
    resolved: bool
    name: str = ""

    @property
    def cells(self) -> tuple[str, str]:
        """Q, and its range or the bound that remains."""
        least = q_text(1 / self.high) if self.high > 0 else ""
        if not self.resolved:
            return "not resolved", f"above {least}" if least and self.low <= 0 else ""
        most = q_text(1 / self.low if self.low else math.inf)
        return q_text(1 / self.value), f"{least} – {most}" * (least != most)


@dataclass(frozen=True, eq=False)
class ComparedQ:
    name: str
    axis: str
    """What the depths are."""
    readings: dict[str, tuple[Reading, ...]]
    """For those of `SOURCES` that have any."""
    notes: tuple[str, ...]
    """What is missing, and why."""

    def rows(self) -> list[list[str]]:
        """Under their headings."""
        return [
            ["Source", "Depth (m)", "Q", "Range"],
            *(
                [
                    f"{source}: {x.name}" if x.name else source,
                    f"{x.top:,.0f}–{x.base:,.0f}",
                    *x.cells,
                ]
                for source, readings in self.readings.items()
                for x in readings
            ),
        ]


@dataclass(frozen=True)
class ComparisonRequest:
    name: str
    logs: QLogRequest | None
    vsp: BestQRequest | None
    intervals: tuple[tuple[str, EstimateRequest], ...]
    profiles: tuple[tuple[str, InversionRequest], ...]
    elevation: float | None
    """The VSP's."""

    @classmethod
    def of(cls, project: Project, subject: Well | Vsp, omitted: Container[str] = ()) -> Self:
        """For a well with the first VSP in it, or for a VSP with its well."""
        intervals = (x for x in project.all(Interval) if x.id not in omitted)
        profiles = (x for x in project.all(Inversion) if x.id not in omitted)
        if isinstance(subject, Well):
            vsps = (x for x in project.all(Vsp) if x.id not in omitted)
            inside = (x for x in vsps if x.settings.well == subject.id)
            well: Well | None = subject
            vsp = next(inside, None)
        else:
            well, vsp = project.find(Well, subject.settings.well), subject
        return cls(
            (well or subject).name,
            QLogRequest.of(project, well) if well else None,
            BestQRequest.of(vsp) if vsp else None,
            tuple((project.title(x), EstimateRequest.of(project, x)) for x in intervals),
            tuple((x.name, InversionRequest.of(project, x)) for x in profiles),
            vsp.processing.elevation if vsp else None,
        )

    def run(self, progress: Progress) -> ComparedQ:
        """A source that fails is explained, and does not stop the others."""
        found: dict[str, list[Reading]] = {source: [] for source in SOURCES}
        notes: list[str] = []

        def gather(source: str, readings: Iterator[Reading], name: str = "") -> None:
            try:
                found[source] += [x for x in readings if np.isfinite(x.value + x.base - x.top)]
            except InputError as error:
                notes.append(f"{name or source}: {error}")
            progress(sum(map(bool, found.values())) / len(SOURCES))

        intervals, profile, logs, drift, vsp = SOURCES
        gather(vsp, self._from_vsp(progress, notes))
        if self.logs is None:
            notes.append("Seismic, logs and drift: choose the VSP's well in its settings.")
        else:
            well = self.logs.well
            spans = [(x.top, x.base) for x in found[vsp]] or _own_spans(well)
            for name, interval in self.intervals:
                gather(intervals, _from_interval(name, interval, well), name)
            for name, inversion in self.profiles:
                if not found[profile]:
                    gather(profile, _from_profile(inversion, well), name)
            gather(logs, _from_logs(self.logs, spans))
            gather(drift, _from_drift(well, spans))
            notes += [f"{intervals}: there are none. Add one on a section."] * (not self.intervals)
            notes += [f"{profile}: there is none. Add Q against time."] * (not self.profiles)
        axis = "Measured depth (m)" if self.logs else "Depth (m)"
        readings = {source: tuple(each) for source, each in found.items() if each}
        return ComparedQ(self.name, axis, readings, tuple(notes))

    def _from_vsp(self, progress: Progress, notes: list[str]) -> Iterator[Reading]:
        if self.vsp is None:
            raise InputError("there is none in this well. Import one, and choose its well.")
        best = self.vsp.run(progress)
        notes.append(f"VSP: from {best.origin}.")
        for x in best.layers:
            # Of the first layer, only the part with levels was measured.
            depths = np.array([max(x.top, best.first_level), x.base])
            if self.logs:
                well = self.logs.well
                subsea = depths - surface_height(well, self.elevation)
                depths = WellPath.of(well).depth_at_subsea(subsea)
            top, base = depths.tolist()
            yield Reading(top, base, x.inverse_q, x.inverse_q_low, x.inverse_q_high, x.resolved)


def _own_spans(well: Well) -> list[tuple[float, float]]:
    """Between the tops, or else even."""
    top, base = well.logs.depth[[0, -1]].tolist()
    edges, least = [top], _THINNEST_SHARE * (base - top)
    for depth in sorted(x.depth for x in well.tops):
        if edges[-1] + least < depth < base - least:
            edges.append(depth)
    even = np.linspace(top, base, _EVEN_LAYERS + 1).tolist()
    return list(pairwise([*edges, base] if len(edges) > 1 else even))


def _from_logs(request: QLogRequest, spans: list[tuple[float, float]]) -> Iterator[Reading]:
    logs = compute_q_logs(request)
    known = logs.depths[np.isfinite(logs.logs["INVQP"].values)]
    if not known.size:
        raise InputError(f"{request.name} has no Q at any depth. Its tracks say why.")
    covered = [(max(top, float(known[0])), min(base, float(known[-1]))) for top, base in spans]
    if not (covered := [(top, base) for top, base in covered if top < base]):
        raise InputError("they do not reach the depths of the VSP.")
    for span in covered:
        loss = log_loss(logs, span)
        yield Reading(*span, *loss, resolved=loss.value > 0)


def _from_drift(well: Well, spans: list[tuple[float, float]]) -> Iterator[Reading]:
    drift = drift_of(well)
    found = [(x, at) for span in spans if (at := drift.depths_of(x := drift.q_between(*span)))]
    if not found:
        raise InputError(drift.reason or "no layer has two checkshot levels in it.")
    for x, depths in found:
        yield Reading(*depths, x.inverse_q, x.inverse_q_low, x.inverse_q_high, x.resolved)


def _from_interval(name: str, request: EstimateRequest, well: Well) -> Iterator[Reading]:
    """The average nearest the well, unless the interval is already that of a well."""
    result = _estimate(request)
    x = result.estimate
    if math.isnan(x.inverse_q):
        raise InputError(x.reason)
    trace, (top, base) = _at_well(well, result.line, [request.top, request.base])
    value, low, high = x.inverse_q, x.inverse_q_low, x.inverse_q_high
    if isinstance(result, IntervalResult) and not result.estimate.well:
        column = np.flatnonzero(result.line.traces[result.columns] == trace)
        along = result.estimate.profile(result.averaging) if column.size else None
        if along is None:
            name += " (mean of its traces)"
        else:
            index = abs(along.positions - column[0]).argmin()
            ends = along.inverse_q, along.inverse_q_low, along.inverse_q_high
            value, low, high = (float(each[index]) for each in ends)
            if math.isnan(value):
                raise InputError("there is only noise at the well.")
    yield Reading(top, base, value, low, high, low > 0, name)


def _from_profile(request: InversionRequest, well: Well) -> Iterator[Reading]:
    result = _invert(request)
    _, depths = _at_well(well, result.line, [surface for _, surface in result.levels])
    x = result.layers
    values = np.column_stack([x.inverse_q, x.inverse_q_low, x.inverse_q_high]).tolist()
    for (top, base), (value, low, high) in zip(pairwise(depths), values, strict=True):
        yield Reading(top, base, value, low, high, low > 0)


def _at_well(well: Well, line: Line, surfaces: Sequence[Surface]) -> tuple[int, list[float]]:
    """The trace nearest the well, and the measured depth of each surface there."""
    path, survey = WellPath.timed(well), line.survey
    if not survey.gathers and (far := place_well(well, line).distance.min()) > well.display.reach:
        raise InputError(f"its line passes {far:,.0f} m from {well.name}, beyond the well's reach.")
    trace = nearest_trace(well, survey, float(np.median(well.logs.depth)))
    times = [float(np.mean(x.filled(survey, np.array([trace])))) for x in surfaces]
    return trace, path.depth_at_time(times).tolist()
