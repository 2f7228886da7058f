"""Results in words, the same in the window and on the command line."""

import math
from collections.abc import Mapping
from itertools import pairwise
from typing import Any, TypeAlias

from qdesk.core.estimation import QEstimate
from qdesk.core.inversion import QVersusOffset
from qdesk.core.tie import PhaseQ
from qdesk.core.vsp import LayerQ
from qdesk.core.wells import DriftQ
from qdesk.project.declaration import MS, Declared, Settings, Shape, declared
from qdesk.project.document import Project
from qdesk.project.items import Item
from qdesk.project.picks import Origin, Picks
from qdesk.workflows.checks import Comparison, Sensitivity
from qdesk.workflows.estimation import IntervalResult
from qdesk.workflows.inversion import InversionResult
from qdesk.workflows.mapping import LateralQ
from qdesk.workflows.numerals import counted
from qdesk.workflows.offsets import OffsetResult
from qdesk.workflows.survey import Survey

Estimate: TypeAlias = QEstimate | QVersusOffset
AnyQ: TypeAlias = Estimate | DriftQ | PhaseQ | LayerQ
LAYER_HEADINGS = "Top", "Base", "Q", "90% range", "1/Q"


def q_text(q: float) -> str:
    """Q with no more digits than any estimate of it deserves."""
    if not math.isfinite(q):
        return "∞" if q > 0 else "–"
    return f"{q:.1f}" if q < 20 else f"{float(f'{q:.3g}'):.0f}"


def range_text(estimate: AnyQ) -> str:
    """The 90% range of Q, or the bound that remains when it is not resolved."""
    if estimate.resolved:
        return f"{q_text(estimate.q_low)} – {q_text(estimate.q_high)}"
    return f"above {q_text(estimate.q_low)}" if math.isfinite(estimate.q_low) else ""


def finding(estimate: AnyQ) -> str:
    """The result in one phrase."""
    if estimate.resolved:
        return f"Q {q_text(estimate.q)} (90% range {range_text(estimate)})"
    return "Q not resolved" + (f" ({range_text(estimate)})" if range_text(estimate) else "")


def inverse_q_text(estimate: Estimate) -> str:
    if math.isnan(estimate.inverse_q):
        return ""
    reach = estimate.inverse_q_high - estimate.inverse_q
    return f"{estimate.inverse_q:.4f} ± {reach:.4f}".replace("-", "−")


def band_text(result: Estimate | LateralQ) -> str:
    return f"{result.band[0]:.0f}–{result.band[1]:.0f} Hz" if result.band else ""


def estimate_cells(estimate: Estimate) -> list[str]:
    """Q, its range, 1/Q and the band, for a row of a table."""
    q = q_text(estimate.q) if estimate.resolved else "not resolved"
    return [
        x or "–" for x in (q, range_text(estimate), inverse_q_text(estimate), band_text(estimate))
    ]


def layer_rows(result: InversionResult) -> list[list[str]]:
    """Under `LAYER_HEADINGS`."""
    layers, rows = result.layers, []
    losses = zip(layers.inverse_q, layers.inverse_q_low, layers.inverse_q_high, strict=True)
    for names, (value, low, high) in zip(pairwise(result.names), losses, strict=True):
        q = q_text(1 / value) if low > 0 else "not resolved"
        bound = f"above {q_text(1 / high)}" if high > 0 else "–"
        span = f"{q_text(1 / high)} – {q_text(1 / low)}" if low > 0 else bound
        rows.append([*names, q, span, f"{value:.4f} ± {high - value:.4f}".replace("-", "−")])
    return rows


def truth_text(result: IntervalResult | OffsetResult) -> str:
    return "" if result.true_q is None else f"true Q {q_text(result.true_q)}"


def estimate_facts(estimate: Estimate) -> list[str]:
    """What an estimate rests on."""
    facts = [
        f"1/Q {inverse_q_text(estimate)}" if inverse_q_text(estimate) else "",
        band_text(estimate),
        f"Δt {estimate.separation * MS:.0f} ms",
        counted(estimate.traces.size, "trace"),
        f"{estimate.looks:.1f} looks" if math.isfinite(estimate.looks) else "",
        match_text(estimate) and f"well {match_text(estimate).replace(' and', ',')}",
    ]
    return [fact for fact in facts if fact]


def match_text(estimate: Estimate) -> str:
    """The share of each window's signal that a well explains; empty without one."""
    match = estimate.well if isinstance(estimate, QEstimate) else None
    return "{:.0%} and {:.0%}".format(*match.shares) if match else ""


def offset_facts(result: OffsetResult) -> list[str]:
    return [*estimate_facts(result.estimate), counted(result.count, "gather")]


def agreement_text(comparison: Comparison) -> str:
    found = [each for each in comparison.estimates.values() if math.isfinite(each.inverse_q)]
    qs = [each.q for each in found if each.resolved]
    if not qs:
        return "No method resolves Q."
    span = f"from {q_text(min(qs))} to {q_text(max(qs))}" if len(qs) > 1 else f"as {q_text(qs[0])}"
    agree = max(x.inverse_q_low for x in found) <= min(x.inverse_q_high for x in found)
    verdict = (
        "Their ranges overlap, but they share the data, so that is no independent check."
        if agree
        else "Their ranges do not all overlap: the spectra are not what some of them assume."
    )
    return f"{len(qs)} of {len(comparison.estimates)} methods resolve Q, {span}. {verdict}"


def sensitivity_text(sensitivity: Sensitivity) -> str:
    (least, most), lead = sensitivity.extremes, "Over these windows and bands,"
    if least > 0 and sensitivity.estimate.resolved:
        return f"{lead} Q runs from {q_text(1 / most)} to {q_text(1 / least)}"
    return f"{lead} 1/Q runs from {least:.4f} to {most:.4f}".replace("-", "−")


def map_facts(lateral: LateralQ) -> list[str]:
    return [
        f"Radius {lateral.radius} traces",
        band_text(lateral),
        f"{lateral.spread.resolved_share:.0%} resolved",
    ]


def spread_facts(lateral: LateralQ) -> list[str]:
    spread = lateral.spread
    q = f" (Q {q_text(1 / spread.mean)})" if spread.mean > 0 else ""
    return [
        f"Mean {spread.mean:.4f}{q}".replace("-", "−"),
        f"{spread.negative_share:.0%} negative",
        f"standard deviation {spread.deviation:.4f}",
        f"{spread.typical_error:.4f} by chance",
    ]


def settings_facts(
    settings: Settings,
    project: Project,
    automatic: Mapping[str, Any] | None = None,
    shape: Shape | None = None,
) -> dict[str, str]:
    """The settings that have an effect. `automatic` gives what the unset ones came out as."""

    def text(field: Declared, value: Any) -> str:
        if value is None:
            found = (automatic or {}).get(field.name)
            return field.setting.unset if found is None else f"{field.text(found)} (automatic)"
        if field.kind in {"horizon", "well"}:
            return project.get(Item, value).name
        return project.level_name(value) if field.kind == "level" else field.text(value)

    fields = (field for field in declared(type(settings)) if field.applies(settings, shape))
    return {field.setting.label: text(field, getattr(settings, field.name)) for field in fields}


def survey_facts(survey: Survey) -> dict[str, str]:
    file, grid = survey.file, survey.grid
    unit = "m" if file.domain == "depth" else "ms"
    facts = {
        "Format": file.format_name,
        "Traces": f"{file.trace_count:,}",
        "Samples": f"{file.sample_count:,} at {file.interval * MS:g} {unit}",
        "Record": f"{file.start * MS:g} to {survey.end * MS:g} {unit}",
    }
    if gathers := survey.gathers:
        span = f"{abs(gathers.offsets).min():,} to {abs(gathers.offsets).max():,}"
        return facts | {"Gathers": f"{gathers.count:,}", gathers.label: span}
    if grid is None:
        return facts | {"Geometry": survey.line(None).name or "2D line"}
    return facts | {
        "Inlines": f"{grid.inlines[0]} to {grid.inlines[-1]}",
        "Crosslines": f"{grid.crosslines[0]} to {grid.crosslines[-1]}",
    }


def horizon_facts(picks: Picks, unit: str) -> dict[str, str]:
    if not picks.count:
        return {"Picks": "none yet. Click a reflector with the Pick tool."}
    return {
        "Picks": f"{picks.count:,}",
        "Seeds": str((picks.origins == Origin.SEED).sum()),
        "Range": f"{picks.times.min() * MS:.0f} to {picks.times.max() * MS:.0f} {unit}",
    }
