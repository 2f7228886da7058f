"""Undoing and applying attenuation along a layered Q model."""

from qdesk.core.compensation._apply import attenuate, compensate
from qdesk.core.compensation._filters import Mode
from qdesk.core.compensation._model import layered_t_star

__all__ = ["Mode", "attenuate", "compensate", "layered_t_star"]
