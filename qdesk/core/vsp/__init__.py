"""Vertical seismic profiles, from the records of one shot to Q with depth.

Depths are vertical and positive downward. The components are Z, positive downward, then X and Y.
"""

from qdesk.core.vsp._first_breaks import FirstBreaks, pick_first_breaks
from qdesk.core.vsp._q_arrivals import DirectLoss, measure_direct_loss
from qdesk.core.vsp._q_depth import DepthQ, LayerQ, interval_q
from qdesk.core.vsp._q_layers import suggest_layers
from qdesk.core.vsp._shot import Shot

__all__ = [
    "DepthQ",
    "DirectLoss",
    "LayerQ",
    "interval_q",
    "measure_direct_loss",
    "suggest_layers",
    "FirstBreaks",
    "Shot",
    "pick_first_breaks",
]
