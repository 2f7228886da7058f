"""Tables of first breaks."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io.cells import find_decimal_mark, is_number, is_word, parse_numbers, without_nulls
from qdesk.io.errors import Doubt
from qdesk.io.geometry import FOOT
from qdesk.io.headings import is_comment
from qdesk.io.table import Column, parse_table
from qdesk.io.text import Text
from qdesk.io.workbook import table_text

_MOST_BYTES = 100_000_000
_ROLES = {
    "time": (r"first.?(break|arrival)|\bfb", r"\bowt\b|one.?way", r"time|pick|^t\b", r"sample"),
    "depth": (r"\btvd\b", r"depth|\btvd|\bmd\b|^z\b"),
    "shot": (r"shot|ffid|record|source",),
}
"""The headings of each column, the surest first."""
_MISLEADING = {
    "time": r"two.?way|\btwt\b",
    "depth": r"shot|source",
    "shot": r"depth|offset|\b[xyz]\b",
}
_PLAINLY_BREAKS = r"first.?(break|arrival)|\bfb(p|t|time|pick)?\b"
_VERTICAL = r"two.?way|one.?way|\b(twt|owt)|(vert|corr).*time"
_UNITS = {
    "ms": r"\b(ms|msec|milliseconds?)\b",
    "s": r"\b(s|sec|seconds?)\b",
    "samples": r"\bsamples?\b",
}


@dataclass(frozen=True, eq=False)
class BreakTable:
    """Times as written, in `unit` if the table names one, and depths in m."""

    times: FloatArray
    unit: str | None
    depths: FloatArray | None
    shots: FloatArray | None
    doubts: tuple[Doubt, ...] = ()


def heads_breaks(columns: tuple[Column, ...]) -> bool:
    """Whether columns are plainly first breaks, and not the vertical times of a checkshot."""
    found = _named(columns)
    if "time" not in found or any(re.search(_VERTICAL, _words(x)) for x in columns):
        return False
    if re.search(_PLAINLY_BREAKS, _words(found["time"])):
        return True
    # A checkshot has a new shot for each level.
    shots = found["shot"].values if found.keys() == _ROLES.keys() else np.empty(0)
    return np.unique(shots).size < shots.size / 2


def holds_bare_times(text: Text) -> bool:
    """Whether a text has one number to a line, as no other kind of file that we read does."""
    try:
        table = _bare_column(text)
    except InputError:
        return False
    return table is not None and table.times.size > 2


def read_breaks(path: Path) -> BreakTable:
    """Columns are known by name, or else are a time, after a depth, after a shot."""
    text = table_text(path, _MOST_BYTES)
    if (bare := _bare_column(text)) is not None:
        return bare
    table = parse_table(text)
    found = _named(table.columns)
    if len(table.columns) <= len(_ROLES) and not any(x.name for x in table.columns):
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


def _named(columns: tuple[Column, ...]) -> dict[str, Column]:
    found: dict[str, Column] = {}
    for role, patterns in _ROLES.items():
        free = [x for x in columns if x not in found.values()]
        free = [x for x in free if not re.search(_MISLEADING[role], _words(x))]
        if column := next((x for y in patterns for x in free if re.search(y, _words(x))), None):
            found[role] = column
    return found


def _bare_column(text: Text) -> BreakTable | None:
    """One number to a line, perhaps under a title and a heading. None for any other table."""
    lines = [(n, line.strip(" \t,;\"'")) for n, line in text.lines() if not is_comment(line)]
    lines = [(n, cell) for n, cell in lines if cell]
    cells = [cell for _, cell in lines]
    first = next((i for i, cell in enumerate(cells) if not is_word(cell)), len(cells))
    heading = cells[first - 1].lower().replace("_", " ") if first else ""
    # 200 137 is a depth and a time, and so is 200,137 under two names.
    paired = "," in heading or all(len(cell.split()) > 1 for cell in cells[first:])
    if paired or 2 * sum(map(is_number, cells)) <= len(cells):
        return None
    mark, unsettled = find_decimal_mark(cells[first:], ";")
    times, word = parse_numbers(cells[first:], mark)
    if word is not None:
        number, cell = lines[first + word]
        raise InputError(
            f'{text.name}: "{cell[:40]}" on line {number:,} is not a number. Correct it, or write '
            "-1 for a level with no first break."
        )
    doubt = Doubt(f'{text.name}: the comma in "{unsettled}" was taken for a decimal mark.')
    return BreakTable(without_nulls(times), _unit(heading), None, None, (doubt,) * bool(unsettled))


def _words(column: Column) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", column.name)
    return f"{spaced} {column.unit}".lower()


def _unit(heading: str) -> str | None:
    return next((unit for unit, pattern in _UNITS.items() if re.search(pattern, heading)), None)
