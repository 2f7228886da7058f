"""Synthetic seismic: wavelets, a layered earth, and waves and rays through it.

A wavelet is a row of samples whose middle one is at time zero. A rise in impedance reflects a
positive amplitude. There is no free surface.
"""

from qdesk.core.modelling._convolution import convolve, ricker, sample_reflections
from qdesk.core.modelling._dispersion import Dispersion, DispersionModel
from qdesk.core.modelling._earth import Earth, upscale
from qdesk.core.modelling._interfaces import Modes, Response, zoeppritz
from qdesk.core.modelling._kennett import normal_response, normal_trace
from qdesk.core.modelling._primaries import ray_gather
from qdesk.core.modelling._rays import Leg, Rays, trace_rays
from qdesk.core.modelling._reflectivity import plane_wave_gather, plane_wave_response
from qdesk.core.modelling._wavelets import (
    butterworth,
    gaussian,
    minimum_phase,
    ormsby,
    rotate_phase,
)

__all__ = [
    "Dispersion",
    "DispersionModel",
    "Earth",
    "Leg",
    "Modes",
    "Rays",
    "Response",
    "butterworth",
    "convolve",
    "gaussian",
    "minimum_phase",
    "normal_response",
    "normal_trace",
    "ormsby",
    "plane_wave_gather",
    "plane_wave_response",
    "ray_gather",
    "ricker",
    "rotate_phase",
    "sample_reflections",
    "trace_rays",
    "upscale",
    "zoeppritz",
]
