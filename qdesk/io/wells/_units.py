"""The units that logs come in, and telling which one a curve is in."""

import math
import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from qdesk.core import FloatArray
from qdesk.io.geometry import FOOT
from qdesk.io.wells._roles import Role


class Unit(NamedTuple):
    """SI = scale x value + offset, or scale / value if it is `reciprocal`."""

    scale: float
    offset: float = 0.0
    reciprocal: bool = False


class _Quantity(NamedTuple):
    """Its units, the commonest first; the SI values that can occur; and those of a whole log."""

    units: Mapping[str, Unit]
    possible: tuple[float, float]
    usual: tuple[float, float] = (-math.inf, math.inf)
    percentile: float = 50
    """The one that is to lie in the usual range."""


_LENGTHS = {
    "m": Unit(1),
    "ft": Unit(FOOT),
    "km": Unit(1e3),
    "cm": Unit(0.01),
    "0.1in": Unit(0.00254),
}
_SPEEDS = {
    "us/ft": Unit(1e6 * FOOT, reciprocal=True),
    "us/m": Unit(1e6, reciprocal=True),
    "m/s": Unit(1),
    "km/s": Unit(1e3),
    "ft/s": Unit(FOOT),
    "s/m": Unit(1, reciprocal=True),
}
_FRACTIONS = {"v/v": Unit(1), "%": Unit(0.01)}
_TIMES = {"ms": Unit(1e-3), "s": Unit(1), "ms one-way": Unit(2e-3), "s one-way": Unit(2)}
_DEPTH = _Quantity(_LENGTHS, (-2e4, 2e4))
# A fraction and a percentage differ only in how high they reach.
_FRACTION = _Quantity(_FRACTIONS, (0, 1), (0.015, 1.5), 90)
_QUANTITIES = {
    Role.DEPTH: _DEPTH,
    Role.TVD: _DEPTH,
    Role.SUBSEA_DEPTH: _DEPTH,
    Role.TWO_WAY_TIME: _Quantity(_TIMES, (-2, 20), (0.015, 15), 90),
    Role.GAMMA_RAY: _Quantity({"API": Unit(1)}, (0, 1e4)),
    Role.VP: _Quantity(_SPEEDS, (300, 9000), (1200, 7500)),
    Role.VS: _Quantity(_SPEEDS, (50, 5500), (220, 4500)),
    Role.DENSITY: _Quantity({"g/cm3": Unit(1e3), "kg/m3": Unit(1)}, (900, 6000), (900, 5000)),
    Role.POROSITY: _FRACTION._replace(usual=(0.008, 0.8)),
    Role.NEUTRON_POROSITY: _FRACTION._replace(possible=(-0.15, 1), usual=(0.011, 1.1)),
    Role.SHALE_VOLUME: _FRACTION,
    Role.WATER_SATURATION: _FRACTION,
    Role.DEEP_RESISTIVITY: _Quantity(
        {"ohm.m": Unit(1), "mS/m": Unit(1e3, reciprocal=True)}, (1e-3, 1e6)
    ),
    Role.PERMEABILITY: _Quantity(
        {"mD": Unit(9.869233e-16), "D": Unit(9.869233e-13), "m2": Unit(1)}, (0, 1e-9)
    ),
    Role.CALIPER: _Quantity(
        {"in": Unit(0.0254), "mm": Unit(1e-3), "cm": Unit(0.01), "m": Unit(1)}, (0.02, 2), (0.05, 1)
    ),
    Role.TEMPERATURE: _Quantity(
        {"degC": Unit(1), "degF": Unit(5 / 9, -32 * 5 / 9), "K": Unit(1, -273.15)},
        (-50, 450),
        (-20, 260),
    ),
}
UNITS: Mapping[Role, tuple[str, ...]] = {role: tuple(x.units) for role, x in _QUANTITIES.items()}
"""The units that a curve of each role can be read in."""

_SPELLINGS = {
    "m": r"m|met(er|re)s?|м|мет\w+",
    "ft": r"f|ft|ftus|f[eo]{2}t",
    "km": r"km",
    "cm": r"cm",
    "mm": r"mm",
    "in": r'in|ins|inch(es)?|"',
    "0.1in": r"0?1in",
    "us/ft": r"(u|micro)s(ec)?(/|p|per)?(f|ft|f[eo]{2}t)",
    "us/m": r"(u|micro)s(ec)?(/|p|per)?(m|met(er|re)|м)|мкс/м",
    "m/s": r"m(/|p|per)s(ec)?|ms-1",
    "km/s": r"km(/|p|per)?s(ec)?(-1)?",
    "ft/s": r"(f|ft|feet)(/|p|per)s(ec)?",
    "s/m": r"s(ec)?/m",
    "v/v": r"v/v.*|frac(tion)?|dec(imal|p)?|m3/m3|ft3/ft3|cfcf|vol/vol",
    "%": r"%|pu|su|perc(ent|nt)?|pct",
    "ms": r"ms|msecs?|milliseconds?",
    "s": r"s|secs?|seconds?",
    "API": r"g?api",
    "g/cm3": r"(g|gm|gr)/?(cc|c3|cm3)|gcm-3",
    "kg/m3": r"kg?/?m-?3",
    "ohm.m": r"(ohms?|ω)[-/*·]?m|ohm-?m2/m",
    "mS/m": r"mmhos?(/m)?|mmo/m|ms/m",
    "mD": r"md|m(illi)?darc(y|ies)",
    "D": r"d|darc(y|ies)",
    "m2": r"m2",
    "degC": r"(deg|°|o)?c|celsius",
    "degF": r"(deg|°|o)f|fahrenheit",
    "K": r"(deg)?k|kelvin",
    "deg": r"deg(rees?|a)?|°",
    "rad": r"rad(ians?)?",
    "us": r"us(ec)?",
    "mV": r"mv",
}
_ROUNDING = 0.02
"""How far past 0 or 1 a fraction may stray and be taken for the limit."""
_TYPICAL_VP, _TYPICAL_VP_VS, _VP_VS = 3000.0, 1.9, (1.25, 8.0)


def known_unit(spelling: str) -> str | None:
    """The standard name of a unit, however it is spelled."""
    bare = unicodedata.normalize("NFKC", spelling).lower().replace("μ", "u")
    bare = re.sub(r"[\s.^()\[\]{}]", "", bare)
    return next((unit for unit, forms in _SPELLINGS.items() if re.fullmatch(forms, bare)), None)


def in_si(values: FloatArray, role: Role, unit: str) -> FloatArray:
    """A curve in SI units, with NaN for values that cannot occur.

    Slowness becomes velocity, temperature is in °C, and gamma ray stays in API units.
    """
    quantity = _QUANTITIES[role]
    converted, (low, high) = _convert(values, quantity.units[unit]), quantity.possible
    slack = _ROUNDING if quantity.units is _FRACTIONS else 0
    possible = (converted >= low - slack) & (converted <= high + slack)
    return np.where(possible, converted.clip(low, high), np.nan)


def fitting_units(values: FloatArray, role: Role, vp: float | None = None) -> list[str]:
    """The units in which these values are usual for the role, the likeliest first.

    `vp`, the well's typical velocity in m/s, narrows down those of a shear log.
    """
    quantity, known = _QUANTITIES[role], values[np.isfinite(values) & (values != 0)]
    if not known.size:
        return list(quantity.units)
    level = np.percentile(known, [quantity.percentile], method="lower")
    levels = {name: float(_convert(level, unit)[0]) for name, unit in quantity.units.items()}
    (low, high), centre = quantity.usual, _TYPICAL_VP
    if role is Role.VS:
        centre = (vp or _TYPICAL_VP) / _TYPICAL_VP_VS
        low, high = (vp / _VP_VS[1], vp / _VP_VS[0]) if vp else (low, high)
    fitting = [name for name, si in levels.items() if low <= si <= high]
    if quantity.units is _SPEEDS:
        fitting.sort(key=lambda name: abs(math.log(levels[name] / centre)))
    return fitting


def _convert(values: FloatArray, unit: Unit) -> FloatArray:
    with np.errstate(divide="ignore", over="ignore"):
        values = np.asarray(values, np.float64)
        return unit.scale / values if unit.reciprocal else unit.scale * values + unit.offset
