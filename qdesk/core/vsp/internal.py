"""What the rest of qdesk takes from this package beyond its public names. It may change."""

from qdesk.core.vsp._q_layers import suggest_layers
from qdesk.core.vsp._reflections import stacking_velocity, upgoing_modes
from qdesk.core.vsp._velocities import Anisotropy, thomsen_delta

__all__ = ["Anisotropy", "stacking_velocity", "suggest_layers", "thomsen_delta", "upgoing_modes"]
