"""`qdesk pressure`."""

from pathlib import Path
from typing import Any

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
from qdesk.cli.output import output_value, report
from qdesk.cli.wells.timing import timed_well_flags, timed_well_from
from qdesk.core import InputError
from qdesk.export.output import write_outputs
from qdesk.export.tables import render_table
from qdesk.io.errors import Doubt
from qdesk.plots.figures.pressure import node_table, point_table
from qdesk.project.declaration import declared, find_declared
from qdesk.project.document import Project
from qdesk.project.items import Well, Zone
from qdesk.project.settings.reading import HorizonFileSettings, ReadingSettings
from qdesk.project.settings.rocks import RockSettings
from qdesk.project.settings.timelapse import TimelapseSettings
from qdesk.project.settings.timelapse_ava import FOR_VSPS, AvaSettings
from qdesk.project.settings.timelapse_pressure import COEFFICIENTS, MPA, PressureSettings
from qdesk.workflows.timelapse import pressure_text as words
from qdesk.workflows.timelapse.ava import AvaRequest
from qdesk.workflows.timelapse.ava_gathers import GatherAmplitudeRequest
from qdesk.workflows.timelapse.core_curves import read_core_curve
from qdesk.workflows.timelapse.pairs import PairRequest
from qdesk.workflows.timelapse.pressure import PressureRequest, Separated
from qdesk.workflows.wells.qlogs import QLogRequest
from qdesk.workflows.wells.zones import new_zone

_OF_ROCK = ("fluid", "mineral", "temperature", "salinity", "shale_cutoff")
_INPUTS = ("logs", "stress_curve", "checkshot", "deviation", "top", "base")


@click.command()
@click.argument("baseline", type=FILE)
@click.argument("monitor", type=FILE)
@click.option(
    "--top", metavar="LEVEL", required=True, help="Top of the reservoir, on the baseline."
)
@click.option("--base", metavar="LEVEL", required=True, help="Base of the reservoir, likewise.")
@click.option(
    "--event",
    "level",
    type=click.Choice(["top", "base"]),
    help="The reflection that is measured. [default: top]",
)
@click.option("--well", "logs", type=FILE, metavar="FILE", help="Logs, for the template and scale.")
@click.option(
    "--depths", type=number, nargs=2, metavar="TOP BASE", help="The reservoir in the well, MD in m."
)
@click.option(
    "--stress-curve",
    type=FILE,
    metavar="FILE",
    help="Dry bulk and shear moduli, or velocities, against differential pressure.",
)
@click.option(
    "--line", type=number, nargs=4, metavar="I G I G", help="The ends of the discriminator."
)
@click.option(
    "--output", type=FILE, metavar="OUT.csv", help="Write every point's values and flags."
)
@click.option("--template", type=FILE, metavar="OUT.csv", help="Write the template's nodes.")
@flags_for(PressureSettings)
@force_flag
@json_flag
@flags_for(AvaSettings, skip=(*FOR_VSPS, "level", "well", "vp_vs"))
@flags_for(TimelapseSettings, skip=("top", "base", "depths"))
@flags_for(
    RockSettings, skip=tuple(x.name for x in declared(RockSettings) if x.name not in _OF_ROCK)
)
@timed_well_flags
@flags_for(ReadingSettings)
@flags_for(HorizonFileSettings, skip=("time_unit",))
def pressure(baseline: Path, monitor: Path, force: bool, as_json: bool, **flags: Any) -> None:
    """Tell a change in pore pressure from one in CO2 saturation, on repeated gathers.

    Give a well with --depths, or else --scale and all seven of Landro's coefficients.
    """
    if bool(flags["logs"]) != bool(depths := flags.pop("depths")):
        raise InputError("--well and --depths go together.")
    tables = {"output": point_table, "template": node_table}
    outputs = {flags[name]: table for name, table in tables.items() if flags[name]}
    if flags["output"] and flags["output"] == flags["template"]:
        raise InputError("Give --output and --template different files.")
    for target in outputs:
        inputs = [baseline, monitor, *(Path(flags[x]) for x in _INPUTS if flags[x])]
        check_output(target, inputs, force=force)
    doubts: list[Doubt] = []
    zones = (_reservoir(depths, flags, doubts),) if depths else ()
    ava = _ava(baseline, monitor, zones[0][0].well if zones else None, flags, doubts)
    settings = _settings(flags, doubts).but(zone=zones[0][1].id if zones else None)
    found = PressureRequest(ava, 1, zones, settings).run()
    if found.modelled is None and (zones or flags["template"]):
        raise InputError(found.no_template if zones else "--template needs --well and --depths.")
    if (inverted := found.inverted) is None:
        lacking = found.points.ava.scale is None
        raise InputError("Give --well and --depths, or --scale." if lacking else found.no_inversion)
    write_outputs({target: render_table(table(found)) for target, table in outputs.items()})
    table = {
        "Result": words.summary(inverted),
        "Limits": words.limits(inverted),
        **words.conditions(found),
        **words.coefficients(found),
        "Written": ", ".join(map(str, outputs)),
    }
    warnings = [*found.points.ava.warnings, *(found.modelled.warnings if found.modelled else ())]
    values = _values(found) | output_value(flags["output"])
    report(values, table, [*doubts, *warnings], as_json=as_json)


def _reservoir(
    depths: tuple[float, float], flags: dict[str, Any], doubts: list[Doubt]
) -> tuple[QLogRequest, Zone]:
    if depths[0] >= depths[1]:
        raise InputError("--depths must run from the top down.")
    well, more = timed_well_from(flags["logs"], flags)
    doubts += more
    well = well.but(settings=settings_from(well.settings, {x: flags[x] for x in _OF_ROCK}))
    name = f"{depths[0]:,.10g}–{depths[1]:,.10g} m"
    zone = new_zone(Project(items=(well,)), well, [depths], name)
    return QLogRequest(well, (zone,)), zone


def _ava(
    baseline: Path, monitor: Path, well: Well | None, flags: dict[str, Any], doubts: list[Doubt]
) -> AvaRequest:
    study, settings = settings_from(TimelapseSettings(), flags), settings_from(AvaSettings(), flags)
    old, new = survey_from(baseline, flags), survey_from(monitor, flags)
    levels, under = levels_from(old, flags), settings.level == "base"
    top, base = levels.read(flags["top"], "--top"), levels.read(flags["base"], "--base")
    doubts += [*old.doubts, *new.doubts, *levels.doubts]
    amplitudes = GatherAmplitudeRequest(
        old.source,
        (PairRequest(old.source, new.source, top, base, study.design, study.matching),),
        base if under else top,
        under,
        settings.search,
        settings.each_trace,
        study.max_shift,
    )
    return AvaRequest.on_gathers(amplitudes, (baseline.name, monitor.name), well, settings)


def _settings(flags: dict[str, Any], doubts: list[Doubt]) -> PressureSettings:
    settings = settings_from(PressureSettings(), flags)
    if line := flags["line"]:
        settings = settings.but(line=(line[:2], line[2:]))
    if flags["stress_curve"] is None:
        return settings
    if flags["exponent"] is not None:
        raise InputError("Give --stress-curve or --exponent, not both.")
    curve, more = read_core_curve(flags["stress_curve"])
    doubts += more
    return settings.but(curve=curve)


def _values(found: Separated) -> dict[str, Any]:
    inverted, modelled = found.inverted, found.modelled
    assert inverted is not None
    scales = {x: find_declared(PressureSettings, x).setting.scale for x in COEFFICIENTS}
    return {
        "pressure_change_mpa": [x * MPA for x in words.extremes(inverted.pressure)],
        "saturation_change": words.extremes(inverted.saturation),
        "noise_mpa": inverted.noise * MPA,
        "crosstalk_mpa": inverted.crosstalk * MPA,
        "lower_bound_above": inverted.knee,
        "points": int(np.isfinite(found.proxies.fluid).sum()),
        "lower_bounds": int(inverted.lower_bound.sum()),
        "no_real_root": int(inverted.no_root.sum()),
        "outside_template": modelled and int(inverted.outside.sum()),
        "coefficients": {x: getattr(inverted.coefficients, x) * scales[x] for x in scales},
        "pore_pressure_mpa": modelled and modelled.pore_pressure * MPA,
        "confining_pressure_mpa": modelled and modelled.confining_pressure * MPA,
        "scale": found.points.ava.scale,
    }
