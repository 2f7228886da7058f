"""What well files hold, once read, and what the user can say about them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from qdesk.core import FloatArray
from qdesk.io.errors import Doubt
from qdesk.io.wells._roles import Role
from qdesk.io.wells._units import in_si

Reference: TypeAlias = Literal["md", "tvd", "subsea"]
"""Depth along the hole, straight down from the well's datum, or straight down from sea level."""


@dataclass(frozen=True)
class WellOptions:
    """Overrides for what a file says, or leaves unsaid."""

    depth_unit: Literal["m", "ft"] | None = None
    depth_reference: Reference | None = None
    time_unit: Literal["ms", "s"] | None = None
    travel_time: Literal["one-way", "two-way"] | None = None
    column_names: str = ""
    well_name: str = ""
    sheet: str = ""
    likely_depth_unit: Literal["m", "ft"] = "m"
    """The guess for a file that does not say."""


class Correction(NamedTuple):
    """The role and unit that the user gives a curve. `NAME#2` is the second of that name."""

    name: str
    role: Role | None
    unit: str = ""
    """Empty to take it from the header and the values."""


class Entry(NamedTuple):
    """A line of a LAS header."""

    name: str
    unit: str = ""
    value: str = ""
    description: str = ""


class Site(NamedTuple):
    """What a file says of where its well stands, m."""

    x: float | None = None
    y: float | None = None
    datum_elevation: float | None = None
    water_depth: float | None = None
    ground_level: float | None = None


@dataclass(frozen=True, eq=False)
class Log:
    """A curve in the order and unit of its file, and the role and unit that it is taken to have."""

    name: str
    unit: str
    description: str
    values: FloatArray
    role: Role | None = None
    read_as: str = ""
    preferred: bool = False


@dataclass(frozen=True, eq=False)
class LogFile:
    """A file of logs, in the order of its rows."""

    format_name: str
    index: Log
    curves: tuple[Log, ...]
    header: tuple[Entry, ...] = ()
    parameters: tuple[Entry, ...] = ()
    well_name: str = ""
    site: Site = Site()  # noqa: RUF009
    doubts: tuple[Doubt, ...] = ()

    @property
    def depth(self) -> FloatArray:
        """Of each row, m, positive downward."""
        return downward(in_si(self.index.values, Role.DEPTH, self.index.read_as))


@dataclass(frozen=True, eq=False)
class Field:
    """A column of a well file of any format.

    Parameters
    ----------
    values
        NaN for nulls and text.
    labels
        The cells as written, if it is a column of text.
    fault
        A message about the first cell that should be a number and is not.
    """

    name: str
    unit: str
    description: str
    values: FloatArray
    labels: Sequence[str] | None = None
    fault: str | None = None


@dataclass(frozen=True, eq=False)
class Sheet:
    """The columns of the file called `name`. Its `notes` are comments, titles and free text."""

    name: str
    format_name: str
    fields: tuple[Field, ...]
    header: tuple[Entry, ...] = ()
    parameters: tuple[Entry, ...] = ()
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()

    def entry(self, name: str) -> Entry:
        """A line of the well section; an empty one if there is none."""
        return next((x for x in self.header if x.name.upper() == name), Entry(name))


def downward(depth: FloatArray) -> FloatArray:
    """Depths that are positive downward, whichever way the file counts them."""
    known = depth[np.isfinite(depth)]
    return 0 - depth if known.size and -known.min() > known.max() else depth
