"""The names and units of a table's columns, from the lines above its data."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from qdesk.io.cells import SPACES, is_hedged, is_number, is_word, split
from qdesk.io.text import Line

# What looks like a comment may be a spreadsheet's error, such as #REF!.
_COMMENT = re.compile(r'\s*"?(?!#N/A|#[A-Z/0]{3,5}[!?])(#|!|//|%)+ ?')
_UNITS = {
    "ms": ("ms", "msec", "msecs", "millisecond", "milliseconds"),
    "s": ("s", "sec", "secs", "second", "seconds"),
    "m": ("m", "metre", "metres", "meter", "meters"),
    "ft": ("ft", "feet", "foot", "ftus"),
    "km": ("km",),
    "deg": ("deg", "degree", "degrees", "°"),
    "": ("", "-", "--", "#", "no", "nr", "none", "unitless", "index", "number", "count"),
}
_UNIT_OF = {spelling: unit for unit, spellings in _UNITS.items() for spelling in spellings}
_LOG_UNIT = re.compile(
    r"g?api|%|pu|in(ch(es)?)?|ohm.?m|mv|deg.?[cf]|frac(tion)?|dec|cps|g/c[cm]3?|us/(ft?|m)|k?m/s|v/v"
    r"|[kmg]?pa|psi|bar"
)
_BRACKETED = re.compile(r"(.*?)\s*[(\[{]([^)\]}]*)[)\]}]")
_SUFFIXED = re.compile(r"(.+?)(?: in |[\s_/.,-]+)(\w+)")
_NUMBERED = re.compile(r"\s*(\d+):\s*(.+)")


class Heading(NamedTuple):
    """A column's name, and its unit in lower case. Either may be empty."""

    name: str = ""
    unit: str = ""
    written: tuple[str, str] = ("", "")
    """Its cell in the row of names and in the row of units, untouched."""


def is_comment(line: str) -> bool:
    """Whether a line opens with a comment marker."""
    return bool(_COMMENT.match(line))


def uncommented(line: str) -> str:
    """A line without its comment marker."""
    marker = _COMMENT.match(line)
    return ('"' if '"' in marker[0] else "") + line[marker.end() :] if marker else line


def find_headings(
    above: Sequence[Line], separator: str, width: int, labels: int
) -> tuple[list[Heading], int | None]:
    """The headings, if there are any, and the number of the last line that they take up.

    The data has `width` columns, of which the first `labels` hold text and may go unnamed.
    """
    if listed := _listed_names([uncommented(line).strip() for _, line in above]):
        return [Heading()] * min(max(width - len(listed), 0), labels) + listed, None
    # The nearest line wins, but a comment only if no other line will do.
    for index in sorted(range(len(above)), key=lambda i: (is_comment(above[i][1]), -i)):
        number, line = above[index]
        names = _names(uncommented(line), separator, width, labels)
        if not names:
            continue
        headings = [Heading()] * (labels if len(names) == width - labels else 0)
        headings += map(_heading, names)
        for below, text in above[index + 1 : index + 2]:
            units = split(uncommented(text), separator)
            if _are_units(units):
                return _with_units(headings, units, separator), below
        return headings, number
    return [], None


def _listed_names(lines: list[str]) -> list[Heading]:
    """Names given one to a line, as OpendTect numbers them or Petrel brackets them."""
    if "BEGIN HEADER" in lines and "END HEADER" in lines:
        entries = lines[lines.index("BEGIN HEADER") + 1 : lines.index("END HEADER")]
        return [_heading(entry.rpartition(",")[2]) for entry in entries]
    numbered = [match for line in lines if (match := _NUMBERED.fullmatch(line))]
    if len(numbered) > 1 and [int(m[1]) for m in numbered] == list(range(1, len(numbered) + 1)):
        return [_heading(match[2].strip('"')) for match in numbered]
    return []


def _names(line: str, separator: str, width: int, labels: int) -> list[str]:
    """The cells of a line, if they could name the columns."""
    own = split(line, separator)
    readings = [split(line, "\t"), re.split(r"\s{2,}", line.strip()), split(line, ",")]
    readings.insert(0, _rejoin_units(own) if separator == SPACES else own)
    if own and not own[0]:  # A separator may follow the comment marker.
        readings.append(own[1:])
    if separator != SPACES and len(own) == 1:
        readings.append(_rejoin_units(line.split()))
    readings = [cells for cells in readings if _could_be_names(cells)]
    for cells in readings:
        if len(cells) in {width, width - labels}:
            return cells
    # Between separators, the rows may end early or run on; a title has a space after its commas.
    if separator != SPACES and own in readings and (len(own) > width or ", " not in line):
        return own
    return []


def _could_be_names(cells: list[str]) -> bool:
    named = sum(is_word(cell) and any(c.isalpha() for c in cell) for cell in cells)
    return (
        named > 1 and not any(is_number(x) or is_hedged(x) for x in cells) and not _are_units(cells)
    )


def _rejoin_units(words: list[str]) -> list[str]:
    cells: list[str] = []
    for word in words:
        if cells and (word[:1] in "([" or word.lower() in _UNIT_OF):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _bare(unit: str) -> str:
    return unit.strip("()[]{} .").lower()


def _are_units(cells: list[str]) -> bool:
    bare = [_bare(cell) for cell in cells]
    marked = [
        cell[:1] in "([" or "/" in cell or unit in _UNIT_OF or bool(_LOG_UNIT.fullmatch(unit))
        for cell, unit in zip(cells, bare, strict=True)
    ]
    known = any(_UNIT_OF.get(unit) or _LOG_UNIT.fullmatch(unit) for unit in bare)
    return known and 2 * sum(marked) >= len(cells) and not any(map(is_number, cells))


def _with_units(headings: list[Heading], units: list[str], separator: str) -> list[Heading]:
    missing = len(headings) - len(units)
    # Spaces leave no trace of an empty cell, and it is the leading counters that have no unit.
    units = [""] * missing + units if separator == SPACES else units + [""] * missing
    return [
        Heading(name, _UNIT_OF.get(_bare(unit), _bare(unit)) or own, (written[0], unit))
        for (name, own, written), unit in zip(headings, units, strict=False)
    ]


def _heading(cell: str) -> Heading:
    if bracketed := _BRACKETED.fullmatch(cell):
        words = re.findall(r"[^\s,]+", bracketed[2].lower())
        unit = next((_UNIT_OF[word] for word in words if word in _UNIT_OF), bracketed[2].lower())
        return Heading(bracketed[1], unit, (cell, ""))
    suffixed = _SUFFIXED.fullmatch(cell)
    if suffixed and (suffix := _UNIT_OF.get(suffixed[2].lower())):
        return Heading(suffixed[1], suffix, (cell, ""))
    return Heading(cell, "", (cell, ""))
