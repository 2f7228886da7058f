"""The flags that place a well on seismic and give it times."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import Command, flags_for
from qdesk.cli.output import flag
from qdesk.cli.wells.reading import curve_flag, well_from
from qdesk.cli.wells.timing import FILES, PLACE, file_flags, site_flags, with_site_and_files
from qdesk.core import InputError
from qdesk.io.errors import Doubt
from qdesk.project.items import Well
from qdesk.project.settings.wells import WellFileSettings, WellSite
from qdesk.workflows.survey import Survey
from qdesk.workflows.wells.placing import nearest_trace


def siting_flags(command: Command) -> Command:
    """For a command that also has the flags of horizon files, which include --time-unit."""
    decorators: list[Callable[[Command], Command]] = [
        file_flags,
        site_flags,
        click.option(
            "--well-trace", type=int, metavar="N", help="Or the file's trace at the well."
        ),
        flags_for(WellFileSettings, skip=("time_unit",)),
        curve_flag,
    ]
    for decorate in reversed(decorators):
        command = decorate(command)
    return command


def sited_well(path: Path, given: Mapping[str, Any]) -> tuple[Well, tuple[Doubt, ...]]:
    well, doubts = well_from(path, given)
    well, more = with_site_and_files(well, given)
    return well, doubts + more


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
    for name in (*names, *(x for x in WellSite.model_fields if x not in PLACE)):
        if given[name] not in (None, ()):
            raise InputError(f"{flag(name)} goes only with --well FILE.")
