"""`qdesk phase-q`."""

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
    settings_from,
    survey_from,
)
from qdesk.cli.output import estimate_values, output_value, report
from qdesk.cli.wells.timing import timed_well_flags, timed_well_from
from qdesk.core import InputError
from qdesk.export.output import write_outputs
from qdesk.export.tables import render_table
from qdesk.io.errors import Doubt
from qdesk.plots.figures.phase_q import phase_q_figure
from qdesk.project.declaration import MS
from qdesk.project.settings.phase_q import PhaseQSettings
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.settings.tie import TieSettings
from qdesk.workflows.summary import finding
from qdesk.workflows.tie.phase_q import (
    AMBIGUITY,
    PhaseQRequest,
    PhaseQResult,
    phase_q_warnings,
    residual_rows,
)
from qdesk.workflows.tie.tying import TieRequest


@click.command("phase-q")
@click.argument("seismic", type=FILE)
@click.argument("logs", metavar="WELL", type=FILE)
@flags_for(PhaseQSettings)
@flags_for(TieSettings, skip=("window", "averaged"))
@click.option("--output", type=FILE, metavar="OUT.csv", help="Write the scan over Q and reference.")
@force_flag
@json_flag
@timed_well_flags
@flags_for(ReadingSettings)
def phase_q(
    seismic: Path, logs: Path, output: Path | None, force: bool, as_json: bool, **flags: Any
) -> None:
    """Estimate Q from how a well tie's phase changes between a shallow and a deep window.

    Windows are in ms of the well's time. With --q or --reference-frequency, the residual phases
    and shifts are those that this pair leaves.
    """
    settings = settings_from(PhaseQSettings(), flags)
    if not settings.undo_q and (settings.undo_reference or settings.undo_gain_limit):
        raise InputError("--undo-reference and --undo-gain-limit go only with --undo-q.")
    if output:
        inputs = [seismic, logs, flags["checkshot"], flags["deviation"]]
        check_output(output, list(filter(None, inputs)), force=force)
    survey = survey_from(seismic, flags)
    well, doubts = timed_well_from(logs, flags)
    tie = TieRequest(survey.source, well, settings_from(TieSettings(), flags))
    result = PhaseQRequest(tie, settings).run()
    if output:
        write_outputs({output: render_table(phase_q_figure("", result).tables["Scan"]())})
    found = result.estimate
    table = {
        "Result": finding(found),
        "Why": found.reason,
        "Between": f"{found.times[0] * MS:,.0f}–{found.times[1] * MS:,.0f} ms",
        "With": result.pair_text,
        **{name: f"{a} shallow, {b} deep" for name, a, b in residual_rows(result)},
        "Note": AMBIGUITY,
        "Written": str(output or ""),
    }
    warnings: list[str | Doubt] = [*survey.doubts, *doubts, *phase_q_warnings(result)]
    report(_values(result) | output_value(output), table, warnings, as_json=as_json)


def _values(result: PhaseQResult) -> dict[str, Any]:
    found = result.estimate
    windows = zip(
        ("shallow", "deep"), result.scan.windows, found.times, result.residuals, strict=True
    )
    return {
        **estimate_values(found),
        "reference_frequency_hz": found.reference_frequency if found.resolved else None,
        "trace": result.scan.tie.trace + 1,
        "applied_q": result.q,
        "applied_reference_frequency_hz": result.q and result.reference_frequency,
        **{
            name: {
                "window_ms": [time * MS for time in window],
                "centre_ms": centre * MS,
                "predictability": left.predictability,
                "phase_deg": math.degrees(left.phase),
                "shift_ms": left.shift * MS,
                "depth_error_m": left.depth_error,
            }
            for name, window, centre, left in windows
        },
    }
