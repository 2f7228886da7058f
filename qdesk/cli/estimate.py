"""`qdesk estimate`."""

from pathlib import Path
from typing import Any

import click

from qdesk.cli.levels import LevelReader
from qdesk.cli.options import FILE, flags_for, json_flag, settings_from, survey_from
from qdesk.cli.output import report
from qdesk.core import InputError
from qdesk.project.declaration import MS, Level
from qdesk.project.items import Cut
from qdesk.project.settings import HorizonFileSettings, IntervalSettings, ReadingSettings
from qdesk.workflows.estimation import EstimateRequest, estimate_interval
from qdesk.workflows.summary import inverse_q_text, q_text, range_text
from qdesk.workflows.survey import Survey


@click.command()
@click.argument("source", metavar="IN", type=FILE)
@click.option("--top", required=True, metavar="LEVEL", help="Centre of the upper window.")
@click.option("--base", required=True, metavar="LEVEL", help="Centre of the lower window.")
@flags_for(IntervalSettings, skip=("top", "base", "averaging"))
@click.option("--inline", type=int, help="Use one inline of a cube; --traces counts along it.")
@click.option("--crossline", type=int, help="Use one crossline of a cube, likewise.")
@json_flag
@flags_for(ReadingSettings)
@flags_for(HorizonFileSettings)
def estimate(
    source: Path, inline: int | None, crossline: int | None, as_json: bool, **flags: Any
) -> None:
    """Measure Q between two levels, each a time in ms or a horizon file."""
    settings = settings_from(IntervalSettings(top=Level(), base=Level()), flags)
    survey = survey_from(source, flags)
    levels = LevelReader(survey, flags)
    top, base = levels.read(flags["top"], "--top"), levels.read(flags["base"], "--base")
    cut = _cut(survey, inline, crossline)
    result = estimate_interval(EstimateRequest(survey.source, cut, top, base, settings))
    found = result.estimate
    values = {
        "method": settings.method,
        "inverse_q": found.inverse_q,
        "inverse_q_low": found.inverse_q_low,
        "inverse_q_high": found.inverse_q_high,
        "q": found.q,
        "q_low": found.q_low,
        "q_high": found.q_high,
        "resolved": found.resolved,
        "reason": found.reason or None,
        "band_hz": found.band,
        "window_ms": found.window * MS,
        "separation_ms": found.separation * MS,
        "traces": found.traces.size,
        "looks": found.looks,
    }
    table = {
        "Q": q_text(found.q) if found.resolved else "not resolved",
        "90% range": range_text(found),
        "Why": found.reason,
        "1/Q": inverse_q_text(found),
        "Band": f"{found.band[0]:g} to {found.band[1]:g} Hz" if found.band else "",
        "Windows": f"{found.window * MS:.0f} ms long, {found.separation * MS:.0f} ms apart",
        "Traces": f"{found.traces.size:,}",
        "Independent looks": f"{found.looks:.1f}" if found.looks > 0 else "",
    }
    report(values, table, [*survey.doubts, *levels.doubts, *result.warnings], as_json=as_json)


def _cut(survey: Survey, inline: int | None, crossline: int | None) -> Cut | None:
    if inline is not None and crossline is not None:
        raise InputError("Give --inline or --crossline, not both.")
    if inline is not None:
        cut = Cut(direction="inline", number=inline)
    elif crossline is not None:
        cut = Cut(direction="crossline", number=crossline)
    else:
        return None
    if survey.settle(cut) != cut:
        reason = "is a 2D line, so it has" if survey.grid is None else "has"
        raise InputError(f"{survey.source.path.name} {reason} no {cut.direction} {cut.number}.")
    return cut
