"""`qdesk vsp-wavefield`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import FILE, check_output, flags_for, force_flag, json_flag, settings_from
from qdesk.cli.output import print_table, progress_line, report
from qdesk.cli.vsp.command import picked_item, picking_flags, shot_index
from qdesk.core import InputError
from qdesk.export.output import write_outputs
from qdesk.export.tables import render_table
from qdesk.project.declaration import MS
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp import VspReadingSettings
from qdesk.project.settings.vsp_processing import ProcessingSettings, WavefieldName
from qdesk.workflows.vsp.corridor import ReflectorRequest
from qdesk.workflows.vsp.opening import OpenedVsp, picking_warnings
from qdesk.workflows.vsp.velocities import DeltaRequest, Velocities, VelocityRequest, delta_rows
from qdesk.workflows.vsp.wavefield_export import write_wavefield
from qdesk.workflows.vsp.wavefields import WAVEFIELDS, WavefieldRequest


@click.command("vsp-wavefield")
@click.argument("files", metavar="IN...", type=FILE, nargs=-1, required=True)
@click.option(
    "--write",
    "outputs",
    type=(click.Choice(list(WAVEFIELDS)), FILE),
    multiple=True,
    metavar="NAME FILE",
    help=f"Write a wavefield as SEG-Y; may be repeated. The names are {', '.join(WAVEFIELDS)}.",
)
@click.option("--output", "checkshot", type=FILE, metavar="OUT.csv", help="Write the checkshot.")
@click.option("--shot", type=int, metavar="N", help="Its number. [default: the nearest the well]")
@click.option("--delta", is_flag=True, help="Measure Thomsen's delta by bearing, from all shots.")
@json_flag
@force_flag
@flags_for(ProcessingSettings, skip=("elevation",))
@picking_flags
def vsp_wavefield(
    files: Sequence[Path],
    outputs: Sequence[tuple[WavefieldName, Path]],
    checkshot: Path | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Give the velocities of one shot of a VSP, and write its wavefields and its checkshot."""
    targets = [*(path for _, path in outputs), *filter(None, [checkshot])]
    _check(targets, [*files, *filter(None, [flags["first_breaks"]])], force=flags["force"])
    opened = OpenedVsp.of(files, settings_from(VspReadingSettings(), flags))
    item, warnings = picked_item(opened, flags)
    item = item.but(processing=settings_from(item.processing, flags))
    index = shot_index(opened, flags["shot"], files[0])
    found = VelocityRequest.of(item, index).run()
    # All is worked out first, so that a refusal leaves no files behind.
    fields = {path: WavefieldRequest.of(item, name, index).run() for name, path in outputs}
    reflector = ReflectorRequest.of(item, index).run() if item.processing.reflector else None
    deltas, rows = _deltas(item) if flags["delta"] else ([], [])
    for path, field in fields.items():
        write_wavefield(path, field)
    if checkshot:
        write_outputs({checkshot: render_table(found.checkshot_table())})
    values = {
        "shot": found.picked.number,
        "levels": _levels(found),
        "stacking_velocity_m_s": reflector.velocity if reflector else None,
        "sectors": deltas,
        "outputs": list(map(str, targets)),
    }
    table = {
        "Shot": found.picked.title,
        "Fit": found.sentence,
        "Reflector": reflector.sentence if reflector else "",
        "Written": ", ".join(map(str, targets)),
    }
    report(values, table, [*warnings, *picking_warnings(found.picked)], as_json=as_json)
    if not as_json and (rows or not targets):
        click.echo()
        print_table(rows or _level_rows(found))


def _check(targets: Sequence[Path], inputs: list[Path], *, force: bool) -> None:
    for rank, target in enumerate(targets):
        check_output(target, inputs, force=force)
        if target.resolve() in (other.resolve() for other in targets[:rank]):
            raise InputError(f"{target} is named twice. Give each output its own file.")


def _deltas(item: Vsp) -> tuple[list[dict[str, Any]], list[list[str]]]:
    with progress_line("Picking") as progress:
        fits = DeltaRequest.of(item).run(progress)
    if not fits:
        raise InputError("--delta needs shots at several offsets, and this VSP has one shot.")
    values = [
        {
            "bearing": name,
            "delta": fit.delta,
            "delta_low": fit.delta - fit.error,
            "delta_high": fit.delta + fit.error,
        }
        for name, fit in fits.items()
    ]
    return values, delta_rows(fits)


def _levels(found: Velocities) -> list[dict[str, float]]:
    profile = found.profile
    columns = {
        "depth_m": found.picked.shot.depths,
        "two_way_time_ms": 2 * profile.vertical_times * MS,
        "average_velocity_m_s": profile.average,
        "interval_velocity_m_s": profile.interval,
        "rms_velocity_m_s": profile.rms,
    }
    rows = zip(*(x.tolist() for x in columns.values()), strict=True)
    return [dict(zip(columns, row, strict=True)) for row in rows]


def _level_rows(found: Velocities) -> list[list[str]]:
    heading = ["Depth (m)", "Two-way (ms)", "Average (m/s)", "Interval (m/s)", "RMS (m/s)"]
    cells = ([f"{x:.1f}".replace("nan", "–") for x in row.values()] for row in _levels(found))
    return [heading, *cells]
