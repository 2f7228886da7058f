"""Excel workbooks, turned into the text that the table reader takes."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from qdesk.core import InputError
from qdesk.io.errors import Doubt, NeedsSettingError
from qdesk.io.files import read_bytes
from qdesk.io.table import MAX_COLUMNS, holds_table
from qdesk.io.text import MAX_BYTES, Text

_MOST_ROWS = 2**20


def workbook_text(
    path: Path, sheet: str = "", rows: int = _MOST_ROWS
) -> tuple[Text, tuple[Doubt, ...]]:
    """The first `rows` of the named sheet, or of the first that holds a table."""
    stream = io.BytesIO(read_bytes(path, MAX_BYTES))
    try:
        with zipfile.ZipFile(stream) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise InputError(f"{path.name}: it unpacks to over 1 GB. Export a smaller part.")
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
            return _chosen_sheet(path.name, stream, sheet, rows)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise InputError(
            f"{path.name}: this spreadsheet is damaged, or is not an .xlsx workbook. Save the "
            "table as CSV."
        ) from error


def _chosen_sheet(
    name: str, stream: io.BytesIO, wanted: str, rows: int
) -> tuple[Text, tuple[Doubt, ...]]:
    from openpyxl import load_workbook

    sheets = load_workbook(stream, read_only=True, data_only=True).worksheets
    titles = ", ".join(f'"{each.title}"' for each in sheets)
    for sheet in sheets:
        if wanted.casefold() in {"", sheet.title.casefold()}:
            text = Text(name, "\n".join(islice(_lines(sheet), rows)).encode(), "utf-8")
            if wanted or holds_table(text):
                guess = Doubt(
                    f'{name}: of the sheets {titles}, "{sheet.title}" was read.', ("sheet",)
                )
                return text, (guess,) if len(sheets) > 1 and not wanted else ()
    if wanted:
        raise NeedsSettingError(f'{name}: there is no sheet "{wanted}", only {titles}.', "sheet")
    raise InputError(f"{name}: no sheet of this spreadsheet holds a table of numbers.")


def _lines(sheet: Any) -> Iterator[str]:
    sheet.reset_dimensions()  # some programs state them wrongly
    for row in sheet.iter_rows(values_only=True):
        cells = ("" if x is None else " ".join(str(x).replace('"', "").split()) for x in row)
        yield "\t".join(islice(cells, MAX_COLUMNS + 1))
