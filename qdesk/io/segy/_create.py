"""Writing a new SEG-Y file from a section."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core import FloatArray, InputError, IntArray, Section
from qdesk.io.files import atomic_write
from qdesk.io.segy._axis import raise_to_revision_2, stamp_interval
from qdesk.io.segy._cards import new_text
from qdesk.io.segy._fields import (
    FILE_HEADER_SIZE,
    TRACE_HEADER_SIZE,
    Binary,
    ByteOrder,
    Field,
    Trace,
    is_revision_2,
)
from qdesk.io.segy._samples import IEEE, encode

_METRES = _LENGTH = _SEISMIC = 1


def write_segy(
    path: Path,
    section: Section,
    *,
    inlines: IntArray | None = None,
    crosslines: IntArray | None = None,
    x: FloatArray | None = None,
    y: FloatArray | None = None,
    cdps: IntArray | None = None,
    offsets: IntArray | None = None,
    sources: tuple[FloatArray, FloatArray] | None = None,
    notes: Sequence[str] = (),
    fields: Mapping[Field, ArrayLike] | None = None,
) -> None:
    """Write big-endian IEEE SEG-Y, revision 1. The same arguments give the same bytes.

    Line numbers and coordinates (m) are per trace, and go to bytes 189, 193, 181 and 185.
    With the x and y of `sources`, `x` and `y` are also the receivers'. `fields` are set last.
    """
    file_header = new_file_header(section.sample_count, notes)
    numbers = np.arange(1, section.trace_count + 1)
    columns: dict[Field, ArrayLike] = {
        Trace.NUMBER_IN_LINE: numbers,
        Trace.NUMBER_IN_FILE: numbers,
        Trace.CDP: numbers if cdps is None else cdps,
        Trace.OFFSET: 0 if offsets is None else offsets,
        Trace.KIND: _SEISMIC,
        Trace.SAMPLE_COUNT: Binary.SAMPLE_COUNT.get(file_header, ">"),
        Trace.INTERVAL: stamp_interval(file_header, ">", section.interval),
        Trace.INLINE: 0 if inlines is None else inlines,
        Trace.CROSSLINE: 0 if crosslines is None else crosslines,
        **_delay_columns(path.name, section.start),
        **({} if x is None or y is None else _coordinate_columns(path.name, x, y, sources)),
        **(fields or {}),
    }
    size = TRACE_HEADER_SIZE + IEEE.width * section.sample_count
    records = np.zeros((section.trace_count, size), np.uint8)
    for field, values in columns.items():
        field.put_column(records, ">", np.asarray(values))
    encode(section.samples, IEEE, ">", into=records[:, TRACE_HEADER_SIZE:])
    with atomic_write(path) as stream:
        stream.write(file_header)
        stream.write(records.data)


def new_file_header(sample_count: int, notes: Sequence[str]) -> bytearray:
    """Text and binary headers for big-endian IEEE traces, all but the interval."""
    header = bytearray(new_text(notes).ljust(FILE_HEADER_SIZE, b"\0"))
    Binary.FORMAT.put(header, ">", IEEE.code)
    Binary.MEASUREMENT_SYSTEM.put(header, ">", _METRES)
    Binary.REVISION.put(header, ">", 1)
    Binary.FIXED_LENGTH.put(header, ">", 1)
    stamp_sample_count(header, ">", sample_count)
    return header


def stamp_sample_count(file_header: bytearray, order: ByteOrder, count: int) -> None:
    """Put the number of samples in a trace in a binary header."""
    fits = count < 2**16
    Binary.SAMPLE_COUNT.put(file_header, order, count if fits else 0)
    if not fits:
        raise_to_revision_2(file_header, order)
    if is_revision_2(file_header):
        Binary.LONG_SAMPLE_COUNT.put(file_header, order, count)


def _delay_columns(name: str, start: float) -> dict[Field, int]:
    """The start in whole milliseconds, or else in the finest fraction of one that is needed."""
    milliseconds = start * 1e3
    divisors = [d for d in (1, 10, 100, 1000, 10000) if abs(milliseconds * d) <= 2**15 - 1]
    if not divisors:
        raise InputError(f"{name}: SEG-Y cannot hold a start time of {milliseconds:g} ms.")
    divisor = min(divisors, key=lambda d: round(abs(round(milliseconds * d) / d - milliseconds), 6))
    scalar = 0 if divisor == 1 else -divisor
    return {Trace.DELAY: round(milliseconds * divisor), Trace.TIME_SCALAR: scalar}


def _coordinate_columns(
    name: str, x: FloatArray, y: FloatArray, sources: tuple[FloatArray, FloatArray] | None
) -> dict[Field, IntArray | int]:
    places = {Trace.CDP_X: x, Trace.CDP_Y: y}
    if sources is not None:
        places |= {Trace.RECEIVER_X: x, Trace.RECEIVER_Y: y}
        places |= {Trace.SOURCE_X: sources[0], Trace.SOURCE_Y: sources[1]}
    largest = np.abs(list(places.values())).max()
    divisor = next((d for d in (100, 10, 1) if largest * d < 2**31 - 1), None)
    if divisor is None:
        raise InputError(f"{name}: SEG-Y cannot hold a coordinate of {largest:g} m.")
    return {
        Trace.COORDINATE_SCALAR: -divisor,
        Trace.COORDINATE_UNIT: _LENGTH,
        **{key: np.rint(np.multiply(at, divisor)).astype(np.int64) for key, at in places.items()},
    }
