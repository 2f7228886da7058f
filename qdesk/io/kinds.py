"""Telling what a file is from its content, whatever it is called."""

import re
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import Literal, TypeAlias, get_args

from qdesk.core import InputError
from qdesk.io.files import open_input
from qdesk.io.horizons import has_horizon_format
from qdesk.io.modelling import heads_wavelet, holds_layers
from qdesk.io.qmodel import holds_q_model
from qdesk.io.segy import NotSeismicError, check_seismic
from qdesk.io.stress import heads_stress_curve
from qdesk.io.table import holds_table, parse_table
from qdesk.io.text import HEAD_SIZE, Text, detect_encoding, is_text
from qdesk.io.vsp import heads_breaks, holds_bare_times
from qdesk.io.wells import WellKind, WellOptions, holds_las, well_kind
from qdesk.io.workbook import OPENING_ROWS, is_zip, workbook_text

TableKind: TypeAlias = Literal["first-breaks", "q-model", "layers", "stress-curve", "wavelet"]
FileKind: TypeAlias = Literal["seismic", "horizon", "project"] | WellKind | TableKind

_POSITION = r"(trace|cdp|cmp|inline|iline|il|crossline|xline|xl|x|easting)[\W_]*(no|number)?"
_DEPTH = r"dept|md\b|tvd|measured"
_AS_IT_SAYS = WellOptions()
_NOUNS: dict[FileKind, str] = {
    "seismic": "a SEG-Y or SU file",
    "horizon": "a horizon or another table",
    "project": "a project",
    "well": "a well's logs",
    "tops": "a table of tops",
    "deviation": "a deviation survey",
    "checkshot": "a checkshot",
    "first-breaks": "a table of first breaks",
    "q-model": "a Q model",
    "layers": "a table of layers",
    "stress-curve": "a stress curve",
    "wavelet": "a wavelet",
}
_UNREAD_FORMATS = {
    b"\x1f\x8b\x08": "this is a gzip archive. Unpack it first",
    b"7z\xbc\xaf": "this is a 7-Zip archive. Unpack it first",
    b"\xd0\xcf\x11\xe0": "this is an Office document. Save the table as CSV",
    b"VBS\0": "this is a ZGY cube. Export it as SEG-Y",
    b"LASF": "this is a lidar point cloud, not a well log. Check that it is the right file",
}


def file_kind(path: Path, options: WellOptions = _AS_IT_SAYS) -> FileKind:
    """What the file holds; InputError with the likeliest cause if it is nothing that we read."""
    if is_zip(path):
        return _archive_kind(path, options)
    with open_input(path) as stream:
        head = stream.read(HEAD_SIZE)
    for signature, advice in _UNREAD_FORMATS.items():
        if head.startswith(signature):
            raise InputError(f"{path.name}: {advice}.")
    if is_text(head):
        # The last line of a longer file's opening is cut, and could pass for a fault.
        whole = head if len(head) < HEAD_SIZE else head[: max(map(head.rfind, b"\r\n"))] or head
        if kind := _text_kind(Text(path.name, whole, detect_encoding(head)), options):
            return kind
    try:
        check_seismic(path)
    except NotSeismicError:
        if is_text(head):
            raise _no_table(path) from None
        raise InputError(
            f"{path.name}: this is not a SEG-Y or SU file, a table, a well's logs or a qdesk "
            "project. Check that it is the right file."
        ) from None
    return "seismic"


def is_kind(path: Path, kind: FileKind) -> bool:
    """False too for a file of no known kind, so that its reader can say what is wrong."""
    try:
        return file_kind(path) == kind
    except InputError:
        return False


def refuse_other_kinds(path: Path, wanted: Literal["seismic", "horizon", "q-model"]) -> None:
    """InputError if a file is plainly of another kind, which its reader might well misread."""
    kind: FileKind = wanted
    with open_input(path), suppress(InputError):  # the reader says more of a file of no known kind
        kind = file_kind(path)
    # Any table can pass for a horizon or a well's, but only a table can.
    if kind != wanted and (wanted == "seismic" or kind not in {"horizon", *get_args(WellKind)}):
        raise InputError(
            f"{path.name}: this is {_NOUNS[kind]}, not {_NOUNS[wanted]}. Check that it is the "
            "right file."
        )


def _text_kind(text: Text, options: WellOptions) -> FileKind | None:
    if holds_las(text):
        return "well"
    if has_horizon_format(text):
        return "horizon"
    if kind := (None if options.column_names else _headed_kind(text)) or well_kind(text, options):
        return kind
    if holds_table(text):
        return "horizon"
    return "first-breaks" if holds_bare_times(text) else None


def _headed_kind(text: Text) -> FileKind | None:
    """The tables that only their headings tell from a horizon or from a well's files."""
    try:
        columns = parse_table(text).columns
    except InputError:
        columns = ()
    if heads_breaks(columns):
        return "first-breaks"
    names = [x.name.lower() for x in columns]
    if any(re.fullmatch(_POSITION, x) for x in names):
        return None
    in_depth = [bool(re.match(_DEPTH, x)) for x in names]
    # Logs start with their depth, and may have a curve named H or TOP, but none named thickness.
    if holds_layers(text) and (not any(in_depth[:1]) or any("thick" in x for x in names)):
        return "layers"
    if any(in_depth):
        return None
    if holds_q_model(text):
        return "q-model"
    if heads_stress_curve(columns):
        return "stress-curve"
    return "wavelet" if heads_wavelet(columns) else None


def _no_table(path: Path) -> InputError:
    return InputError(
        f"{path.name}: this has no rows of numbers in two or more columns, so it is not a horizon, "
        "a well's file or any other table that qdesk reads. Check that it is the right file."
    )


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
        if kind := _text_kind(workbook_text(path, options.sheet, OPENING_ROWS)[0], options):
            return kind
        raise _no_table(path)
    if "content.xml" in members:
        raise InputError(f"{path.name}: this spreadsheet is not .xlsx. Save it as that, or as CSV.")
    raise InputError(f"{path.name}: this is a zip archive, not a qdesk project. Unpack it first.")
