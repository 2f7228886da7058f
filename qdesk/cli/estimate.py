"""`qdesk estimate`."""

from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import (
    FILE,
    cut_flags,
    cut_from,
    flags_for,
    json_flag,
    levels_from,
    settings_from,
    survey_from,
)
from qdesk.cli.output import loss_values, print_table, report
from qdesk.cli.wells.siting import check_placed, refuse_siting, sited_well, siting_flags
from qdesk.core import InputError
from qdesk.core.estimation import QEstimate
from qdesk.io.errors import Doubt
from qdesk.project.declaration import MS, Level
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.project.settings.reading import HorizonFileSettings, ReadingSettings
from qdesk.workflows.checks import compare_methods
from qdesk.workflows.estimation import EstimateRequest, estimate_interval
from qdesk.workflows.offsets import estimate_versus_offset
from qdesk.workflows.summary import (
    Estimate,
    estimate_cells,
    inverse_q_text,
    match_text,
    q_text,
    range_text,
)
from qdesk.workflows.wells.beds import Beds


@click.command()
@click.argument("source", metavar="IN", type=FILE)
@click.option("--top", required=True, metavar="LEVEL", help="Centre of the upper window.")
@click.option("--base", required=True, metavar="LEVEL", help="Centre of the lower window.")
@flags_for(IntervalSettings, skip=("top", "base", "averaging", "radius", "well"))
@click.option(
    "--well", "logs", type=FILE, metavar="FILE", help="Remove this well's thin-bed colour."
)
@click.option("--compare", is_flag=True, help="Also give the result of every other method.")
@click.option("--versus-offset", is_flag=True, help="On gathers, find Q at zero offset.")
@cut_flags
@json_flag
@flags_for(ReadingSettings)
@flags_for(HorizonFileSettings)
@siting_flags
def estimate(
    source: Path, logs: Path | None, compare: bool, versus_offset: bool, as_json: bool, **flags: Any
) -> None:
    """Measure Q between two levels, each a time in ms or a horizon file."""
    settings = settings_from(IntervalSettings(top=Level(), base=Level()), flags)
    if versus_offset and (compare or settings.method != "spectral-ratio"):
        raise InputError(
            "Q versus offset is by the spectral ratio. Leave out --method and --compare."
        )
    if logs is None:
        refuse_siting(flags)
    elif versus_offset:
        raise InputError("Q versus offset cannot use a well. Leave out --well.")
    well, doubts = sited_well(logs, flags) if logs else (None, ())
    survey = survey_from(source, flags)
    if well:
        check_placed(well, survey)
    levels = levels_from(survey, flags)
    top, base = levels.read(flags["top"], "--top"), levels.read(flags["base"], "--base")
    cut, beds = cut_from(survey, flags), Beds.of(well) if well else None
    request = EstimateRequest(survey.source, cut, top, base, settings, beds=beds)
    result = estimate_versus_offset(request) if versus_offset else estimate_interval(request)
    found = result.estimate
    values = {"method": settings.method, **_values(found)}
    table = {
        "Q": q_text(found.q) if found.resolved else "not resolved",
        "90% range": range_text(found),
        "Why": found.reason,
        "1/Q": inverse_q_text(found),
        "Band": f"{found.band[0]:g} to {found.band[1]:g} Hz" if found.band else "",
        "Windows": f"{found.window * MS:.0f} ms long, {found.separation * MS:.0f} ms apart",
        "Traces": f"{found.traces.size:,}",
        "Independent looks": f"{found.looks:.1f}" if found.looks > 0 else "",
        "The well explains": match_text(found) and f"{match_text(found)} of the signal",
    }
    warnings: list[str | Doubt] = [*survey.doubts, *levels.doubts, *doubts, *result.warnings]
    if comparison := compare_methods(request, lambda _: None) if compare else None:
        values["methods"] = {key: _values(each) for key, each in comparison.estimates.items()}
        warnings += [f"{key}: {why}" for key, why in comparison.failures.items()]
    report(values, table, warnings, as_json=as_json)
    if comparison and not as_json:
        rows = [(name, *estimate_cells(each)) for name, each in comparison.by_name.items()]
        click.echo()
        print_table([("Method", "Q", "90% range", "1/Q", "Band"), *rows])


def _values(found: Estimate) -> dict[str, Any]:
    match = found.well if isinstance(found, QEstimate) else None
    well = {"shares": match.shares, "shifts_ms": [x * MS for x in match.shifts]} if match else None
    return {
        **loss_values(found.inverse_q, found.inverse_q_low, found.inverse_q_high),
        "reason": found.reason or None,
        "band_hz": found.band,
        "window_ms": found.window * MS,
        "separation_ms": found.separation * MS,
        "traces": found.traces.size,
        "looks": found.looks,
        **({"well": well} if well else {}),
    }
