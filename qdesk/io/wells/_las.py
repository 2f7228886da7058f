"""LAS files."""

import re
from itertools import islice

from qdesk.io.cells import parse_numbers
from qdesk.io.text import Text
from qdesk.io.wells._files import Entry, Log, LogFile

_SECTION = re.compile(r"\s*~[VWCPA]", re.IGNORECASE)
_ENTRY = re.compile(r"([^.]*)\.(\S*)(.*):(.*)")


def holds_las(text: Text) -> bool:
    return any(_SECTION.match(line) for _, line in islice(text.lines(), 100))


def parse_las(text: Text) -> LogFile:
    sections: dict[str, list[str]] = {key: [] for key in "WCPA"}
    lines: list[str] = []
    for _, line in text.lines():
        if line.lstrip().startswith("~"):
            lines = sections.setdefault(line.strip()[1:2].upper(), [])
        elif not line.lstrip().startswith("#"):
            lines.append(line)
    header, curves, parameters = (
        tuple(Entry(*map(str.strip, m.groups())) for x in sections[k] if (m := _ENTRY.match(x)))
        for k in "WCP"
    )
    values = parse_numbers(" ".join(sections["A"]).split(), ".")[0].reshape(-1, len(curves))
    logs = [Log(x.name, x.unit, x.description, v) for x, v in zip(curves, values.T, strict=True)]
    return LogFile("LAS", logs[0], tuple(logs[1:]), header, parameters)
