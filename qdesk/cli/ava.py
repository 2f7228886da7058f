"""`qdesk ava`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias

import click
import numpy as np

from qdesk.cli.options import (
    FILE,
    check_output,
    flags_for,
    force_flag,
    json_flag,
    levels_from,
    number,
    settings_from,
    survey_from,
)
from qdesk.cli.output import flag, output_value, print_table, progress_line, report
from qdesk.cli.wells.reading import curve_flag, well_from
from qdesk.cli.wells.timing import FILES, file_flags, with_files
from qdesk.core import FloatArray, InputError
from qdesk.export.output import write_outputs
from qdesk.export.tables import render_table
from qdesk.io.errors import Doubt
from qdesk.io.kinds import refuse_other_kinds
from qdesk.io.vsp import is_vsp
from qdesk.plots.figures.figure import Columns, joined
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import Well
from qdesk.project.settings.reading import HorizonFileSettings, ReadingSettings
from qdesk.project.settings.timelapse import TimelapseSettings
from qdesk.project.settings.timelapse_ava import FOR_GATHERS, FOR_VSPS, AvaSettings
from qdesk.project.settings.vsp import VspReadingSettings
from qdesk.project.settings.wells import WellFileSettings
from qdesk.workflows.levels import Surface
from qdesk.workflows.timelapse import ava_text as words
from qdesk.workflows.timelapse.ava import AvaRequest
from qdesk.workflows.timelapse.ava_gathers import GatherAmplitudeRequest
from qdesk.workflows.timelapse.ava_result import Ava
from qdesk.workflows.timelapse.ava_vsp import VspPicksRequest
from qdesk.workflows.timelapse.pairs import PairRequest
from qdesk.workflows.vsp.opening import OpenedVsp

_Prepared: TypeAlias = tuple[AvaRequest, list[Doubt], list[Path]]
"""With the doubts about the files, and those that were read beside the surveys."""
_OF_MATCHING = "matching", "design", "max_shift"


@click.command()
@click.argument("files", metavar="BASELINE [MONITOR]...", type=FILE, nargs=-1, required=True)
@click.option("--event", metavar="LEVEL", help="The event in gathers.")
@click.option("--top", metavar="LEVEL", help="The reservoir's top, if the event lies below it.")
@click.option("--depth", type=number, metavar="M", help="The reflector in a VSP.")
@click.option("--well", type=FILE, metavar="FILE", help="Gives the scale, and angles for offsets.")
@click.option("--output", type=FILE, metavar="OUT.csv", help="Write every point as CSV.")
@flags_for(AvaSettings, skip=("level", "well"))
@json_flag
@force_flag
@flags_for(TimelapseSettings, skip=tuple(set(TimelapseSettings.model_fields) - set(_OF_MATCHING)))
@file_flags
@curve_flag
@flags_for(WellFileSettings, skip=("time_unit",))
@flags_for(ReadingSettings)
@flags_for(HorizonFileSettings)
@flags_for(VspReadingSettings, skip=tuple(ReadingSettings.model_fields))
def ava(files: Sequence[Path], output: Path | None, as_json: bool, **flags: Any) -> None:
    """Fit intercept and gradient on an event in gathers or a VSP, and in its repeat surveys."""
    for path in files:
        refuse_other_kinds(path, "seismic")
    settings = settings_from(AvaSettings(), {**flags, "level": None, "well": None})
    on_vsp = flags["depth"] is not None or (flags["event"] is None and is_vsp(files[0]))
    for name in (*FOR_GATHERS, *_OF_MATCHING, "event", "top") if on_vsp else FOR_VSPS:
        if flags[name] is not None:
            raise InputError(f"{flag(name)} goes only with {'gathers' if on_vsp else 'a VSP'}.")
    request, doubts, inputs = (_of_vsps if on_vsp else _of_gathers)(files, settings, flags)
    if output:
        check_output(output, [*files, *inputs], force=flags["force"])
    with progress_line("Measuring amplitudes") as progress:
        found = request.run(progress)
    if output:
        write_outputs({output: render_table(_all_columns(found))})
    table = {
        "Event": joined(*words.summary(found)),
        "Unit": words.scale_note(found),
        "Fit": words.point_text(found, 0, 0) if found.places.count == 1 else "",
        "Written": str(output or ""),
    }
    values = _values(found) | output_value(output) if as_json else {}
    report(values, table, [*doubts, *found.warnings], as_json=as_json)
    if not as_json:
        click.echo()
        print_table(words.vintage_rows(found))


def _of_vsps(files: Sequence[Path], settings: AvaSettings, flags: dict[str, Any]) -> _Prepared:
    if flags["depth"] is not None and flags["depth"] <= 0:
        raise InputError("--depth must be above zero.")
    opened = [OpenedVsp.of([x], settings_from(VspReadingSettings(), flags)) for x in files]
    picks = VspPicksRequest.of([x.item(Project()) for x in opened], flags["depth"], settings)
    return AvaRequest(picks, settings), [doubt for x in opened for doubt in x.doubts], []


def _of_gathers(files: Sequence[Path], settings: AvaSettings, flags: dict[str, Any]) -> _Prepared:
    if flags["event"] is None:
        raise InputError("Give the event with --event, as a time in ms or a horizon file.")
    surveys = [survey_from(path, flags) for path in files]
    baseline, levels = surveys[0].source, levels_from(surveys[0], flags)
    event = levels.read(flags["event"], "--event")
    top = event if flags["top"] is None else levels.read(flags["top"], "--top")
    match = settings_from(TimelapseSettings(), {name: flags[name] for name in _OF_MATCHING})
    base = Surface(surveys[0].end)  # only the top bears on the match
    amplitudes = GatherAmplitudeRequest(
        baseline,
        tuple(
            PairRequest(baseline, x.source, top, base, match.design, match.matching)
            for x in surveys[1:]
        ),
        event,
        top is not event,
        settings.search,
        settings.each_trace,
        match.max_shift,
    )
    well, doubts = _well(flags)
    request = AvaRequest.on_gathers(amplitudes, tuple(x.name for x in files), well, settings)
    doubts = (*(doubt for x in surveys for doubt in x.doubts), *levels.doubts, *doubts)
    return request, [*doubts], [*levels.files, *filter(None, map(flags.get, ("well", *FILES)))]


def _well(flags: dict[str, Any]) -> tuple[Well | None, tuple[Doubt, ...]]:
    if flags["well"] is None:
        if given := [name for name in (*FILES, "curve") if flags[name]]:
            raise InputError(f"{flag(given[0])} goes only with --well FILE.")
        return None, ()
    well, doubts = well_from(flags["well"], flags)
    well, more = with_files(well, flags)
    return well, doubts + more


def _all_columns(found: Ava) -> Columns:
    tables = [words.columns(found, index) for index in range(len(found.vintages))]
    none = np.full(found.places.count, np.nan)
    names: Columns = {"Survey": np.repeat([x.name for x in found.vintages], found.places.count)}
    return {**names, **{key: np.hstack([x.get(key, none) for x in tables]) for key in tables[-1]}}


def _ranged(key: str, values: FloatArray, reach: FloatArray) -> dict[str, list[float]]:
    ends = {key: values, f"{key}_low": values - reach, f"{key}_high": values + reach}
    return {name: each.tolist() for name, each in ends.items()}


def _values(found: Ava) -> dict[str, Any]:
    vintages = [
        {
            "name": each.name,
            **_ranged("intercept", each.intercept, each.fit.intercept_reach),
            **_ranged("gradient", each.gradient, each.fit.gradient_reach),
            "gradient_without_q": each.uncorrected and each.uncorrected.gradient.tolist(),
            "residual": each.fit.residual.tolist(),
            "class": found.classes(index).tolist(),
        }
        for index, each in enumerate(found.vintages)
    ]
    return {
        "scale": found.scale,
        "positions": {label: x.tolist() for label, x in found.places.table.items()},
        "time_ms": (found.times * MS).tolist(),
        "vintages": vintages,
    }
