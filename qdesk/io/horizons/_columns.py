"""Horizons in tables: qdesk's own, OpendTect's, and whatever a spreadsheet or a person wrote."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io.errors import Doubt, NeedsSettingError
from qdesk.io.geometry import FOOT
from qdesk.io.horizons._points import ROLES_OF, Parsed, Picks, Positions, Role
from qdesk.io.table import Column, Table

_NUMBER = "(no|nr|num|number|id)?"
_COORDINATE = "(utm|cdp|map|world)?{}(coord|coordinate|utm|pos|position)?"
_POSITION_NAMES: dict[Role, str] = {
    "trace": f"(traces?|trc|tr){_NUMBER}",
    "cdp": f"(cdp|cmp){_NUMBER}",
    "inline": f"(inline|iline|inl|il)(3d)?{_NUMBER}",
    "crossline": f"(crossline|xline|crl|xl|xln)(3d)?{_NUMBER}",
    "x": _COORDINATE.format("(x|easting|east)"),
    "y": _COORDINATE.format("(y|northing|north)"),
}
_ONE_WAY = "owt|oneway(travel)?time"
_TIME = f"(t|z|zvalue|time|pick|picktime|twtt?|twtauto|(twoway)?(travel)?time|{_ONE_WAY})(ms|s)?"
_DEPTH = "depth|tvd|tvdss|md|elevation"
_LABEL = "horizon|horizonname|name|surface|event"
_ATTRIBUTE = "|amp|amplitude|sp|shot|shotpoint|line|index|id|quality|confidence|correlation"
_NAME_COMMENT = re.compile(r"\s*Horizon:\s*(.+)")
_METRES = {"ft": FOOT, "km": 1000.0}
# Line and trace numbers seldom come near this, and map coordinates seldom stay below it.
_SMALLEST_COORDINATE = 100_000


def parse_columns(name: str, table: Table, wanted: Positions | None) -> Parsed:
    """The horizons in a table, by its header if that names positions, else by its values."""
    numeric = [column for column in table.columns if column.labels is None]
    positions = _named_positions(table.columns, wanted)
    if positions:
        levels, doubts = _named_levels(name, table.columns, positions)
    else:
        _refuse_other_tables(name, numeric, wanted)
        positions, levels, doubts = _guess_columns(name, numeric, wanted)
    coordinates = {role: _position(role, column) for role, column in positions.items()}
    title = next(
        (m[1].strip() for line in table.preamble if (m := _NAME_COMMENT.match(line))), None
    )
    picks = [
        part
        for level in levels
        for part in _by_label(
            _picks(level, coordinates, level.name if len(levels) > 1 else title),
            _labels(table.columns) if len(levels) == 1 else None,
        )
    ]
    format_name = f"Columns: {', '.join(positions)}, {'depth' if picks[0].depth else 'time'}"
    return Parsed(format_name, picks, (*table.doubts, *doubts))


def _is(column: Column, pattern: str) -> bool:
    return bool(re.fullmatch(pattern, re.sub(r"[\W_]", "", column.name.lower())))


def _named_positions(columns: Sequence[Column], wanted: Positions | None) -> dict[Role, Column]:
    found: dict[Role, Column] = {}
    for role, pattern in _POSITION_NAMES.items():
        if named := [column for column in columns if _is(column, pattern)]:
            found[role] = named[0]
    # In Kingdom and SeisWorks, "line" and "trace" are the inline and the crossline.
    lines = [column for column in columns if _is(column, "line") and column.labels is None]
    if lines and "inline" not in found and wanted != "trace":
        if "crossline" in found:
            found["inline"] = lines[0]
        elif "trace" in found and (wanted == "lines" or np.unique(lines[0].values).size > 1):
            found["inline"], found["crossline"] = lines[0], found.pop("trace")
    for pair in (ROLES_OF["lines"], ROLES_OF["xy"]):
        if not all(role in found for role in pair):
            found = {role: column for role, column in found.items() if role not in pair}
    return found


def _named_levels(
    name: str, columns: Sequence[Column], positions: dict[Role, Column]
) -> tuple[list[Column], list[Doubt]]:
    """The column of times, or one for each horizon where they stand side by side."""
    rest = [column for column in columns if not _is(column, "|".join(_POSITION_NAMES.values()))]
    rest = [column for column in rest if column not in positions.values()]
    times = [column for column in rest if _is(column, _TIME) and not _is_depth(column)]
    if times:
        # A bare Z beside a column that says time is the depth.
        return [min(times, key=lambda column: (_is(column, "z"), _is(column, _ONE_WAY)))], []
    rest = [column for column in rest if column.labels is None]
    timed = [c for c in rest if c.unit in {"ms", "s"} or _is(c, ".*(time|twt).*")]
    if levels := timed or [column for column in rest if _is_depth(column)][:1]:
        return levels, []
    others = [column for column in rest if not _is(column, _ATTRIBUTE)]
    if not others:
        raise InputError(f'{name}: there is no column of times. Add one headed "time_ms".')
    names = ", ".join(f'"{column.name}"' for column in others)
    return others, [Doubt(f"{name}: no column is headed as time, so times were read from {names}.")]


def _is_depth(column: Column) -> bool:
    return _is(column, _DEPTH) or (column.unit in {"m", "ft", "km"} and _is(column, "z|zvalue"))


def _refuse_other_tables(name: str, numeric: list[Column], wanted: Positions | None) -> None:
    """A header that names a time or depth but no position is that of a checkshot or a log."""
    if wanted is None and numeric and (_is_depth(numeric[0]) or _is(numeric[0], _TIME)):
        raise NeedsSettingError(
            f'{name}: the table starts with "{numeric[0].name}" and has no trace, inline and '
            "crossline, or X and Y columns, so it does not look like a horizon.",
            "columns",
        )


def _guess_columns(
    name: str, numeric: list[Column], wanted: Positions | None
) -> tuple[dict[Role, Column], list[Column], list[Doubt]]:
    """Positions first and then the time, which is the order that every program writes."""
    while numeric and np.isnan(numeric[0].values).all():
        numeric = numeric[1:]
    roles = _likeliest_roles([column.values for column in numeric])
    if wanted is not None and not set(ROLES_OF[wanted]) <= set(roles):
        roles = ROLES_OF[wanted]
    if len(numeric) <= len(roles):
        raise InputError(
            f"{name}: a horizon needs {len(roles) + 1} columns of numbers ({', '.join(roles)}, "
            f"time), and this table has {len(numeric)}. Check that it is the right file."
        )
    positions = dict(zip(roles, numeric, strict=False))
    plain_xy = len(numeric) == 3 and _are_coordinates(numeric[0].values, numeric[1].values)
    message = f"{name}: no header names the columns, so they were read as {', '.join(roles)}, time."
    doubts = [] if wanted or plain_xy else [Doubt(message, ("columns",))]
    return positions, [numeric[len(roles)]], doubts


def _likeliest_roles(values: list[FloatArray]) -> tuple[Role, ...]:
    trace, lines, xy = ROLES_OF.values()
    counts = [_is_count(column) for column in values]
    if len(values) < 3:
        return trace
    if len(values) >= 5 and all(counts[:2]) and _are_coordinates(*values[2:4]):
        return lines + xy
    if len(values) >= 5 and not all(counts[:2]) and all(counts[2:4]):
        return xy + lines if _are_coordinates(*values[:2]) or not counts[0] else trace
    if len(values) >= 4 and counts[0] and not counts[1]:
        return trace + xy if _are_coordinates(*values[1:3]) else trace
    return lines if all(counts[:2]) else xy


def _is_count(values: FloatArray) -> bool:
    known = values[~np.isnan(values)]
    return bool(np.all((known == np.round(known)) & (np.abs(known) < _SMALLEST_COORDINATE)))


def _are_coordinates(x: FloatArray, y: FloatArray) -> bool:
    return all(np.any(np.abs(values) >= _SMALLEST_COORDINATE) for values in (x, y))


def _position(role: Role, column: Column) -> FloatArray:
    return column.numbers() * (_METRES.get(column.unit, 1.0) if role in ROLES_OF["xy"] else 1.0)


def _picks(level: Column, positions: dict[Role, FloatArray], name: str | None) -> Picks:
    unit = level.unit or ("m" if _is_depth(level) else "ms" if _is(level, ".*ms") else "")
    own_depth = (level.name, level.unit) == ("depth", "m")
    one_way = _is(level, f"({_ONE_WAY})(ms|s)?")
    return Picks(name, level.numbers(), positions, unit, one_way, own_depth)


def _labels(columns: Sequence[Column]) -> Sequence[str] | None:
    """The horizon that each row belongs to, if a column says."""
    for column in columns:
        if _is(column, _LABEL):
            return column.labels or [f"Horizon {value:g}" for value in column.values]
    return None if columns[0].name else columns[0].labels


def _by_label(picks: Picks, labels: Sequence[str] | None) -> Iterator[Picks]:
    if labels is None:
        yield picks
        return
    groups: dict[str, list[int]] = {}
    current = ""
    for row, label in enumerate(labels):
        # Spreadsheets often give the name on a horizon's first row only.
        current = " ".join(label.split()) or current
        groups.setdefault(current, []).append(row)
    for label, rows in groups.items():
        positions = {role: values[rows] for role, values in picks.positions.items()}
        yield replace(picks, name=label, levels=picks.levels[rows], positions=positions)
