"""Tables of first breaks."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io.errors import Doubt
from qdesk.io.geometry import FOOT
from qdesk.io.table import Column, parse_table
from qdesk.io.text import read_text

_ROLES = {
    "time": r"first.?break|\bfb|time|pick|\bowt\b|^t\b|sample",
    "depth": r"depth|\btvd|\bmd\b|^z\b",
    "shot": r"shot|ffid|record|source",
}
_UNITS = {"ms": r"\b(ms|msec)\b", "s": r"\b(s|sec)\b", "samples": r"\bsamples?\b"}


@dataclass(frozen=True, eq=False)
class BreakTable:
    """Times as written, in `unit` if the table names one, and depths in m."""

    times: FloatArray
    unit: str | None
    depths: FloatArray | None
    shots: FloatArray | None
    doubts: tuple[Doubt, ...] = ()


def read_breaks(path: Path) -> BreakTable:
    """Columns are known by name, or else are a time, after a depth, after a shot."""
    text = read_text(path)
    if (bare := _bare_column([line for _, line in text.lines()])) is not None:
        return bare
    table = parse_table(text)
    found: dict[str, Column] = {}
    for role, pattern in _ROLES.items():
        free = (x for x in table.columns if x not in found.values())
        if column := next((x for x in free if re.search(pattern, _words(x))), None):
            found[role] = column
    if "time" not in found and len(table.columns) <= len(_ROLES) and not found:
        found = dict(zip(_ROLES, reversed(table.columns), strict=False))
    if "time" not in found:
        raise InputError(
            f"{path.name}: no column is named as the first breaks. Head the columns shot, depth_m "
            "and first_break_ms."
        )
    depth, shot = found.get("depth"), found.get("shot")
    feet = depth is not None and re.search(r"\b(ft|feet)\b", _words(depth))
    return BreakTable(
        found["time"].numbers(),
        _unit(_words(found["time"])),
        abs(depth.numbers()) * (FOOT if feet else 1) if depth else None,
        shot.numbers() if shot else None,
        table.doubts,
    )


def _bare_column(lines: list[str]) -> BreakTable | None:
    """One number to a line, perhaps under a heading."""
    rows = [line.strip() for line in lines if line.strip() and not line.startswith("#")]
    for skipped in (0, 1):
        try:
            times = np.array(rows[skipped:], np.float64)
        except ValueError:
            continue
        heading = "".join(rows[:skipped]).lower().replace("_", " ")
        return BreakTable(times, _unit(heading), None, None) if times.size else None
    return None


def _words(column: Column) -> str:
    return f"{column.name} {column.unit}".lower().replace("_", " ")


def _unit(heading: str) -> str | None:
    return next((unit for unit, pattern in _UNITS.items() if re.search(pattern, heading)), None)
