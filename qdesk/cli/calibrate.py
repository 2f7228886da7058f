"""`qdesk calibrate`."""

from pathlib import Path
from typing import Any

import click
import numpy as np

from qdesk.cli.options import FILE, check_output, flags_for, force_flag, json_flag, number
from qdesk.cli.output import estimate_values, output_value, report
from qdesk.cli.wells.timing import OF_TIMES, timed_well_flags, timed_well_from
from qdesk.core import InputError
from qdesk.export.output import write_outputs
from qdesk.export.tables import render_table
from qdesk.plots.figures.calibration import calibration_figure
from qdesk.project.declaration import MS
from qdesk.project.items import Well
from qdesk.project.settings.calibration import CalibrationSettings
from qdesk.workflows.summary import finding
from qdesk.workflows.wells.drift import Drift, drift_facts, drift_of, drift_warnings
from qdesk.workflows.wells.paths import WellPath

_NEAR = 0.5  # m


@click.command()
@click.argument("logs", metavar="WELL", type=FILE)
@flags_for(CalibrationSettings, skip=OF_TIMES)
@click.option(
    "--leave-out",
    type=number,
    multiple=True,
    metavar="M",
    help="Leave out the level at this depth, as the checkshot gives it. Repeatable.",
)
@click.option("--output", type=FILE, metavar="OUT.csv", help="Write the calibrated logs and times.")
@force_flag
@json_flag
@timed_well_flags
def calibrate(logs: Path, output: Path | None, force: bool, as_json: bool, **flags: Any) -> None:
    """Calibrate a well's sonic to its checkshot, and read the drift as Q.

    Drift is the checkshot's two-way time less the sonic's. Depths are measured depths, in m.
    """
    if output:
        inputs = [logs, flags["checkshot"], flags["deviation"]]
        check_output(output, list(filter(None, inputs)), force=force)
    well, doubts = timed_well_from(logs, flags)
    drift = drift_of(_leaving_out(well, flags["leave_out"]))
    if output:
        write_outputs({output: render_table(calibration_figure(drift).tables["Logs"]())})
    table = {
        "Result": finding(drift.q),
        "Why": drift.reason,
        **drift_facts(drift),
        "Time": WellPath.of(drift.well).time_note,
        "Written": str(output or ""),
    }
    values = _values(drift) | output_value(output)
    report(values, table, [*doubts, *drift_warnings(drift)], as_json=as_json)


def _leaving_out(well: Well, depths: tuple[float, ...]) -> Well:
    levels, names = well.checkshot.depth if well.checkshot else np.array([np.inf]), []
    for depth in depths:
        names.append(float(levels[abs(levels - depth).argmin()]))
        if abs(names[-1] - depth) > _NEAR:
            raise InputError(f"--leave-out: there is no checkshot level at {depth:g} m.")
    return well.but(calibration=well.calibration.but(left_out=names))


def _values(drift: Drift) -> dict[str, Any]:
    found = drift.q
    top, base = drift.depths_of(found) or (None, None)
    columns = drift.depths, drift.drift * MS, drift.fitted * MS, drift.used
    return {
        **estimate_values(found),
        "reason": drift.reason or None,
        "top_m": top,
        "base_m": base,
        "drift_ms": found.drift * MS,
        "spikes": drift.spikes,
        "time_source": WellPath.of(drift.well).time_source,
        "levels": [
            dict(zip(("depth_m", "drift_ms", "fitted_ms", "used"), level, strict=True))
            for level in zip(*(column.tolist() for column in columns), strict=True)
        ],
    }
