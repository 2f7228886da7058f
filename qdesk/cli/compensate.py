"""`qdesk compensate` and `qdesk judge`."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import click
import numpy as np

from qdesk.cli.options import (
    FILE,
    Command,
    check_output,
    cut_flags,
    cut_from,
    flags_for,
    force_flag,
    json_flag,
    levels_from,
    settings_from,
    survey_from,
    workers_flags,
    workers_from,
)
from qdesk.cli.output import flag, loss_values, print_table, progress_line, report
from qdesk.core import InputError
from qdesk.project.declaration import MS, declared
from qdesk.project.settings.compensation import CompensationSettings, Layer, TypedLayer
from qdesk.project.settings.reading import HorizonFileSettings, ReadingSettings
from qdesk.workflows import judging
from qdesk.workflows.compensation import CompensationRequest, Compensator
from qdesk.workflows.compensation_export import export_compensated
from qdesk.workflows.compensation_record import NamedLevel, read_record
from qdesk.workflows.level_files import LevelReader
from qdesk.workflows.levels import Surface
from qdesk.workflows.qmodel_files import read_model

_ACTIONS = {"compensate": "", "forward": " (applied forward)", "undo": " (compensation undone)"}


def _model_flags(command: Command) -> Command:
    q_model = click.option(
        "--q-model",
        type=FILE,
        metavar="FILE",
        help="A table of layers, with the columns top (a LEVEL) and q; or a SEG-Y volume of Q.",
    )
    command = flags_for(CompensationSettings, skip=("action",))(command)
    return flags_for(TypedLayer, skip=("top",))(q_model(command))


@click.command()
@click.argument("source", metavar="IN", type=FILE)
@click.argument("target", metavar="OUT", type=FILE)
@_model_flags
@click.option("--forward", is_flag=True, help="Apply the attenuation instead of undoing it.")
@click.option(
    "--undo",
    is_flag=True,
    help="Take off a compensation that was made with these settings. If qdesk made it, they are "
    "read from the text header.",
)
@workers_flags
@force_flag
@json_flag
@flags_for(ReadingSettings)
@flags_for(HorizonFileSettings)
def compensate(
    source: Path, target: Path, forward: bool, undo: bool, force: bool, as_json: bool, **flags: Any
) -> None:
    """Compensate seismic for Q, and write SEG-Y with the input's headers."""
    if forward and undo:
        raise InputError("Give --forward or --undo, not both.")
    survey = survey_from(source, flags)
    levels = levels_from(survey, flags)
    request = _request(levels, flags, "forward" if forward else "undo" if undo else "compensate")
    check_output(target, [source, *levels.files], force=force)

    compensator, settings = Compensator.of(request), request.settings
    with progress_line("Writing") as progress:
        warnings = export_compensated(compensator, target, progress, workers_from(flags))
    values = {
        "output": str(target),
        "traces": survey.file.trace_count,
        "mode": settings.mode,
        "gain_limit_db": None if forward else settings.gain_limit,
        "reference_frequency_hz": compensator.reference_frequency,
        "smoothing_traces": compensator.model.radius,
    }
    qs = ", ".join(f"{layer.q:g}" for _, layer in request.layers)
    table = {
        "Q": (request.volume.path.name if request.volume else qs) + _ACTIONS[settings.action],
        "Mode": settings.mode,
        "Gain limit": "" if forward else compensator.gain_text,
        "Reference frequency": f"{compensator.reference_frequency:g} Hz",
        "Smoothing": f"{compensator.model.radius} traces" if compensator.model.radius else "",
        "Written": f"{target}, {survey.file.trace_count:,} traces",
    }
    report(values, table, [*survey.doubts, *levels.doubts, *warnings], as_json=as_json)


@click.command()
@click.argument("source", metavar="IN", type=FILE)
@click.option("--top", metavar="LEVEL", help="The residual Q is measured from here to the event.")
@click.option("--event", metavar="LEVEL", help="The reflection whose time, size and band are read.")
@_model_flags
@cut_flags
@json_flag
@flags_for(ReadingSettings)
@flags_for(HorizonFileSettings)
def judge(source: Path, as_json: bool, **flags: Any) -> None:
    """Show what a compensation would gain and leave, and what a Q wrong by 25% would do."""
    survey = survey_from(source, flags)
    levels = levels_from(survey, flags)
    request = _request(levels, flags, "compensate")
    start = float(np.mean(request.start.filled(survey, survey.sampled_traces)))
    top, event = (
        levels.read(flags[name], flag(name)) if flags[name] else Surface(time)
        for name, time in zip(("top", "event"), judging.usual_times(survey, start), strict=True)
    )
    cut = survey.settle(cut_from(survey, flags))
    found = judging.judge(judging.JudgeRequest(request, cut, top, event))
    values = {
        "verdict": found.verdict,
        "before": _quality(found.before),
        "after": _quality(found.after),
        **{
            name: {"time_shift_ms": each.shift * MS, "amplitude_ratio": each.amplitude_ratio}
            for name, each in (("q_too_low", found.q_too_low), ("q_too_high", found.q_too_high))
        },
    }
    doubts = *survey.doubts, *levels.doubts
    report(values, {"Verdict": found.verdict}, [*doubts, *found.warnings], as_json=as_json)
    for table in () if as_json else (found.gains, found.errors):
        click.echo()
        print_table(table)


def _quality(quality: judging.Quality) -> dict[str, Any]:
    found, (low, high) = quality.estimate, quality.band
    return {
        **loss_values(found.inverse_q, found.inverse_q_low, found.inverse_q_high),
        "band_hz": found.band,
        "signal_band_hz": (low, high),
        "bandwidth_hz": high - low,
        "signal_to_noise_db": quality.signal_to_noise,
    }


def _request(levels: LevelReader, flags: Mapping[str, Any], action: str) -> CompensationRequest:
    record = read_record(levels.survey) if action == "undo" else None
    settings = settings_from(record.settings if record else CompensationSettings(), flags)
    request = CompensationRequest(levels.survey.source, (), Surface(0), settings.but(action=action))
    typed = [flag(x.name) for x in declared(TypedLayer)[1:] if flags[x.name] is not None]
    if {"--qs", "--vp-vs"} & set(typed) and settings.wave != "ps":
        raise InputError("--qs and --vp-vs go only with --wave ps.")
    ways = sum(flags[name] is not None for name in ("q", "kappa", "q_model"))
    if flags["q_model"] and not typed:
        file = read_model(flags["q_model"], levels)
        request = replace(request, layers=file.layers, volume=file.volume)
    elif ways == 1 and not flags["q_model"]:
        request = replace(request, layers=((Surface(0), settings_from(TypedLayer(), flags).layer),))
    elif record and not typed:
        request = replace(request, layers=_recorded_layers(record.layers))
    elif ways == 1:
        raise InputError(f"{typed[0]} does not go with --q-model. Give it as a column there.")
    else:
        unknown = "The text header has no record of a compensation by qdesk. "
        raise InputError(
            unknown * (action == "undo" and not record) + "Give either --q or --q-model."
        )
    if flags["start"]:
        return replace(request, start=levels.read(flags["start"], "--start"))
    if record and not flags["q_model"]:
        return replace(request, start=_recorded(record.start, "--start"))
    return replace(request, start=request.layers[0][0])


def _recorded_layers(
    layers: tuple[tuple[NamedLevel, Layer], ...],
) -> tuple[tuple[Surface, Layer], ...]:
    if not layers:
        raise InputError("The Q model did not fit into the text header. Give it with --q-model.")
    # The first layer's top is not used.
    return tuple(
        (_recorded(top, "--q-model") if index else Surface(0), layer)
        for index, (top, layer) in enumerate(layers)
    )


def _recorded(level: NamedLevel, remedy: str) -> Surface:
    if level.horizon:
        raise InputError(f"The compensation followed the horizon {level.horizon}. Give {remedy}.")
    return Surface(level.time)
