"""The flags of commands that need a well in time: its checkshot, course, site and calibration."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import FILE, Command, flags_for, number, settings_from
from qdesk.cli.output import flag
from qdesk.cli.wells.reading import curve_flag, well_from
from qdesk.core import InputError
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
PLACE = "x", "y", "trace", "inline", "crossline"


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


def site_flags(command: Command) -> Command:
    """Where the well is, and what lies above its logs."""
    command = flags_for(WellSite, skip=PLACE)(command)
    command = click.option(
        "--well-lines", type=int, nargs=2, metavar="IL XL", help="Or its line numbers."
    )(command)
    return click.option("--well-xy", type=number, nargs=2, metavar="X Y", help="The wellhead, m.")(
        command
    )


def with_site_and_files(well: Well, flags: Mapping[str, Any]) -> tuple[Well, tuple[Doubt, ...]]:
    """As `with_files`, and with what `site_flags` give."""
    typed = {name: value for name, value in flags.items() if name not in PLACE}
    well, doubts = with_files(well.but(site=settings_from(well.site, typed)), flags)
    return well.but(site=well.site.but(**_place(flags))), doubts


def _place(given: Mapping[str, Any]) -> dict[str, Any]:
    """A place that is typed overrules the files'."""
    ways = {"well_xy": ("x", "y"), "well_trace": ("trace",), "well_lines": ("inline", "crossline")}
    typed = [name for name in ways if given.get(name) is not None]
    if len(typed) > 1:
        raise InputError(f"Give {flag(typed[0])} or {flag(typed[1])}, not both.")
    if not typed:
        return {}
    value = given[typed[0]]
    values = value if isinstance(value, tuple) else (value,)
    return dict.fromkeys(PLACE) | dict(zip(ways[typed[0]], values, strict=True))


def timed_well_flags(command: Command) -> Command:
    flags = (
        file_flags,
        flags_for(CalibrationSettings, skip=(*SWITCHES, *OF_DRIFT_Q)),
        click.option(
            "--no-despike", is_flag=True, help="Leave the spikes in the sonic and density."
        ),
        click.option("--keep-strays", is_flag=True, help="Use checkshot levels that stand apart."),
        site_flags,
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
    well, doubts = with_site_and_files(well.but(calibration=calibration), flags)
    return well, [*of_logs, *doubts]
