"""Vertical seismic profiles, from the records of one shot to Q with depth.

Depths are vertical and positive downward. The components are Z, positive downward, then X and Y.
"""

from qdesk.core.vsp._arrival_spectra import ArrivalSpectra, arrival_spectra, arrival_window
from qdesk.core.vsp._attenuation import LayerLoss
from qdesk.core.vsp._deconvolution import Deconvolution, design_deconvolution
from qdesk.core.vsp._first_breaks import FirstBreaks, pick_first_breaks
from qdesk.core.vsp._layer_fit import VelocityModel, fit_velocities
from qdesk.core.vsp._loss_inversion import LossInversion, RayFit, invert_loss
from qdesk.core.vsp._modelling import ExtraLoss, model_shot
from qdesk.core.vsp._polarisation import (
    Polarisation,
    fit_polarisation,
    rotate_horizontal,
    rotate_to_ray,
)
from qdesk.core.vsp._q_arrivals import DirectLoss, measure_direct_loss
from qdesk.core.vsp._q_depth import DepthQ, LayerQ, interval_q
from qdesk.core.vsp._q_methods import DepthMethod
from qdesk.core.vsp._reflections import Reflections, trace_reflections
from qdesk.core.vsp._separation import separate_waves
from qdesk.core.vsp._shot import Shot
from qdesk.core.vsp._spreading import SpreadingLaw
from qdesk.core.vsp._velocities import VelocityProfile, velocity_profile

__all__ = [
    "ArrivalSpectra",
    "Deconvolution",
    "DepthMethod",
    "DepthQ",
    "DirectLoss",
    "ExtraLoss",
    "FirstBreaks",
    "LayerLoss",
    "LayerQ",
    "LossInversion",
    "Polarisation",
    "RayFit",
    "Reflections",
    "Shot",
    "SpreadingLaw",
    "VelocityModel",
    "VelocityProfile",
    "arrival_spectra",
    "arrival_window",
    "design_deconvolution",
    "fit_polarisation",
    "fit_velocities",
    "interval_q",
    "invert_loss",
    "measure_direct_loss",
    "model_shot",
    "pick_first_breaks",
    "rotate_horizontal",
    "rotate_to_ray",
    "separate_waves",
    "trace_reflections",
    "velocity_profile",
]
