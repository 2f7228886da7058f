"""Vertical seismic profiles, from the records of one shot to Q with depth.

Depths are vertical and positive downward. The components are Z, positive downward, then X and Y.
"""

from qdesk.core.vsp._velocities import Anisotropy
from qdesk.core.vsp._arrival_spectra import ArrivalSpectra
from qdesk.core.vsp._deconvolution import Deconvolution
from qdesk.core.vsp._q_depth import DepthQ
from qdesk.core.vsp._q_arrivals import DirectLoss
from qdesk.core.vsp._modelling import ExtraLoss
from qdesk.core.vsp._first_breaks import FirstBreaks
from qdesk.core.vsp._attenuation import LayerLoss
from qdesk.core.vsp._q_depth import LayerQ
from qdesk.core.vsp._loss_inversion import LossInversion
from qdesk.core.vsp._polarisation import Polarisation
from qdesk.core.vsp._loss_inversion import RayFit
from qdesk.core.vsp._reflections import Reflections
from qdesk.core.vsp._shot import Shot
from qdesk.core.vsp._spreading import SpreadingLaw
from qdesk.core.vsp._layer_fit import VelocityModel
from qdesk.core.vsp._velocities import VelocityProfile
from qdesk.core.vsp._arrival_spectra import arrival_spectra
from qdesk.core.vsp._arrival_spectra import arrival_window
from qdesk.core.vsp._deconvolution import design_deconvolution
from qdesk.core.vsp._polarisation import fit_polarisation
from qdesk.core.vsp._layer_fit import fit_velocities
from qdesk.core.vsp._q_depth import interval_q
from qdesk.core.vsp._loss_inversion import invert_loss
from qdesk.core.vsp._q_arrivals import measure_direct_loss
from qdesk.core.vsp._modelling import model_shot
from qdesk.core.vsp._first_breaks import pick_first_breaks
from qdesk.core.vsp._polarisation import rotate_horizontal
from qdesk.core.vsp._polarisation import rotate_to_ray
from qdesk.core.vsp._separation import separate_waves
from qdesk.core.vsp._reflections import stacking_velocity
from qdesk.core.vsp._q_layers import suggest_layers
from qdesk.core.vsp._velocities import thomsen_delta
from qdesk.core.vsp._reflections import trace_reflections
from qdesk.core.vsp._reflections import upgoing_modes
from qdesk.core.vsp._velocities import velocity_profile

__all__ = [
    "Anisotropy",
    "ArrivalSpectra",
    "Deconvolution",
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
    "stacking_velocity",
    "suggest_layers",
    "thomsen_delta",
    "trace_reflections",
    "upgoing_modes",
    "velocity_profile",
]
