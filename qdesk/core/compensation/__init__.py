"""Undoing and applying attenuation along a layered Q model."""

from qdesk.core.compensation._apply import attenuate, compensate
from qdesk.core.compensation._automatic import AutomaticGain, automatic_gain
from qdesk.core.compensation._clarity import Clarity, measure_clarity
from qdesk.core.compensation._filters import Mode, applied_gain
from qdesk.core.compensation._model import layered_t_star

__all__ = [
    "AutomaticGain",
    "Clarity",
    "Mode",
    "applied_gain",
    "attenuate",
    "automatic_gain",
    "compensate",
    "layered_t_star",
    "measure_clarity",
]
