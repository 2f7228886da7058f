"""A layered Q model as a table: one row per layer, with its top and its Q."""

import csv
import io
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from qdesk.core import InputError
from qdesk.io import cells
from qdesk.io.files import atomic_write
from qdesk.io.headings import is_comment, uncommented
from qdesk.io.text import MAX_SMALL_BYTES, Text
from qdesk.io.workbook import table_text

_MOST_LAYERS = 1000
_TOP = re.compile(
    r"^(?!.*(base|bottom)).*(?<![a-z])(top|time|twt|level|start)(?![a-z])", re.IGNORECASE
)
_UNIT = r"1?\s*([(\[][^)\]]*[)\]]|_per_s)?"
_HEADINGS = {
    name: re.compile(pattern, re.IGNORECASE)
    for name, pattern in {
        "q": r"(interval[\s_]*)?(qp?|quality([\s_]*factor)?)",
        "kappa": r"(kappa|\u03ba)" + _UNIT,
        "gamma": r"(gamma|\u03b3)" + _UNIT,
        "qs": r"(interval[\s_]*)?qs",
        "vp_vs": r"vp[\s_/:-]*vs([\s_]*ratio)?",
    }.items()
}
_OTHER_UNIT = re.compile(
    r"(^|[\s_(\[])(s|sec|seconds|m|ft|depth)($|[\s_)\]])|1/q|inv|trace|cdp|line"
    r"|base|bottom|owt|one.?way|avg|average|eff",
    re.IGNORECASE,
)
_MS = re.compile(r"(?<![a-z])(ms|msec|milliseconds?)(?![a-z])", re.IGNORECASE)
_FILE = re.compile(r".+\.[a-z]\w*(#.+)?", re.IGNORECASE)
_HEADING_LINES = 30
_EARLIEST = 20  # ms; tops that all lie above this are far likelier to be in seconds
_Row = tuple[int, list[str]]


@dataclass(frozen=True)
class LayerRow:
    top: str
    """A time in ms, or the name of a horizon file."""
    values: Mapping[str, float]
    """Q or kappa, and whichever of gamma, Qs and Vp/Vs are given, by their usual headings."""
    line: int = 0


def holds_q_model(text: Text) -> bool:
    """Whether a table has headings for a top and for Q or kappa."""
    lines = [line for _, line in islice(text.lines(), _HEADING_LINES)]
    separator = cells.find_separator([x for x in lines if not is_comment(x)])
    return any(_named_columns(cells.split(uncommented(x), separator)) for x in lines)


def read_layers(path: Path) -> list[LayerRow]:
    """Tops may be words, which the table reader would take for titles, so only its cells serve."""
    text = table_text(path, MAX_SMALL_BYTES)
    rows, names, separator = _rows(text)
    width = 1 + len(names)
    layers = [(n, row) for n, row in rows if len(row) == width and cells.is_number(row[1])]
    if not layers:
        raise InputError(
            f"{path.name}: there is no row with a layer's top and its Q. With other columns "
            "beside them, head those two 'top' and 'q'."
        )
    if len(layers) > _MOST_LAYERS:
        raise InputError(f"{path.name}: a Q model may have at most {_MOST_LAYERS:,} layers.")
    for number, row in rows:
        is_heading = number < layers[0][0] and not _is_layer(row)
        if is_heading and len(row) == width and any(map(_OTHER_UNIT.search, row[:2])):
            raise InputError(
                f"{path.name}: tops must be in ms, two-way, and the second column interval Q, not "
                f"{row[:2]}."
            )
        if not is_heading and (number, row) not in layers:
            raise InputError(f"{path.name}: line {number} is not a layer's top and its Q.")
    cells.refuse_unsettled(path.name, (cell for _, row in layers for cell in row), separator)
    mark, _ = cells.find_decimal_mark((cell for _, row in layers for cell in row), separator)
    checked = _checked(path.name, layers, names, mark)
    latest = max(cells.parse_number(x.top) or 0 for x in checked)
    if 0 < latest < _EARLIEST and not _MS.search(text.data.decode(text.encoding, "replace")):
        raise InputError(
            f"{path.name}: the tops end at {latest:g}, and look like seconds. Give them in ms, "
            "under the heading top_ms."
        )
    return checked


def write_layers(path: Path, layers: Sequence[LayerRow]) -> None:
    text, names = io.StringIO(), [x for x in _HEADINGS if any(x in y.values for y in layers)]
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["top", *names])
    for layer in layers:
        values = (f"{layer.values[x]:.10g}" if x in layer.values else "" for x in names)
        writer.writerow([layer.top, *values])
    with atomic_write(path) as stream:
        stream.write(text.getvalue().encode())


def _rows(file: Text) -> tuple[list[_Row], list[str], str]:
    """The rows that hold anything, cut down to the columns that a heading names; and those."""
    lines = list(islice(file.lines(), 10 * _MOST_LAYERS))
    data = {n: x for n, x in lines if not is_comment(x) and x.strip("`")}
    separator = cells.find_separator(list(data.values())[:_MOST_LAYERS])
    rows: list[_Row] = []
    columns: dict[str, int] = {}
    width = 0
    if len(lines) == 10 * _MOST_LAYERS:
        raise InputError(f"{file.name}: a Q model may have at most {_MOST_LAYERS:,} layers.")
    for number, text in lines:
        row = cells.split(data.get(number) or uncommented(text), separator)
        if named := _named_columns(row):
            rows, columns = [(number, [row[each] for each in named.values()])], named
            width = len(row)
        elif row and number in data:
            if columns:
                cells.refuse_extra_numbers(file.name, number, row, width)
            row = [row[x] if x < len(row) else "" for x in columns.values()] if columns else row
            rows.append((number, [re.sub(r"(?<=\d)\s*ms$", "", cell) for cell in row]))
    return rows, list(columns)[1:] or ["q"], separator


def _is_layer(row: list[str]) -> bool:
    """Whether a row is meant for a layer even though it may have lost its Q, unlike a title."""
    top, loss, *_ = *row, ""
    is_file = bool(_FILE.fullmatch(top)) and len(row) > 1
    return cells.is_number(top) or cells.is_error(loss) or (is_file and not cells.is_word(loss))


def _named_columns(row: list[str]) -> dict[str, int]:
    """The top's first, and then that of Q or, failing that, of kappa."""
    tests = {"top": _TOP.search} | {name: x.fullmatch for name, x in _HEADINGS.items()}
    found = {name: [i for i, cell in enumerate(row) if test(cell)] for name, test in tests.items()}
    if not (found["top"] and found["q"] + found["kappa"]) or any(map(cells.is_number, row)):
        return {}
    return {name: x[0] for name, x in found.items() if x and not (name == "kappa" and found["q"])}


def _checked(name: str, rows: list[_Row], names: list[str], mark: str) -> list[LayerRow]:
    layers, latest = [], -math.inf
    for number, (top, *texts) in rows:
        time, values = cells.parse_number(top, mark), {}
        for heading, text in zip(names, texts, strict=True):
            value = cells.parse_number(text, mark)
            if value is not None and not math.isnan(value):
                values[heading] = value
            elif heading == names[0] or not cells.is_left_open(text):
                raise InputError(f"{name}: {heading} on line {number} is {text}, not a number.")
        if values.get("q", 1) < 1:
            raise InputError(f"{name}: Q on line {number} is {texts[0]}. It must be at least 1.")
        if time is not None and math.isnan(time):
            raise InputError(f"{name}: line {number} has no top. Give a time or a horizon file.")
        if time is not None and time < latest:
            raise InputError(f"{name}: the top on line {number} must lie below those before it.")
        latest = latest if time is None else time
        layers.append(LayerRow(top if time is None else repr(time), values, number))
    return layers
