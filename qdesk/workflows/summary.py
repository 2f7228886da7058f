"""Results in words, the same in the window and on the command line."""

import math
from collections.abc import Mapping
from typing import Any

from qdesk.core.estimation import QEstimate
from qdesk.project.declaration import MS, Declared, Settings, declared
from qdesk.project.document import Project
from qdesk.project.items import Horizon
from qdesk.project.picks import Origin, Picks
from qdesk.workflows.estimation import IntervalResult
from qdesk.workflows.survey import Survey


def q_text(q: float) -> str:
    """Q with no more digits than any estimate of it deserves."""
    if not math.isfinite(q):
        return "∞" if q > 0 else "–"
    return f"{q:.1f}" if q < 20 else f"{float(f'{q:.3g}'):.0f}"


def range_text(estimate: QEstimate) -> str:
    """The 90% range of Q, or the bound that remains when it is not resolved."""
    if estimate.resolved:
        return f"{q_text(estimate.q_low)} – {q_text(estimate.q_high)}"
    return f"above {q_text(estimate.q_low)}" if math.isfinite(estimate.q_low) else ""


def finding(estimate: QEstimate) -> str:
    """The result in one phrase."""
    if estimate.resolved:
        return f"Q {q_text(estimate.q)} (90% range {range_text(estimate)})"
    return "Q not resolved" + (f" ({range_text(estimate)})" if range_text(estimate) else "")


def inverse_q_text(estimate: QEstimate) -> str:
    if math.isnan(estimate.inverse_q):
        return ""
    reach = estimate.inverse_q_high - estimate.inverse_q
    return f"{estimate.inverse_q:.4f} ± {reach:.4f}".replace("-", "−")


def band_text(estimate: QEstimate) -> str:
    return f"{estimate.band[0]:.0f}–{estimate.band[1]:.0f} Hz" if estimate.band else ""


def truth_text(result: IntervalResult) -> str:
    return "" if result.true_q is None else f"true Q {q_text(result.true_q)}"


def estimate_facts(estimate: QEstimate) -> list[str]:
    """What an estimate rests on."""
    count = estimate.traces.size
    facts = [
        f"1/Q {inverse_q_text(estimate)}" if inverse_q_text(estimate) else "",
        band_text(estimate),
        f"Δt {estimate.separation * MS:.0f} ms",
        f"{count} trace{'s' * (count != 1)}",
        f"{estimate.looks:.1f} looks" if math.isfinite(estimate.looks) else "",
    ]
    return [fact for fact in facts if fact]


def settings_facts(
    settings: Settings, project: Project, automatic: Mapping[str, Any] | None = None
) -> dict[str, str]:
    """Each setting by its label. `automatic` gives what the unset ones came out as."""

    def text(field: Declared, value: Any) -> str:
        if value is None:
            found = (automatic or {}).get(field.name)
            return field.setting.unset if found is None else f"{field.text(found)} (automatic)"
        if field.kind == "horizon":
            return project.get(Horizon, value).name
        return project.level_name(value) if field.kind == "level" else field.text(value)

    return {x.setting.label: text(x, getattr(settings, x.name)) for x in declared(type(settings))}


def survey_facts(survey: Survey) -> dict[str, str]:
    file, grid = survey.file, survey.grid
    unit = "m" if file.domain == "depth" else "ms"
    facts = {
        "Format": file.format_name,
        "Traces": f"{file.trace_count:,}",
        "Samples": f"{file.sample_count:,} at {file.interval * MS:g} {unit}",
        "Record": f"{file.start * MS:g} to {survey.end * MS:g} {unit}",
    }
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
