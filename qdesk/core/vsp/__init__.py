"""Vertical seismic profiles, from the records of one shot to Q with depth.

Depths are vertical and positive downward. The components are Z, positive downward, then X and Y.
"""

from qdesk.core.vsp._first_breaks import FirstBreaks, pick_first_breaks
from qdesk.core.vsp._modelling import ExtraLoss, model_shot
from qdesk.core.vsp._polarisation import (
    Polarisation,
    fit_polarisation,
    rotate_horizontal,
    rotate_to_ray,
)
from qdesk.core.vsp._shot import Shot

__all__ = [
    "ExtraLoss",
    "FirstBreaks",
    "Polarisation",
    "Shot",
    "fit_polarisation",
    "model_shot",
    "pick_first_breaks",
    "rotate_horizontal",
    "rotate_to_ray",
]
