"""How a line of a table divides into cells, and how a cell spells a number."""

import csv
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import groupby

import numpy as np

from qdesk.core import FloatArray, InputError

SPACES = " "
"""The separator that stands for any run of white space."""

_NULL_WORDS = frozenset(
    {"", "na", "n/a", "n.a.", "nan", "-nan", "null", "(null)", "none", "nil", "undef", "undefined"}
    | {"missing", "inf", "-inf", "\\n", "<na>"}
)
_LEFT_OPEN = frozenset({"", "-", "–", "—", "inf", "infinity", "∞", "none"})
_ERROR = re.compile(r"#[a-z/0]+[!?]?")
_NULL_MARKS = re.compile(rf"[-–—*?.]+|{_ERROR.pattern}|-?1\.#[a-z]+\d*")
_NULL_VALUES = (-999, -999.25, -999.99, -9999, -9999.25, -9999.99, -99999, -999999, -9999999)
_HUGE = 1e20

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|[.,]\d+|\d+,\d+)([ed][-+]?\d+)?", re.IGNORECASE)
_GROUPED = re.compile(r"([-+]?[1-9]\d{0,2}([,.'\u2019\s])\d{3}(?:\2\d{3})*)(?!\2)(?:[.,](\d+))?")
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL_MARK = re.compile(r"([.,])\d+(?:[ed][-+]?\d+)?$", re.IGNORECASE)
_SEVERAL_NUMBERS = re.compile(r"[-+\d.,eE]+([\s;|]+[-+\d.,eE]+)+")
_WORD = re.compile(r'"([^"]*)"|\'([^\']*)\'(?!\S)|(\S+)')
_HEDGED = re.compile(r"(about|approx\.?|ca\.?|c\.|[~≈<>])\s*\d[\d.,]*|\d[\d.,]*\s*(m|ft|\?)")
_SUMMARY = re.compile(r"(grand |sub)?total:?|sum:?|mean:?|average:?", re.IGNORECASE)
_LETTER = re.compile(r"[^\d\s.,+\-eE]")


def split(line: str, separator: str) -> list[str]:
    """The cells of a line, unquoted and trimmed, without any empty ones at its end."""
    quoted = '"' in line or "'" in line
    if separator == SPACES:
        return ["".join(groups) for groups in _WORD.findall(line)] if quoted else line.split()
    cells = line.split(separator)
    if quoted and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        cells = [cell.strip().strip("'") for cell in cells]
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def split_row(line: str, separator: str) -> list[str]:
    """As `split`, but where spaces separate cells, the words of a name stay together."""
    cells = split(line, separator)
    if separator != SPACES or '"' in line or not _LETTER.search(line):
        return cells
    joined: list[str] = []
    for words, run in groupby(cells, key=is_word):
        part = list(run)
        joined += [" ".join(part)] if words else part
    return joined


def parse_number(cell: str, decimal_mark: str = ".") -> float | None:
    """The number in a cell: NaN for a null word, and None for any other text.

    `decimal_mark` settles only what could be read either way, such as 1,234.
    """
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    ambiguous = _AMBIGUOUS.fullmatch(cell)
    if ambiguous and ambiguous[1] != decimal_mark:
        return float(cell.replace(ambiguous[1], ""))
    if _PLAIN.fullmatch(cell):
        return float(cell.lower().replace(",", ".").replace("d", "e"))
    if grouped := _GROUPED.fullmatch(cell):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    if cell.lower() in _NULL_WORDS or _NULL_MARKS.fullmatch(cell.lower()):
        return math.nan
    return None


def is_word(cell: str) -> bool:
    """Whether a cell is text: neither a number nor a null."""
    return parse_number(cell) is None


def is_number(cell: str) -> bool:
    """Whether a cell is a number: neither text nor a null word."""
    value = parse_number(cell)
    return value is not None and not math.isnan(value)


def is_error(cell: str) -> bool:
    """Whether a cell is what a spreadsheet shows for a formula that failed, such as "#REF!"."""
    return bool(_ERROR.fullmatch(cell.lower()))


def is_left_open(cell: str) -> bool:
    """Whether a cell has no number on purpose, unlike "n/a" or a spreadsheet's "#DIV/0!"."""
    return cell.strip().lower() in _LEFT_OPEN


def is_hedged(cell: str) -> bool:
    """Whether a cell is meant as a number but is not one, such as "about 500" or "500?"."""
    return bool(_HEDGED.fullmatch(cell.lower()))


def is_summary(row: Sequence[str]) -> bool:
    """Whether a row is a spreadsheet's total or mean."""
    return bool(row and _SUMMARY.fullmatch(row[0]))


def refuse_extra_numbers(name: str, line: int, row: Sequence[str], width: int) -> None:
    """Numbers beyond the last heading are the sign of a decimal comma between commas."""
    if any(map(is_number, row[width:])):
        raise InputError(
            f"{name}: line {line:,} has {len(row)} values where the table has {width} columns. "
            "Correct the line, and check that no number or name holds the separator."
        )


def refuse_unsettled(name: str, cells: Iterable[str], separator: str) -> None:
    """For readers that cannot warn of a guess at whether 1,200 is 1200 or 1.2."""
    if (cell := find_decimal_mark(cells, separator)[1]) and separator != ",":
        raise InputError(
            f'{name}: the comma in "{cell}" could mark decimals or thousands. Write the numbers '
            "without thousands separators, or with a decimal point."
        )


def parse_numbers(cells: Sequence[str], decimal_mark: str) -> tuple[FloatArray, int | None]:
    """The numbers in a column, NaN for nulls and text, and the index of the first text."""
    first_word = None
    try:
        values = _parse_plain(cells, decimal_mark)
    except ValueError:
        parsed = {cell: parse_number(cell, decimal_mark) for cell in set(cells)}
        first_word = next((i for i, cell in enumerate(cells) if parsed[cell] is None), None)
        values = np.array([parsed[cell] for cell in cells], dtype=np.float64)
    return without_nulls(values), first_word


def without_nulls(values: FloatArray) -> FloatArray:
    """`values` with NaN for the numbers that by custom mean "none", such as 1e30 and -999.25."""
    return np.where((np.abs(values) >= _HUGE) | np.isin(values, _NULL_VALUES), np.nan, values)


def find_separator(lines: Sequence[str]) -> str:
    """The separator that divides most of these lines into numbers."""
    lines = [line for line in lines if any(c.isdigit() for c in line)]
    # These three have no other use in a table, whereas commas and spaces occur inside numbers.
    mixed = any("\t" in x and _has_undivided(split(x, "\t")) for x in lines) and (
        len({len(x.split()) for x in lines if not _LETTER.search(x)}) == 1
    )  # tabs on some lines where others have spaces
    for separator in ";|" if mixed else "\t;|":
        divided = (_is_divided(split(x, separator)) or _is_alone(x, separator) for x in lines)
        if 2 * sum(divided) >= max(len(lines), 1):
            return separator

    def numbers_found(separator: str) -> int:
        rows = (split(line, separator) for line in lines)
        return sum(is_number(c) and " " not in c for row in rows if len(row) > 1 for c in row)

    return max(",", SPACES, "\t", ";", key=numbers_found)


def find_decimal_mark(cells: Iterable[str], separator: str) -> tuple[str, str | None]:
    """The decimal mark, and a cell that could be read either way if none settles it."""
    votes: Counter[str] = Counter()
    unsettled = None
    for cell in filter(is_number, cells):
        if ambiguous := _AMBIGUOUS.fullmatch(cell):
            unsettled = unsettled or (cell if ambiguous[1] == "," else None)
        elif mark := _DECIMAL_MARK.search(cell):
            repeated = cell.count(mark[1]) > 1
            votes[{".": ",", ",": "."}[mark[1]] if repeated else mark[1]] += 1
    if votes:
        return votes.most_common(1)[0][0], None
    return "," if unsettled and separator != "," else ".", unsettled


def _parse_plain(cells: Sequence[str], decimal_mark: str) -> FloatArray:
    """The quick way, for a column that holds nothing unusual; ValueError otherwise."""
    joined = "".join(cells)
    if "_" in joined or (decimal_mark == "," and "." in joined):
        raise ValueError
    if decimal_mark == ",":
        cells = [cell.replace(",", ".") for cell in cells]
    return np.fromiter(map(float, cells), np.float64, len(cells))


def _is_divided(cells: list[str]) -> bool:
    return len(cells) > 1 and any(map(is_number, cells)) and not _has_undivided(cells)


def _is_alone(line: str, separator: str) -> bool:
    """Whether a line is one number followed by empty cells."""
    return line.endswith(2 * separator) and is_number(line.rstrip(separator))


def _has_undivided(cells: list[str]) -> bool:
    return any(_SEVERAL_NUMBERS.fullmatch(cell) and is_word(cell) for cell in cells)
