"""Writing LAS 2.0."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray
from qdesk.io.files import atomic_write
from qdesk.io.wells._files import Entry, Log, LogFile
from qdesk.io.wells._units import known_unit

_NULL = -999.25
_VERSION = (
    Entry("VERS", "", "2.0", "CWLS log ASCII standard, version 2.0"),
    Entry("WRAP", "", "NO", "One line per depth step"),
)
_RANGE = ("STRT", "STOP", "STEP", "NULL")
_REQUIRED = {
    "COMP": "Company",
    "WELL": "Well",
    "FLD": "Field",
    "LOC": "Location",
    "SRVC": "Service company",
    "DATE": "Log date",
    "UWI": "Unique well ID",
}


def write_las(
    path: Path, file: LogFile, added: Sequence[Log] = (), parameters: Sequence[Entry] = ()
) -> None:
    """Write a file's rows and header as LAS 2.0, with more curves and parameters.

    The added curves follow the file's rows. They and the added parameters replace any of the same
    name, so that a result can be computed again from its own output. Every number keeps all its
    digits.
    """
    names = {x.name.upper() for x in added}
    curves = [*(x for x in file.curves if x.name.upper() not in names), *added]
    names = {x.name.upper() for x in parameters}
    unit = file.index.unit
    if known_unit(unit) != file.index.read_as or not (unit.isascii() and unit.isalpha()):
        unit = file.index.read_as.upper()
    sections = {
        "Version": _VERSION,
        "Well": _well_section(file, unit),
        "Curve": [
            Entry(file.index.name or "DEPT", unit, "", file.index.description),
            *(Entry(x.name, _unit(x), "", x.description) for x in curves),
        ],
        "Parameter": [*(x for x in file.parameters if x.name.upper() not in names), *parameters],
    }
    lines = [line for title, entries in sections.items() for line in _section(title, entries)]
    columns = [_column(curve.values) for curve in (file.index, *curves)]
    head = "\n".join([*lines, "~ASCII", ""])
    with atomic_write(path) as stream:
        # Other readers take a file without the mark for Latin-1.
        stream.write(head.encode("ascii" if head.isascii() else "utf-8-sig"))
        stream.writelines(f"{' '.join(row)}\n".encode() for row in zip(*columns, strict=True))


def _unit(curve: Log) -> str:
    """As the file spelled it, unless the curve turned out to be in another."""
    unit = curve.read_as.removesuffix(" one-way")
    wrong = unit and known_unit(curve.unit) not in {None, unit}
    return curve.unit if curve.unit and not wrong else unit


def _well_section(file: LogFile, unit: str) -> list[Entry]:
    depth = file.index.values
    steps = np.diff(depth)
    even = steps.size and np.ptp(steps) <= 1e-6 * abs(steps[0])
    kept = [x for x in file.header if x.name.upper() not in _RANGE]
    present = {x.name.upper() for x in kept}
    return [
        Entry("STRT", unit, repr(float(depth[0])), "First depth"),
        Entry("STOP", unit, repr(float(depth[-1])), "Last depth"),
        Entry("STEP", unit, f"{steps.mean() if even else 0:.9g}", "Step; 0 if it varies"),
        Entry("NULL", "", str(_NULL), "Null value"),
        *kept,
        *(Entry(name, "", "", what) for name, what in _REQUIRED.items() if name not in present),
    ]


def _section(title: str, entries: Sequence[Entry]) -> Iterator[str]:
    yield f"~{title}"
    # A line is divided at its first dot, the space after that, and its last colon.
    starts = [
        re.sub(r"[\s.:]+", "_", x.name).lstrip("#~") + " ." + re.sub(r"[\s:]+", "", x.unit)
        for x in entries
    ]
    values = [" ".join(x.value.split()) for x in entries]
    left, middle = (max(map(len, texts), default=0) for texts in (starts, values))
    for start, value, entry in zip(starts, values, entries, strict=True):
        description = " ".join(entry.description.replace(":", ";").split())
        yield f" {start:<{left}}  {value:>{middle}} : {description}".rstrip()


def _column(values: FloatArray) -> list[str]:
    cells = list(map(repr, np.where(np.isfinite(values), values, _NULL).tolist()))
    width = max(map(len, cells))
    return [cell.rjust(width) for cell in cells]
