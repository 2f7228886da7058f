"""`qdesk tie`."""

import math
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
from qdesk.cli.output import output_value, report
from qdesk.cli.wells.timing import timed_well_flags, timed_well_from
from qdesk.core import InputError
from qdesk.io.errors import Doubt
from qdesk.project.declaration import MS
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.settings.tie import TieSettings
from qdesk.workflows.tie.tying import TieRequest, TieResult
from qdesk.workflows.tie.using import export_wavelet
from qdesk.workflows.tie.verdict import tie_facts, tie_warnings, verdict_of


@click.command()
@click.argument("seismic", type=FILE)
@click.argument("logs", metavar="WELL", type=FILE)
@click.option("--from", "top", type=number, metavar="MS", help="The top of the window.")
@click.option("--to", "base", type=number, metavar="MS", help="Its base. Both are the well's time.")
@flags_for(TieSettings, skip=("window",))
@click.option("--output", type=FILE, metavar="OUT", help="Write the wavelet, as .csv or .sgy.")
@force_flag
@json_flag
@timed_well_flags
@flags_for(ReadingSettings)
def tie(
    seismic: Path, logs: Path, output: Path | None, force: bool, as_json: bool, **flags: Any
) -> None:
    """Tie a well to seismic: the wavelet, its phase and shift, and how far to trust them.

    A positive shift means that the seismic is later than the well's times. The phase is 0 if a
    rise in impedance is a peak, and 180 if it is a trough.
    """
    settings = settings_from(TieSettings(), flags).but(window=_window(flags["top"], flags["base"]))
    if output:
        inputs = [seismic, logs, flags["checkshot"], flags["deviation"]]
        check_output(output, list(filter(None, inputs)), force=force)
    survey = survey_from(seismic, flags)
    well, doubts = timed_well_from(logs, flags)
    result = TieRequest(survey.source, well, settings).run()
    if output:
        export_wavelet(output, result)
    verdict = verdict_of(result)
    table = {"Verdict": verdict.label, **tie_facts(result), "Time": result.logs.path.time_note}
    warnings: list[str | Doubt] = [
        *survey.doubts,
        *doubts,
        *filter(None, [verdict.reason]),
        *tie_warnings(result),
    ]
    values = _values(result) | output_value(output)
    report(values, table | {"Written": str(output or "")}, warnings, as_json=as_json)


def _window(top: float | None, base: float | None) -> tuple[float, float] | None:
    if top is None and base is None:
        return None
    if top is None or base is None:
        raise InputError("Give both --from and --to, or neither.")
    if top >= base:
        raise InputError(f"--from {top:g} must be earlier than --to {base:g}.")
    return top / MS, base / MS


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
