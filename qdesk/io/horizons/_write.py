"""Writing a horizon for spreadsheets, OpendTect and Petrel."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.io.files import atomic_write
from qdesk.io.geometry import Geometry

HORIZON_FORMATS = {
    "csv": "CSV table",
    "opendtect": "OpendTect horizon",
    "charisma": "Charisma lines (Petrel)",
    "xyz": "X, Y, Z points",
}

_CHUNK_ROWS = 4096


@dataclass(frozen=True)
class _Form:
    """The lines above the data, and a row as a `str.format` template of the columns' names."""

    header: list[str]
    row: str


def write_horizon(
    path: Path,
    name: str,
    traces: IntArray,
    times: FloatArray,
    geometry: Geometry,
    *,
    form: str = "csv",
    depth: bool = False,
) -> None:
    """Write the picks whose time is not NaN, in ms, or in metres if `depth`; positive downward.

    Coordinates are in metres in CSV, and in the survey's own unit for other programs.
    """
    picked = np.isfinite(times)
    traces = np.asarray(traces)[picked]
    columns: dict[str, FloatArray | IntArray] = {
        "trace": traces + 1,
        "level": np.asarray(times, np.float64)[picked] * 1e3,
    }
    if geometry.inlines is not None and geometry.crosslines is not None:
        columns |= {"inline": geometry.inlines[traces], "crossline": geometry.crosslines[traces]}
    if geometry.x is not None and geometry.y is not None:
        unit = 1.0 if form == "csv" else geometry.map_unit
        columns |= {"x": geometry.x[traces] / unit, "y": geometry.y[traces] / unit}

    layout, needs = _FORMS[form]
    chosen = layout(" ".join(name.split()), "m" if depth else "ms", set(columns))
    if chosen is None:
        raise InputError(
            f'{path.name}: the form "{HORIZON_FORMATS[form]}" needs {needs}, which the seismic\'s '
            "headers do not give. Export the horizon as CSV."
        )
    with atomic_write(path) as stream:
        stream.write("".join(f"{line}\n" for line in chosen.header).encode(errors="replace"))
        stream.writelines(_chunks(chosen.row, columns))


def _chunks(row: str, columns: dict[str, FloatArray | IntArray]) -> Iterator[bytes]:
    template = row + "\n"
    for index, column in enumerate(columns):
        template = template.replace("{" + column, "{" + str(index))
    for first in range(0, len(columns["trace"]), _CHUNK_ROWS):
        parts = (values[first : first + _CHUNK_ROWS].tolist() for values in columns.values())
        yield "".join(map(template.format, *parts)).encode()


def _csv(name: str, unit: str, known: set[str]) -> _Form:
    header, row = "trace,depth_m" if unit == "m" else "trace,time_ms", "{trace},{level:.4f}"
    if "inline" in known:
        header, row = header + ",inline,crossline", row + ",{inline},{crossline}"
    if "x" in known:
        header, row = header + ",x,y", row + ",{x:.2f},{y:.2f}"
    return _Form([header], row)


def _opendtect(name: str, unit: str, known: set[str]) -> _Form | None:
    if "inline" in known:
        header, row = '"Inline"\t"Crossline"', "{inline}\t{crossline}"
    elif "x" in known:
        header, row = '"X"\t"Y"', "{x:.2f}\t{y:.2f}"
    else:
        return None
    lines = [f"# Horizon: {name}", f'# {header}\t"Z ({unit})"', "#" + " -" * 10]
    return _Form(lines, row + "\t{level:.4f}")


def _charisma(name: str, unit: str, known: set[str]) -> _Form | None:
    row = "INLINE : {inline:6d} XLINE : {crossline:6d} {x:14.3f} {y:14.3f} {level:12.4f}"
    return _Form([], row) if {"inline", "x"} <= known else None


def _xyz(name: str, unit: str, known: set[str]) -> _Form | None:
    header = [f"# Horizon: {name}", f"# X Y Z({unit})"]
    return _Form(header, "{x:.2f} {y:.2f} {level:.4f}") if "x" in known else None


_FORMS: dict[str, tuple[Callable[[str, str, set[str]], _Form | None], str]] = {
    "csv": (_csv, "nothing"),
    "opendtect": (_opendtect, "line numbers or coordinates"),
    "charisma": (_charisma, "both line numbers and coordinates"),
    "xyz": (_xyz, "coordinates"),
}
