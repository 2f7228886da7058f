"""Undoing and applying attenuation along a Q model."""

from qdesk.core.compensation._apply import attenuate, compensate, undo_compensation
from qdesk.core.compensation._automatic import AutomaticGain, automatic_gain
from qdesk.core.compensation._clarity import Clarity, measure_clarity
from qdesk.core.compensation._events import EventChange, follow_event
from qdesk.core.compensation._filters import Mode, applied_gain
from qdesk.core.compensation._model import converted_inverse_q, layered_t_star
from qdesk.core.compensation._paths import RayPaths, angle_paths, offset_paths

__all__ = [
    "AutomaticGain",
    "Clarity",
    "EventChange",
    "Mode",
    "RayPaths",
    "angle_paths",
    "applied_gain",
    "attenuate",
    "automatic_gain",
    "compensate",
    "converted_inverse_q",
    "follow_event",
    "layered_t_star",
    "measure_clarity",
    "offset_paths",
    "undo_compensation",
]
