"""The fields of the binary and trace headers: where they are, and how to get and set them."""

import struct
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qdesk.core import IntArray

ByteArray: TypeAlias = NDArray[np.uint8]
ByteOrder: TypeAlias = Literal[">", "<"]

TEXT_SIZE = 3200
FILE_HEADER_SIZE = 3600
TRACE_HEADER_SIZE = 240


class Field(NamedTuple):
    """A number in a header: its first byte, from 1, and its type as a `struct` code."""

    byte: int
    code: str = "i"

    @property
    def span(self) -> slice:
        """The bytes that the field fills."""
        return slice(self.byte - 1, self.byte - 1 + struct.calcsize(">" + self.code))

    def get(self, header: bytes | bytearray, order: ByteOrder) -> int:
        """The value in one header."""
        return struct.unpack(order + self.code, header[self.span])[0]

    def put(self, header: bytearray, order: ByteOrder, value: float) -> None:
        """Set the value in one header."""
        header[self.span] = struct.pack(order + self.code, value)

    def column(self, headers: ByteArray, order: ByteOrder) -> IntArray:
        """The value in each row of `headers`."""
        return headers[:, self.span].view(order + self.code)[:, 0].astype(np.int32)

    def put_column(self, headers: ByteArray, order: ByteOrder, values: ArrayLike) -> None:
        """Set the value in each row of `headers`."""
        headers[:, self.span].view(order + self.code)[:, 0] = values


class Binary:
    """Fields of the binary header, placed from the start of the file."""

    INTERVAL = Field(3217, "h")
    SAMPLE_COUNT = Field(3221, "H")
    FORMAT = Field(3225, "h")
    MEASUREMENT_SYSTEM = Field(3255, "h")
    REVISION = Field(3501, "B")
    FIXED_LENGTH = Field(3503, "h")
    TEXT_HEADERS = Field(3505, "h")
    # The rest came with revision 2; older files may hold anything there.
    LONG_SAMPLE_COUNT = Field(3269)
    EXACT_INTERVAL = Field(3273, "d")
    BYTE_ORDER = Field(3297)
    EXTENSIONS_2_0 = Field(3507)
    EXTENSIONS_2_1 = Field(3507, "h")
    TRACE_COUNT = Field(3513, "Q")
    FIRST_TRACE = Field(3521, "Q")
    TRAILERS = Field(3529)


class Trace:
    """Fields of the trace header."""

    NUMBER_IN_LINE = Field(1)
    NUMBER_IN_FILE = Field(5)
    CDP = Field(21)
    KIND = Field(29, "h")
    OFFSET = Field(37)
    COORDINATE_SCALAR = Field(71, "h")
    SOURCE_X = Field(73)
    SOURCE_Y = Field(77)
    RECEIVER_X = Field(81)
    RECEIVER_Y = Field(85)
    COORDINATE_UNIT = Field(89, "h")
    DELAY = Field(109, "h")
    SAMPLE_COUNT = Field(115, "H")
    INTERVAL = Field(117, "h")
    CDP_X = Field(181)
    CDP_Y = Field(185)
    INLINE = Field(189)
    CROSSLINE = Field(193)
    TIME_SCALAR = Field(215, "h")


def _run(first: int, stop: int, code: str) -> list[Field]:
    return [Field(byte, code) for byte in range(first, stop, struct.calcsize(">" + code))]


_COMMON_TRACE_FIELDS = (
    *_run(1, 29, "i"),
    *_run(29, 37, "h"),
    *_run(37, 69, "i"),
    *_run(69, 73, "h"),
    *_run(73, 89, "i"),
    *_run(89, 115, "h"),
    Trace.SAMPLE_COUNT,
    *_run(117, 181, "h"),
)
SEGY_TRACE_FIELDS = (
    *_COMMON_TRACE_FIELDS,
    *_run(181, 201, "i"),
    *_run(201, 205, "h"),
    Field(205),
    *_run(209, 219, "h"),
    Field(219),
    Field(223, "h"),
    Field(225),
    *_run(229, 233, "h"),
    *_run(233, 241, "i"),
)
SU_TRACE_FIELDS = (*_COMMON_TRACE_FIELDS, *_run(181, 209, "i"), *_run(209, 241, "h"))
BINARY_FIELDS = (*_run(3201, 3213, "i"), *_run(3213, 3261, "h"), *_run(3503, 3507, "h"))
REVISION_2_BINARY_FIELDS = (
    *_run(3261, 3273, "i"),
    *_run(3273, 3289, "d"),
    *_run(3289, 3301, "i"),
    *_run(3507, 3513, "h"),
    *_run(3513, 3529, "Q"),
    Binary.TRAILERS,
)

TRACE_FIELD_NAMES = {
    1: "Trace number in the line",
    5: "Trace number in the file",
    9: "Field record",
    13: "Channel",
    17: "Source point",
    21: "CDP",
    25: "Trace number in the gather",
    29: "Kind of trace",
    31: "Traces summed",
    33: "Fold",
    35: "Data use",
    37: "Offset",
    41: "Receiver elevation",
    45: "Surface elevation at the source",
    49: "Source depth",
    53: "Datum at the receiver",
    57: "Datum at the source",
    61: "Water depth at the source",
    65: "Water depth at the receiver",
    69: "Elevation scalar",
    71: "Coordinate scalar",
    73: "Source X",
    77: "Source Y",
    81: "Receiver X",
    85: "Receiver Y",
    89: "Coordinate unit",
    99: "Source static",
    101: "Receiver static",
    103: "Total static",
    105: "Lag A",
    107: "Lag B",
    109: "Delay",
    111: "Mute start",
    113: "Mute end",
    115: "Samples",
    117: "Sample interval",
    157: "Year",
    159: "Day",
    181: "CDP X",
    185: "CDP Y",
    189: "Inline",
    193: "Crossline",
    197: "Shotpoint",
    201: "Shotpoint scalar",
    215: "Time scalar",
}


def is_revision_2(file_header: bytes | bytearray) -> bool:
    """Whether the fields that revision 2 added may be believed."""
    # Some little-endian writers swap the major and minor numbers as if they were one word.
    return bytes(file_header[3500:3502]) in {b"\2\0", b"\2\1", b"\0\2"}


def scaled(values: IntArray, scalars: IntArray) -> NDArray[np.float64]:
    """Apply SEG-Y scalars: a negative one divides, a positive one multiplies, zero is one."""
    size = np.maximum(np.abs(scalars), 1).astype(np.float64)
    return np.where(scalars < 0, values / size, values * size)


def swapped(headers: ByteArray, fields: tuple[Field, ...]) -> ByteArray:
    """Headers, along the last axis, with each of `fields` in the other byte order."""
    source = np.arange(headers.shape[-1])
    for field in fields:
        source[field.span] = source[field.span][::-1].copy()
    return headers.take(source, axis=-1)
