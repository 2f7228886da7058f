"""Reading logs, whatever their format."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from qdesk.io.table import parse_table
from qdesk.io.text import read_text
from qdesk.io.wells._files import Log, LogFile
from qdesk.io.wells._identify import identify
from qdesk.io.wells._las import holds_las, parse_las
from qdesk.io.wells._roles import Role
from qdesk.io.wells._units import known_unit


def read_logs(path: Path, depth_unit: str | None = None) -> LogFile:
    """The logs in a LAS file or a table, with their roles and units."""
    text = read_text(path)
    if holds_las(text):
        file = parse_las(text)
    else:
        logs = [Log(x.name, x.unit, "", x.values) for x in parse_table(text).columns]
        file = LogFile("Table", logs[0], tuple(logs[1:]))
    unit = depth_unit or known_unit(file.index.unit) or "m"
    kept = np.isfinite(file.index.values)
    index = replace(file.index, values=file.index.values[kept], role=Role.DEPTH, read_as=unit)
    rows = [replace(x, values=x.values[kept]) for x in file.curves]
    curves, doubts = identify(path.name, rows, unit)
    return replace(file, index=index, curves=tuple(curves), doubts=(*file.doubts, *doubts))
