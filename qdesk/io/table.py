"""The one reader of text tables, however they were exported, saved or typed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io.cells import (
    SPACES,
    find_decimal_mark,
    find_separator,
    is_hedged,
    is_number,
    is_summary,
    is_word,
    parse_numbers,
    split_row,
)
from qdesk.io.errors import Doubt
from qdesk.io.headings import Heading, find_headings, is_comment, uncommented
from qdesk.io.text import Line, Text

MAX_COLUMNS = 1000
_SAMPLE_LINES = 300
_CHUNK_ROWS = 4096


@dataclass(frozen=True, eq=False)
class Column:
    """A column of a table.

    Parameters
    ----------
    name, unit
        From the header; empty where it gives none.
    written
        Its cell in the row of names and in the row of units, untouched.
    values
        The numbers, with NaN for nulls and for text.
    labels
        The cells as written, if the column holds text.
    fault
        A message about the first cell that should be a number and is not.
    """

    name: str
    unit: str
    written: tuple[str, str]
    values: FloatArray
    labels: Sequence[str] | None
    fault: str | None

    def numbers(self) -> FloatArray:
        """`values`, or InputError if there is text among them: only a column in use can fail."""
        if self.fault:
            raise InputError(self.fault)
        return self.values


@dataclass(frozen=True, eq=False)
class Table:
    """Columns of one length, the title and comment lines above them, and what was guessed."""

    columns: tuple[Column, ...]
    preamble: tuple[str, ...]
    doubts: tuple[Doubt, ...]


@dataclass(frozen=True)
class _Shape:
    """How a table is written, as judged from its opening lines."""

    separator: str
    decimal_mark: str
    unsettled: str | None
    """A cell that the decimal mark was guessed for."""
    headings: list[Heading]
    label_columns: frozenset[int]
    first_line: int
    commented: bool
    """Whether even the data follows comment markers."""
    records: int
    """Records side by side on each line."""

    @property
    def width(self) -> int:
        return len(self.headings)


@dataclass
class _ColumnBuilder:
    heading: Heading
    labels: list[str] | None
    chunks: list[FloatArray] = field(default_factory=list)
    fault: str | None = None

    def add(self, name: str, lines: Sequence[int], cells: Sequence[str], decimal_mark: str) -> None:
        values, word = parse_numbers(cells, decimal_mark)
        self.chunks.append(values)
        if self.labels is not None:
            self.labels += cells
        if word is not None and self.fault is None:
            self.fault = (
                f'{name}: "{cells[word][:40]}" on line {lines[word]:,} is not a number. Correct '
                "it or delete the line."
            )

    def finish(self) -> Column:
        return Column(*self.heading, np.concatenate(self.chunks), self.labels, self.fault)


def holds_table(text: Text) -> bool:
    """Whether the opening lines include rows of numbers."""
    return _find_shape(text) is not None


def parse_table(text: Text) -> Table:
    """The table in `text`. Comments, totals and rows without a number are passed over."""
    shape = _find_shape(text)
    if shape is None:
        raise InputError(
            f"{text.name}: the file has no rows of two or more columns with numbers in them. "
            "Check that it is the right file."
        )
    if shape.width > MAX_COLUMNS:
        raise InputError(f"{text.name}: the table has over {MAX_COLUMNS:,} columns. Export fewer.")
    builders = [
        _ColumnBuilder(heading, [] if index in shape.label_columns else None)
        for index, heading in enumerate(shape.headings[: shape.width // shape.records])
    ]
    incomplete: list[int] = []
    rows = _rows(text, shape, incomplete)
    while chunk := list(islice(rows, _CHUNK_ROWS)):
        lines, cells = zip(*chunk, strict=True)
        for builder, column in zip(builders, zip(*cells, strict=True), strict=True):
            builder.add(text.name, lines, column, shape.decimal_mark)
    if not builders[0].chunks:
        raise InputError(f"{text.name}: no row has a value for each column. Check the header.")
    above = (line for number, line in _opening(text) if number < shape.first_line)
    return Table(
        tuple(builder.finish() for builder in builders),
        tuple(map(uncommented, above)),
        tuple(_doubts(text.name, shape, incomplete)),
    )


def _opening(text: Text) -> list[Line]:
    """Every line up to and including the first few hundred that are not comments."""
    opening, remaining = [], _SAMPLE_LINES
    for line in islice(text.lines(), 10 * _SAMPLE_LINES):
        opening.append(line)
        remaining -= not is_comment(line[1])
        if not remaining:
            break
    return opening


def _find_shape(text: Text) -> _Shape | None:
    opening = _opening(text)
    plain = [line for line in opening if not is_comment(line[1])]
    commented = not plain
    candidates = plain or [(number, uncommented(line).lstrip()) for number, line in opening]
    separator = find_separator([line for _, line in candidates])
    rows = {number: split_row(line, separator) for number, line in candidates}
    # A log may open with a long run of rows that hold only their depth.
    sparse = {n for n, line in candidates if separator != SPACES and line.endswith(2 * separator)}
    data = {n: x for n, x in rows.items() if (len(x) > 1 or n in sparse) and any(map(is_number, x))}
    if not data:
        return None

    # The commonest pattern of text and numbers is the data's; of equals, the one with most numbers.
    patterns = Counter(tuple(map(is_word, cells)) for cells in data.values())
    usual = max(patterns, key=lambda pattern: (patterns[pattern], pattern.count(False)))
    first = next(n for n, cells in data.items() if tuple(map(is_word, cells)) == usual)
    # Prose has numbers in it too, but its lines have no pattern in common.
    if 10 * patterns[usual] < sum(number >= first for number in rows):
        return None
    labels = usual.index(False)
    above = [line for line in opening if line[0] < first]
    headings, last_heading = find_headings(above, separator, len(usual), labels)
    if last_heading is None:
        # A first row with a mistake in it is to be reported, not taken for a title.
        alike = (n for n, cells in data.items() if len(cells) == len(usual) and is_number(cells[0]))
        first_line = min(first, next(alike, first))
    else:
        first_line = last_heading + 1
    body = [cells for number, cells in data.items() if number >= first_line]
    if not headings:
        ends_vary = separator not in {SPACES, ","}
        headings = [Heading()] * (max(map(len, body)) if ends_vary else len(usual))
    elif separator != ",":
        headings += [Heading()] * (len(usual) - len(headings))
    half = len(headings) // 2
    return _Shape(
        separator,
        *find_decimal_mark((cell for cells in body for cell in cells), separator),
        headings=headings,
        label_columns=frozenset(index for index, word in enumerate(usual) if word),
        first_line=first_line,
        commented=commented,
        records=2 if half > 1 and headings[0].name and headings[:half] == headings[half:] else 1,
    )


def _rows(text: Text, shape: _Shape, incomplete: list[int]) -> Iterator[tuple[int, list[str]]]:
    """Each record, with its line number. Lines that had to be left out go in `incomplete`."""
    width, size = shape.width, shape.width // shape.records
    for number, line in text.lines():
        if number < shape.first_line:
            continue
        # Nearly every line starts with a digit, and then needs none of the slower tests.
        ordinary = line.lstrip()[0].isdigit()
        if not ordinary and is_comment(line) and not shape.commented:
            continue
        content = uncommented(line).lstrip() if shape.commented else line
        cells = split_row(content, shape.separator)
        if not ordinary and (
            is_summary(cells) or not any(is_number(x) or is_hedged(x) for x in cells)
        ):
            continue
        if len(cells) > width and not is_comment(cells[width]):
            raise InputError(
                f"{text.name}: line {number:,} has {len(cells)} values where the table has {width} "
                "columns. Correct the line, and check that no number or name holds the separator."
            )
        if len(cells) < width:
            # Between spaces there is no telling which value is the missing one.
            if shape.separator == SPACES and len(cells) != size:
                incomplete.append(number)
                continue
            cells += [""] * (-len(cells) % size)
        for first in range(0, min(len(cells), width), size):
            yield number, cells[first : first + size]


def _doubts(name: str, shape: _Shape, incomplete: list[int]) -> Iterator[Doubt]:
    if shape.unsettled:
        role = "a decimal mark" if shape.decimal_mark == "," else "a thousands separator"
        yield Doubt(f'{name}: the comma in "{shape.unsettled}" was taken for {role}.')
    if incomplete:
        yield Doubt(
            f"{name}: lines that lack a value were left out: {len(incomplete):,} in all, from line "
            f"{incomplete[0]:,}."
        )
