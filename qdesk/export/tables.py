"""Plotted data as CSV."""

import csv
import io
import math

import numpy as np

from qdesk.export.output import Output
from qdesk.io.files import Progress
from qdesk.plots.figures.figure import Columns

_FORMULA_MARKS = ("=", "+", "-", "@", "\t", "\r")


def render_table(columns: Columns, progress: Progress = lambda _: None) -> Output:
    """A missing number is an empty cell."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, columns))
    arrays = [np.asarray(each) for each in columns.values()]
    digits = [7 if each.dtype == np.float32 else 10 for each in arrays]
    for index, row in enumerate(zip(*arrays, strict=True)):
        writer.writerow(map(_cell, row, digits))
        progress(index / len(arrays[0]))
    content = text.getvalue()
    # Without the byte-order mark, Excel reads UTF-8 in the local code page.
    return Output(content.encode("ascii" if content.isascii() else "utf-8-sig", "replace"))


def _cell(value: object, digits: int = 10) -> str:
    if isinstance(value, str):  # a name from a file must not run as a spreadsheet's formula
        return "'" + value if value.startswith(_FORMULA_MARKS) else value
    assert isinstance(value, np.number)
    return f"{value:.{digits}g}" if math.isfinite(value) else ""
