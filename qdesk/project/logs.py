"""What was measured in a well: logs, tops, its course and its times."""

from typing import Self

import numpy as np
from pydantic import model_validator

from qdesk.core import InputError
from qdesk.io.wells import UNITS, Entry, Reference, Role
from qdesk.project.arrays import Array, Arrays
from qdesk.project.declaration import Frozen

__all__ = ["Checkshot", "Curve", "Deviation", "Logs", "Role", "Top"]


class Curve(Arrays):
    """One log as its file gives it, and what it is taken to be."""

    name: str
    unit: str = ""
    description: str = ""
    values: Array
    """In the file's unit, at each depth of the logs; NaN for nulls."""
    role: Role | None = None
    read_as: str = ""
    """The unit that the values are taken to be in: one of `UNITS[role]`, if there is a role."""
    preferred: bool = False
    """Whether the user chose it over the other curves of its role."""

    @model_validator(mode="after")
    def _unit_suits_role(self) -> Self:
        if self.role and self.read_as not in UNITS[self.role]:
            units = ", ".join(UNITS[self.role])
            raise InputError(f"{self.name}: the unit of {self.role} must be one of {units}.")
        return self


class Logs(Arrays):
    """Curves on one set of depths, and enough of their file to write it again."""

    depth: Array
    """Measured depth, m, strictly increasing."""
    curves: tuple[Curve, ...] = ()
    index: Curve | None = None
    """The depths as the file gives them. None for logs that came from no file."""
    rows: Array | None = None
    """The sample in each row of the file; None if its rows run downward."""
    header: tuple[Entry, ...] = ()
    """The file's well section."""
    parameters: tuple[Entry, ...] = ()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        curves = (*self.curves, self.index) if self.index else self.curves
        _check_stations("logs", self.depth)
        if any(curve.values.shape != self.depth.shape for curve in curves):
            raise ValueError("a well's curves differ in length")
        rows = self.rows
        if rows is not None and (
            rows.dtype.kind == "f" or not np.array_equal(np.sort(rows), np.arange(self.depth.size))
        ):
            raise ValueError("a well's rows do not match its depths")
        return self


class Top(Frozen):
    """A formation top or a marker."""

    name: str
    depth: float
    """Measured depth, m."""


class Deviation(Arrays):
    """The course of a hole, as stations joined by straight lines. All in m."""

    depth: Array
    """Measured depth, strictly increasing."""
    vertical: Array
    """True vertical depth below the well's datum."""
    east: Array
    north: Array
    """From the wellhead."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _check_stations("deviation", self.depth, self.vertical, self.east, self.north)
        return self


class Checkshot(Arrays):
    """Vertical two-way time from the seismic datum, s, against depth, m. Both strictly increase."""

    depth: Array
    time: Array
    reference: Reference = "md"
    """Whether the depths are measured, true vertical or subsea."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _check_stations("checkshot", self.depth, self.time)
        _check_stations("checkshot", self.time)
        return self


def _check_stations(what: str, rising: Array, *others: Array) -> None:
    if rising.ndim != 1 or not rising.size or any(x.shape != rising.shape for x in others):
        raise ValueError(f"the arrays of a well's {what} are empty or differ in shape")
    if not all(np.isfinite(x).all() for x in (rising, *others)) or (np.diff(rising) <= 0).any():
        raise ValueError(f"the values of a well's {what} are missing or out of order")
