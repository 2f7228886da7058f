"""The geometry of a file, from its trace headers."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.io.errors import Doubt
from qdesk.io.geometry import FOOT, Geometry, Grid
from qdesk.io.segy._fields import TRACE_HEADER_SIZE, Binary, Field, Trace, scaled
from qdesk.io.segy._gathers import are_gathers, find_gathers, offsets_recur
from qdesk.io.segy._headers import Columns, read_columns
from qdesk.io.segy._layout import Layout
from qdesk.io.segy._lines import build_grid, count_repeats, follow_a_path, likely_line_fields
from qdesk.io.segy._options import ReadOptions
from qdesk.io.segy._storage import Storage

_LINE_SETTINGS = ("inline_byte", "crossline_byte")
_COORDINATE_SETTINGS = ("x_byte", "y_byte")
_SOURCE = (Trace.SOURCE_X, Trace.SOURCE_Y)
_RECEIVER = (Trace.RECEIVER_X, Trace.RECEIVER_Y)
_MOST_FULL_SEARCHES = 3
_FEET = 2
# The largest latitude in each angular unit: seconds of arc, degrees, DDMMSS.
_POLE = {2: 324_000, 3: 90, 4: 900_000}


@dataclass(frozen=True, eq=False)
class _Lines:
    """Line numbers, the fields that they came from, and the grid that they form, if any."""

    fields: tuple[Field, Field]
    inlines: IntArray
    crosslines: IntArray
    grid: Grid | None

    @classmethod
    def at(cls, fields: tuple[Field, Field], columns: Columns) -> "_Lines":
        inlines, crosslines = (columns[field].astype(np.int64) for field in fields)
        return cls(fields, inlines, crosslines, build_grid(inlines, crosslines))

    @property
    def repeats(self) -> int:
        return count_repeats(self.grid, self.inlines, self.crosslines) if self.grid else 0

    @property
    def place(self) -> str:
        return f"bytes {self.fields[0].byte} and {self.fields[1].byte}"


def position_fields(name: str, options: ReadOptions) -> list[Field]:
    """The header fields that `find_geometry` needs."""
    last = TRACE_HEADER_SIZE - 3
    for byte in (options.inline_byte, options.crossline_byte, options.x_byte, options.y_byte):
        if byte is not None and not 1 <= byte <= last:
            raise InputError(
                f"{name}: no 4-byte trace header field starts at byte {byte}. Give a byte from 1 "
                f"to {last}."
            )
    chosen = (*_line_fields(options), *_coordinate_fields(options))
    fixed = (Trace.CDP, Trace.OFFSET, Trace.COORDINATE_SCALAR, Trace.COORDINATE_UNIT)
    return [*chosen, *fixed, *_SOURCE, *_RECEIVER]


def find_geometry(
    storage: Storage, layout: Layout, columns: Columns, options: ReadOptions
) -> tuple[Geometry, ReadOptions, list[Doubt]]:
    """The geometry, `options` with the bytes that it came from, and what was guessed."""
    lines, doubts = _find_lines(storage, layout, columns, options)
    cdps = columns[Trace.CDP].astype(np.int64)
    geometry = Geometry(layout.trace_count, cdps=cdps if cdps.any() else None)
    resolved = options
    if lines is not None:
        inline, crossline = lines.fields
        resolved = replace(resolved, inline_byte=inline.byte, crossline_byte=crossline.byte)
        geometry = replace(geometry, inlines=lines.inlines, crosslines=lines.crosslines)

    fields = _choose_coordinates(layout, columns, options, lines.fields if lines else ())
    if fields:
        x, y = (_mean_coordinate(columns, fields[axis::2]) for axis in (0, 1))
        if _are_angles(y, int(columns[Trace.COORDINATE_UNIT][0])):
            message = f"{storage.name}: the coordinates are longitudes and latitudes; not used."
            doubts.append(Doubt(message, _COORDINATE_SETTINGS))
        else:
            unit = map_unit(layout)
            geometry = replace(geometry, x=x * unit, y=y * unit, map_unit=unit)
            if len(fields) == 2:
                resolved = replace(resolved, x_byte=fields[0].byte, y_byte=fields[1].byte)

    if options.as_line:
        return geometry, resolved, doubts
    offsets = columns[Trace.OFFSET].astype(np.int64)
    shared = lines is not None and lines.repeats > 0.2 * geometry.trace_count
    if np.ptp(offsets) and (shared or options.gathers or are_gathers(geometry, offsets)):
        found = find_gathers(storage.name, geometry, offsets, options.gathers, map_unit(layout))
        resolved = replace(resolved, gathers=found[0].kind)
        return replace(geometry, gathers=found[0]), resolved, doubts + found[1]
    grid, grid_doubts = _usable_grid(storage.name, geometry, lines)
    return replace(geometry, grid=grid), resolved, doubts + grid_doubts


def _line_fields(options: ReadOptions) -> tuple[Field, Field]:
    return (
        Field(options.inline_byte or Trace.INLINE.byte),
        Field(options.crossline_byte or Trace.CROSSLINE.byte),
    )


def _coordinate_fields(options: ReadOptions) -> tuple[Field, Field]:
    return Field(options.x_byte or Trace.CDP_X.byte), Field(options.y_byte or Trace.CDP_Y.byte)


def _find_lines(
    storage: Storage, layout: Layout, columns: Columns, options: ReadOptions
) -> tuple[_Lines | None, list[Doubt]]:
    lines = _Lines.at(_line_fields(options), columns)
    if lines.grid or follow_a_path(lines.inlines, lines.crosslines):
        return lines, []
    if options.inline_byte or options.crossline_byte:
        message = (
            f"{storage.name}: {lines.place} hold no line numbers, so it was read as a 2D line."
        )
        return None, [Doubt(message, _LINE_SETTINGS)]
    # Shots and channels, or CDPs and their traces, would pass for the lines of a cube.
    if options.as_line or offsets_recur(columns[Trace.OFFSET]):
        return None, []
    for fields in islice(likely_line_fields(storage, layout), _MOST_FULL_SEARCHES):
        lines = _Lines.at(fields, read_columns(storage, layout, fields))
        if lines.grid and lines.repeats <= 0.01 * layout.trace_count:
            message = (
                f"{storage.name}: bytes 189 and 193 hold no line numbers, so inlines and "
                f"crosslines were taken from {lines.place}, which form a grid."
            )
            return lines, [Doubt(message, _LINE_SETTINGS)]
    return None, []


def _usable_grid(
    name: str, geometry: Geometry, lines: _Lines | None
) -> tuple[Grid | None, list[Doubt]]:
    """The grid, unless the file has several traces to a position."""
    repeats = lines.repeats if lines else 0
    if repeats > 0.2 * geometry.trace_count:
        message = (
            f"{name}: the file holds several traces to a position, and no offsets to tell them "
            "apart. It was read as a 2D line in file order."
        )
        return None, [Doubt(message)]
    grid = lines.grid if lines else None
    if not repeats:
        return grid, []
    message = (
        f"{name}: the line numbers of an earlier trace are repeated on {repeats:,} of the traces. "
        "The cube shows the first at each position."
    )
    return grid, [Doubt(message, ("as_line",))]


def _choose_coordinates(
    layout: Layout, columns: Columns, options: ReadOptions, taken: tuple[Field, ...]
) -> tuple[Field, ...]:
    """X and Y fields in turn: one pair, or the source's and receiver's, to be averaged."""

    def used(pair: tuple[Field, Field]) -> tuple[Field, ...]:
        return pair if any(columns[field].any() for field in pair) else ()

    stated = _coordinate_fields(options)
    if options.x_byte or options.y_byte:
        return used(stated)
    ends = used(_SOURCE) + used(_RECEIVER)
    # SU keeps its own floating-point fields where SEG-Y has the CDP's coordinates.
    if layout.is_su or set(stated) & set(taken):
        return ends
    return stated if all(columns[field].any() for field in stated) else ends or used(stated)


def _mean_coordinate(columns: Columns, fields: tuple[Field, ...]) -> FloatArray:
    scalars = columns[Trace.COORDINATE_SCALAR]
    return np.mean([scaled(columns[field], scalars) for field in fields], axis=0)


def _are_angles(y: FloatArray, unit: int) -> bool:
    """The unit code alone is not proof: files in metres often carry a wrong one."""
    return unit in _POLE and bool(np.abs(y).max() <= _POLE[unit])


def map_unit(layout: Layout) -> float:
    """The length of the headers' unit, m."""
    system = 0 if layout.is_su else Binary.MEASUREMENT_SYSTEM.get(layout.file_header, layout.order)
    return FOOT if system == _FEET else 1.0
