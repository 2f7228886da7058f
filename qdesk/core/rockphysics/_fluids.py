"""Pore fluids after Batzle and Wang (1992).

Temperatures are in degrees Celsius and pressures in Pa. The fits hold to about 100 MPa and 350 °C;
inside they work in MPa and g/cm3, as published.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval, polyval2d
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core.rockphysics._values import Properties, Values, floats, quietly

_MPA = 1e6
_GAS_CONSTANT, _AIR_MOLAR_MASS = 8.31441, 0.0288
_WATER_VELOCITY = np.array(  # the coefficient of T^row P^column
    [
        [1402.85, 1.524, 3.437e-3, -1.197e-5],
        [4.871, -0.0111, 1.739e-4, -1.628e-6],
        [-0.04783, 2.747e-4, -2.135e-6, 1.237e-8],
        [1.487e-4, -6.503e-7, -1.455e-8, 1.327e-10],
        [-2.197e-7, 7.987e-10, 5.230e-11, -4.614e-13],
    ]
)


@dataclass(frozen=True, eq=False)
class Fluid(Properties):
    """A pore fluid: adiabatic bulk modulus in Pa and density in kg/m3, each a number or a log."""

    bulk_modulus: Values
    density: Values


@quietly
def mix_fluids(water: Fluid, other: Fluid, water_saturation: ArrayLike) -> Fluid:
    """Two fluids at one pressure: the harmonic (Reuss) mean of their moduli."""
    (share,) = floats(water_saturation)
    return Fluid(
        1 / (share / water.bulk_modulus + (1 - share) / other.bulk_modulus),
        share * water.density + (1 - share) * other.density,
    )


@quietly
def brine(temperature: ArrayLike, pressure: ArrayLike, salinity: ArrayLike) -> Fluid:
    """Gas-free brine. Salinity is the mass fraction of sodium chloride: 0.035 for the sea."""
    t, p, s = np.broadcast_arrays(*floats(temperature, pressure, salinity))
    p = p / _MPA
    water = 1 + 1e-6 * (
        polyval(t, [0, -80, -3.3, 0.00175])
        + p * polyval(t, [489, -2, 0.016, -1.3e-5])
        - p**2 * (0.333 + 0.002 * t)
    )
    salt = 300 * p - 2400 * p * s + t * (80 + 3 * t - 3300 * s - 13 * p + 47 * p * s)
    density = water + s * (0.668 + 0.44 * s + 1e-6 * salt)
    velocity = (
        polyval2d(t, p, _WATER_VELOCITY)
        + s * (polyval(t, [1170, -9.6, 0.055, -8.5e-5]) + p * (2.6 - 0.0029 * t - 0.0476 * p))
        + s**1.5 * (780 - 10 * p + 0.16 * p**2)
        - 820 * s**2
    )
    return _from_velocity(velocity, density)


@quietly
def brine_viscosity(temperature: ArrayLike, salinity: ArrayLike) -> FloatArray:
    """The viscosity of brine from 0 to 250 °C, Pa s."""
    t, s = floats(temperature, salinity)
    thinning = np.exp(-(0.42 * (s**0.8 - 0.17) ** 2 + 0.045) * t**0.8)
    return 1e-3 * (0.1 + 0.333 * s + (1.65 + 91.9 * s**3) * thinning)


@quietly
def oil(
    temperature: ArrayLike,
    pressure: ArrayLike,
    api: ArrayLike,
    *,
    gas_oil_ratio: ArrayLike = 0.0,
    gas_gravity: ArrayLike = 0.6,
) -> Fluid:
    """Oil of a given API gravity.

    Parameters
    ----------
    gas_oil_ratio
        Volume of dissolved gas per volume of oil at the surface; 0 is dead oil. No more
        dissolves than the pressure allows.
    gas_gravity
        The density of that gas over that of air.
    """
    t, p, api, ratio, gravity = floats(temperature, pressure, api, gas_oil_ratio, gas_gravity)
    p = p / _MPA
    surface = 141.5 / (api + 131.5)
    ratio = np.minimum(ratio, 2.03 * gravity * (p * np.exp(0.02878 * api - 0.00377 * t)) ** 1.205)
    swelling = 0.972 + 0.00038 * (2.4 * ratio * np.sqrt(gravity / surface) + t + 17.8) ** 1.175
    squeeze = (0.00277 * p - 1.71e-7 * p**3) * (surface - 1.15) ** 2 + 3.49e-4 * p
    density = (surface + 0.0012 * gravity * ratio + squeeze) / swelling
    apparent = np.where(ratio > 0, surface / swelling / (1 + 0.001 * ratio), surface)
    velocity = (
        2096 * np.sqrt(apparent / (2.6 - apparent))
        - 3.7 * t
        + 4.64 * p
        + 0.0115 * (4.12 * np.sqrt(1.08 / apparent - 1) - 1) * t * p
    )
    return _from_velocity(velocity, density)


@quietly
def gas(temperature: ArrayLike, pressure: ArrayLike, *, gravity: ArrayLike = 0.6) -> Fluid:
    """Natural gas whose density at the surface is `gravity` times that of air.

    Poor near the gas's critical point, and so for carbon dioxide.
    """
    celsius, pascals, gravity = floats(temperature, pressure, gravity)
    kelvin = celsius + 273.15
    p = pascals / _MPA / (4.892 - 0.4048 * gravity)
    t = kelvin / (94.72 + 170.75 * gravity)
    slope = 0.03 + 0.00527 * (3.5 - t) ** 3
    decay = (0.45 + 8 * (0.56 - 1 / t) ** 2) * p**1.2 / t
    excess = 0.109 * (3.85 - t) ** 2 * np.exp(-decay)
    z = slope * p + 0.642 * t - 0.007 * t**4 - 0.52 + excess
    heat_ratio = 0.85 + 5.6 / (p + 2) + 27.1 / (p + 3.5) ** 2 - 8.7 * np.exp(-0.65 * (p + 1))
    modulus = pascals * heat_ratio / (1 - (slope * p - 1.2 * decay * excess) / z)
    density = _AIR_MOLAR_MASS * gravity * pascals / (z * _GAS_CONSTANT * kelvin)
    return _where_sound(modulus, density)


def _from_velocity(velocity: FloatArray, grams_per_cc: FloatArray) -> Fluid:
    density = 1000 * grams_per_cc
    return _where_sound(density * velocity * abs(velocity), density)


def _where_sound(modulus: FloatArray, density: FloatArray) -> Fluid:
    sound = (modulus > 0) & (density > 0) & np.isfinite(modulus * density)
    return Fluid(np.where(sound, modulus, np.nan), np.where(sound, density, np.nan))
