"""Vertical seismic profiles, from the records of one shot to Q with depth.

Depths are vertical and positive downward. The components are Z, positive downward, then X and Y.
"""

from qdesk.core.vsp._layer_fit import VelocityModel, fit_velocities
from qdesk.core.vsp._shot import Shot

__all__ = [
    "Shot",
    "VelocityModel",
    "fit_velocities",
]
