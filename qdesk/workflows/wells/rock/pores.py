"""What a well's rock is made of and what fills it: shale, minerals, porosity and fluids."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from qdesk.core import BoolArray, FloatArray, IntArray
from qdesk.core import rockphysics as rp
from qdesk.core.rockphysics.internal import sample_thickness
from qdesk.project.logs import Role
from qdesk.project.settings.rocks import Hydrocarbon, RockSettings
from qdesk.workflows.wells.rock import automatic, materials
from qdesk.workflows.wells.rock.zoning import Zoning, fill_in

WETTEST_PAY = 0.95
_USUAL_IRREDUCIBLE = 0.1
_ROUNDING = 0.02
_CRITICAL_POROSITY, _SUSPENSION_MODULUS = 0.45, 8e9
"""Beyond this porosity grains no longer touch, and a rock's P-wave modulus is below this, Pa."""
_THINNEST_PAY = 1.0
"""m. In a thinner bed the resistivity and porosity tools do not see the same rock."""


@dataclass(frozen=True, eq=False)
class Measured:
    """A well's measured logs in SI units. One that it lacks reads as all gaps."""

    depths: FloatArray
    curves: Mapping[Role, FloatArray]
    hydrocarbons: Mapping[Hydrocarbon, FloatArray]
    """The saturations of gas and oil, in a well that has none of water."""

    def __getitem__(self, role: Role) -> FloatArray:
        return self.curves.get(role, self._missing)

    def has(self, role: Role) -> BoolArray:
        return np.isfinite(self[role])

    @cached_property
    def water_saturation(self) -> FloatArray:
        """Its own log, or else what gas and oil leave of the pores."""
        if not self.hydrocarbons:
            return self[Role.WATER_SATURATION]
        shares = np.array(list(self.hydrocarbons.values()))
        left = 1 - np.nansum(shares, axis=0)
        return np.where(np.isfinite(shares).any(axis=0) & (left > -_ROUNDING), left.clip(0), np.nan)

    @cached_property
    def _missing(self) -> FloatArray:
        return np.full(self.depths.size, np.nan)


@dataclass(frozen=True, eq=False, kw_only=True)
class Pores:
    shale: FloatArray
    fractions: Mapping[str, FloatArray]
    mineral: rp.Mineral
    porosity: FloatArray
    reservoir: BoolArray
    washed_out: BoolArray
    brine: rp.Fluid
    viscosity: FloatArray
    hydrocarbon: rp.Fluid
    hydrocarbon_kinds: IntArray
    """Indices into `materials.HYDROCARBONS`."""
    water_saturation: FloatArray
    irreducible_saturation: FloatArray
    from_archie: BoolArray
    from_timur: BoolArray
    automatic: Mapping[str, Any]
    """What the logs gave for settings, whether or not those were typed."""


def interpret(logs: Measured, conditions: materials.Conditions, zoning: Zoning) -> Pores:
    """Measured curves win over derived ones, and a zone's typed saturation over both."""
    depths, settings = logs.depths, zoning.settings
    clean_gamma, shale_gamma = automatic.gamma_limits(logs[Role.GAMMA_RAY], settings)
    shale = _shale(logs, clean_gamma, shale_gamma, settings)
    density = fill_in(logs[Role.DENSITY], rp.gardner_density(logs[Role.VP]))
    fractions, mineral = _minerals(logs, shale, density, zoning)
    # The density tool sees rock that mud filtrate has flushed.
    flushed = rp.density_porosity(density, mineral.density, 1050)
    porosity = fill_in(logs[Role.POROSITY], flushed)
    washed_out = automatic.washouts(depths, logs[Role.CALIPER]) & logs.has(Role.DENSITY)
    reservoir = (shale <= settings.shale_cutoff) & (porosity >= settings.porosity_cutoff)
    # Near a casing shoe or in a rough hole, the density reads lighter than the sonic allows.
    stiffest = mineral.p_modulus * (1 - porosity / _CRITICAL_POROSITY).clip(0) + _SUSPENSION_MODULUS
    sound = ~washed_out & ~(density * logs[Role.VP] ** 2 > stiffest)
    trusted = reservoir & sound & (logs.has(Role.DENSITY) | logs.has(Role.POROSITY))

    salinity, archie = _archie(logs, porosity, trusted, conditions, zoning)
    given = fill_in(zoning.number("water_saturation"), logs.water_saturation)
    timur = logs[Role.PERMEABILITY]
    if Role.PERMEABILITY in logs.curves:
        timur = rp.timur_saturation(porosity, timur)
    from_archie = np.isnan(given) & np.isfinite(archie)
    from_timur = np.isnan(given) & ~from_archie & zoning.pay & np.isfinite(timur)
    saturation = np.where(from_timur, timur, _wet_where_unknown(fill_in(given, archie)))
    irreducible = np.where(from_timur, 0, fill_in(timur, _USUAL_IRREDUCIBLE))

    in_pay = trusted & (saturation <= settings.saturation_cutoff) & logs.has(Role.DENSITY)
    fluid, likely = _hydrocarbons(logs, (flushed - logs[Role.NEUTRON_POROSITY])[in_pay])
    kinds = zoning.choice("fluid", materials.HYDROCARBONS, likely)
    brine = materials.brine_log(depths, conditions, salinity, zoning)
    hydrocarbon = materials.hydrocarbon_log(depths, conditions, kinds, zoning)
    if not logs.has(Role.POROSITY).all():
        in_place = rp.mix_fluids(brine, hydrocarbon, fill_in(given, 1)).density
        balanced = rp.density_porosity(density, mineral.density, in_place)
        porosity = np.where(logs.has(Role.POROSITY) | from_archie, porosity, balanced)
    return Pores(
        shale=shale,
        fractions=fractions,
        mineral=mineral,
        porosity=porosity,
        reservoir=reservoir,
        washed_out=washed_out,
        brine=brine,
        viscosity=conditions.spread(rp.brine_viscosity(conditions.temperature, salinity), depths),
        hydrocarbon=hydrocarbon,
        hydrocarbon_kinds=kinds,
        water_saturation=saturation,
        irreducible_saturation=fill_in(zoning.number("irreducible_saturation"), irreducible),
        from_archie=from_archie,
        from_timur=from_timur,
        automatic={
            "fluid": fluid,
            "salinity": salinity,
            "clean_gamma": clean_gamma,
            "shale_gamma": shale_gamma,
        },
    )


def _hydrocarbons(logs: Measured, crossover: FloatArray) -> tuple[Hydrocarbon, IntArray | int]:
    """The well's main one, and that of each sample as an index into `materials.HYDROCARBONS`."""
    index = materials.HYDROCARBONS.index
    if not logs.hydrocarbons:
        fluid = automatic.hydrocarbon(crossover)
        return fluid, index(fluid)
    fluid = max(logs.hydrocarbons, key=lambda x: np.nansum(logs.hydrocarbons[x]))
    gas, oil = (logs.hydrocarbons.get(x, np.zeros(logs.depths.size)) > 0 for x in ("gas", "oil"))
    # Gas comes first, since a little of it makes any mixture about as soft as gas.
    return fluid, np.select([gas, oil], [index("gas"), index("oil")], index(fluid))


def _shale(logs: Measured, clean: float, shale: float, settings: RockSettings) -> FloatArray:
    """Where no log tells it, the well's median; with no log at all, none."""
    stieber = settings.shale_curve == "stieber"
    from_gamma = rp.shale_volume(logs[Role.GAMMA_RAY], clean, shale, stieber=stieber)
    volume = fill_in(logs[Role.SHALE_VOLUME], from_gamma)
    return fill_in(volume, float(np.nan_to_num(automatic.percentiles(volume, [50])[0])))


def _minerals(
    logs: Measured, shale: FloatArray, density: FloatArray, zoning: Zoning
) -> tuple[dict[str, FloatArray], rp.Mineral]:
    def mixture(limestone: BoolArray | bool) -> tuple[dict[str, FloatArray], rp.Mineral]:
        kinds = zoning.choice("mineral", materials.CLEAN_MINERALS, np.asarray(limestone, int))
        fractions = materials.mineral_fractions(kinds, shale)
        return fractions, materials.mineral_log(fractions, zoning)

    fractions, mineral = mixture(False)
    if zoning.settings.mineral or zoning.settings.mineral_modulus:
        return fractions, mineral
    elastic = rp.Elastic(logs[Role.VP], logs[Role.VS], density)
    share = fill_in(
        np.asarray(elastic.bulk_modulus / mineral.bulk_modulus),
        elastic.p_modulus / mineral.p_modulus,
    )
    limestone = automatic.carbonates(logs.depths, share > 1, np.isfinite(share))
    return mixture(limestone) if limestone.any() else (fractions, mineral)


def _archie(
    logs: Measured,
    porosity: FloatArray,
    trusted: BoolArray,
    conditions: materials.Conditions,
    zoning: Zoning,
) -> tuple[float, FloatArray]:
    """The brine's salinity, and Sw wherever there is resistivity.

    Archie's law finds hydrocarbon in any shale, tight streak or cave, and a few percent of false
    gas gives the largest loss of all. So outside pay zones it is believed only in clear pay.
    """
    settings, resistivity = zoning.settings, logs[Role.DEEP_RESISTIVITY]
    if Role.DEEP_RESISTIVITY not in logs.curves:
        return settings.salinity or automatic.USUAL_SALINITY, resistivity
    a, m, n = settings.archie_a, settings.archie_m, settings.archie_n

    def water_resistivity(salinity: float) -> FloatArray:
        return conditions.spread(
            rp.brine_resistivity(conditions.temperature, salinity), logs.depths
        )

    usual = water_resistivity(automatic.USUAL_SALINITY)
    wet = trusted & ~zoning.pay & ~(logs.water_saturation <= WETTEST_PAY)
    salinity = settings.salinity or automatic.salinity(
        (resistivity / usual)[wet] * porosity[wet] ** m / a
    )
    water = settings.water_resistivity or water_resistivity(salinity)
    saturation = rp.archie_saturation(resistivity, water, porosity, a=a, m=m, n=n)
    believed = _thick(logs.depths, trusted & (saturation <= settings.saturation_cutoff))
    return salinity, np.where(believed | zoning.pay | np.isnan(saturation), saturation, 1)


def _wet_where_unknown(saturation: FloatArray) -> FloatArray:
    """Gaps count as brine, except those with pay on both sides, which stay gaps."""
    missing = np.isnan(saturation)
    gaps, known = np.flatnonzero(missing), np.flatnonzero(~missing)
    beside, after = np.r_[1, saturation[known], 1], np.searchsorted(known, gaps) + 1
    filled = saturation.copy()
    filled[gaps[np.maximum(beside[after - 1], beside[after]) > WETTEST_PAY]] = 1
    return filled


def _thick(depths: FloatArray, members: BoolArray) -> BoolArray:
    """Without the runs of members that are too thin."""
    index, thick = np.flatnonzero(members), members.copy()
    run = index - np.arange(index.size)
    thick[index] = np.bincount(run, sample_thickness(depths)[index])[run] >= _THINNEST_PAY
    return thick
