"""`qdesk timelapse`."""

from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import (
    FILE,
    flags_for,
    json_flag,
    levels_from,
    number,
    settings_from,
    survey_from,
)
from qdesk.cli.output import flag, report
from qdesk.cli.vsp.command import shot_index
from qdesk.core import InputError
from qdesk.io.errors import Doubt
from qdesk.project.declaration import MS, declared
from qdesk.project.document import Project
from qdesk.project.settings.reading import HorizonFileSettings, ReadingSettings
from qdesk.project.settings.timelapse import TimelapseSettings
from qdesk.project.settings.timelapse_loss import AREA, ChangeSettings, SaturationSettings
from qdesk.project.settings.vsp import VspReadingSettings
from qdesk.workflows.timelapse.loss import ChangeRequest, ChangeResult
from qdesk.workflows.timelapse.loss_text import change_facts, solution_texts
from qdesk.workflows.timelapse.pairs import PairRequest
from qdesk.workflows.timelapse.saturation import LossCurve, Reading
from qdesk.workflows.timelapse.shot_pairs import ShotPairRequest
from qdesk.workflows.vsp.opening import OpenedVsp
from qdesk.workflows.vsp.shots import Recording, ShotRequest

_Opened = tuple[PairRequest | ShotPairRequest, list[Doubt]]


@click.command()
@click.argument("baseline", type=FILE)
@click.argument("monitor", type=FILE)
@click.option("--top", metavar="LEVEL", help="Top of the reservoir, on the baseline.")
@click.option("--base", metavar="LEVEL", help="Base of the reservoir, on the baseline.")
@click.option(
    "--depths",
    type=number,
    nargs=2,
    metavar="TOP BASE",
    help="The files are VSPs, and the reservoir lies between these depths.",
)
@click.option("--shot", type=int, metavar="N", help="The number of a VSP's shot.")
@flags_for(ChangeSettings, skip=("radius",))
@flags_for(TimelapseSettings, skip=("top", "base", "depths"))
@click.option("--saturation", is_flag=True, help="Also give Sw, for the rock of the next flags.")
@flags_for(SaturationSettings, skip=("fluid",))
@json_flag
@flags_for(ReadingSettings)
@flags_for(HorizonFileSettings)
def timelapse(baseline: Path, monitor: Path, saturation: bool, as_json: bool, **flags: Any) -> None:
    """Measure the change in 1/Q and the time shift across a reservoir, between two surveys."""
    if not saturation:
        _refuse(flags, [x.name for x in declared(SaturationSettings)], "only with --saturation")
    kind = TimelapseSettings(data="vsp" if flags["depths"] else "seismic")
    if flags["depths"]:
        _refuse(flags, ["top", "base", "design", *AREA], "with seismic, not with --depths")
    study = settings_from(kind, flags)
    pair, doubts = (_shots if study.depths else _surveys)(baseline, monitor, study, flags)
    result = ChangeRequest(pair, settings_from(ChangeSettings(), flags), study.max_shift).run()
    before, after, _ = result.repeatability
    values = _values(result)
    warnings: list[str | Doubt] = [*doubts, *result.warnings]
    table = change_facts(result) | {
        "Why": result.change.reason,
        "NRMS above": f"{after:.1f}% after matching, {before:.1f}% before",
    }
    if saturation:
        curve = LossCurve.of(settings_from(SaturationSettings(), flags))
        reading = curve.read(result.change)
        values["saturation"] = _saturations(reading)
        table |= dict(zip(("Lower Sw", "Upper Sw"), solution_texts(reading.solutions), strict=True))
        warnings += filter(None, [*curve.warnings, reading.remark])
    report(values, table, warnings, as_json=as_json)


def _refuse(flags: dict[str, Any], names: list[str], rule: str) -> None:
    if given := [x for x in names if flags.get(x) is not None]:
        raise InputError(f"{flag(given[0])} goes {rule}.")


def _surveys(
    baseline: Path, monitor: Path, study: TimelapseSettings, flags: dict[str, Any]
) -> _Opened:
    _refuse(flags, ["shot"], "only with --depths")
    if flags["top"] is None or flags["base"] is None:
        raise InputError("Give the reservoir with --top and --base, or for VSPs with --depths.")
    old, new = survey_from(baseline, flags), survey_from(monitor, flags)
    levels = levels_from(old, flags)
    top, base = levels.read(flags["top"], "--top"), levels.read(flags["base"], "--base")
    request = PairRequest(old.source, new.source, top, base, study.design, study.matching)
    return request, [*old.doubts, *new.doubts, *levels.doubts]


def _shots(
    baseline: Path, monitor: Path, study: TimelapseSettings, flags: dict[str, Any]
) -> _Opened:
    opened = [OpenedVsp.of([x], VspReadingSettings()) for x in (baseline, monitor)]
    shot = shot_index(opened[0], flags["shot"], baseline)
    old, new = (Recording.of(x.item(Project())) for x in opened)
    request = ShotPairRequest(ShotRequest(old, shot), new, study.depths, study.matching)
    return request, [doubt for x in opened for doubt in x.files.doubts]


def _values(result: ChangeResult) -> dict[str, Any]:
    change = result.change
    return {
        "nrms_percent": result.repeatability.overburden,
        "nrms_unmatched_percent": result.repeatability.unmatched,
        "nrms_reservoir_percent": result.repeatability.reservoir,
        "time_shift_ms": change.time_shift * MS,
        "frequency_hz": change.frequency,
        "inverse_q_change": change.inverse_q,
        "inverse_q_change_low": change.inverse_q_low,
        "inverse_q_change_high": change.inverse_q_high,
        "resolved": change.resolved,
        "reason": change.reason or None,
        "thickness_ms": change.thickness * MS,
        "band_hz": change.band,
        "windows_ms": [x * MS for x in result.windows],
        "coherence": change.coherence,
        "traces": result.count,
    }


def _saturations(reading: Reading) -> dict[str, Any]:
    found = reading.solutions
    return {
        "lower": float(found.lower),
        "lower_range": [float(x) for x in found.lower_range],
        "upper": float(found.upper),
        "upper_range": [float(x) for x in found.upper_range],
    }
