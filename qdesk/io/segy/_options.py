"""What the user can say about a seismic file."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from qdesk.io.geometry import GatherKind

Domain: TypeAlias = Literal["time", "depth"]
FloatFormat: TypeAlias = Literal["ibm", "ieee"]


@dataclass(frozen=True)
class ReadOptions:
    """Settings that overrule the headers. None leaves the matter to the file.

    Parameters
    ----------
    sample_interval
        Time between samples, s.
    sample_format
        What the 4-byte samples are, whatever their label.
    domain
        Whether the vertical axis is time or depth.
    inline_byte, crossline_byte, x_byte, y_byte
        First byte, counted from 1, of a 4-byte integer in the trace header.
    as_line
        Read a cube as one long 2D line, in file order.
    gathers
        Whether byte 37 of a gather holds an offset, or an angle in degrees.
    """

    sample_interval: float | None = None
    sample_format: FloatFormat | None = None
    domain: Domain | None = None
    inline_byte: int | None = None
    crossline_byte: int | None = None
    x_byte: int | None = None
    y_byte: int | None = None
    as_line: bool = False
    gathers: GatherKind | None = None
