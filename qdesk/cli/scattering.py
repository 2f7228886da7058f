"""`qdesk scattering`."""

import math
from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import (
    FILE,
    cut_flags,
    cut_from,
    flags_for,
    json_flag,
    levels_from,
    settings_from,
    survey_from,
)
from qdesk.cli.output import flag, loss_values, print_table, progress_line, report
from qdesk.cli.wells.siting import check_placed, sited_well, siting_flags
from qdesk.core import InputError
from qdesk.io.errors import Doubt
from qdesk.project.declaration import MS, Level
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.project.settings.reading import HorizonFileSettings, ReadingSettings
from qdesk.project.settings.rocks import RockSettings
from qdesk.project.settings.scattering import ScatteringSettings
from qdesk.workflows.estimation import EstimateRequest
from qdesk.workflows.wells import scattering_text as words
from qdesk.workflows.wells.budget import Budget, BudgetRequest, ScatteringRequest
from qdesk.workflows.wells.qlogs import QLogRequest
from qdesk.workflows.wells.scattering import Permuted, Scattering

_OF_INTERVAL = "window", "method", "shape", "traces", "taper"


@click.command()
@click.argument("source", metavar="WELL", type=FILE)
@flags_for(ScatteringSettings)
@click.option("--no-permutations", is_flag=True, help="Leave out the slowest part.")
@click.option("--seismic", type=FILE, metavar="FILE", help="Also split the Q measured on this.")
@click.option("--top", metavar="LEVEL", help="Centre of the upper window on the seismic.")
@click.option("--base", metavar="LEVEL", help="Centre of the lower window.")
@flags_for(IntervalSettings, skip=tuple(set(IntervalSettings.model_fields) - set(_OF_INTERVAL)))
@json_flag
@siting_flags
@flags_for(RockSettings, skip=("window",))
@cut_flags
@flags_for(ReadingSettings)
@flags_for(HorizonFileSettings)
def scattering(source: Path, no_permutations: bool, as_json: bool, **flags: Any) -> None:
    """Find the attenuation that a well's layering causes, and its part in a measured Q."""
    settings = settings_from(ScatteringSettings(), flags)
    well, doubts = sited_well(source, flags)
    rock = settings_from(RockSettings(), {**flags, "window": None})  # that flag is the interval's
    logs = QLogRequest(well.but(settings=rock))
    interval, more = _interval(logs, flags)
    found = ScatteringRequest(logs, settings, interval).run()
    budget = interval.run() if interval else None
    with progress_line("Shuffling the layers") as progress:
        permuted = None if no_permutations else Permuted.of(found, progress)
    warnings: list[str | Doubt] = [
        *doubts,
        *more,
        *found.warnings,
        *(budget.warnings if budget else ()),
    ]
    table = {"Well": well.name, "Flux": words.wave_text(found)}
    table["Band"] = "{:g} to {:g} Hz".format(*found.request.band)
    report(_values(found, permuted, budget), table, warnings, as_json=as_json)
    if not as_json:
        click.echo()
        print_table(words.decay_rows(found, permuted))
        if budget:
            click.echo()
            print_table(words.budget_rows(budget))
            click.echo(f"\n{words.working(budget)}\n{words.RANGES}")


def _interval(logs: QLogRequest, flags: dict[str, Any]) -> tuple[BudgetRequest | None, list[Doubt]]:
    if flags["seismic"] is None:
        for name in ("top", "base", *_OF_INTERVAL):
            if flags[name] is not None:
                raise InputError(
                    f"{flag(name)} goes only with --seismic. For depths, use --depths."
                )
        return None, []
    if flags["top"] is None or flags["base"] is None:
        raise InputError("--seismic needs --top and --base, each a time in ms or a horizon file.")
    own = {name: flags[name] for name in (*_OF_INTERVAL, "band")}
    settings = settings_from(IntervalSettings(top=Level(), base=Level()), own)
    survey = survey_from(flags["seismic"], flags)
    check_placed(logs.well, survey)
    levels = levels_from(survey, flags)
    top, base = levels.read(flags["top"], "--top"), levels.read(flags["base"], "--base")
    request = EstimateRequest(survey.source, cut_from(survey, flags), top, base, settings)
    return BudgetRequest(logs, request), [*survey.doubts, *levels.doubts]


def _values(found: Scattering, permuted: Permuted | None, budget: Budget | None) -> dict[str, Any]:
    fits = {
        key: {"gamma_per_s": x.gamma, "kappa": x.kappa, "inverse_q": x.inverse_q}
        for key, x in found.decays(permuted).items()
    }
    interval = budget and {
        **{key: loss_values(*x) for key, x in budget.parts.items() if key != "calibration"},
        "calibration": dict(
            zip(("ratio", "ratio_low", "ratio_high"), budget.calibration, strict=True)
        ),
    }
    return {
        "wave": found.request.wave,
        "angle_deg": math.degrees(found.request.angle),
        "top_m": found.depths[0],
        "base_m": found.depths[1],
        "band_hz": found.request.band,
        "time_ms": found.time * MS,
        "layer_thickness_m": found.layer_thickness,
        "fits": fits,
        "thin_bed_inverse_q": found.thin_bed,
        "interval": interval,
    }
