"""Excel workbooks, turned into the text that the table reader takes."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from qdesk.core import InputError
from qdesk.io.errors import Doubt, NeedsSettingError
from qdesk.io.files import open_input, read_bytes
from qdesk.io.table import MAX_COLUMNS, holds_table
from qdesk.io.text import MAX_BYTES, Text, read_text

OPENING_ROWS = 400
"""Rows that are enough to tell what kind of table a sheet holds."""
_MOST_ROWS = 2**20


def is_zip(path: Path) -> bool:
    """Whether a file is an archive, as workbooks and projects are."""
    with open_input(path) as stream:
        return stream.read(4) == b"PK\3\4"


def table_text(path: Path, limit: int = MAX_BYTES) -> Text:
    """A text file, or the one table of a workbook, for readers with no choice of sheet."""
    if not is_zip(path):
        return read_text(path, limit)
    with _workbook(path, limit) as sheets:
        tables = [x for x in sheets if re.search(rb"\d", _text(path.name, x, OPENING_ROWS).data)]
        if len(tables) != 1:
            raise InputError(
                f"{path.name}: {len(tables) or 'no'} sheets of this spreadsheet hold numbers, and "
                "one is needed. Save the table alone, or as CSV."
            )
        return _text(path.name, tables[0], _MOST_ROWS)


def workbook_text(
    path: Path, sheet: str = "", rows: int = _MOST_ROWS
) -> tuple[Text, tuple[Doubt, ...]]:
    """The first `rows` of the named sheet, or of the first that holds a table."""
    with _workbook(path, MAX_BYTES) as sheets:
        return _chosen_sheet(path.name, sheets, sheet, rows)


@contextmanager
def _workbook(path: Path, limit: int) -> Iterator[list[Any]]:
    """Its sheets, which are parsed as they are read, and so can fail anywhere in the block."""
    from openpyxl import load_workbook

    stream = io.BytesIO(read_bytes(path, limit))
    try:
        with zipfile.ZipFile(stream) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError(
                    f"{path.name}: this is a project or a zip archive, not a table. Check that it "
                    "is the right file."
                )
            if sum(member.file_size for member in archive.infolist()) > limit:
                raise InputError(
                    f"{path.name}: it unpacks to over {limit:,} bytes. Export a smaller part."
                )
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
            yield load_workbook(stream, read_only=True, data_only=True).worksheets
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise InputError(
            f"{path.name}: this spreadsheet is damaged, or is not an .xlsx workbook. Save the "
            "table as CSV."
        ) from error


def _chosen_sheet(
    name: str, sheets: list[Any], wanted: str, rows: int
) -> tuple[Text, tuple[Doubt, ...]]:
    titles = ", ".join(f'"{each.title}"' for each in sheets)
    for sheet in sheets:
        if wanted.casefold() in {"", sheet.title.casefold()}:
            text = _text(name, sheet, rows)
            if wanted or holds_table(text):
                guess = Doubt(
                    f'{name}: of the sheets {titles}, "{sheet.title}" was read.', ("sheet",)
                )
                return text, (guess,) if len(sheets) > 1 and not wanted else ()
    if wanted:
        raise NeedsSettingError(f'{name}: there is no sheet "{wanted}", only {titles}.', "sheet")
    raise InputError(f"{name}: no sheet of this spreadsheet holds a table of numbers.")


def _text(name: str, sheet: Any, rows: int) -> Text:
    return Text(name, "\n".join(islice(_lines(sheet), rows)).encode(), "utf-8")


def _lines(sheet: Any) -> Iterator[str]:
    sheet.reset_dimensions()  # some programs state them wrongly
    for row in sheet.iter_rows(values_only=True):
        cells = ("" if x is None else " ".join(str(x).replace('"', "").split()) for x in row)
        yield "\t".join(islice(cells, MAX_COLUMNS + 1))
