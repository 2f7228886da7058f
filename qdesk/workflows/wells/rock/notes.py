"""What a user is told beside Q logs: what was assumed, and what to doubt."""

from typing import Any

import numpy as np

from qdesk.core import BoolArray
from qdesk.project.logs import Role
from qdesk.project.settings.rocks import RockSettings
from qdesk.workflows.wells.rock.automatic import percentiles
from qdesk.workflows.wells.rock.materials import CLEAN_MINERALS, HYDROCARBONS, Conditions
from qdesk.workflows.wells.rock.pores import Measured, Pores
from qdesk.workflows.wells.rock.suite import Flag, Suite
from qdesk.workflows.wells.rock.zoning import Zoning

_WORTH_TELLING = 0.01
"""The share of a well's samples."""
_STEEP_VP_VS = 1.62
"""Below this, defects that are aligned or in a plane make 1/Qs four or more times 1/Qp."""


def automatic_settings(
    pores: Pores, suite: Suite, conditions: Conditions, settings: RockSettings
) -> dict[str, Any]:
    varying = {
        "irreducible_saturation": pores.irreducible_saturation,
        "pressure": conditions.pressure,
        "temperature": conditions.temperature,
        "brine_modulus": pores.brine.bulk_modulus,
        "hydrocarbon_modulus": pores.hydrocarbon.bulk_modulus,
        "mineral_modulus": pores.mineral.bulk_modulus,
        "mineral_shear_modulus": pores.mineral.shear_modulus,
        "mineral_density": pores.mineral.density,
    }
    clean = {name: share.sum() for name, share in pores.fractions.items() if name != "clay"}
    found = {
        **pores.automatic,
        "mineral": max(clean, key=clean.__getitem__),
        "substitution": "gassmann" if np.any(suite.rock.frame.shear_modulus) else "p-only",
        **{name: percentiles(np.asarray(values), [50])[0] for name, values in varying.items()},
    }
    return {name: value for name, value in found.items() if getattr(settings, name) is None}


def warnings_for(logs: Measured, pores: Pores, suite: Suite, zoning: Zoning) -> list[str]:
    settings, has = zoning.settings, logs.curves.keys()
    logged = np.isfinite(suite.elastic.p_modulus)
    pay = logged & (pores.water_saturation < 1)
    known = np.isfinite(logs.water_saturation) | pores.from_archie | pores.from_timur
    assumed = (
        (pores.water_saturation == 1)
        & logged
        & ~known
        & np.isnan(zoning.number("water_saturation"))
    )
    fluid_unset = zoning.choice("fluid", HYDROCARBONS, -1) < 0
    fluid_unset = fluid_unset & np.isnan(zoning.number("hydrocarbon_modulus"))
    fluid_logged = (logs.water_saturation < 1) & bool(logs.hydrocarbons)
    mineral_unset = zoning.choice("mineral", CLEAN_MINERALS, -1) < 0
    limestone = logged & mineral_unset & (pores.fractions.get("limestone", 0) > 0)

    def share(samples: BoolArray) -> float:
        return int(np.count_nonzero(samples)) / (int(np.count_nonzero(logged)) or 1)

    steep = share(~pay & (suite.elastic.vp_vs < _STEEP_VP_VS))
    counts = np.bincount(suite.flags, minlength=len(Flag))
    reasons = ", ".join(f"{counts[x]:,} {x.reason}" for x in Flag if x and counts[x])
    notes = [
        (
            share(assumed) > _WORTH_TELLING,
            f"Sw is taken as 1 in {share(assumed):.0%} of the well, which has no saturation or "
            "resistivity log. There is no patchy loss there unless a zone is given a saturation.",
        ),
        (
            (assumed & zoning.pay).any(),
            "A pay zone has no saturation, resistivity or permeability log. Type its saturation.",
        ),
        (
            (pay & pores.from_archie).any(),
            "Sw comes from Archie's law. Check the salinity and the cutoffs.",
        ),
        (
            bool(logs.hydrocarbons),
            "There is no water saturation log, so Sw is 1 less the saturation of "
            f"{' and '.join(logs.hydrocarbons)}.",
        ),
        (
            (pay & fluid_unset & ~fluid_logged).any(),
            f"The pay is taken to hold {pores.automatic['fluid']}. Set the fluid if it does not.",
        ),
        (
            share(limestone) > _WORTH_TELLING,
            f"{share(limestone):.0%} of the well is too stiff for sandstone, and is taken "
            "as limestone. Set the mineral if it is not.",
        ),
        (
            Role.VP not in has,
            "There is no sonic log. Velocities follow from porosity, with a consolidation of "
            f"{settings.consolidation:g}.",
        ),
        (
            not has & {Role.DENSITY, Role.POROSITY},
            "There is no density or porosity log. Both follow from the sonic, by Gardner's rule.",
        ),
        (
            not has & {Role.GAMMA_RAY, Role.SHALE_VOLUME},
            "There is no gamma-ray or shale log, so the rock is taken as clean.",
        ),
        (
            steep > _WORTH_TELLING and settings.defects != "isotropic",
            f"Wet Vp/Vs is below {_STEEP_VP_VS} in {steep:.0%} of the well, where this model of "
            "shear loss makes 1/Qs spike. The isotropic one does not.",
        ),
        (bool(reasons), f"Unphysical samples have no Q: {reasons}."),
        (not logged.any(), "No depth has all the logs that Q needs."),
    ]
    return [text for applies, text in notes if applies]
