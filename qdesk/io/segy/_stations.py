"""What the trace headers say about sources and receivers."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from qdesk.core import FloatArray, IntArray
from qdesk.io.segy._fields import SEGY_TRACE_FIELDS, Field, Trace, scaled
from qdesk.io.segy._headers import read_columns
from qdesk.io.segy._layout import Layout, find_layout
from qdesk.io.segy._positions import map_unit
from qdesk.io.segy._storage import Storage

_SURFACE, _SOURCE_DEPTH, _ELEVATION_SCALAR = Field(45), Field(49), Field(69, "h")
_STANDARD = {field.byte: field for field in SEGY_TRACE_FIELDS}


class Stations(NamedTuple):
    """One value for each trace. Lengths are in metres, and places are `(trace, 2)`."""

    records: IntArray
    codes: IntArray
    elevations: FloatArray
    surfaces: FloatArray
    source_depths: FloatArray
    offsets: FloatArray
    sources: FloatArray
    receivers: FloatArray


def first_stations(path: Path, count: int) -> Stations:
    """Those of the first traces, from the usual bytes. It is quick however large the file."""
    storage = Storage(path)
    layout = find_layout(storage)
    stop = min(layout.start + count * layout.stride, layout.stop)
    return read_stations(storage, replace(layout, stop=stop))


def read_stations(
    storage: Storage,
    layout: Layout,
    *,
    record_byte: int | None = None,
    code_byte: int | None = None,
    elevation_byte: int | None = None,
    offset_byte: int | None = None,
    source_byte: int | None = None,
    receiver_byte: int | None = None,
    unit: float | None = None,
) -> Stations:
    """A field is as wide as the standard's at its byte, or else 4 bytes. Y follows X."""
    record, code, elevation, offset = (
        _STANDARD.get(byte, Field(byte))
        for byte in (record_byte or 9, code_byte or 29, elevation_byte or 41, offset_byte or 37)
    )
    heights = (elevation, _SURFACE, _SOURCE_DEPTH)
    places = [Field(x + step) for x in (source_byte or 73, receiver_byte or 81) for step in (0, 4)]
    scalars = (_ELEVATION_SCALAR, Trace.COORDINATE_SCALAR)
    columns = read_columns(storage, layout, [record, code, offset, *heights, *places, *scalars])
    unit = unit or map_unit(layout)
    elevations, surfaces, depths = (scaled(columns[x], columns[scalars[0]]) * unit for x in heights)
    xy = np.column_stack([scaled(columns[x], columns[scalars[1]]) * unit for x in places])
    offsets = columns[offset] * float(unit)
    return Stations(
        columns[record], columns[code], elevations, surfaces, depths, offsets, xy[:, :2], xy[:, 2:]
    )
