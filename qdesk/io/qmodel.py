"""A layered Q model as a table: one row per layer, its top and then its Q."""

import math
import re
from pathlib import Path

from qdesk.core import InputError
from qdesk.io import cells
from qdesk.io.headings import is_comment
from qdesk.io.text import read_text

_MOST_LAYERS = 1000
_OTHER_UNIT = re.compile(
    r"(^|[\s_(\[])(s|sec|seconds|m|ft|depth)($|[\s_)\]])|1/q|inv", re.IGNORECASE
)


def read_layers(path: Path) -> list[tuple[str, float]]:
    """Each layer's top, as a time in ms or the name of a horizon file, and its Q.

    Tops may be words, which the table reader would take for titles, so only its cells are used.
    """
    lines = [line for line in read_text(path).lines() if not is_comment(line[1])]
    separator = cells.find_separator([text for _, text in lines[:_MOST_LAYERS]])
    rows = [(number, row) for number, text in lines if (row := cells.split(text, separator))]
    layers = [(number, row) for number, row in rows if len(row) == 2 and cells.is_number(row[1])]
    if not layers:
        raise InputError(f"{path.name}: there is no row with just a layer's top and its Q.")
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


def _checked(name: str, rows: list[tuple[int, list[str]]], mark: str) -> list[tuple[str, float]]:
    layers, latest = [], -math.inf
    for number, (top, cell) in rows:
        time, q = cells.parse_number(top, mark), cells.parse_number(cell, mark) or 0
        if q < 1:
            raise InputError(f"{name}: Q on line {number} is {cell}. It must be at least 1.")
        if time is not None and not time >= latest:
            raise InputError(f"{name}: the top on line {number} must lie below those before it.")
        latest = latest if time is None else time
        layers.append((top if time is None else repr(time), q))
    return layers
