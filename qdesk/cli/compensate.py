"""`qdesk compensate`."""

from pathlib import Path
from typing import Any

import click

from qdesk.cli.levels import LevelReader
from qdesk.cli.options import (
    FILE,
    check_output,
    flags_for,
    force_flag,
    json_flag,
    settings_from,
    survey_from,
    workers_flags,
    workers_from,
)
from qdesk.cli.output import progress_line, report
from qdesk.core import InputError
from qdesk.io.qmodel import read_layers
from qdesk.project.settings.compensation import CompensationSettings, Layer
from qdesk.project.settings.reading import HorizonFileSettings, ReadingSettings
from qdesk.workflows.compensation import CompensationRequest, Compensator
from qdesk.workflows.compensation_export import export_compensated
from qdesk.workflows.levels import Surface


@click.command()
@click.argument("source", metavar="IN", type=FILE)
@click.argument("target", metavar="OUT", type=FILE)
@flags_for(Layer, skip=("top",))
@click.option(
    "--q-model",
    type=FILE,
    metavar="FILE",
    help="A table of layers, with the columns top (a LEVEL) and q.",
)
@flags_for(CompensationSettings)
@click.option("--forward", is_flag=True, help="Apply the attenuation instead of undoing it.")
@workers_flags
@force_flag
@json_flag
@flags_for(ReadingSettings)
@flags_for(HorizonFileSettings)
def compensate(
    source: Path,
    target: Path,
    q_model: Path | None,
    forward: bool,
    force: bool,
    as_json: bool,
    **flags: Any,
) -> None:
    """Compensate seismic for Q, and write SEG-Y with the input's headers."""
    if (flags["q"] is None) == (q_model is None):
        raise InputError("Give either --q or --q-model.")
    settings = settings_from(CompensationSettings(), flags)
    survey = survey_from(source, flags)
    levels = LevelReader(survey, flags)
    if q_model is None:
        layers = [(Surface(0), settings_from(Layer(), flags).q)]
    else:
        levels.files.append(q_model)
        rows = read_layers(q_model)
        layers = [(levels.read(top, q_model.name, q_model.parent), q) for top, q in rows]
    start = levels.read(flags["start"], "--start") if flags["start"] else layers[0][0]
    check_output(target, [source, *levels.files], force=force)

    request = CompensationRequest(survey.source, tuple(layers), start, settings, forward)
    compensator = Compensator.of(request)
    with progress_line("Writing") as progress:
        warnings = export_compensated(compensator, target, progress, workers_from(flags))
    values = {
        "output": str(target),
        "traces": survey.file.trace_count,
        "mode": settings.mode,
        "gain_limit_db": None if forward else settings.gain_limit,
        "reference_frequency_hz": compensator.reference_frequency,
    }
    table = {
        "Q": ", ".join(f"{q:g}" for _, q in layers) + (" (applied forward)" if forward else ""),
        "Mode": settings.mode,
        "Gain limit": "" if forward else compensator.gain_text,
        "Reference frequency": f"{compensator.reference_frequency:g} Hz",
        "Written": f"{target}, {survey.file.trace_count:,} traces",
    }
    report(values, table, [*survey.doubts, *levels.doubts, *warnings], as_json=as_json)
