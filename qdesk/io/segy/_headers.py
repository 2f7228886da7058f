"""Trace header fields, gathered from a whole file."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from qdesk.core import IntArray
from qdesk.io.segy._fields import TRACE_HEADER_SIZE, Field
from qdesk.io.segy._layout import Layout
from qdesk.io.segy._storage import Storage

Columns: TypeAlias = dict[Field, IntArray]

_CHUNK_BYTES = 2**22


def read_columns(storage: Storage, layout: Layout, fields: Iterable[Field]) -> Columns:
    """The value of each field on every trace, in one pass over the file.

    Most fields never change, and those are read-only views of one number.
    """
    count = layout.trace_count
    columns: Columns = {field: np.broadcast_to(np.int32(0), count) for field in fields}
    if layout.junk_headers:
        return columns
    step = max(_CHUNK_BYTES // layout.stride, 1)
    for first in range(0, count, step):
        chunk = slice(first, min(first + step, count))
        headers = layout.copy(storage, first, chunk.stop)[:, :TRACE_HEADER_SIZE].copy()
        for field, column in columns.items():
            values = field.column(headers, layout.order)
            if not first:
                column = columns[field] = np.broadcast_to(values[0], count)
            if not column.flags.writeable and (values != column[0]).any():
                column = columns[field] = column.copy()
            if column.flags.writeable:
                column[chunk] = values
    return columns
