"""Q logs: from a well's measured curves to the attenuation that its rock should have."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import lru_cache
from typing import Any, Self

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError, IntArray
from qdesk.core import rockphysics as rp
from qdesk.project.document import Project
from qdesk.project.items import PseudoWell, Well, Zone
from qdesk.project.logs import Curve, Logs, Role
from qdesk.project.settings.rocks import FLUID_NAMES, RockSettings, SubstitutionSettings
from qdesk.workflows.wells.curves import best_curves, hydrocarbon_saturations, si_values
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.rock import materials
from qdesk.workflows.wells.rock.catalogue import Log
from qdesk.workflows.wells.rock.listing import MARK, list_logs
from qdesk.workflows.wells.rock.model import Rock
from qdesk.workflows.wells.rock.notes import automatic_settings, warnings_for
from qdesk.workflows.wells.rock.pores import WETTEST_PAY, Measured, Pores, interpret
from qdesk.workflows.wells.rock.suite import Flag, Suite, fill_suite
from qdesk.workflows.wells.rock.zoning import Zoning, within

__all__ = ["Flag", "FluidClass", "Log", "QLogRequest", "QLogs", "compute_q_logs"]

_WETTEST_SHALY_PAY = 0.7
"""Logs often show a little hydrocarbon in shale that is not there."""


class FluidClass(IntEnum):
    """What a sample is, for colouring. The last three follow `materials.HYDROCARBONS`."""

    UNKNOWN = 0
    SHALE = 1
    BRINE = 2
    GAS = 3
    OIL = 4
    CO2 = 5

    @property
    def label(self) -> str:
        return FLUID_NAMES.get(self.name.lower(), self.name.capitalize())


@dataclass(frozen=True)
class QLogRequest:
    """A well with its zones and, for a pseudo-well, its new fluid."""

    well: Well
    zones: tuple[Zone, ...] = ()
    pseudo: PseudoWell | None = None

    @classmethod
    def of(cls, project: Project, well: Well | PseudoWell) -> Self:
        return cls(
            project.get(Well, well.owner),
            tuple(project.all(Zone, well.owner)),
            well if isinstance(well, PseudoWell) else None,
        )

    @property
    def name(self) -> str:
        return (self.pseudo or self.well).name


@dataclass(frozen=True, eq=False, kw_only=True)
class QLogs:
    """A well's whole suite, with Q. Every array has a value for each depth."""

    request: QLogRequest
    depths: FloatArray
    """Measured depth, m."""
    logs: Mapping[str, Log]
    """By mnemonic: those of `catalogue.KINDS` that the well has, then its file's other curves."""
    flags: IntArray
    """The `Flag` of each sample. A flagged sample has no Q."""
    classes: IntArray
    """The `FluidClass` of each sample."""
    automatic: Mapping[str, Any]
    """What each unset setting came to; a median, if it varies with depth."""
    warnings: tuple[str, ...]
    rock: Rock
    mineral: rp.Mineral
    conditions: materials.Conditions
    hydrocarbon_kinds: IntArray
    """Indices into `materials.HYDROCARBONS`, also where there is only brine."""

    @property
    def settings(self) -> RockSettings:
        return self.request.well.settings


def compute_q_logs(request: QLogRequest) -> QLogs:
    """Fill in the suite, drain the rock and model its loss."""
    well, settings = request.well, request.well.settings
    own, curves, measured = _measurements(well.logs)
    if not curves.keys() & {Role.VP, Role.DENSITY, Role.POROSITY}:
        raise InputError(
            f"{well.name} has no sonic, density or porosity log, and Q logs need one of them. "
            "If a curve holds one, give it that role."
        )
    depths = measured.depths
    conditions = materials.find_conditions(
        depths, WellPath.of(well), measured[Role.TEMPERATURE], well.site, settings
    )
    zoning = Zoning(depths, settings, request.zones)
    pores = interpret(measured, conditions, zoning)
    suite = fill_suite(measured, pores, settings)
    warnings = warnings_for(measured, pores, suite, zoning)
    automatic = automatic_settings(pores, suite, conditions, settings)
    changed = np.zeros(depths.size, bool)
    if request.pseudo:
        new = request.pseudo.settings
        changed = _substituted_samples(new, depths, pores, suite, zoning)
        pores, suite = _substitute(new, changed, depths, pores, suite, conditions, settings)
        if not changed.any():
            warnings.append("No usable rock lies where the fluid was to change, so none did.")
    return QLogs(
        request=request,
        depths=depths,
        logs=list_logs(own, curves, measured, pores, suite, changed, settings),
        flags=suite.flags,
        classes=_classes(pores, settings),
        automatic=automatic,
        warnings=tuple(warnings),
        rock=suite.rock,
        mineral=pores.mineral,
        conditions=conditions,
        hydrocarbon_kinds=np.broadcast_to(pores.hydrocarbon_kinds, depths.shape),
    )


@lru_cache(maxsize=8)
def _measurements(logs: Logs) -> tuple[Sequence[Curve], Mapping[Role, Curve], Measured]:
    """A well's own curves, the best of each role, and those in SI units."""
    # An earlier result's derived curves must not pass for measurements.
    own = tuple(x for x in logs.curves if x.preferred or not x.description.startswith(MARK))
    best = best_curves(logs.model_copy(update={"curves": own}))
    values = {role: si_values(curve) for role, curve in best.items()}
    for each in values.values():
        each.setflags(write=False)
    others = {} if Role.WATER_SATURATION in best else hydrocarbon_saturations(own)
    return own, best, Measured(logs.depth.astype(np.float64, copy=False), values, others)


def _classes(pores: Pores, settings: RockSettings) -> IntArray:
    shale = pores.shale > settings.shale_cutoff
    pay = pores.water_saturation <= np.where(shale, _WETTEST_SHALY_PAY, WETTEST_PAY)
    return np.select(
        [np.isnan(pores.porosity * pores.water_saturation), pay, shale],
        [FluidClass.UNKNOWN, FluidClass.GAS + pores.hydrocarbon_kinds, FluidClass.SHALE],
        FluidClass.BRINE,
    )


def _substituted_samples(
    new: SubstitutionSettings, depths: FloatArray, pores: Pores, suite: Suite, zoning: Zoning
) -> BoolArray:
    """A flagged sample has no frame to fill, and keeps its logs."""
    pay = pores.water_saturation < 1
    rock = {
        # Hydrocarbon left behind in shaly streaks would make a brine case lossy.
        "reservoir": pores.reservoir | (pay & (new.fluid == "brine")),
        "pay": (_classes(pores, zoning.settings) >= FluidClass.GAS) | zoning.pay,
        "all": np.ones(depths.size, bool),
    }[new.rock]
    inside = within(depths, [new.depths or (-np.inf, np.inf)])
    return inside & rock & np.isfinite(suite.rock.frame.dry_modulus)


def _substitute(
    new: SubstitutionSettings,
    changed: BoolArray,
    depths: FloatArray,
    pores: Pores,
    suite: Suite,
    conditions: materials.Conditions,
    settings: RockSettings,
) -> tuple[Pores, Suite]:
    def merged(after: rp.Values, before: rp.Values) -> FloatArray:
        return np.where(changed, after, before)

    saturation = 1 if new.fluid == "brine" else new.water_saturation
    pores = replace(pores, water_saturation=merged(saturation, pores.water_saturation))
    if new.fluid != "brine":
        fluid = conditions.spread_fluid(conditions.hydrocarbon(new.fluid, settings), depths)
        kind = materials.HYDROCARBONS.index(new.fluid)
        # The well's own fluid keeps the modulus that was typed for it.
        same, old = pores.hydrocarbon_kinds == kind, pores.hydrocarbon
        modulus = new.hydrocarbon_modulus or np.where(same, old.bulk_modulus, fluid.bulk_modulus)
        pores = replace(
            pores,
            hydrocarbon=rp.Fluid(
                merged(modulus, old.bulk_modulus), merged(fluid.density, old.density)
            ),
            hydrocarbon_kinds=np.where(changed, kind, pores.hydrocarbon_kinds),
        )
    rock = replace(
        suite.rock, hydrocarbon=pores.hydrocarbon, water_saturation=pores.water_saturation
    )
    after, before = rock.elastic, suite.elastic
    elastic = rp.Elastic(
        merged(after.vp, before.vp),
        merged(after.vs, before.vs),
        merged(after.density, before.density),
    )
    return pores, replace(suite, elastic=elastic, rock=rock)
