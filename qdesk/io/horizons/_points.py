"""What a horizon file holds, and what the user can say about one."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from qdesk.core import FloatArray, IntArray
from qdesk.io.errors import Doubt

Positions: TypeAlias = Literal["trace", "lines", "xy"]
Role: TypeAlias = Literal["trace", "cdp", "inline", "crossline", "x", "y"]

ROLES_OF: dict[Positions, tuple[Role, ...]] = {
    "trace": ("trace",),
    "lines": ("inline", "crossline"),
    "xy": ("x", "y"),
}
POSITION_NAMES: dict[Positions, str] = {
    "trace": "trace numbers",
    "lines": "inline and crossline numbers",
    "xy": "X and Y coordinates",
}


@dataclass(frozen=True)
class HorizonOptions:
    """Settings that overrule what a horizon file says or suggests.

    Parameters
    ----------
    columns
        Which positions to use; in a file with no header, what its first columns hold.
    time_unit
        The unit of the times.
    one_way
        The times are one-way, and are to be doubled.
    """

    columns: Positions | None = None
    time_unit: Literal["ms", "s"] | None = None
    one_way: bool = False


@dataclass(frozen=True, eq=False)
class HorizonPoints:
    """The points of one horizon. Positions that the file lacks are None.

    Parameters
    ----------
    times
        Two-way time, s, positive downward; kilometres if `depth`, as on a seismic file's axis.
    traces
        Indices into a seismic file, from 0.
    x, y
        Map coordinates: metres if the file names their unit, otherwise as written.
    """

    name: str
    times: FloatArray
    traces: IntArray | None = None
    inlines: IntArray | None = None
    crosslines: IntArray | None = None
    cdps: IntArray | None = None
    x: FloatArray | None = None
    y: FloatArray | None = None
    depth: bool = False

    def __len__(self) -> int:
        return len(self.times)


@dataclass(frozen=True, eq=False)
class HorizonFile:
    """The horizons in a file, in its order, and what had to be guessed."""

    format_name: str
    horizons: tuple[HorizonPoints, ...]
    doubts: tuple[Doubt, ...]


@dataclass(frozen=True, eq=False)
class Picks:
    """One horizon as its file states it, nulls and all: what each format's parser returns."""

    name: str | None
    levels: FloatArray
    positions: dict[Role, FloatArray]
    unit: str = ""
    one_way: bool = False
    depth: bool = False
    """Whether these are depths that qdesk itself wrote."""


@dataclass(frozen=True, eq=False)
class Parsed:
    """A file as its format's parser found it."""

    format_name: str
    picks: list[Picks]
    doubts: tuple[Doubt, ...] = ()
