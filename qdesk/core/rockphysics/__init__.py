"""Rocks, their fluids, and the attenuation that they predict.

Every quantity may be a number or a log. Moduli and pressures are in Pa, permeability in m2 and
temperature in degrees Celsius; porosity, saturation and salinity are fractions.
"""

from qdesk.core.rockphysics._background import wet_relaxation
from qdesk.core.rockphysics._co2 import carbon_dioxide
from qdesk.core.rockphysics._elastic import Elastic
from qdesk.core.rockphysics._fluids import Fluid, brine, brine_viscosity, gas, mix_fluids, oil
from qdesk.core.rockphysics._minerals import MINERALS, Mineral, mix_minerals
from qdesk.core.rockphysics._patchy import (
    Saturations,
    patchy_relaxation,
    saturations_from_attenuation,
)
from qdesk.core.rockphysics._relaxation import (
    Relaxation,
    critical_patch_size,
    diffusivity,
    share_of_peak,
)
from qdesk.core.rockphysics._shear import Defects, shear_attenuation
from qdesk.core.rockphysics._substitution import Frame, consolidated_frame, drain, saturate
from qdesk.core.rockphysics._suite import (
    MILLIDARCY,
    archie_saturation,
    brine_resistivity,
    density_porosity,
    gardner_density,
    greenberg_castagna,
    shale_volume,
    timur_saturation,
)
from qdesk.core.rockphysics._values import Values

__all__ = [
    "MILLIDARCY",
    "MINERALS",
    "Defects",
    "Elastic",
    "Fluid",
    "Frame",
    "Mineral",
    "Relaxation",
    "Saturations",
    "Values",
    "archie_saturation",
    "brine",
    "brine_resistivity",
    "brine_viscosity",
    "carbon_dioxide",
    "consolidated_frame",
    "critical_patch_size",
    "density_porosity",
    "diffusivity",
    "drain",
    "gardner_density",
    "gas",
    "greenberg_castagna",
    "mix_fluids",
    "mix_minerals",
    "oil",
    "patchy_relaxation",
    "saturate",
    "saturations_from_attenuation",
    "shale_volume",
    "share_of_peak",
    "shear_attenuation",
    "timur_saturation",
    "wet_relaxation",
]
