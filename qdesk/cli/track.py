"""`qdesk track`."""

from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import (
    FILE,
    check_output,
    flags_for,
    force_flag,
    json_flag,
    number,
    settings_from,
    survey_from,
)
from qdesk.cli.output import progress_line, report
from qdesk.io.errors import Doubt
from qdesk.io.horizons import HORIZON_FORMATS
from qdesk.project.declaration import MS
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.settings.section import TrackingSettings
from qdesk.workflows.cube_tracking import track_through_cube
from qdesk.workflows.exchange import export_horizon
from qdesk.workflows.picking import extreme_at, track_seeds


def _seed(text: str) -> tuple[int, float]:
    trace, _, time = text.partition(":")
    try:
        return int(trace) - 1, number(time) / MS
    except ValueError:
        raise ValueError(f"{text!r} is not a trace and a time in ms, such as 200:975.") from None


@click.command()
@click.argument("source", metavar="IN", type=FILE)
@click.argument("target", metavar="OUT.csv", type=FILE)
@click.option(
    "--seed",
    "seeds",
    type=_seed,
    multiple=True,
    required=True,
    metavar="TRACE:MS",
    help="Where to start. Give one for each side of a fault.",
)
@flags_for(TrackingSettings)
@click.option(
    "--format",
    "form",
    type=click.Choice(list(HORIZON_FORMATS)),
    default="csv",
    show_default=True,
    help="The form of the output.",
)
@click.option("--lines-only", is_flag=True, help="In a cube, track only along the seeds' inlines.")
@force_flag
@json_flag
@flags_for(ReadingSettings)
def track(
    source: Path,
    target: Path,
    seeds: tuple[tuple[int, float], ...],
    form: str,
    lines_only: bool,
    force: bool,
    as_json: bool,
    **flags: Any,
) -> None:
    """Track a horizon from seeds. In a cube, it is followed as far as it goes."""
    check_output(target, [source], force=force)
    survey = survey_from(source, flags)
    settings = settings_from(TrackingSettings(), flags)
    warnings: list[str | Doubt] = [*survey.doubts]
    if flags["snap"] is None and extreme_at(survey, *seeds[0]) == "trough":
        doubt = "The first seed lies on a trough, but the peak beside it is tracked."
        warnings.append(Doubt(doubt, ("snap",)))
    picks = track_seeds(survey, seeds, settings)
    if survey.grid and not lines_only:
        with progress_line("Tracking") as progress:
            picks = track_through_cube(survey, picks, settings, progress)
    export_horizon(target, target.stem, picks, survey, form)
    first, last = (picks.traces[[0, -1]] + 1).tolist()
    values = {
        "output": str(target),
        "points": picks.count,
        "first_trace": first,
        "last_trace": last,
    }
    table = {
        "Picked": f"{picks.count:,} of {survey.file.trace_count:,} traces, from {first} to {last}",
        "Written": str(target),
    }
    report(values, table, warnings, as_json=as_json)
