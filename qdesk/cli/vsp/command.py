"""`qdesk vsp`."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import FILE, Command, flags_for, json_flag, settings_from
from qdesk.cli.output import print_table, progress_line, report
from qdesk.cli.vsp.inversion import inversion_keys, print_inversion, term_keys
from qdesk.cli.vsp.layers import ListsLayers, layer_flags, layer_keys, measure_layers
from qdesk.core import InputError
from qdesk.io.errors import Doubt
from qdesk.project.declaration import MS
from qdesk.project.document import Project
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp import BreakFileSettings, VspReadingSettings, VspSettings
from qdesk.workflows.vsp.best_q import BestQ
from qdesk.workflows.vsp.break_files import import_breaks
from qdesk.workflows.vsp.depth_q import layer_rows
from qdesk.workflows.vsp.opening import OpenedVsp, picking_warnings, vsp_facts
from qdesk.workflows.vsp.orientation import level_angles
from qdesk.workflows.vsp.shots import PickedShot, Recording, all_shots, nearest_shot

_MOST_SHOT_WARNINGS = 5
_LEVEL_COLUMNS = {
    "shot": ("Shot", "d"),
    "depth_m": ("Depth (m)", ".1f"),
    "offset_m": ("Offset (m)", ".1f"),
    "first_break_ms": ("First break (ms)", ".2f"),
    "azimuth_deg": ("Azimuth (°)", ".1f"),
    "incidence_deg": ("Incidence (°)", ".1f"),
}


def picking_flags(command: Command) -> Command:
    """How a VSP is read, and where its first breaks come from."""
    command = flags_for(VspReadingSettings)(command)
    command = flags_for(VspSettings, skip=("well",))(command)
    command = flags_for(BreakFileSettings)(command)
    return click.option(
        "--first-breaks", type=FILE, metavar="FILE", help="Take first breaks from a table."
    )(command)


@click.command(cls=ListsLayers)
@click.argument("files", metavar="IN...", type=FILE, nargs=-1, required=True)
@json_flag
@layer_flags
@picking_flags
def vsp(files: Sequence[Path], as_json: bool, **flags: Any) -> None:
    """Work through a VSP, which may be in one file or in one for each component."""
    opened = OpenedVsp.of(files, settings_from(VspReadingSettings(), flags))
    item, warnings = picked_item(opened, flags)
    levels: list[dict[str, Any]] = []
    unpicked: list[str] = []
    with progress_line("Picking") as progress:
        for picked in all_shots(Recording.of(item)):
            progress(picked.index / len(opened.files.shots))
            levels += _levels(picked, item)
            unpicked += picking_warnings(picked)
    warnings += unpicked[:_MOST_SHOT_WARNINGS]
    if (more := len(unpicked) - _MOST_SHOT_WARNINGS) > 0:
        warnings.append(f"Levels of {more} more shots have no first break.")
    feature = picked.breaks.feature
    table = vsp_facts(opened.files) | {"First breaks": f"at the {feature}"}
    best = measure_layers(item, flags)
    table |= {"Q from": best.origin} if best.layers else {}
    layers = [_layer(best, index) for index in range(len(best.layers))]
    keys: dict[str, Any] = {"levels": levels, "layers": layers, "first_break_feature": feature}
    keys["inversion"] = best.inversion and inversion_keys(best.inversion)
    report(keys, table, [*warnings, *best.warnings], as_json=as_json)
    if not as_json:
        _print_levels(levels, opened.files.shots[nearest_shot(Recording.of(item).source)].number)
    if best.layers and not as_json:
        click.echo()
        print_table(layer_rows(best.layers))
    if best.inversion and not as_json:
        print_inversion(best.inversion)


def _layer(best: BestQ, index: int) -> dict[str, Any]:
    keys = layer_keys(best.layers[index])
    return keys | {key: x for key, x in term_keys(best.inversion, index).items() if key not in keys}


def picked_item(opened: OpenedVsp, flags: Mapping[str, Any]) -> tuple[Vsp, list[str | Doubt]]:
    item = opened.item(Project()).but(settings=settings_from(VspSettings(), flags))
    if flags["first_breaks"] is None:
        return item, [*opened.doubts]
    breaks = import_breaks(item, flags["first_breaks"], settings_from(BreakFileSettings(), flags))
    return breaks.onto(item), [*opened.doubts, *breaks.doubts]


def shot_index(opened: OpenedVsp, number: int | None, path: Path) -> int | None:
    """The place of the shot that --shot names by its number in the file."""
    numbers = [each.number for each in opened.files.shots]
    if number is not None and number not in numbers:
        raise InputError(
            f"{path.name} has no shot {number}. They run from {min(numbers)} to {max(numbers)}."
        )
    return None if number is None else numbers.index(number)


def _levels(picked: PickedShot, item: Vsp) -> list[dict[str, Any]]:
    azimuth, incidence = level_angles(picked, item.hodogram).T
    columns = {
        "depth_m": picked.shot.depths,
        "offset_m": picked.shot.offsets,
        "first_break_ms": picked.breaks.times * MS,
        "azimuth_deg": azimuth,
        "incidence_deg": incidence,
    }
    return [
        {"shot": picked.number, **{key: float(values[level]) for key, values in columns.items()}}
        for level in range(picked.shot.level_count)
    ]


def _print_levels(levels: Sequence[Mapping[str, Any]], shot: int) -> None:
    """Of one shot, since those of a walkaway would bury the layers."""
    shown = [level for level in levels if level["shot"] == shot]
    _print_rows(shown, _LEVEL_COLUMNS)
    if len(shown) < len(levels):
        click.echo("This is the shot nearest the well. --json gives the levels of every shot.")


def _print_rows(rows: Sequence[Mapping[str, Any]], columns: Mapping[str, tuple[str, str]]) -> None:
    """`columns` gives each key's heading and number format."""

    def cell(value: float | None, form: str) -> str:
        return "–" if value is None or math.isnan(value) else format(value, form)

    cells = [[cell(row[key], form) for key, (_, form) in columns.items()] for row in rows]
    click.echo()
    print_table([[heading for heading, _ in columns.values()], *cells])
