"""Writing a map of values on a survey's traces for other programs."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io.files import atomic_write
from qdesk.io.geometry import Geometry

GRID_FORMATS = {"csv": "CSV table", "zmap": "ZMAP grid of 1/Q", "xyz": "X, Y, 1/Q points"}
_ZMAP_NULL, _ZMAP_ACROSS, _MOST_ZMAP_NODES = 1e30, 5, 2000


def write_grid(
    path: Path, columns: Mapping[str, FloatArray], geometry: Geometry, form: str
) -> None:
    """`columns` have a value for each trace, NaN where there is none. Only CSV holds them all."""
    first = next(iter(columns.values()))
    if form == "csv":
        text = _csv(columns, geometry)
    elif geometry.x is None or geometry.y is None or (form == "zmap" and geometry.grid is None):
        needs = "a cube with coordinates" if form == "zmap" else "coordinates"
        raise InputError(f'{path.name}: the form "{GRID_FORMATS[form]}" needs {needs}. Export CSV.')
    else:
        x, y = geometry.x / geometry.map_unit, geometry.y / geometry.map_unit
        if form == "zmap":
            text = _zmap(path.name, first, x, y, geometry)
        else:
            rows = np.column_stack([x, y, first])[np.isfinite(first)].tolist()
            text = "".join(f"{x:.2f} {y:.2f} {value:.6g}\n" for x, y, value in rows)
    with atomic_write(path) as stream:
        stream.write(text.encode())


def _csv(columns: Mapping[str, FloatArray], geometry: Geometry) -> str:
    places = {
        "trace": np.arange(1, geometry.trace_count + 1),
        "inline": geometry.inlines,
        "crossline": geometry.crosslines,
        "x_m": geometry.x,
        "y_m": geometry.y,
    }
    known = {name: values for name, values in places.items() if values is not None}
    row = ",".join(["{:.10g}"] * len(known) + ["{:.6g}"] * len(columns)) + "\n"
    measured = np.isfinite(next(iter(columns.values())))
    parts = (values[measured].tolist() for values in (*known.values(), *columns.values()))
    return ",".join([*known, *columns]) + "\n" + "".join(map(row.format, *parts)).replace("nan", "")


def _zmap(name: str, values: FloatArray, x: FloatArray, y: FloatArray, geometry: Geometry) -> str:
    """ZMAP grids run north and east, so each node takes the value of the nearest trace."""
    assert geometry.grid is not None
    traces = geometry.grid.traces
    cells, live = np.argwhere(traces >= 0), traces[traces >= 0]
    design = np.column_stack([cells, np.ones(len(cells))])
    *steps, origin = np.linalg.lstsq(design, np.column_stack([x[live], y[live]]))[0]
    spacing = float(np.linalg.norm(steps, axis=1).min())
    if not abs(np.linalg.det(steps)) > 0.01 * spacing**2 > 1e-9:
        raise InputError(f"{name}: the coordinates of the cube cover no area. Export CSV.")
    spacing = max(spacing, *(float(np.ptp(v[live])) / _MOST_ZMAP_NODES for v in (x, y)))
    east, north = (
        np.arange(v.min(), v.max() + 0.99 * spacing, spacing) for v in (x[live], y[live])
    )
    nodes = np.stack(np.meshgrid(east, north[::-1], indexing="ij"), axis=-1)
    nearest = np.rint((nodes - origin) @ np.linalg.inv(steps)).astype(np.int64)
    inside = ((nearest >= 0) & (nearest < traces.shape)).all(axis=-1)
    found = np.where(inside, traces[*(nearest * inside[..., None]).transpose(2, 0, 1)], -1)
    grid = np.nan_to_num(np.where(found >= 0, values[found], np.nan), nan=_ZMAP_NULL)
    lines = [
        "! 1/Q, written by qdesk",
        f"@inverse_q HEADER, GRID, {_ZMAP_ACROSS}",
        f"15, {_ZMAP_NULL:.1E}, , 7, 1",
        "{}, {}, {:.3f}, {:.3f}, {:.3f}, {:.3f}".format(
            north.size, east.size, *east[[0, -1]], *north[[0, -1]]
        ),
        "0.0, 0.0, 0.0",
        "@",
        *(
            "".join(f"{value:15.6E}" for value in column[first : first + _ZMAP_ACROSS])
            for column in grid.tolist()
            for first in range(0, north.size, _ZMAP_ACROSS)
        ),
    ]
    return "\n".join(lines) + "\n"
