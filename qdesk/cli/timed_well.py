"""The flags of commands that need a well in time: its checkshot, course, site and calibration."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import FILE, Command, flags_for, settings_from
from qdesk.cli.wells import curve_flag, well_from
from qdesk.io.errors import Doubt
from qdesk.project.declaration import declared
from qdesk.project.items import Well
from qdesk.project.settings.calibration import CalibrationSettings
from qdesk.project.settings.wells import WellFileSettings, WellSite
from qdesk.workflows.wells.attaching import ATTACH

SWITCHES = ("despike", "drop_strays")
OF_DRIFT_Q = ("q_depths", "sonic_frequency", "checkshot_frequency", "sonic_error")
OF_TIMES = tuple(x.name for x in declared(CalibrationSettings) if x.name not in OF_DRIFT_Q)
FILES = "deviation", "checkshot"  # in this order, since times may be against vertical depth


def file_flags(command: Command) -> Command:
    helps = "The course of a deviated well.", "The well's times against depth."
    for kind, text in zip(FILES, helps, strict=True):
        command = click.option(f"--{kind}", type=FILE, metavar="FILE", help=text)(command)
    return command


def with_files(well: Well, flags: Mapping[str, Any]) -> tuple[Well, tuple[Doubt, ...]]:
    """With the files of `file_flags`, and any doubts about them."""
    doubts: tuple[Doubt, ...] = ()
    for kind in FILES:
        if flags[kind]:
            well, more = ATTACH[kind](well, flags[kind], settings_from(WellFileSettings(), flags))
            doubts += more
    return well, doubts


def timed_well_flags(command: Command) -> Command:
    flags = (
        file_flags,
        flags_for(CalibrationSettings, skip=(*SWITCHES, *OF_DRIFT_Q)),
        click.option(
            "--no-despike", is_flag=True, help="Leave the spikes in the sonic and density."
        ),
        click.option("--keep-strays", is_flag=True, help="Use checkshot levels that stand apart."),
        flags_for(WellSite, skip=("trace",)),
        curve_flag,
        flags_for(WellFileSettings),
    )
    for each in reversed(flags):
        command = each(command)
    return command


def timed_well_from(path: Path, flags: Mapping[str, Any]) -> tuple[Well, list[Doubt]]:
    well, of_logs = well_from(path, flags)
    calibration = settings_from(CalibrationSettings(), flags).but(
        despike=not flags["no_despike"], drop_strays=not flags["keep_strays"]
    )
    site = settings_from(well.site, {**flags, "trace": None})
    well, doubts = with_files(well.but(site=site, calibration=calibration), flags)
    if flags["inline"] is not None or flags["crossline"] is not None:
        well = well.but(site=well.site.but(x=None, y=None))  # which would overrule what was typed
    return well, [*of_logs, *doubts]
