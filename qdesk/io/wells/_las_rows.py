"""The data section of a LAS file. No value is ever shifted into another curve."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io.cells import SPACES, is_number, is_word, parse_numbers, split
from qdesk.io.errors import Doubt, NeedsSettingError
from qdesk.io.table import MAX_COLUMNS
from qdesk.io.text import Line
from qdesk.io.wells._files import Entry, Field

_SAMPLE_LINES = 200
_CHUNK_ROWS = 4096
_DELIMITERS = {"COMMA": ",", "TAB": "\t"}
_RUN_ON = re.compile(r"(?<=[\d*])(?=-\d*\.\d)")
_TWO_NUMBERS = re.compile(r"-?\d*\.\d+\.\d+")

_Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Layout:
    """What the header says of the data. `titles` are the words that follow ~A."""

    curves: list[Entry]
    titles: list[str]
    renamed: list[str]
    delimiter: str
    wrapped: bool
    null: float | None


def parse_rows(
    name: str, lines: Iterator[Line], layout: Layout, doubts: list[Doubt]
) -> tuple[Field, ...]:
    """The columns, with NaN for nulls and text. What was wrong is added to `doubts`."""
    sample = [line for line in islice(lines, _SAMPLE_LINES) if re.search(r"\d", line[1])]
    if sample and not any(map(is_number, re.split(r"[\s,;]+", sample[0][1]))):
        sample = sample[1:]  # the names of the columns, on a line of their own
    if not sample:
        raise InputError(f"{name}: the ~A section has no rows of data. Export the file again.")
    width = len(layout.renamed or layout.curves or layout.titles)
    separator = _separator([line for _, line in sample], layout.delimiter, width)
    rows = ((number, _cells(line, separator)) for number, line in chain(sample, lines))
    counts = [len(_cells(line, separator)) for _, line in sample]
    looks_wrapped = counts[0] == 1 < max(counts) < width
    if width and (layout.wrapped or looks_wrapped):
        curves, records = _curves(name, layout, width), _unwrapped(name, rows, width, doubts)
    else:
        usual = width if width in counts else Counter(counts).most_common(1)[0][0]
        curves, records = _curves(name, layout, usual), _even(name, rows, usual, doubts)
    return _fields(name, records, curves, layout.null)


def _separator(lines: list[str], declared: str, width: int) -> str:
    def fits(separator: str) -> tuple[int, int]:
        rows = [_cells(line, separator) for line in lines[:20]]
        return sum(len(row) == width for row in rows), sum(is_number(row[0]) for row in rows)

    return max(_DELIMITERS.get(declared, SPACES), SPACES, "\t", ";", ",", key=fits)


def _cells(line: str, separator: str) -> list[str]:
    cells = split(line, separator)
    if separator != SPACES and '"' not in line:
        cells += [""] * (line.count(separator) + 1 - len(cells))
    if separator != "," and "," in line:
        cells = [cell if "." in cell else cell.replace(",", ".") for cell in cells]
    return cells or [""]


def _curves(name: str, layout: Layout, width: int) -> list[Entry]:
    """An entry for each of the data's columns."""
    if width > MAX_COLUMNS:
        raise InputError(f"{name}: the file has over {MAX_COLUMNS:,} curves. Export fewer.")
    if len(layout.curves) == width and not layout.renamed:
        return layout.curves
    names, listed = layout.renamed or layout.titles, {x.name.upper(): x for x in layout.curves}
    # The words after ~A may be any title, and count only if the header knows most of them.
    known = sum(x.upper() in listed for x in names)
    if len(names) == width and (layout.renamed or 2 * known >= min(len(listed), width + 1)):
        return [listed.get(x.upper(), Entry(x)) for x in names]
    raise NeedsSettingError(
        f"{name}: {len(layout.renamed or layout.curves)} curves are named but the rows have "
        f"{width} values, so there is no telling which is which. A name for each column is "
        "needed.",
        "column_names",
    )


def _separated(cells: list[str]) -> list[str]:
    """Values too wide for their columns run together. Only a minus sign shows where they part."""
    parts = (part for cell in cells for part in _RUN_ON.split(cell))
    return [x for part in parts for x in (["", ""] if _TWO_NUMBERS.fullmatch(part) else [part])]


def _even(name: str, rows: Iterator[_Row], width: int, doubts: list[Doubt]) -> Iterator[_Row]:
    ragged = []
    for number, found in rows:
        cells = found if len(found) == width else _separated(found)
        if len(cells) < width and set(cells[-1]) == {"*"}:
            cells += [""] * (width - len(cells))
        if len(cells) == width or (len(cells) > width and not any(cells[width:])):
            yield number, cells[:width]
        elif any(map(is_number, cells)):
            ragged.append(number)
    if ragged:
        doubts.append(
            Doubt(
                f"{name}: rows without {width} values were left out: {len(ragged):,} in all, from "
                f"line {ragged[0]:,}."
            )
        )


def _unwrapped(name: str, rows: Iterator[_Row], width: int, doubts: list[Doubt]) -> Iterator[_Row]:
    record: list[str] = []
    start, alone = 0, None
    for number, cells in rows:
        if not record:
            # Where a depth has a line to itself, a row that starts otherwise has slipped.
            alone = len(cells) == 1 if alone is None else alone
            if alone and len(cells) > 1:
                raise _slipped(name, start, width)
            start = number
        record += cells if len(cells) == width else _separated(cells)
        if len(record) > width:
            raise _slipped(name, start, width)
        if len(record) == width:
            yield start, record
            record = []
    if record:
        doubts.append(
            Doubt(f"{name}: the last row, from line {start:,}, is cut short and left out.")
        )


def _slipped(name: str, line: int, width: int) -> InputError:
    return InputError(
        f"{name}: the wrapped row from line {line:,} does not have {width} values. Correct it, or "
        "export the file again."
    )


def _fields(
    name: str, records: Iterator[_Row], curves: Sequence[Entry], null: float | None
) -> tuple[Field, ...]:
    chunks: list[list[FloatArray]] = [[] for _ in curves]
    faults: dict[int, str] = {}
    labels: dict[int, list[str]] = {}
    while chunk := list(islice(records, _CHUNK_ROWS)):
        lines, rows = zip(*chunk, strict=True)
        for index, cells in enumerate(zip(*rows, strict=True)):
            values, word = parse_numbers(cells, ".")
            if word is not None and not chunks[index] and 2 * sum(map(is_word, cells)) > len(cells):
                labels[index] = []
            if index in labels:
                labels[index] += cells
            if word is not None:
                fault = f'"{cells[word][:40]}" on line {lines[word]:,} is not a number.'
                faults.setdefault(index, f"{name}: {fault} Correct it or delete the line.")
            chunks[index].append(values)
    if not chunks[0]:
        raise InputError(f"{name}: no row has a value for each curve. Export the file again.")
    columns = [np.concatenate(each) for each in chunks]
    for index, values in enumerate(columns):
        nulls = values == null
        if index == 0 and values.size > 1:
            # A depth may pass through the null value, and is then in step with its neighbours.
            steps = abs(np.diff(values))
            nearest = np.fmin(np.append(steps, np.nan), np.append(np.nan, steps))
            nulls &= ~((nearest > 0) & (nearest <= 2 * np.median(np.nan_to_num(steps))))
        values[nulls] = np.nan
    return tuple(
        Field(x.name, x.unit, x.description, columns[i], labels.get(i), faults.get(i))
        for i, x in enumerate(curves)
    )
