"""`qdesk tie`."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import (
    FILE,
    check_output,
    flags_for,
    force_flag,
    json_flag,
    number,
    settings_from,
    survey_from,
)
from qdesk.cli.output import report
from qdesk.cli.wells import curve_flag, well_from
from qdesk.core import InputError
from qdesk.io.errors import Doubt
from qdesk.project.declaration import MS, declared
from qdesk.project.items import Well
from qdesk.project.settings.calibration import CalibrationSettings
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.settings.tie import TieSettings
from qdesk.project.settings.wells import WellFileSettings, WellSite
from qdesk.workflows.tie.tying import TieRequest, TieResult
from qdesk.workflows.tie.using import export_wavelet
from qdesk.workflows.tie.verdict import tie_facts, tie_warnings, verdict_of
from qdesk.workflows.wells.attaching import ATTACH

_CALIBRATION = ("drift_curve", "smoothing", "shift")
_NOT_FLAGS = tuple(x.name for x in declared(CalibrationSettings) if x.name not in _CALIBRATION)


@click.command()
@click.argument("seismic", type=FILE)
@click.argument("logs", metavar="WELL", type=FILE)
@click.option("--checkshot", type=FILE, metavar="FILE", help="The well's times against depth.")
@click.option("--deviation", type=FILE, metavar="FILE", help="The course of a deviated well.")
@click.option("--from", "top", type=number, metavar="MS", help="The top of the window.")
@click.option("--to", "base", type=number, metavar="MS", help="Its base. Both are the well's time.")
@flags_for(TieSettings, skip=("window",))
@click.option("--wavelet", type=FILE, metavar="OUT", help="Write the wavelet, as .csv or .sgy.")
@force_flag
@json_flag
@flags_for(CalibrationSettings, skip=_NOT_FLAGS)
@click.option("--no-despike", is_flag=True, help="Leave the spikes in the sonic and density logs.")
@flags_for(WellSite, skip=("trace",))
@curve_flag
@flags_for(WellFileSettings)
@flags_for(ReadingSettings)
def tie(
    seismic: Path, logs: Path, wavelet: Path | None, force: bool, as_json: bool, **flags: Any
) -> None:
    """Tie a well to seismic: the wavelet, its phase and shift, and how far to trust them.

    A positive shift means that the seismic is later than the well's times. The phase is 0 if a
    rise in impedance is a peak, and 180 if it is a trough.
    """
    settings = settings_from(TieSettings(), flags).but(window=_window(flags["top"], flags["base"]))
    if wavelet:
        inputs = [seismic, logs, flags["checkshot"], flags["deviation"]]
        check_output(wavelet, list(filter(None, inputs)), force=force)
    survey = survey_from(seismic, flags)
    well, doubts = _well(logs, flags)
    result = TieRequest(survey.source, well, settings).run()
    if wavelet:
        export_wavelet(wavelet, result)
    verdict = verdict_of(result)
    table = {"Verdict": verdict.label, **tie_facts(result), "Time": result.logs.path.time_note}
    warnings = [*survey.doubts, *doubts, *filter(None, [verdict.reason]), *tie_warnings(result)]
    report(_values(result), table | {"Written": str(wavelet or "")}, warnings, as_json=as_json)


def _window(top: float | None, base: float | None) -> tuple[float, float] | None:
    if top is None and base is None:
        return None
    if top is None or base is None:
        raise InputError("Give both --from and --to, or neither.")
    if top >= base:
        raise InputError(f"--from {top:g} must be earlier than --to {base:g}.")
    return top / MS, base / MS


def _well(path: Path, flags: Mapping[str, Any]) -> tuple[Well, list[Doubt]]:
    well, of_logs = well_from(path, flags)
    calibration = settings_from(CalibrationSettings(despike=not flags["no_despike"]), flags)
    site = settings_from(well.site, {**flags, "trace": None})
    well, doubts = well.but(site=site, calibration=calibration), list(of_logs)
    for kind in ("deviation", "checkshot"):
        if flags[kind]:
            well, more = ATTACH[kind](well, flags[kind], settings_from(WellFileSettings(), flags))
            doubts += more
    if flags["inline"] is not None or flags["crossline"] is not None:
        well = well.but(site=well.site.but(x=None, y=None))  # which would overrule what was typed
    return well, doubts


def _values(result: TieResult) -> dict[str, Any]:
    fit = result.fit
    return {
        "predictability": fit.predictability,
        "chance_predictability": result.chance,
        "nmse": fit.nmse,
        "phase_deg": math.degrees(fit.phase),
        "phase_error_deg": math.degrees(fit.phase_error),
        "shift_ms": fit.shift * MS,
        "bandwidth_hz": fit.bandwidth,
        "verdict": verdict_of(result).grade,
        "intercept_error_deg": math.degrees(fit.intercept_error),
        "shift_error_ms": fit.shift_error * MS,
        "bt": fit.averaging,
        "trace": result.trace + 1,
        "window_ms": [time * MS for time in result.window],
        "wavelet_length_ms": result.length * MS,
        "time_source": result.logs.path.time_source,
    }
