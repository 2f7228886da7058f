"""An interval's Q on gathers, from how its loss grows with offset."""

from dataclasses import dataclass

import numpy as np

from qdesk.core import InputError
from qdesk.core.inversion import QVersusOffset, q_versus_offset
from qdesk.io.geometry import Gathers
from qdesk.workflows.estimation import (
    EstimateRequest,
    IntervalResult,
    estimate_interval,
    trace_range,
    true_inverse_q,
)
from qdesk.workflows.levels import Surface
from qdesk.workflows.survey import MOST_SAMPLES, Line, open_survey


@dataclass(frozen=True, eq=False)
class OffsetResult:
    line: Line
    gathers: Gathers
    count: int
    """Of the gathers averaged."""
    estimate: QVersusOffset
    true_q: float | None

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.estimate.warnings


def best_estimate(request: EstimateRequest) -> IntervalResult | OffsetResult:
    """The one Q to quote for an interval: on gathers, that at zero offset."""
    on_gathers = open_survey(request.source).gathers is not None
    return estimate_versus_offset(request) if on_gathers else estimate_interval(request)


def estimate_versus_offset(request: EstimateRequest) -> OffsetResult:
    survey, settings = open_survey(request.source), request.settings
    survey.require_time("measuring Q")
    if (gathers := survey.gathers) is None:
        raise InputError(f"{survey.source.path.name} holds no gathers, so Q has no offsets.")
    velocities = settings.top_velocity, settings.base_velocity
    if velocities.count(None) == 1:
        raise InputError("Give the RMS velocities of both top and base, or of neither.")
    cut = survey.settle(request.cut)
    assert cut is not None
    line, most = survey.line(cut), MOST_SAMPLES // survey.file.sample_count
    count = max(min(settings.gather_count, gathers.count, most // line.traces.size), 1)
    first = min(max(cut.number - 1 - count // 2, 0), gathers.count - count)
    traces = gathers.traces(first, first + count)
    if settings.traces:  # the same offsets in every gather
        chosen = abs(gathers.offsets[line.traces[trace_range(settings.traces, line)]])
        offsets = abs(gathers.offsets[traces])
        traces = traces[
            (offsets >= chosen.min(initial=2**62)) & (offsets <= chosen.max(initial=-1))
        ]
    if not traces.size:
        raise InputError(f"The gather has only {line.traces.size} traces. Choose others.")
    top, base = (_zero_offset_time(each, line) for each in (request.top, request.base))
    estimate = q_versus_offset(
        survey.read(traces),
        abs(gathers.offsets[traces]) * gathers.unit,
        top,
        base,
        kind=gathers.kind,
        velocities=(velocities[0], velocities[1]) if velocities[0] and velocities[1] else None,
        window=settings.window,
        band=settings.band,
        taper=settings.taper,
    )
    truth = true_inverse_q(request.truth, traces, *np.full((traces.size, 2), (top, base)).T)
    true_q = None if truth is None else 1 / max(float(truth.mean()), 1e-300)
    return OffsetResult(line, gathers, count, estimate, true_q)


def _zero_offset_time(surface: Surface, line: Line) -> float:
    """A level's time on the nearest traces that have it."""
    times = surface.picked(line.traces)
    if np.isnan(times).all():
        raise InputError(f"{surface.name} has no picks on this gather. Pick it there.")
    return float(np.median(times[np.isfinite(times)][:5]))
