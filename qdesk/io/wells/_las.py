"""LAS 1.2, LAS 2.0 and the log section of LAS 3.0."""

import re
from collections import deque
from collections.abc import Iterator
from itertools import chain, islice

from qdesk.core import InputError
from qdesk.io.cells import is_number, parse_number
from qdesk.io.errors import Doubt
from qdesk.io.text import Line, Text
from qdesk.io.wells._files import Entry, Sheet
from qdesk.io.wells._las_rows import Layout, parse_rows
from qdesk.io.wells._roles import Role, find_role
from qdesk.io.wells._units import known_unit

_OPENING_LINES = 100
_LONGEST_LINE = 2000
_MOST_HEADER_LINES = 100_000
_SECTION = re.compile(r'[\s"]*~[VWCPA]', re.IGNORECASE)
# LAS 3.0 has tables of cores, tests and the like beside the log.
_LOG_SECTIONS = {"definition": "C", "parameter": "P", "data": "A"}
_TABLE_SECTION = re.compile(r"(\w+)_(definition|parameter|data)\b", re.IGNORECASE)
# A name may end in a dot, as in "Cond..MS/M", and a unit may start with one, as in "DEPT..1IN".
_ENTRY = re.compile(r"(?:\.(?=\w+\s*\.[^\s\d]*\s))?([^:]*?[^\s.]\.(?=\.\D)|[^.:]*)\.(\S*)(.*)")
_LAST_VALUE = re.compile(r"(?<=[\s,;])-?\d*(\.\d*)?$")
_RANGE = ("STRT", "STOP", "STEP", "NULL")
_LABEL = re.compile(r"(well|company|field)( name)?", re.IGNORECASE)


def holds_las(text: Text) -> bool:
    """Whether a LAS section opens among the first lines that are not comments."""
    lines = (line for _, line in text.lines() if not line.lstrip().startswith("#"))
    return any(map(_SECTION.match, islice(lines, _OPENING_LINES)))


def parse_las(text: Text, column_names: list[str]) -> Sheet:
    """The log section. `column_names`, if any, replace those of the file."""
    lines, notes, doubts = text.lines(), list[str](), list[Doubt]()
    sections, title = _header(text.name, lines, notes)
    version = {x.name.upper(): x.value.upper() for x in _entries(sections["V"])}
    number = parse_number(version.get("VERS", "").replace(",", "."))
    header = _well_section(sections["W"], old=number is not None and number < 2)
    null = next((x.value for x in header if x.name.upper() == "NULL"), "")
    layout = Layout(
        curves=[_curve(x) for x in _entries(sections["C"], first_colon=True)],
        titles=title.split()[1:] if title[:1].strip() else title.split(),
        renamed=column_names,
        delimiter=version.get("DLM", ""),
        wrapped=version.get("WRAP", "").startswith("Y"),
        null=parse_number(null.replace(",", ".")),
    )
    rows = _data(text.name, lines, doubts)
    if text.data.rstrip(b"\0")[-1:] not in b" \t\r\n\x1a":
        rows = _without_cut_value(rows, next((x.value for x in header if x.name == "STOP"), ""))
    fields = parse_rows(text.name, rows, layout, doubts)
    return Sheet(
        text.name,
        f"LAS {number:.1f}" if number and 0 < number < 10 else "LAS",
        fields,
        header,
        tuple(_entries(sections["P"])),
        (*notes, *sections["O"]),
        tuple(doubts),
    )


def _header(name: str, lines: Iterator[Line], notes: list[str]) -> tuple[dict[str, list[str]], str]:
    """The lines of each section above the data, by its letter, and the title of the data."""
    sections: dict[str, list[str]] = {letter: [] for letter in "VWCPO"}
    current: list[str] = []
    for _, whole in islice(lines, _MOST_HEADER_LINES):
        line = whole.strip()
        if line.startswith("~"):
            if (letter := _letter(line[1:])) == "A":
                return sections, line[1:]
            current = sections.get(letter, [])
        else:
            (notes if line.startswith("#") else current).append(line[:_LONGEST_LINE])
    raise InputError(
        f"{name}: this LAS file has a header but no ~A section of data. It may be cut short: "
        "export it again."
    )


def _letter(title: str) -> str:
    if table := _TABLE_SECTION.match(title):
        if table[1].lower() == "log":
            return _LOG_SECTIONS[table[2].lower()]
        if table[1].lower() not in {"well", "curve", "ascii"}:
            return ""
    words = title.split() or [""]
    # Some programs leave out the A, and start with the names of the columns.
    return "A" if words[1:] and find_role(words[0]) is Role.DEPTH else words[0][:1].upper()


def _data(name: str, lines: Iterator[Line], doubts: list[Doubt]) -> Iterator[Line]:
    for number, line in lines:
        start = line.lstrip()[0]
        if start == "~":
            titles = (x.lstrip() for _, x in chain([(number, line)], lines))
            if any(x[0] == "~" and _letter(x[1:]) == "A" for x in titles):
                doubts.append(Doubt(f"{name}: only the first of its sections of logs was read."))
            return
        if start != "#":
            yield number, line


def _without_cut_value(lines: Iterator[Line], stop: str) -> Iterator[Line]:
    """Of a file that ends in mid-line. If that is early and in mid-number, the number is null."""
    held: deque[Line] = deque()
    for line in lines:
        held.append(line)
        if len(held) > 2:
            yield held.popleft()
    if len(held) == 2 and is_number(stop):
        (_, before), (number, text) = held
        whole, last = _LAST_VALUE.search(before), _LAST_VALUE.search(text)
        early = parse_number(text.split()[0]) != parse_number(stop)
        if early and whole and last and len(last[1] or "") < len(whole[1] or ""):
            held[1] = number, text[: last.start()] + "NaN"
    yield from held


def _entries(lines: list[str], *, first_colon: bool = False) -> Iterator[Entry]:
    for line in lines:
        if match := _ENTRY.fullmatch(line):
            name, unit, rest = match.groups()
            if unit.endswith(":") or ":" not in rest:
                unit, colon, after = unit.partition(":")
                rest = colon + after + rest
        elif ":" in line:
            name, unit, rest = line[: line.index(":")], "", line[line.index(":") :]
        else:
            continue
        at = rest.find(":") if first_colon else _dividing_colon(rest)
        value, description = (rest, "") if at < 0 else (rest[:at], rest[at + 1 :])
        yield Entry(name.strip(), unit, value.strip(), description.strip())


def _dividing_colon(rest: str) -> int:
    """The colon before the description. Times of day and descriptions have colons too."""
    spaced = re.search(r"(?<!\S):", rest) or re.search(r"(?<!\d):|:(?!\d)", rest)
    return spaced.start() if spaced else rest.rfind(":")


def _curve(entry: Entry) -> Entry:
    """With its unit out of any brackets, and found even if a space has strayed before it."""
    unit = entry.unit or (entry.value if known_unit(entry.value) else "")
    bracketed = re.fullmatch(r"\[([^\[\]]*)\]|\(([^()]*)\)", unit)
    return entry._replace(unit=unit[1:-1] if bracketed else unit)


def _well_section(lines: list[str], *, old: bool) -> tuple[Entry, ...]:
    """LAS 1.2 puts the label before the colon and the value after it, though not all files do."""
    entries = tuple(_entries(lines))
    labels_first = any(_LABEL.fullmatch(x.value) for x in entries)
    labels_last = any(_LABEL.fullmatch(x.description) for x in entries)
    if labels_last or not (old or labels_first):
        return entries
    return tuple(
        x
        if x.name.upper() in _RANGE or is_number(x.value) or not (x.description or labels_first)
        else x._replace(value=x.description, description=x.value)
        for x in _entries(lines, first_colon=True)
    )
