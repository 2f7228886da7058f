"""A measured Q as it bears on one zone: the zone's share of it, and what the rest explains."""

from dataclasses import dataclass

import numpy as np

from qdesk.core import BoolArray, InputError, IntArray
from qdesk.project.declaration import MS
from qdesk.project.settings.explorer import QReading
from qdesk.workflows.estimation import EstimateRequest, IntervalResult
from qdesk.workflows.offsets import OffsetResult
from qdesk.workflows.summary import finding, q_text
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.placing import nearest_trace
from qdesk.workflows.wells.qlogs import QLogs
from qdesk.workflows.wells.scattering import USUAL_BAND, FluxRequest
from qdesk.workflows.wells.zone_rock import ZoneRock, mean_by_time, travel_times

_WELL_COVERED = 0.8  # of an interval's time, below which its background is in doubt


@dataclass(frozen=True)
class MeasuredLoss:
    """An interval's 1/Q with its 90% range."""

    inverse_q: float
    low: float
    high: float
    share: float | None = None
    """Of the interval's travel time, that in the zone's pay. None if it is the zone itself."""
    background: float | None = None
    """The interval's 1/Q with only brine in that pay. None if it is the zone's own."""
    scattering: float = 0.0
    """The part of it that the well's layers explain."""
    text: str = ""
    warnings: tuple[str, ...] = ()


def typed_loss(settings: QReading) -> MeasuredLoss | None:
    q, ends = settings.q, settings.q_range
    if ends is None:
        if q is None:
            return None
        warning = "The typed Q has no range, so the saturations have none. Type its range."
        return MeasuredLoss(1 / q, 1 / q, 1 / q, text=f"Q {q_text(q)}", warnings=(warning,))
    q = q or 2 / (1 / ends[0] + 1 / ends[1])
    span = f"{q_text(ends[0])} – {q_text(ends[1])}"
    if not ends[0] - 1e-9 <= q <= ends[1] + 1e-9:
        raise InputError(f"The typed Q, {q_text(q)}, lies outside its range, {span}.")
    return MeasuredLoss(1 / q, 1 / ends[1], 1 / ends[0], text=f"Q {q_text(q)} (range {span})")


def interval_loss(
    request: EstimateRequest, result: IntervalResult | OffsetResult, logs: QLogs, zone: ZoneRock
) -> MeasuredLoss:
    """InputError if the interval says nothing of the zone."""
    estimate = result.estimate
    if not estimate.resolved:
        raise InputError(f"Q is not resolved, so it gives no saturation. {estimate.reason}")
    traces, warnings = _traces_at_well(result, logs, zone)
    top, base = (
        float(np.mean(level.filled(result.line.survey, traces)))
        for level in (request.top, request.base)
    )
    times, steps = WellPath.of(logs.request.well).time(logs.depths), travel_times(logs)
    if np.isfinite(times).any():
        inside = (times >= top) & (times <= base)
    else:
        inside = np.ones(times.shape, bool)
        warnings.append("The well has no times, so the zone is taken to lie in the interval.")
    pay = inside & zone.samples
    if not (pay_time := float(np.nansum(steps[pay]))):
        first, last = times[zone.samples][[0, -1]] * MS
        raise InputError(
            f"The interval, at {top * MS:.0f}–{base * MS:.0f} ms, misses the zone, at "
            f"{first:.0f}–{last:.0f} ms. Choose another."
        )
    # Pay in other zones keeps its logged loss, so that it is not put down to this one.
    without = logs.logs["INVQP"].values - np.where(pay, logs.logs["INVQP_PATCHY"].values, 0)
    covered = np.nansum(steps[inside & np.isfinite(without)]) / (base - top)
    if covered < _WELL_COVERED:
        warnings.append(f"The background comes from logs of only {covered:.0%} of the interval.")
    return MeasuredLoss(
        estimate.inverse_q,
        estimate.inverse_q_low,
        estimate.inverse_q_high,
        share=min(pay_time / (base - top), 1),
        background=mean_by_time(logs, without, inside),
        scattering=_scattering(logs, inside, estimate.band),
        text=finding(estimate),
        warnings=tuple(warnings),
    )


def _scattering(logs: QLogs, inside: BoolArray, band: tuple[float, float] | None) -> float:
    """From the flux, which unlike the synthetic needs neither window to be logged."""
    top, base = logs.depths[inside][[0, -1]].tolist()
    try:
        found = FluxRequest(logs.request, (top, base), band or USUAL_BAND).run()
    except InputError:
        return 0.0  # too few layers to scatter
    return max(found.fits.mean.inverse_q, 0.0)


def _traces_at_well(
    result: IntervalResult | OffsetResult, logs: QLogs, zone: ZoneRock
) -> tuple[IntArray, list[str]]:
    """Those on which to read the interval's times, and doubts about them."""
    line, well = result.line, logs.request.well
    used = line.traces[result.columns] if isinstance(result, IntervalResult) else line.traces
    try:
        trace = nearest_trace(well, line.survey, float(np.median(logs.depths[zone.samples])))
    except InputError:
        doubt = f"{well.name} is not placed on this seismic, so the interval's mean times are used."
        return used[used >= 0], [doubt]
    if isinstance(result, OffsetResult):
        where = f"{result.count} gathers"
    else:
        where = f"{used.size:,} traces" + " away from the well" * (trace not in used)
    doubt = f"Q is the mean of {where}. If the pay is thinner there, lower its time share."
    return np.array([trace]), [doubt]
