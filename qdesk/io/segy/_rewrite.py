"""Writing a copy of a seismic file with new samples and the same headers."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.io.files import atomic_write, same_file, write_at
from qdesk.io.segy._axis import stamp_interval
from qdesk.io.segy._cards import with_notes
from qdesk.io.segy._create import new_file_header, stamp_sample_count
from qdesk.io.segy._fields import (
    BINARY_FIELDS,
    FILE_HEADER_SIZE,
    REVISION_2_BINARY_FIELDS,
    SEGY_TRACE_FIELDS,
    SU_TRACE_FIELDS,
    TEXT_SIZE,
    TRACE_HEADER_SIZE,
    Binary,
    ByteArray,
    Field,
    Trace,
    is_revision_2,
    swapped,
)
from qdesk.io.segy._file import SeismicFile
from qdesk.io.segy._layout import Layout
from qdesk.io.segy._samples import DOUBLE, IBM, IEEE, decode, encode

Process: TypeAlias = Callable[[IntArray, FloatArray, FloatArray], FloatArray]
"""Given consecutive traces (their indices, their samples as stored, and the time of each one's
first sample), returns samples of the same shape."""

_CHUNK_SAMPLES = 1 << 20


def chunk_length(source: SeismicFile) -> int:
    """Traces to rewrite at once: enough to repay a call, and few enough to stay in the cache."""
    return max(_CHUNK_SAMPLES // (source.sample_count + source.layout.header_size // 4), 1)


@contextmanager
def rewriting(source: SeismicFile, target: Path, notes: Sequence[str]) -> Iterator[Path]:
    """A temporary SEG-Y file for `rewrite_chunk` to fill, which then replaces `target`.

    The headers are kept, but for the sample format, a wrong interval or sample count, and `notes`
    on the text cards.
    """
    if same_file(source.path, target):
        raise InputError(f"{target.name}: this is the input file. Choose another name.")
    if target.suffix.lower() == ".su":
        raise InputError(f"{target.name}: the output is SEG-Y, not SU. End its name with .sgy.")
    old, storage = source.layout, source.storage
    new = _output_layout(old)
    file_header = _file_header(old, new, notes)
    if _interval_was_corrected(source) or old.is_su:
        stamp_interval(file_header, new.order, source.interval)
    with atomic_write(target, size=new.stop + storage.size - old.stop) as stream:
        stream.write(file_header)
        stream.write(storage.read(FILE_HEADER_SIZE, new.start - FILE_HEADER_SIZE))
        stream.seek(new.stop)
        stream.write(storage.read(old.stop, storage.size - old.stop))
        stream.flush()
        yield Path(stream.name)


def rewrite_chunk(source: SeismicFile, output: Path, traces: range, process: Process) -> int:
    """Write some traces, processed, in their place. Returns how many samples were not numbers.

    Any thread or process may do so, in any order, and doing it twice does no harm.
    """
    old, new = source.layout, _output_layout(source.layout)
    rows = slice(traces.start, traces.stop)
    stored = old.copy(source.storage, traces.start, traces.stop)
    records = np.empty((len(traces), new.stride), np.uint8)
    records[:, : new.header_size] = _trace_headers(stored[:, : old.header_size], source, new)
    if _interval_was_corrected(source):
        interval = stamp_interval(_file_header(old, new, ()), new.order, source.interval)
        Trace.INTERVAL.put_column(records, new.order, interval)
    before = decode(stored[:, old.header_size :], old.form, old.order)
    missing = np.count_nonzero(np.isnan(before))
    after = process(np.arange(traces.start, traces.stop), before, source.trace_starts[rows])
    if after.shape != before.shape:
        raise ValueError(f"Processing turned {before.shape} samples into {after.shape}.")
    encode(after, new.form, new.order, into=records[:, new.header_size :])
    write_at(output, new.start + rows.start * new.stride, records.data)
    return int(missing)


def _output_layout(old: Layout) -> Layout:
    # The fields of a trace header extension can have any widths, so they cannot be swapped.
    order = old.order if old.header_size > TRACE_HEADER_SIZE else ">"
    new = replace(old, order=order, form=old.form if old.form in {IBM, DOUBLE} else IEEE)
    start = max(old.start, FILE_HEADER_SIZE)
    return replace(new, start=start, stop=start + old.trace_count * new.stride)


def _interval_was_corrected(source: SeismicFile) -> bool:
    in_conflict = any("sample_interval" in doubt.settings for doubt in source.doubts)
    return in_conflict or source.options.sample_interval is not None


def _file_header(old: Layout, new: Layout, notes: Sequence[str]) -> bytearray:
    if old.is_su:
        return new_file_header(old.sample_count, ["Converted from SU", *notes])
    header = bytearray(old.file_header)
    if new.order != old.order:
        fields = BINARY_FIELDS + (REVISION_2_BINARY_FIELDS if is_revision_2(header) else ())
        header = bytearray(swapped(np.frombuffer(header, np.uint8), fields).tobytes())
        if header[3500] == 0:
            header[3500:3502] = header[3501], 0
    header[:TEXT_SIZE] = with_notes(old.file_header[:TEXT_SIZE], notes)
    Binary.FORMAT.put(header, new.order, new.form.code)
    # Other programs would not open a copy that repeated a wrong count.
    if old.sample_count < 2**16 and Binary.SAMPLE_COUNT.get(header, new.order) != old.sample_count:
        stamp_sample_count(header, new.order, old.sample_count)
    return header


def _trace_headers(headers: ByteArray, source: SeismicFile, new: Layout) -> ByteArray:
    if new.order == source.layout.order:
        return headers
    options = source.options
    chosen = (options.inline_byte, options.crossline_byte, options.x_byte, options.y_byte)
    result = swapped(headers, SU_TRACE_FIELDS if source.layout.is_su else SEGY_TRACE_FIELDS)
    # Positions kept in unusual places are 4-byte numbers, whatever the standard has there.
    for field in (Field(byte) for byte in chosen if byte is not None):
        result[:, field.span] = headers[:, field.span][:, ::-1]
    return result
