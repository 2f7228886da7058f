"""The flags that place a well on seismic and give it times."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import Command, flags_for, number, settings_from
from qdesk.cli.output import flag
from qdesk.cli.timed_well import FILES, file_flags, with_files
from qdesk.cli.wells import curve_flag, well_from
from qdesk.core import InputError
from qdesk.io.errors import Doubt
from qdesk.project.items import Well
from qdesk.project.settings.wells import WellFileSettings, WellSite
from qdesk.workflows.survey import Survey
from qdesk.workflows.wells.placing import nearest_trace

_PLACE = "x", "y", "trace", "inline", "crossline"
_OWN = [
    click.option("--well-xy", type=number, nargs=2, metavar="X Y", help="The wellhead, m."),
    click.option("--well-trace", type=int, metavar="N", help="Or the file's trace at the well."),
    click.option("--well-lines", type=int, nargs=2, metavar="IL XL", help="Or its line numbers."),
]


def siting_flags(command: Command) -> Command:
    """For a command that also has the flags of horizon files, which include --time-unit."""
    decorators: list[Callable[[Command], Command]] = [
        file_flags,
        *_OWN,
        flags_for(WellSite, skip=_PLACE),
        flags_for(WellFileSettings, skip=("time_unit",)),
        curve_flag,
    ]
    for decorate in reversed(decorators):
        command = decorate(command)
    return command


def sited_well(path: Path, given: Mapping[str, Any]) -> tuple[Well, tuple[Doubt, ...]]:
    well, doubts = well_from(path, given)
    typed = {name: value for name, value in given.items() if name not in _PLACE}
    well, more = with_files(well.but(site=settings_from(well.site, typed)), given)
    return well.but(site=well.site.but(**_place(given))), doubts + more


def check_placed(well: Well, survey: Survey) -> None:
    try:
        nearest_trace(well, survey)
    except InputError as error:
        cause = str(error).partition(" Give the well")[0]
        raise InputError(
            f"{cause} Place it with --well-xy, --well-trace or --well-lines."
        ) from error


def refuse_siting(given: Mapping[str, Any]) -> None:
    """For when there is no well."""
    names = *FILES, "well_xy", "well_trace", "well_lines", "curve"
    for name in (*names, *(x for x in WellSite.model_fields if x not in _PLACE)):
        if given[name] not in (None, ()):
            raise InputError(f"{flag(name)} goes only with --well FILE.")


def _place(given: Mapping[str, Any]) -> dict[str, Any]:
    """A place that is typed overrules the files'."""
    ways = {"well_xy": ("x", "y"), "well_trace": ("trace",), "well_lines": ("inline", "crossline")}
    typed = [name for name in ways if given[name] is not None]
    if len(typed) > 1:
        raise InputError(f"Give {flag(typed[0])} or {flag(typed[1])}, not both.")
    if not typed:
        return {}
    value = given[typed[0]]
    values = value if isinstance(value, tuple) else (value,)
    return dict.fromkeys(_PLACE) | dict(zip(ways[typed[0]], values, strict=True))
