"""Telling what a file is from its content, whatever it is called."""

import zipfile
from pathlib import Path
from typing import Literal, TypeAlias

from qdesk.core import InputError
from qdesk.io.files import open_input
from qdesk.io.horizons import has_horizon_format, holds_horizons
from qdesk.io.segy import NotSeismicError, check_seismic
from qdesk.io.text import HEAD_SIZE, Text, detect_encoding, is_text
from qdesk.io.wells import WellKind, WellOptions, well_kind, workbook_text

FileKind: TypeAlias = Literal["seismic", "horizon", "project"] | WellKind

_ZIP = b"PK\3\4"
_OPENING_ROWS = 400
_AS_IT_SAYS = WellOptions()
_UNREAD_FORMATS = {
    b"\x1f\x8b\x08": "this is a gzip archive. Unpack it first",
    b"7z\xbc\xaf": "this is a 7-Zip archive. Unpack it first",
    b"\xd0\xcf\x11\xe0": "this is an Office document. Save the table as CSV",
    b"VBS\0": "this is a ZGY cube. Export it as SEG-Y",
    b"LASF": "this is a lidar point cloud, not a well log. Check that it is the right file",
}


def file_kind(path: Path, options: WellOptions = _AS_IT_SAYS) -> FileKind:
    """What the file holds; InputError with the likeliest cause if it is nothing that we read."""
    with open_input(path) as stream:
        head = stream.read(HEAD_SIZE)
    if head.startswith(_ZIP):
        return _archive_kind(path, options)
    for signature, advice in _UNREAD_FORMATS.items():
        if head.startswith(signature):
            raise InputError(f"{path.name}: {advice}.")
    if is_text(head):
        # The last line of a longer file's opening is cut, and could pass for a fault.
        whole = head if len(head) < HEAD_SIZE else head[: max(map(head.rfind, b"\r\n"))] or head
        text = Text(path.name, head, detect_encoding(head))
        kind = well_kind(Text(path.name, whole, text.encoding), options)
        if kind and (kind == "well" or not has_horizon_format(text)):
            return kind
        if holds_horizons(text):
            return "horizon"
    try:
        check_seismic(path)
    except NotSeismicError:
        cause = (
            "this text has no rows with both a position and a time, so it is not a horizon, "
            "and is not a well's logs, tops, deviation or checkshot"
            if is_text(head)
            else "this is not a SEG-Y or SU file, a horizon, a well's file or a qdesk project"
        )
        raise InputError(f"{path.name}: {cause}. Check that it is the right file.") from None
    return "seismic"


def _archive_kind(path: Path, options: WellOptions) -> FileKind:
    try:
        with open_input(path) as stream, zipfile.ZipFile(stream) as archive:
            members = archive.namelist()
    except (zipfile.BadZipFile, NotImplementedError, UnicodeDecodeError) as error:
        raise InputError(
            f"{path.name}: this project or zip archive is damaged or cut short. Use another copy."
        ) from error
    if "project.json" in members:
        return "project"
    if "xl/workbook.xml" in members:
        text, _ = workbook_text(path, options.sheet, _OPENING_ROWS)
        if kind := well_kind(text, options):
            return kind
    if "xl/workbook.xml" in members or "content.xml" in members:
        raise InputError(
            f"{path.name}: only a well's tables are read from a spreadsheet, and only from .xlsx. "
            "Save the table as CSV."
        )
    raise InputError(f"{path.name}: this is a zip archive, not a qdesk project. Unpack it first.")
