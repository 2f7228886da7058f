"""The minerals and fluids at each depth."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import get_args

import numpy as np

from qdesk.core import FloatArray, IntArray
from qdesk.core import rockphysics as rp
from qdesk.project.settings.rocks import Hydrocarbon, MineralName, RockSettings
from qdesk.project.settings.wells import WellSite
from qdesk.workflows.wells.paths import WellPath, land_height
from qdesk.workflows.wells.rock.zoning import Zoning, fill_in

HYDROCARBONS: tuple[Hydrocarbon, ...] = get_args(Hydrocarbon)
CLEAN_MINERALS: tuple[MineralName, ...] = get_args(MineralName)

_ATMOSPHERE, _PASCALS_PER_METRE = 1e5, 1.01e4
_GROUND_CELSIUS, _SEA_BED_CELSIUS, _CELSIUS_PER_METRE = 10.0, 5.0, 0.03
_KNOTS = 200
"""Fluids change slowly with depth, so they are computed at this many samples and interpolated."""


@dataclass(frozen=True, eq=False)
class Conditions:
    """Temperature, °C, and pore pressure, Pa, at some depths, m."""

    depths: FloatArray
    temperature: FloatArray
    pressure: FloatArray

    def spread(self, values: FloatArray | float, depths: FloatArray) -> FloatArray:
        """Values at these depths, carried to others."""
        return np.interp(depths, self.depths, np.broadcast_to(values, self.depths.shape))

    def spread_fluid(self, fluid: rp.Fluid, depths: FloatArray) -> rp.Fluid:
        return rp.Fluid(self.spread(fluid.bulk_modulus, depths), self.spread(fluid.density, depths))

    def hydrocarbon(self, kind: Hydrocarbon, settings: RockSettings) -> rp.Fluid:
        t, p, gravity = self.temperature, self.pressure, settings.gas_gravity
        if kind == "oil":
            ratio = settings.gas_oil_ratio
            return rp.oil(t, p, settings.oil_gravity, gas_oil_ratio=ratio, gas_gravity=gravity)
        return rp.gas(t, p, gravity=gravity) if kind == "gas" else rp.carbon_dioxide(t, p)


def find_conditions(
    depths: FloatArray,
    path: WellPath,
    temperature_log: FloatArray,
    site: WellSite,
    settings: RockSettings,
) -> Conditions:
    """Hydrostatic pressure, and a temperature that follows its log where there is one."""
    knots = np.linspace(0, depths.size - 1, min(_KNOTS, depths.size)).round().astype(int)
    water, surface = site.water_depth or 0.0, land_height(site, path)

    def trend(at: FloatArray) -> FloatArray:
        buried = (path.subsea(at) + surface - water).clip(0)
        return (_SEA_BED_CELSIUS if water else _GROUND_CELSIUS) + _CELSIUS_PER_METRE * buried

    temperature = trend(depths[knots])
    if (known := np.isfinite(temperature_log)).any():
        excess = temperature_log[known] - trend(depths[known])
        temperature = temperature + np.interp(depths[knots], depths[known], excess)
    pressure = _ATMOSPHERE + _PASCALS_PER_METRE * (path.subsea(depths[knots]) + surface)

    def held(typed: float | None, automatic: FloatArray, low: float, high: float) -> FloatArray:
        return automatic.clip(low, high) if typed is None else np.full(knots.size, typed)

    return Conditions(
        depths[knots],
        held(settings.temperature, temperature, 0, 250),
        held(settings.pressure, pressure, _ATMOSPHERE, 100e6),
    )


def brine_log(
    depths: FloatArray, conditions: Conditions, salinity: float, zoning: Zoning
) -> rp.Fluid:
    brine = rp.brine(conditions.temperature, conditions.pressure, salinity)
    return _typed(conditions.spread_fluid(brine, depths), zoning.number("brine_modulus"))


def hydrocarbon_log(
    depths: FloatArray, conditions: Conditions, kinds: IntArray, zoning: Zoning
) -> rp.Fluid:
    """The fluid of each depth's kind, an index into `HYDROCARBONS`."""
    modulus, density = np.empty((2, depths.size))
    for index, kind in enumerate(HYDROCARBONS):
        if (here := np.broadcast_to(kinds == index, depths.shape)).any():
            fluid = conditions.hydrocarbon(kind, zoning.settings)
            fluid = conditions.spread_fluid(fluid, depths[here])
            modulus[here], density[here] = fluid.bulk_modulus, fluid.density
    return _typed(rp.Fluid(modulus, density), zoning.number("hydrocarbon_modulus"))


def _typed(fluid: rp.Fluid, modulus: FloatArray) -> rp.Fluid:
    return rp.Fluid(fill_in(modulus, fluid.bulk_modulus), fluid.density)


def mineral_fractions(kinds: IntArray, shale: FloatArray) -> dict[str, FloatArray]:
    """The share of the solid of each mineral present; `kinds` index `CLEAN_MINERALS`."""
    present = ((name, kinds == index) for index, name in enumerate(CLEAN_MINERALS))
    return {"clay": shale} | {name: here * (1 - shale) for name, here in present if here.any()}


def mineral_log(fractions: Mapping[str, FloatArray], zoning: Zoning) -> rp.Mineral:
    settings = zoning.settings
    clay = rp.Mineral(
        settings.clay_modulus, settings.clay_shear_modulus, rp.MINERALS["clay"].density
    )
    minerals = [clay if name == "clay" else rp.MINERALS[name] for name in fractions]
    mixed = rp.mix_minerals(minerals, list(fractions.values()))
    return rp.Mineral(
        fill_in(zoning.number("mineral_modulus"), mixed.bulk_modulus),
        fill_in(zoning.number("mineral_shear_modulus"), mixed.shear_modulus),
        fill_in(zoning.number("mineral_density"), mixed.density),
    )
