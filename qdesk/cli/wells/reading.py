"""The flags that settle how a well's logs are read."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import Command, flags_for, settings_from
from qdesk.io.errors import Doubt
from qdesk.io.wells import Correction, Role
from qdesk.project.items import Well
from qdesk.project.settings.wells import WellFileSettings
from qdesk.workflows.wells.importing import read_well

_NOT_OF_LOGS = ("depth_reference", "time_unit", "travel_time")


def _correction(text: str) -> Correction:
    name, _, meaning = text.rpartition("=")
    role, _, unit = (x.strip() for x in meaning.partition(":"))
    role = role.lower().replace("_", "-")
    if not name or role not in {"none", *Role}:
        roles = ", ".join(Role)
        raise ValueError(f"{text!r} is not NAME=ROLE or NAME=ROLE:UNIT. Roles: {roles}, none.")
    return Correction(name.strip(), None if role == "none" else Role(role), unit)


curve_flag = click.option(
    "--curve",
    type=_correction,
    multiple=True,
    metavar="NAME=ROLE[:UNIT]",
    help="Say what a curve is, such as AC=vp:us/m, or leave it unused with NAME=none. Repeatable.",
)


def well_flags(command: Command) -> Command:
    """Give a command the flags that settle how logs are read."""
    return curve_flag(flags_for(WellFileSettings, skip=_NOT_OF_LOGS)(command))


def well_from(path: Path, given: Mapping[str, Any]) -> tuple[Well, tuple[Doubt, ...]]:
    return read_well(path, settings_from(WellFileSettings(), given), corrections=given["curve"])
