"""ZMAP Plus grids."""

import re
from array import array
from collections.abc import Iterator

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io.horizons._points import Parsed, Picks
from qdesk.io.text import Line, Text

SIGNATURE = re.compile(r"^\s*@.*,\s*GRID\s*,", re.IGNORECASE)


def parse_zmap(text: Text) -> Parsed:
    """The nodes of the grid, which run down each column from the north-west corner."""
    lines = (line for line in text.lines() if not re.match(r"\s*(!|\+\s*[A-Za-z])", line[1]))
    try:
        first, second, *_ = _header(lines)
        width = int(first[0])
        null = float(first[1] or first[2] or "nan")
        rows, columns = map(int, second[:2])
        west, east, south, north = map(float, second[2:6])
    except (ValueError, IndexError):
        raise InputError(
            f"{text.name}: the ZMAP header is incomplete. Export the grid again."
        ) from None
    levels = _nodes(text.name, lines, width)
    if min(rows, columns) < 1 or levels.size != rows * columns:
        raise InputError(
            f"{text.name}: the ZMAP header gives {rows:,} by {columns:,} nodes, but the file holds "
            f"{levels.size:,}. Copy or export it again."
        )
    if not np.isfinite([east - west, north - south]).all():
        raise InputError(f"{text.name}: the ZMAP header has no corners. Export the grid again.")
    x = np.repeat(np.linspace(west, east, columns), rows)
    y = np.tile(np.linspace(north, south, rows), columns)
    levels[np.isclose(levels, null, rtol=1e-7)] = np.nan
    return Parsed("ZMAP grid", [Picks(None, levels, {"x": x, "y": y})])


def _header(lines: Iterator[Line]) -> list[list[str]]:
    """The fields of each line between the two that start with @."""
    for _, line in lines:
        if SIGNATURE.match(line):
            break
    fields = []
    for _, line in lines:
        if line.lstrip().startswith("@"):
            break
        fields.append([field.strip() for field in line.split(",")])
    return fields


def _nodes(name: str, lines: Iterator[Line], width: int) -> FloatArray:
    nodes = array("d")
    for number, line in lines:
        try:
            nodes.extend(_fields(line.rstrip(), width))
        except ValueError:
            raise InputError(
                f"{name}: line {number:,} holds something other than grid values. Export the grid "
                "again."
            ) from None
    return np.array(nodes)


def _fields(line: str, width: int) -> list[float]:
    try:
        return [float(field) for field in line.split()]
    except ValueError:
        # Values that fill their field have no space between them.
        return [float(line[first : first + width]) for first in range(0, len(line), max(width, 1))]
