"""Empirical relations that stand in for a missing log."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core.rockphysics._values import floats, quietly

MILLIDARCY = 9.869233e-16
"""In m2."""

_SHEAR_LINES = {  # Vs from Vp in km/s: the coefficients of Vp^2, Vp and 1
    "quartz": (0.0, 0.80416, -0.85588),
    "clay": (0.0, 0.76969, -0.86735),
    "limestone": (-0.05508, 1.01677, -1.03049),
    "dolomite": (0.0, 0.58321, -0.07775),
}


@quietly
def shale_volume(
    gamma_ray: ArrayLike, clean: ArrayLike, shale: ArrayLike, *, stieber: bool = False
) -> FloatArray:
    """The gamma-ray index I between clean rock and shale or, after Stieber, I / (3 - 2I)."""
    gamma, low, high = floats(gamma_ray, clean, shale)
    index = ((gamma - low) / np.where(high > low, high - low, np.nan)).clip(0, 1)
    return index / (3 - 2 * index) if stieber else index


@quietly
def density_porosity(
    density: ArrayLike, mineral_density: ArrayLike, fluid_density: ArrayLike
) -> FloatArray:
    """Porosity by mass balance, held between 0 and 1."""
    bulk, solid, fluid = floats(density, mineral_density, fluid_density)
    return ((solid - bulk) / (solid - fluid)).clip(0, 1)


@quietly
def gardner_density(vp: ArrayLike) -> FloatArray:
    """310 Vp^0.25, kg/m3, for wet sedimentary rock other than salt and coal."""
    return 310 * np.sqrt(np.sqrt(*floats(vp)))


@quietly
def greenberg_castagna(vp: ArrayLike, fractions: Mapping[str, ArrayLike]) -> FloatArray:
    """Vs of a brine-filled rock, m/s; NaN where Vp is too low for one of its minerals' lines.

    Parameters
    ----------
    fractions
        The share of the solid, summing to one, of any of the `MINERALS`.
    """
    if not fractions or not set(fractions) <= set(_SHEAR_LINES):
        raise InputError(f"Give the fractions of some of {', '.join(_SHEAR_LINES)}.")
    speed = floats(vp)[0] / 1000
    mean = slowness = np.zeros(())
    for name, share in zip(fractions, floats(*fractions.values()), strict=True):
        a, b, c = _SHEAR_LINES[name]
        vs = (a * speed + b) * speed + c
        vs = np.where(share == 0, 1, np.where(vs > 0, vs, np.nan))
        mean, slowness = mean + share * vs, slowness + share / vs
    return 500 * (mean + 1 / slowness)


@quietly
def brine_resistivity(temperature: ArrayLike, salinity: ArrayLike) -> FloatArray:
    """Ohm m, from the mass fraction of sodium chloride, carried to a temperature in °C by Arps."""
    t, s = floats(temperature, salinity)
    return (0.0123 + 3647.5 / (1e6 * s) ** 0.955) * (23.9 + 21.5) / (t + 21.5)


@quietly
def archie_saturation(
    resistivity: ArrayLike,
    water_resistivity: ArrayLike,
    porosity: ArrayLike,
    *,
    a: float = 1.0,
    m: float = 2.0,
    n: float = 2.0,
) -> FloatArray:
    """Water saturation of a clean rock, (a Rw / (phi^m Rt))^(1/n), at most 1."""
    rt, rw, phi = floats(resistivity, water_resistivity, porosity)
    rt = np.where((rt > 0) & (phi >= 0), rt, np.nan)
    return np.minimum((a * rw / (phi**m * rt)) ** (1 / n), 1)


@quietly
def timur_saturation(porosity: ArrayLike, permeability: ArrayLike) -> FloatArray:
    """Irreducible water saturation, 11.59 phi^1.26 / k^0.35 - 0.01 with k in mD, within 0 to 1.

    Parameters
    ----------
    permeability
        In m2.
    """
    phi, k = floats(porosity, permeability)
    return (11.59 * phi**1.26 / (k / MILLIDARCY) ** 0.35 - 0.01).clip(0, 1)
