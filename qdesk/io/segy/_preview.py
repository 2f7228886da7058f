"""A look at a file's headers, for choosing how to read it."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from qdesk.io.errors import NeedsSettingError
from qdesk.io.segy._cards import read_cards
from qdesk.io.segy._fields import (
    SEGY_TRACE_FIELDS,
    TEXT_SIZE,
    TRACE_FIELD_NAMES,
    TRACE_HEADER_SIZE,
    Field,
)
from qdesk.io.segy._layout import Layout, find_layout
from qdesk.io.segy._storage import Storage

_FIRST_TRACES = 4
# Some programs keep a line number at byte 221, across two of the standard's fields.
_FIELDS = sorted([*(f for f in SEGY_TRACE_FIELDS if f.byte not in {219, 223}), Field(221)])


@dataclass(frozen=True)
class HeaderField:
    """A trace header field: its first byte, its standard meaning, and its value on some traces."""

    byte: int
    name: str
    values: tuple[int, ...]


@dataclass(frozen=True)
class HeaderPreview:
    """The text header, and the fields that are not zero on `traces`, which count from 0."""

    text: str
    traces: tuple[int, ...]
    fields: tuple[HeaderField, ...]


def check_seismic(path: Path) -> None:
    """Raise InputError, with the cause, unless some options would let the file be read."""
    _layout_by_any_means(Storage(path))


def preview_headers(path: Path) -> HeaderPreview:
    """The headers of the first few traces and the last. The interval need not be known."""
    storage = Storage(path)
    layout = _layout_by_any_means(storage)
    traces = sorted({*range(min(_FIRST_TRACES, layout.trace_count)), layout.trace_count - 1})
    headers = layout.records(storage)[traces, :TRACE_HEADER_SIZE]
    fields = (
        HeaderField(field.byte, TRACE_FIELD_NAMES.get(field.byte, "Other"), tuple(values.tolist()))
        for field in _FIELDS
        if (values := field.column(headers, layout.order)).any()
    )
    text = "" if layout.is_su else "\n".join(read_cards(layout.file_header[:TEXT_SIZE]))
    return HeaderPreview(text, tuple(traces), tuple(fields))


def _layout_by_any_means(storage: Storage) -> Layout:
    with suppress(NeedsSettingError):
        return find_layout(storage)
    return find_layout(storage, "ieee")
