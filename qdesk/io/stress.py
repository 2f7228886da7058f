"""A table of a dry core's moduli, or its velocities, against differential pressure."""

import re
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.core.timelapse import StressCurve
from qdesk.io.errors import Doubt
from qdesk.io.geometry import FOOT
from qdesk.io.table import Column, parse_table
from qdesk.io.text import MAX_SMALL_BYTES
from qdesk.io.workbook import table_text

_PASCALS = {"mpa": 1e6, "kpa": 1e3, "gpa": 1e9, "pa": 1.0, "bar": 1e5, "psi": 6894.757}
_HEADINGS = {
    "pressure": r"press|stress|^p(d|e|diff|eff)?\b",
    "vp": r"^vp|^p\W*(wave\W*)?vel",
    "vs": r"^vs|^(s|shear)\W*(wave\W*)?vel",
    "bulk": r"bulk(?!\W*dens)|^k\W*(dry)?\b",
    "shear": r"shear(?!\W*(wave\W*)?vel)|^(g|mu)\W*(dry)?\b",
}
_FORM = "Give three columns: differential pressure in MPa, dry bulk modulus and shear modulus."
_HIGHEST = 1e9


def heads_stress_curve(columns: tuple[Column, ...]) -> bool:
    """Whether columns are headed as a pressure, with both moduli or both velocities."""
    found = _named(columns).keys()
    return found >= {"pressure", "bulk", "shear"} or found >= {"pressure", "vp", "vs"}


def read_stress_curve(path: Path) -> tuple[StressCurve, tuple[Doubt, ...]]:
    """Rows may come in any order, and those at one pressure are averaged."""
    table = parse_table(table_text(path, MAX_SMALL_BYTES))
    try:
        pressure, bulk, shear = _quantities(table.columns)
        whole = np.isfinite(pressure + bulk + shear)
        pressures, row, counts = np.unique(pressure[whole], return_inverse=True, return_counts=True)
        curve = StressCurve(
            pressures, *(np.bincount(row, each[whole]) / counts for each in (bulk, shear))
        )
    except InputError as error:
        message = str(error).removeprefix(f"{path.name}: ")
        raise InputError(f"{path.name}: {message} {_FORM}") from error
    if curve.pressures[-1] > _HIGHEST:
        raise InputError(
            f"{path.name}: the pressures pass 1,000 MPa. Name their unit in the heading."
        )
    falling = Doubt(f"{path.name}: the moduli fall as pressure rises. Is it the pore pressure?")
    gaps = Doubt(f"{path.name}: rows that lack a value were left out: {(~whole).sum():,} in all.")
    found = {gaps: not whole.all(), falling: curve.shear[-1] < curve.shear[0]}
    return curve, (*table.doubts, *filter(found.get, found))


def _named(columns: tuple[Column, ...]) -> dict[str, Column]:
    return {
        meaning: named[0]
        for meaning, form in _HEADINGS.items()
        if (named := [x for x in columns if re.search(form, _words(x.name))])
    }


def _quantities(columns: tuple[Column, ...]) -> tuple[FloatArray, FloatArray, FloatArray]:
    found = _named(columns)
    pressure = found.get("pressure", columns[0])
    words = re.findall(r"[a-z]+", f"{pressure.name} {pressure.unit}".lower())
    pascals = pressure.numbers() * next((_PASCALS[x] for x in words if x in _PASCALS), 1e6)
    if {"bulk", "shear"} <= found.keys():
        return pascals, found["bulk"].numbers(), found["shear"].numbers()
    if {"vp", "vs"} <= found.keys():  # a dry core's density stays the same, and so cancels
        vp, vs = (_speeds(found[x]) for x in ("vp", "vs"))
        return pascals, vp**2 - 4 / 3 * vs**2, vs**2
    if len(columns) != len(("pressure", "bulk", "shear")) or any(x.name for x in columns):
        raise InputError("no columns are headed as bulk and shear moduli, or as Vp and Vs.")
    return pascals, columns[1].numbers(), columns[2].numbers()


def _speeds(column: Column) -> FloatArray:
    """In m/s. No rock is as slow as 20 m/s."""
    values = column.numbers()
    return values * (FOOT if "ft" in column.unit else 1) * (1 if (values > 20).any() else 1000)


def _words(heading: str) -> str:
    return heading.lower().replace("_", " ")
