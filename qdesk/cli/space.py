"""`qdesk map` and `qdesk profile`."""

from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import (
    FILE,
    check_output,
    cut_flags,
    cut_from,
    flags_for,
    force_flag,
    json_flag,
    levels_from,
    settings_from,
    survey_from,
)
from qdesk.cli.output import loss_values, print_table, progress_line, report
from qdesk.io.grids import GRID_FORMATS
from qdesk.project.declaration import MS, Level
from qdesk.project.settings.estimation import IntervalSettings, InversionSettings
from qdesk.project.settings.reading import HorizonFileSettings, ReadingSettings
from qdesk.workflows.estimation import EstimateRequest
from qdesk.workflows.inversion import InversionRequest, invert
from qdesk.workflows.mapping import map_interval
from qdesk.workflows.summary import LAYER_HEADINGS, layer_rows, map_facts, spread_facts

_NOT_FOR_MAPS = (
    "top",
    "base",
    "method",
    "shape",
    "traces",
    "well",
    "gather_count",
    "top_velocity",
    "base_velocity",
)


@click.command("map")
@click.argument("source", metavar="IN", type=FILE)
@click.argument("target", metavar="OUT", type=FILE)
@click.option("--top", required=True, metavar="LEVEL", help="Centre of the upper window.")
@click.option("--base", required=True, metavar="LEVEL", help="Centre of the lower window.")
@flags_for(IntervalSettings, skip=_NOT_FOR_MAPS)
@click.option(
    "--format",
    "form",
    type=click.Choice(list(GRID_FORMATS)),
    help="The form of the output. [default: zmap or xyz if the name ends so, else csv]",
)
@force_flag
@json_flag
@flags_for(ReadingSettings)
@flags_for(HorizonFileSettings)
def q_map(
    source: Path, target: Path, form: str | None, force: bool, as_json: bool, **flags: Any
) -> None:
    """Map an interval's Q over a cube, or along a 2D line."""
    settings = settings_from(IntervalSettings(top=Level(), base=Level()), flags)
    survey = survey_from(source, flags)
    levels = levels_from(survey, flags)
    top, base = levels.read(flags["top"], "--top"), levels.read(flags["base"], "--base")
    check_output(target, [source, *levels.files], force=force)
    with progress_line("Mapping") as progress:
        lateral = map_interval(EstimateRequest(survey.source, None, top, base, settings), progress)
    named = target.suffix[1:].lower()
    lateral.export(target, form or (named if named in GRID_FORMATS else "csv"))
    spread = lateral.spread
    values = {
        "output": str(target),
        "points": spread.count,
        "radius": lateral.radius,
        "band_hz": lateral.band,
        "inverse_q_mean": spread.mean,
        "inverse_q_deviation": spread.deviation,
        "negative_share": spread.negative_share,
        "resolved_share": spread.resolved_share,
    }
    table = {
        "1/Q": ", ".join(spread_facts(lateral)),
        "Map": ", ".join(filter(None, map_facts(lateral))),
        "Written": f"{target}, {spread.count:,} points",
    }
    report(values, table, [*survey.doubts, *levels.doubts, *lateral.warnings], as_json=as_json)


@click.command()
@click.argument("source", metavar="IN", type=FILE)
@click.option(
    "--level",
    "given",
    multiple=True,
    metavar="LEVEL",
    help="Centre of a window; give two or more. [default: sliding windows]",
)
@flags_for(InversionSettings, skip=("levels",))
@cut_flags
@json_flag
@flags_for(ReadingSettings)
@flags_for(HorizonFileSettings)
def profile(source: Path, given: tuple[str, ...], as_json: bool, **flags: Any) -> None:
    """Invert many windows together for Q against time."""
    settings = settings_from(InversionSettings(levels="horizons" if given else "sliding"), flags)
    survey = survey_from(source, flags)
    levels = levels_from(survey, flags)
    surfaces = tuple((Level(), levels.read(each, "--level")) for each in given)
    result = invert(InversionRequest(survey.source, cut_from(survey, flags), surfaces, settings))
    found = result.layers
    layers = [
        {"top_ms": top * MS, "base_ms": base * MS, **loss_values(*loss)}
        for top, base, *loss in zip(
            found.times.tolist(),
            found.times[1:].tolist(),
            found.inverse_q.tolist(),
            found.inverse_q_low.tolist(),
            found.inverse_q_high.tolist(),
            strict=False,
        )
    ]
    values = {"layers": layers, "window_ms": found.window * MS, "traces": found.traces.size}
    report(values, {}, [*survey.doubts, *levels.doubts, *result.warnings], as_json=as_json)
    if not as_json:
        print_table([LAYER_HEADINGS, *layer_rows(result)])
