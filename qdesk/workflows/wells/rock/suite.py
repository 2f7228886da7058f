"""Filling in density and velocities, and finding the dry rock behind them."""

from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cache

import numpy as np

from qdesk.core import BoolArray, FloatArray, IntArray
from qdesk.core import rockphysics as rp
from qdesk.project.logs import Role
from qdesk.project.settings.rocks import RockSettings
from qdesk.workflows.wells.rock.model import Rock
from qdesk.workflows.wells.rock.pores import Measured, Pores
from qdesk.workflows.wells.rock.zoning import fill_in

_MOST_POROSITY = 0.6
_TIGHT = 0.04
"""Below this porosity, a log's ordinary error decides the dry modulus, so rock counts as solid."""
_LOOSEST = 100.0
"""A consolidation beyond any rock's. In the wet window no frame is taken as softer, since one
sample with a dry modulus near zero would rule the harmonic mean of all its neighbours."""


class Flag(IntEnum):
    """Why a sample has no Q."""

    NONE = 0
    WASHOUT = 1
    POROSITY = 2
    SHEAR = 3
    SOFT = 4
    STIFF = 5

    @property
    def reason(self) -> str:
        return _REASONS[self]


_REASONS = {
    Flag.NONE: "",
    Flag.WASHOUT: "washed-out hole",
    Flag.POROSITY: f"porosity above {_MOST_POROSITY}",
    Flag.SHEAR: "Vs too high for its Vp",
    Flag.SOFT: "too soft for its porosity and fluid",
    Flag.STIFF: "stiffer than its mineral",
}


@dataclass(frozen=True, eq=False)
class Suite:
    elastic: rp.Elastic
    rock: Rock
    flags: IntArray


def fill_suite(logs: Measured, pores: Pores, settings: RockSettings) -> Suite:
    fluid = rp.mix_fluids(pores.brine, pores.hydrocarbon, pores.water_saturation)
    mineral, porosity = pores.mineral, pores.porosity
    density = fill_in(
        logs[Role.DENSITY], (1 - porosity) * mineral.density + porosity * fluid.density
    )
    vp, vs = _velocities(logs, pores, fluid, density, settings.consolidation)
    modulus, porosity = density * vp**2, np.where(porosity < _TIGHT, 0, porosity)
    dry_density, has_shear = density - porosity * fluid.density, np.isfinite(vs)

    @cache
    def p_only() -> rp.Frame:
        return rp.drain(modulus, mineral, fluid.bulk_modulus, porosity)

    if not has_shear.all():
        vs = fill_in(vs, np.sqrt(_predicted_shear(p_only(), modulus, dry_density, pores) / density))
    elastic, shear = rp.Elastic(vp, vs, density), density * vs**2
    gassmann = has_shear if settings.substitution is None else np.isfinite(vs)
    gassmann = gassmann & (settings.substitution != "p-only")
    if gassmann.any():
        used = np.where(gassmann, shear, np.nan)
        frame = rp.drain(modulus, mineral, fluid.bulk_modulus, porosity, shear_modulus=used)
    else:
        frame = p_only()
    flags = _flags(modulus, frame, pores)
    frame = _without(frame, flags > 0)

    wet = np.full(porosity.shape, np.nan)
    if gassmann.any():
        wet = _wet_loss(logs.depths, _without(frame, ~gassmann), pores.brine, settings.window)
    # A gap in the shear log is averaged P-only with all its neighbours, not by itself.
    if (~gassmann & np.isfinite(frame.dry_modulus)).any():
        beds = _without(p_only(), flags > 0)
        wet = np.where(gassmann, wet, _wet_loss(logs.depths, beds, pores.brine, settings.window))
    rock = Rock(
        frame=frame,
        shear_modulus=shear,
        dry_density=dry_density,
        brine=pores.brine,
        hydrocarbon=pores.hydrocarbon,
        water_saturation=pores.water_saturation,
        irreducible_saturation=pores.irreducible_saturation,
        permeability=fill_in(logs[Role.PERMEABILITY], settings.permeability),
        viscosity=pores.viscosity,
        wet_inverse_q=wet,
    )
    return Suite(elastic, rock, flags)


def _velocities(
    logs: Measured, pores: Pores, fluid: rp.Fluid, density: FloatArray, consolidation: float
) -> tuple[FloatArray, FloatArray]:
    """As measured; but in a well with no sonic at all, those of a typical frame."""
    vs = logs[Role.VS]
    if Role.VP in logs.curves:
        return logs[Role.VP], vs
    frame = rp.consolidated_frame(pores.mineral, pores.porosity, consolidation=consolidation)
    frame = replace(frame, shear_modulus=fill_in(density * vs**2, frame.shear_modulus))
    vp = np.sqrt(rp.saturate(frame, fluid.bulk_modulus) / density)
    return vp, fill_in(vs, np.sqrt(frame.shear_modulus / density))


def _wet_loss(depths: FloatArray, beds: rp.Frame, brine: rp.Fluid, window: float) -> FloatArray:
    softest = beds.mineral_modulus * (1 - beds.porosity) / (1 + _LOOSEST * beds.porosity)
    beds = replace(beds, dry_modulus=np.maximum(beds.dry_modulus, softest))
    return rp.wet_relaxation(depths, beds, brine.bulk_modulus, window=window).peak


def _predicted_shear(
    p_only: rp.Frame, modulus: FloatArray, dry_density: FloatArray, pores: Pores
) -> FloatArray:
    """Greenberg and Castagna's lines are for wet rock, so brine is put in first."""
    wet_modulus = fill_in(rp.saturate(p_only, pores.brine.bulk_modulus), modulus)
    density = dry_density + p_only.porosity * pores.brine.density
    density = np.where(density > 0, density, np.nan)
    return density * rp.greenberg_castagna(np.sqrt(wet_modulus / density), pores.fractions) ** 2


def _flags(modulus: FloatArray, frame: rp.Frame, pores: Pores) -> IntArray:
    no_frame = np.isnan(frame.dry_modulus)
    causes = {
        Flag.WASHOUT: pores.washed_out,
        Flag.POROSITY: pores.porosity > _MOST_POROSITY,
        Flag.SHEAR: modulus < 2 * frame.shear_modulus,
        Flag.STIFF: no_frame & (modulus - 4 / 3 * frame.shear_modulus >= frame.mineral_modulus),
        Flag.SOFT: no_frame,
    }
    flags = np.select(list(causes.values()), [np.int8(flag) for flag in causes], np.int8(0))
    return flags * np.isfinite(modulus * pores.porosity * pores.water_saturation)


def _without(frame: rp.Frame, samples: BoolArray) -> rp.Frame:
    return replace(frame, dry_modulus=np.where(samples, np.nan, frame.dry_modulus))
