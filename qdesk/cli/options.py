"""Flags made from declared settings, and the arguments that several commands share."""

import math
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

import click

from qdesk.cli.output import flag
from qdesk.core import InputError
from qdesk.io.kinds import refuse_other_kinds
from qdesk.io.segy import NotSeismicError
from qdesk.project.declaration import Declared, Settings, declared
from qdesk.project.items import Cut
from qdesk.project.settings.reading import HorizonFileSettings, ReadingSettings
from qdesk.workflows.exchange import refuse_inputs
from qdesk.workflows.level_files import LevelReader
from qdesk.workflows.streaming import MOST_THREADS, Workers
from qdesk.workflows.survey import Survey, open_survey, source_of

Command = TypeVar("Command", bound=Callable[..., Any])
SettingsT = TypeVar("SettingsT", bound=Settings)

_CUTS = {
    "inline": "Use one inline of a cube; --traces counts along it.",
    "crossline": "Use one crossline of a cube, likewise.",
    "gather": "Use the Nth gather of the file, likewise.",
}
_OTHER_NAMES = {"pressure": ("--pore-pressure",), "pore_pressure": ("--pressure",)}
FILE = click.Path(path_type=Path, readable=False)
json_flag = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
force_flag = click.option("--force", is_flag=True, help="Replace the output if it exists.")


def number(text: str) -> float:
    """A finite number, as a click type."""
    if not math.isfinite(value := float(text)):
        raise ValueError(f"{text} is not a finite number.")
    return value


def _number_or_auto(text: str) -> float | None:
    return None if text.lower() == "auto" else number(text)


def _span(text: str) -> tuple[int, int]:
    first, _, last = text.partition(":")
    if not (first.isdecimal() and last.isdecimal()):
        raise ValueError(f"{text!r} is not a range such as 101:601.")
    return int(first), int(last)


def flags_for(model: type[Settings], *, skip: tuple[str, ...] = ()) -> Callable[[Command], Command]:
    """Give a command a flag for each of a model's settings."""

    def decorate(command: Command) -> Command:
        for field in reversed(declared(model)):
            if field.name not in skip:
                name = flag(field.name)
                name += f"/--no-{name[2:]}" * (field.default is True)
                names = name, *_OTHER_NAMES.get(field.name, ())
                command = click.option(*names, **_option(field))(command)
        return command

    return decorate


def settings_from(base: SettingsT, given: Mapping[str, Any]) -> SettingsT:
    """`base`, changed by those of its flags that were given. Levels are left to the caller."""
    for field in declared(type(base)):
        value = given.get(field.name)
        if value is None or field.kind == "level":
            continue
        try:
            held = value / field.setting.scale if field.kind == "number" else value
            held = tuple(x / field.setting.scale for x in value) if field.kind == "band" else held
            base = base.but(**{field.name: held})
        except InputError as error:
            raise InputError(f"{flag(field.name)}: {error}") from error
        if (when := field.setting.when) and not field.applies(base):
            values = " or ".join(filter(None, when[1]))
            raise InputError(f"{flag(field.name)} goes only with {flag(when[0])} {values}.")
    return base


def survey_from(path: Path, given: Mapping[str, Any]) -> Survey:
    try:
        return open_survey(source_of(path, settings_from(ReadingSettings(), given)))
    except NotSeismicError:
        refuse_other_kinds(path, "seismic")
        raise


def levels_from(survey: Survey, given: Mapping[str, Any]) -> LevelReader:
    return LevelReader(survey, settings_from(HorizonFileSettings(), given))


def cut_flags(command: Command) -> Command:
    for name, what in reversed(_CUTS.items()):
        command = click.option(flag(name), type=int, metavar="N", help=what)(command)
    return command


def cut_from(survey: Survey, given: Mapping[str, Any]) -> Cut | None:
    cuts = [
        Cut.model_validate({"direction": x, "number": given[x]})
        for x in _CUTS
        if given[x] is not None
    ]
    if len(cuts) > 1:
        raise InputError(f"Give {flag(cuts[0].direction)} or {flag(cuts[1].direction)}, not both.")
    for cut in cuts:
        if survey.settle(cut) != cut:
            reason = "is a 2D line, so it has" if survey.shape == "line" else "has"
            raise InputError(f"{survey.source.path.name} {reason} no {cut.direction} {cut.number}.")
    return next(iter(cuts), None)


def workers_flags(command: Command) -> Command:
    command = click.option(
        "--scheduler",
        metavar="ADDRESS",
        help="Run on this Dask cluster, whose workers must see IN and OUT under the same paths.",
    )(command)
    return click.option(
        "--workers",
        type=click.IntRange(min=1),
        metavar="N",
        help=f"Threads to use here, at most {MOST_THREADS}. [default: one for each core]",
    )(command)


def workers_from(given: Mapping[str, Any]) -> Workers:
    if given["workers"] is not None and given["scheduler"] is not None:
        raise InputError("Give --workers or --scheduler, not both.")
    return Workers(given["workers"], given["scheduler"])


def check_output(target: Path, inputs: list[Path], *, force: bool) -> None:
    refuse_inputs(target, inputs)
    if target.is_dir():
        raise InputError(f"{target} is a folder. Name a file to write.")
    if target.exists() and not force:
        raise InputError(f"{target} already exists. Add --force to replace it.")


def _option(field: Declared) -> dict[str, Any]:
    setting = field.setting
    unit = {"%": "PERCENT", "": "NUMBER", "traces": "N", "°": "DEGREES", "deg": "DEGREES"}.get(
        setting.unit, setting.unit.upper()
    )
    ends = "TOP BASE" if setting.unit in {"m", "ms"} else "LOW HIGH"
    options: dict[str, dict[str, Any]] = {
        "number": {"type": number, "metavar": unit},
        "integer": {"type": int, "metavar": "N"},
        "switch": {"is_flag": True},
        "choice": {"type": click.Choice(list(field.choices))},
        "text": {"metavar": "TEXT"},
        "level": {"metavar": "LEVEL"},
        "band": {"type": number, "nargs": 2, "metavar": ends},
        "span": {"type": _span, "metavar": "A:B"},
    }
    if field.optional:
        options["number"] = {"type": _number_or_auto, "metavar": f"{unit}|auto"}
    default = field.default * setting.scale if isinstance(field.default, float) else field.default
    shown = f"{default:g}" if isinstance(default, float) else default
    suffix = f" [default: {shown}]" if isinstance(shown, str) and shown else ""
    return {**options[field.kind], "help": setting.help + suffix, "default": None}
