"""Vertical seismic profiles, from the records of one shot to Q with depth.

Depths are vertical and positive downward. The components are Z, positive downward, then X and Y.
"""

from qdesk.core.vsp._first_breaks import FirstBreaks, pick_first_breaks
from qdesk.core.vsp._shot import Shot

__all__ = [
    "FirstBreaks",
    "Shot",
    "pick_first_breaks",
]
