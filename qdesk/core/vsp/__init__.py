"""Vertical seismic profiles, from the records of one shot to Q with depth.

Depths are vertical and positive downward. The components are Z, positive downward, then X and Y.
"""

from qdesk.core.vsp._deconvolution import Deconvolution, design_deconvolution
from qdesk.core.vsp._first_breaks import FirstBreaks, pick_first_breaks
from qdesk.core.vsp._layer_fit import VelocityModel, fit_velocities
from qdesk.core.vsp._modelling import ExtraLoss, model_shot
from qdesk.core.vsp._polarisation import (
    Polarisation,
    fit_polarisation,
    rotate_horizontal,
    rotate_to_ray,
)
from qdesk.core.vsp._reflections import (
    Reflections,
    stacking_velocity,
    trace_reflections,
    upgoing_modes,
)
from qdesk.core.vsp._separation import separate_waves
from qdesk.core.vsp._shot import Shot
from qdesk.core.vsp._velocities import Anisotropy, VelocityProfile, thomsen_delta, velocity_profile

__all__ = [
    "Anisotropy",
    "Deconvolution",
    "ExtraLoss",
    "FirstBreaks",
    "Polarisation",
    "Reflections",
    "Shot",
    "VelocityModel",
    "VelocityProfile",
    "design_deconvolution",
    "fit_polarisation",
    "fit_velocities",
    "model_shot",
    "pick_first_breaks",
    "rotate_horizontal",
    "rotate_to_ray",
    "separate_waves",
    "stacking_velocity",
    "thomsen_delta",
    "trace_reflections",
    "upgoing_modes",
    "velocity_profile",
]
