"""What `qdesk info` says of a well's files."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from qdesk.cli.options import settings_from
from qdesk.cli.output import Description
from qdesk.cli.wells.reading import well_from
from qdesk.io.wells import Role, WellOptions, read_checkshot, read_deviation, read_tops
from qdesk.project.declaration import MS
from qdesk.project.settings.wells import WellFileSettings
from qdesk.workflows.wells.curves import best_curves
from qdesk.workflows.wells.paths import WellPath

_DEPTHS = {"md": "measured", "tvd": "true vertical", "subsea": "subsea"}


def options_from(given: Mapping[str, Any]) -> WellOptions:
    travel = given["travel_time"] or ("one-way" if given["one_way"] else None)
    return WellOptions(**dict(settings_from(WellFileSettings(), {**given, "travel_time": travel})))


def _logs(path: Path, flags: Mapping[str, Any]) -> Description:
    well, doubts = well_from(path, flags)
    logs, site, course = well.logs, well.site, WellPath.of(well)
    used = [logs.index, *(x for role, x in best_curves(logs).items() if role is not Role.DEPTH)]
    curves: list[dict[str, Any]] = [
        {
            "name": x.name,
            "unit": x.unit,
            "role": x.role,
            "read_as": x.read_as or None,
            "used": any(x is each for each in used),
            "samples": int(np.isfinite(x.values).sum()),
        }
        for x in filter(None, (logs.index, *logs.curves))
    ]
    values = {
        "name": well.name,
        "rows": logs.depth.size,
        **_extent(logs.depth),
        "curves": curves,
        "x": site.x,
        "y": site.y,
        "datum_elevation_m": site.datum_elevation,
        "water_depth_m": site.water_depth,
        "time_source": course.time_source,
    }
    table = {
        "Name": well.name,
        "Rows": f"{logs.depth.size:,}",
        "Depth": _span(logs.depth, "m"),
        "Wellhead": "X {:.1f}, Y {:.1f}".format(*course.wellhead) if course.wellhead else "",
        "Datum": f"{site.datum_elevation:.1f} m above sea level" if site.datum_elevation else "",
        "Water depth": f"{site.water_depth:.1f} m" if site.water_depth else "",
        "Time": course.time_note,
    }
    return values, table | {f"Curve {n}": _curve_text(x) for n, x in enumerate(curves, 1)}, doubts


def _curve_text(curve: Mapping[str, Any]) -> str:
    unit = f" ({curve['unit']})" if curve["unit"] else ""
    role = f"{curve['role']} in {curve['read_as']}" if curve["role"] else "no role"
    spare = ", not used" if curve["role"] and not curve["used"] else ""
    return f"{curve['name']}{unit}: {role}{spare}, {curve['samples']:,} samples"


def _tops(path: Path, flags: Mapping[str, Any]) -> Description:
    file = read_tops(path, options_from(flags))
    pairs = list(zip(file.names, file.depth.tolist(), strict=True))
    tops = [{"name": name, "depth_m": depth} for name, depth in pairs]
    table = {f"Top {n}": f"{name}: {depth:.1f} m" for n, (name, depth) in enumerate(pairs, 1)}
    values = {"rows": len(tops), **_extent(file.depth), "depth_reference": file.reference}
    return values | {"tops": tops}, {"Depths": _DEPTHS[file.reference], **table}, file.doubts


def _deviation(path: Path, flags: Mapping[str, Any]) -> Description:
    file = read_deviation(path, options_from(flags))
    down, east, north = (float(x[-1]) for x in (file.vertical, file.east, file.north))
    values = {"rows": file.stations, **_extent(file.depth)}
    table = {
        "Stations": f"{file.stations:,}",
        "Depth": _span(file.depth, "m"),
        "Bottom": f"{down:.1f} m down, {east:.1f} m east and {north:.1f} m north",
    }
    return values | {"tvd_m": down, "east_m": east, "north_m": north}, table, file.doubts


def _checkshot(path: Path, flags: Mapping[str, Any]) -> Description:
    file = read_checkshot(path, options_from(flags))
    values = {
        "rows": file.depth.size,
        **_extent(file.depth),
        "depth_reference": file.reference,
        "earliest_ms": float(file.time[0]) * MS,
        "latest_ms": float(file.time[-1]) * MS,
    }
    table = {
        "Levels": f"{file.depth.size:,}",
        "Depth": _span(file.depth, f"m, {_DEPTHS[file.reference]}"),
        "Two-way time": _span(file.time * MS, "ms"),
    }
    return values, table, file.doubts


def _extent(depth: np.ndarray) -> dict[str, float]:
    return {"top_m": float(depth[0]), "base_m": float(depth[-1])}


def _span(values: np.ndarray, unit: str) -> str:
    return f"{values[0]:.1f} to {values[-1]:.1f} {unit}"


DESCRIBE: Mapping[str, Callable[[Path, Mapping[str, Any]], Description]] = {
    "well": _logs,
    "tops": _tops,
    "deviation": _deviation,
    "checkshot": _checkshot,
}
