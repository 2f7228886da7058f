"""`qdesk qlog`."""

from collections.abc import Sequence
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
    number,
    settings_from,
)
from qdesk.cli.output import report
from qdesk.cli.wells.reading import well_flags, well_from
from qdesk.core import InputError
from qdesk.project.declaration import declared
from qdesk.project.items import Well, Zone
from qdesk.project.settings.rocks import RockSettings, ZoneSettings
from qdesk.workflows.wells.qlog_export import export_q_logs
from qdesk.workflows.wells.qlogs import QLogRequest, QLogs, compute_q_logs
from qdesk.workflows.wells.zone_rock import mean_inverse_qp

_FIELDS = {field.name: field for field in declared(RockSettings)}
_WORTH_PRINTING = ("fluid", "mineral", "substitution", "salinity", "pressure", "temperature")


@click.command()
@click.argument("source", metavar="WELL", type=FILE)
@click.argument("target", metavar="OUT.las", type=FILE)
@flags_for(RockSettings)
@click.option(
    "--pay",
    type=number,
    nargs=2,
    multiple=True,
    metavar="TOP BASE",
    help="Measured depths, m, between which there is hydrocarbon. Repeatable.",
)
@click.option("--water-saturation", type=number, metavar="NUMBER", help="Sw in the pay.")
@click.option("--all-curves", is_flag=True, help="Also write the filled logs, moduli and flags.")
@force_flag
@json_flag
@well_flags
def qlog(
    source: Path, target: Path, all_curves: bool, force: bool, as_json: bool, **flags: Any
) -> None:
    """Model Qp and Qs from a well's logs, and write them with its curves as LAS.

    Depths are in m and moduli in GPa.
    """
    settings = settings_from(RockSettings(), flags)
    check_output(target, [source], force=force)
    well, doubts = well_from(source, flags)
    zones = _pay_zones(well, flags["pay"], flags["water_saturation"])
    try:
        result = compute_q_logs(QLogRequest(well.but(settings=settings), zones))
    except InputError as error:
        raise InputError(f"{source.name}: {error} Use --curve NAME=ROLE.") from error
    curves = export_q_logs(target, result, all_curves=all_curves)
    report(*_description(result, target, curves), [*doubts, *result.warnings], as_json=as_json)


def _pay_zones(
    well: Well, spans: Sequence[tuple[float, float]], saturation: float | None
) -> tuple[Zone, ...]:
    if not spans:
        if saturation is not None:
            raise InputError("--water-saturation goes only with --pay TOP BASE.")
        return ()
    first, last = well.logs.depth[[0, -1]]
    if not all(top < base and top <= last and base >= first for top, base in spans):
        raise InputError(f"--pay needs a top above its base, within {first:.1f} to {last:.1f} m.")
    settings = settings_from(ZoneSettings(pay=True), {"water_saturation": saturation})
    zone = Zone(
        id="pay",
        name="Pay",
        well=well.id,
        colour=well.colour,
        spans=tuple(spans),
        settings=settings,
    )
    return (zone,)


def _description(
    result: QLogs, target: Path, curves: Sequence[str]
) -> tuple[dict[str, Any], dict[str, str]]:
    rows, loss = result.depths.size, mean_inverse_qp(result)
    with_q = int(np.isfinite(result.logs["INVQP"].values).sum())
    values = {
        "output": str(target),
        "rows": rows,
        "rows_with_q": with_q,
        "rows_flagged": int(np.count_nonzero(result.flags)),
        "curves": curves,
        "inverse_qp_mean": loss,
        "automatic": {
            name: value if isinstance(value, str) else value * _FIELDS[name].setting.scale
            for name, value in result.automatic.items()
        },
    }
    table = {
        "Written": f"{target}, {rows:,} rows, {with_q:,} with Q",
        "Added": ", ".join(curves),
        "Mean 1/Qp": f"{loss:.4f}, modelled, by travel time" if with_q else "",
    }
    for name in _WORTH_PRINTING:
        if name in result.automatic:
            field = _FIELDS[name]
            table[field.setting.label] = f"{field.text(result.automatic[name])} (automatic)"
    return values, table
