"""A layered Q model as a table: one row per layer, with its top and its Q."""

import math
import re
from pathlib import Path

from qdesk.core import InputError
from qdesk.io import cells
from qdesk.io.headings import is_comment, uncommented
from qdesk.io.text import read_text

_MOST_LAYERS = 1000
_TOP = re.compile(r"(?<![a-z])(top|time|twt|level|start)(?![a-z])", re.IGNORECASE)
_Q = re.compile(r"(interval[\s_]*)?(qp?|quality([\s_]*factor)?)", re.IGNORECASE)
_OTHER_UNIT = re.compile(
    r"(^|[\s_(\[])(s|sec|seconds|m|ft|depth)($|[\s_)\]])|1/q|inv", re.IGNORECASE
)
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A")
_Row = tuple[int, list[str]]


def read_layers(path: Path) -> list[tuple[str, float]]:
    """Each layer's top, as a time in ms or the name of a horizon file, and its Q.

    Tops may be words, which the table reader would take for titles, so only its cells are used.
    """
    rows, separator = _rows(path)
    layers = [(number, row) for number, row in rows if len(row) == 2 and cells.is_number(row[1])]
    if not layers:
        raise InputError(
            f"{path.name}: there is no row with a layer's top and its Q. With other columns "
            "beside them, head those two 'top' and 'q'."
        )
    if len(layers) > _MOST_LAYERS:
        raise InputError(f"{path.name}: a Q model may have at most {_MOST_LAYERS:,} layers.")
    for number, row in rows:
        is_heading = number < layers[0][0] and not cells.is_number(row[0])
        if is_heading and len(row) == 2 and any(map(_OTHER_UNIT.search, row)):
            raise InputError(f"{path.name}: tops must be in ms and the second column Q, not {row}.")
        if not is_heading and (number, row) not in layers:
            raise InputError(f"{path.name}: line {number} is not a layer's top and its Q.")
    mark, _ = cells.find_decimal_mark((cell for _, row in layers for cell in row), separator)
    return _checked(path.name, layers, mark)


def _rows(path: Path) -> tuple[list[_Row], str]:
    """The rows that hold anything, cut down to top and Q where a heading names those columns."""
    lines = list(read_text(path).lines())
    data = {n: x for n, x in lines if _SPREADSHEET_ERROR.match(x) or not is_comment(x)}
    separator = cells.find_separator(list(data.values())[:_MOST_LAYERS])
    rows: list[_Row] = []
    columns: tuple[int, int] | None = None
    for number, text in lines:
        row = cells.split(data.get(number) or uncommented(text), separator)
        if named := _named_columns(row):
            rows, columns = [(number, [row[each] for each in named])], named
        elif row and number in data:
            row = [row[x] if x < len(row) else "" for x in columns] if columns else row
            rows.append((number, [re.sub(r"(?<=\d)\s*ms$", "", cell) for cell in row]))
    return rows, separator


def _named_columns(row: list[str]) -> tuple[int, int] | None:
    tops = [index for index, cell in enumerate(row) if _TOP.search(cell)]
    qs = [index for index, cell in enumerate(row) if _Q.fullmatch(cell)]
    return (tops[0], qs[0]) if tops and qs and not any(map(cells.is_number, row)) else None


def _checked(name: str, rows: list[_Row], mark: str) -> list[tuple[str, float]]:
    layers, latest = [], -math.inf
    for number, (top, cell) in rows:
        time, q = cells.parse_number(top, mark), cells.parse_number(cell, mark) or 0
        if q < 1:
            raise InputError(f"{name}: Q on line {number} is {cell}. It must be at least 1.")
        if time is not None and math.isnan(time):
            raise InputError(f"{name}: line {number} has no top. Give a time or a horizon file.")
        if time is not None and time < latest:
            raise InputError(f"{name}: the top on line {number} must lie below those before it.")
        latest = latest if time is None else time
        layers.append((top if time is None else repr(time), q))
    return layers
