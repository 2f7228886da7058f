"""Writing a copy of a seismic file with new samples and the same headers."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.io.files import Progress, atomic_write, same_file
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
from qdesk.io.segy._samples import DOUBLE, IBM, IEEE, encode

_CHUNK_SAMPLES = 2_000_000


def rewrite(
    source: SeismicFile,
    target: Path,
    process: Callable[[IntArray, FloatArray, FloatArray], FloatArray],
    *,
    notes: Sequence[str],
    progress: Progress,
) -> None:
    """Write `source` to `target` as SEG-Y, passing its samples through `process`.

    `process` is given runs of consecutive traces: their indices, their samples as stored, and the
    time of each one's first sample. It returns samples of the same shape. The headers are kept,
    but for the sample format, a wrong interval or sample count, and `notes` on the text cards.
    """
    if same_file(source.path, target):
        raise InputError(f"{target.name}: this is the input file. Choose another name.")
    if target.suffix.lower() == ".su":
        raise InputError(f"{target.name}: the output is SEG-Y, not SU. End its name with .sgy.")
    old, storage = source.layout, source.storage
    new = _output_layout(old)
    file_header = _file_header(old, new, notes)
    corrected = _interval_was_corrected(source)
    interval = None
    if corrected or old.is_su:
        interval = stamp_interval(file_header, new.order, source.interval)

    step = max(_CHUNK_SAMPLES // old.sample_count, 1)
    buffer = np.empty((min(step, old.trace_count), new.stride), np.uint8)
    with atomic_write(target) as stream:
        progress(0.0)
        stream.write(file_header)
        stream.write(storage.read(FILE_HEADER_SIZE, max(old.start - FILE_HEADER_SIZE, 0)))
        for first in range(0, old.trace_count, step):
            stop = min(first + step, old.trace_count)
            traces, records = np.arange(first, stop), buffer[: stop - first]
            headers = old.records(storage)[first:stop, : old.header_size]
            records[:, : new.header_size] = _trace_headers(headers, source, new)
            if corrected:
                Trace.INTERVAL.put_column(records, new.order, interval or 0)
            stored = source.read_stored(traces, range(old.sample_count))
            storage.release(old.start + first * old.stride, old.start + stop * old.stride)
            samples = process(traces, stored, source.trace_starts[traces])
            if samples.shape != stored.shape:
                raise ValueError(f"Processing turned {stored.shape} samples into {samples.shape}.")
            encode(samples, new.form, new.order, into=records[:, new.header_size :])
            stream.write(records.data)
            progress(stop / old.trace_count)
        stream.write(storage.read(old.stop, storage.size - old.stop))


def _output_layout(old: Layout) -> Layout:
    # The fields of a trace header extension can have any widths, so they cannot be swapped.
    order = old.order if old.header_size > TRACE_HEADER_SIZE else ">"
    return replace(old, order=order, form=old.form if old.form in {IBM, DOUBLE} else IEEE)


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
