"""Trace header fields, gathered from a whole file."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from qdesk.core import IntArray
from qdesk.io.segy._fields import TRACE_HEADER_SIZE, Field
from qdesk.io.segy._layout import Layout
from qdesk.io.segy._storage import Storage

Columns: TypeAlias = dict[Field, IntArray]

# Few enough that no call holds the interpreter for long, even when every header is a page fault.
_CHUNK_TRACES = 2048


def read_columns(storage: Storage, layout: Layout, fields: Iterable[Field]) -> Columns:
    """The value of each field on every trace, in one pass over the file."""
    columns: Columns = {field: np.zeros(layout.trace_count, np.int32) for field in fields}
    if layout.junk_headers:
        return columns
    for first in range(0, layout.trace_count, _CHUNK_TRACES):
        chunk = slice(first, first + _CHUNK_TRACES)
        headers = layout.records(storage)[chunk, :TRACE_HEADER_SIZE].copy()
        for field, column in columns.items():
            column[chunk] = field.column(headers, layout.order)
        offset = layout.start + first * layout.stride
        storage.release(offset, offset + len(headers) * layout.stride)
    return columns
