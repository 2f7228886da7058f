"""Where the traces of a seismic file lie."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from qdesk.core import FloatArray, IntArray

FOOT = 0.3048
"""Metres."""
GatherKind: TypeAlias = Literal["offset", "angle"]


@dataclass(frozen=True, eq=False)
class Grid:
    """The traces of a cube, by line number.

    Parameters
    ----------
    inlines, crosslines
        Ascending line numbers with a regular step, so a missing line is a row of holes.
    traces
        Index in the file of the trace at each `(inline, crossline)`; -1 at a hole.
    """

    inlines: IntArray
    crosslines: IntArray
    traces: IntArray


@dataclass(frozen=True, eq=False)
class Gathers:
    """Which traces share a position, and their offsets or angles.

    Parameters
    ----------
    offsets
        Of each trace, as its header gives them.
    unit
        Metres or radians in one of the header's units.
    order, starts
        The traces by gather and then by offset, and where in that order each gather starts and
        the last ends.
    """

    kind: GatherKind
    offsets: IntArray
    unit: float
    order: IntArray
    starts: IntArray

    @property
    def count(self) -> int:
        return self.starts.size - 1

    @property
    def label(self) -> str:
        if self.kind == "angle":
            return "Angle (°)"
        return "Offset (ft)" if self.unit == FOOT else "Offset (m)"

    def traces(self, first: int, stop: int) -> IntArray:
        """Those of a run of gathers, which is cut to the gathers that there are."""
        return self.order[self.starts[max(first, 0)] : self.starts[min(stop, self.count)]]


@dataclass(frozen=True, eq=False)
class Geometry:
    """The position of each trace, in file order. What the headers lack is None.

    Parameters
    ----------
    inlines, crosslines
        Line numbers; a 2D line that was cut from a cube has them too.
    cdps
        Common-depth-point numbers.
    x, y
        Map coordinates, m.
    grid
        The index of a cube; None for a 2D line and for gathers.
    map_unit
        Metres in the unit of the survey's own maps, in which other programs exchange horizons.
    """

    trace_count: int
    inlines: IntArray | None = None
    crosslines: IntArray | None = None
    cdps: IntArray | None = None
    x: FloatArray | None = None
    y: FloatArray | None = None
    grid: Grid | None = None
    map_unit: float = 1.0
    gathers: Gathers | None = None
