"""`qdesk info`."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from qdesk.cli.info_tables import DESCRIBE_TABLE
from qdesk.cli.options import FILE, flags_for, json_flag, settings_from, survey_from
from qdesk.cli.output import Description, progress_line, report
from qdesk.cli.wells.describing import DESCRIBE, options_from
from qdesk.cli.wells.reading import curve_flag
from qdesk.core import InputError
from qdesk.io.files import fingerprint
from qdesk.io.horizons import HorizonOptions, read_horizons
from qdesk.io.kinds import file_kind
from qdesk.io.vsp import is_vsp
from qdesk.project.declaration import MS
from qdesk.project.settings.reading import HorizonFileSettings, ReadingSettings
from qdesk.project.settings.vsp import VspReadingSettings
from qdesk.project.settings.wells import WellFileSettings
from qdesk.project.storage import load_project
from qdesk.workflows.amplitudes import scan_amplitudes
from qdesk.workflows.summary import survey_facts
from qdesk.workflows.vsp.opening import OpenedVsp, vsp_facts


@click.command()
@click.argument("file", type=FILE)
@json_flag
@flags_for(ReadingSettings)
@flags_for(HorizonFileSettings)
@flags_for(WellFileSettings, skip=("time_unit",))
@curve_flag
def info(file: Path, as_json: bool, **flags: Any) -> None:
    """Describe any file that qdesk reads. Its kind is told from its content."""
    kind = file_kind(file, options_from(flags))
    tables = {**DESCRIBE, **DESCRIBE_TABLE}
    if flags["columns"] and kind in tables:
        kind = "horizon"
    describe = {"seismic": _seismic, "horizon": _horizon, "project": _project, **tables}[kind]
    values, table, warnings = describe(file, flags)
    size, _, digest = fingerprint(file).partition("-")
    values = {"kind": kind, **values, "bytes": int(size), "fingerprint": digest}
    report(values, {"Kind": kind, **table, "Fingerprint": digest}, warnings, as_json=as_json)


def _seismic(path: Path, flags: Mapping[str, Any]) -> Description:
    survey = survey_from(path, flags)
    with progress_line("Reading") as progress:
        amplitudes = scan_amplitudes(survey, progress)
    file, grid = survey.file, survey.grid
    values = {
        "format": file.format_name,
        "traces": file.trace_count,
        "samples": file.sample_count,
        "interval_ms": file.interval * MS,
        "start_ms": file.start * MS,
        "domain": file.domain,
        "inlines": grid and grid.inlines[[0, -1]].tolist(),
        "crosslines": grid and grid.crosslines[[0, -1]].tolist(),
        "gathers": survey.gathers and survey.gathers.count,
        "rms": amplitudes.rms,
        "dead_traces": amplitudes.dead_traces,
    }
    dead = f"{amplitudes.dead_traces:,}" if amplitudes.dead_traces else ""
    table = survey_facts(survey) | {"RMS": f"{amplitudes.rms:.6g}", "Dead traces": dead}
    if not is_vsp(path):
        return values, table, [*survey.doubts, *amplitudes.warnings]
    seen, facts, doubts = _vsp(path, survey.source.reading)
    return values | {"vsp": seen}, table | facts, [*doubts, *amplitudes.warnings]


def _vsp(path: Path, reading: ReadingSettings) -> Description:
    given = {"sample_interval": reading.sample_interval, "sample_format": reading.sample_format}
    try:
        files = OpenedVsp.of([path], VspReadingSettings().but(**given)).files
    except InputError as error:
        return {}, {}, [str(error)]
    depths = {float(depth) for shot in files.shots for depth in shot.depths}
    offsets = [shot.offset for shot in files.shots]
    values = {
        "shots": len(files.shots),
        "levels": len(depths),
        "components": files.component_count,
        "top_m": min(depths),
        "base_m": max(depths),
        "offsets_m": [min(offsets), max(offsets)],
    }
    return values, {"Kind": "seismic, a VSP", "Geometry": "", **vsp_facts(files)}, files.doubts


def _horizon(path: Path, flags: Mapping[str, Any]) -> Description:
    file = read_horizons(path, HorizonOptions(**dict(settings_from(HorizonFileSettings(), flags))))
    horizons: list[dict[str, Any]] = [
        {
            "name": each.name,
            "points": len(each),
            "earliest_ms": float(each.times.min()) * MS,
            "latest_ms": float(each.times.max()) * MS,
        }
        for each in file.horizons
    ]
    points = sum(map(len, file.horizons))
    table = {"Format": file.format_name, "Points": f"{points:,}"} | {
        f"Horizon {n}": "{name}: {points:,} points, {earliest_ms:.1f} to {latest_ms:.1f} ms".format(
            **x
        )
        for n, x in enumerate(horizons, 1)
    }
    return {"format": file.format_name, "points": points, "horizons": horizons}, table, file.doubts


def _project(path: Path, flags: Mapping[str, Any]) -> Description:
    project, _ = load_project(path)
    items = [{"kind": item.kind, "name": project.title(item)} for item in project.items]
    table: dict[str, list[str]] = {}
    for item in project.items:
        table.setdefault(item.heading, []).append(project.title(item))
    return {"items": items}, {heading: ", ".join(names) for heading, names in table.items()}, ()
