"""The columns of a well file, whether it is LAS, a text table or a workbook."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray
from qdesk.io.cells import find_decimal_mark, parse_numbers
from qdesk.io.errors import Doubt, NeedsSettingError
from qdesk.io.table import Column, parse_table
from qdesk.io.text import Text, read_text
from qdesk.io.wells._columns import find_column
from qdesk.io.wells._files import Entry, Field, Sheet, WellOptions
from qdesk.io.wells._las import holds_las, parse_las
from qdesk.io.workbook import is_zip, workbook_text

_BRACKETED = re.compile(r"(.+?)\s*[(\[{]([^)\]}]*)[)\]}]")
_NUMBER_AND_UNIT = re.compile(r"(-?\d[\d.,]*)\s?(m|ft|ms|s|deg|°|%)")
_MOST_LISTED = 12


def read_sheet(path: Path, options: WellOptions, well: str = "") -> Sheet:
    """A file's columns. From a table of several wells, the rows of the one chosen, or of `well`."""
    text, doubts = well_text(path, options.sheet)
    sheet = parse_sheet(text, options)
    return one_well(replace(sheet, doubts=(*doubts, *sheet.doubts)), options.well_name, well)


def well_text(path: Path, sheet: str) -> tuple[Text, tuple[Doubt, ...]]:
    return workbook_text(path, sheet) if is_zip(path) else (read_text(path), ())


def parse_sheet(text: Text, options: WellOptions) -> Sheet:
    names = [x.strip() for x in options.column_names.split(",")] if options.column_names else []
    if holds_las(text):
        return parse_las(text, names)
    table = parse_table(text)
    columns = [x for x in table.columns if x.name or x.labels or not np.isnan(x.values).all()]
    if names and len(names) != len(columns):
        raise NeedsSettingError(
            f"{text.name}: the table has {len(columns)} columns, and {len(names)} were named. A "
            "name for each column is needed.",
            "column_names",
        )
    fields = tuple(map(_field, columns, names or [x.written[0] for x in columns]))
    return Sheet(text.name, "Table", fields, notes=table.preamble, doubts=table.doubts)


def _field(column: Column, title: str) -> Field:
    title = unicodedata.normalize("NFKC", title)
    bracketed = _BRACKETED.fullmatch(title)
    name, unit = bracketed.groups() if bracketed else (title, "")
    unit = (unit or column.written[1].strip("()[]{} ")).strip()
    if typed := _with_typed_unit(column.labels or ()):
        return Field(name, unit if unit == typed[1] else f"{unit} {typed[1]}".strip(), "", typed[0])
    labels = column.labels and [_tidy(label) for label in column.labels]
    return Field(name, unit, "", column.values, labels, column.fault)


def _with_typed_unit(cells: Sequence[str]) -> tuple[FloatArray, str] | None:
    """The numbers in cells such as "499.2 m", and the unit that they all have."""
    matches = list(takewhile(bool, (_NUMBER_AND_UNIT.fullmatch(x) for x in cells)))
    if len(matches) < len(cells) or len(units := {x[2] for x in matches if x}) != 1:
        return None
    texts = [x[1] for x in matches if x]
    return parse_numbers(texts, find_decimal_mark(texts, "")[0])[0], units.pop()


def _tidy(label: str) -> str:
    return " ".join(unicodedata.normalize("NFC", label).split())


def one_well(sheet: Sheet, chosen: str, expected: str) -> Sheet:
    """The rows of one well, whose name goes in the header."""
    column = find_column(sheet, "well")
    if column is None or column.labels is None:
        return sheet
    labels, last = [], next(filter(None, column.labels), "")
    for label in column.labels:
        labels.append(last := label or last)  # a name may stand only in its well's first row
    wells, wanted = list(dict.fromkeys(labels)), chosen or expected
    matching = [x for x in wells if x == wanted] or [x for x in wells if _key(x) == _key(wanted)]
    if not matching and (chosen or len(wells) > 1):
        listed = ", ".join(wells[:_MOST_LISTED]) + ", ..." * (len(wells) > _MOST_LISTED)
        raise NeedsSettingError(
            f"{sheet.name}: the table holds the wells {listed}. The name of one is needed.",
            "well_name",
        )
    name = (matching or wells)[0]
    rows = [index for index, label in enumerate(labels) if label == name]
    fields = tuple(
        replace(x, values=x.values[rows], labels=x.labels and [x.labels[row] for row in rows])
        for x in sheet.fields
        if x is not column
    )
    return replace(sheet, fields=fields, header=(*sheet.header, Entry("WELL", "", name, "Well")))


def _key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold())
