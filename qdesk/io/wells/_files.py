"""What well files hold, once read."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from qdesk.core import FloatArray
from qdesk.io.errors import Doubt
from qdesk.io.wells._roles import Role

Reference: TypeAlias = Literal["md", "tvd", "subsea"]
"""Depth along the hole, straight down from the well's datum, or straight down from sea level."""


class Entry(NamedTuple):
    """A line of a LAS header."""

    name: str
    unit: str = ""
    value: str = ""
    description: str = ""


@dataclass(frozen=True, eq=False)
class Log:
    """A curve in the order and unit of its file, and the role and unit that it is taken to have."""

    name: str
    unit: str
    description: str
    values: FloatArray
    role: Role | None = None
    read_as: str = ""


@dataclass(frozen=True, eq=False)
class LogFile:
    """A file of logs. `notes` are its comments, titles and free text."""

    format_name: str
    index: Log
    curves: tuple[Log, ...]
    header: tuple[Entry, ...] = ()
    parameters: tuple[Entry, ...] = ()
    notes: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()
