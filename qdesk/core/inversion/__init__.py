"""Q from many windows at once: down a section, and across the offsets of gathers."""

from qdesk.core.inversion._intervals import invert_intervals
from qdesk.core.inversion._levels import sliding_levels
from qdesk.core.inversion._offset import q_versus_offset
from qdesk.core.inversion._result import QLayers, QVersusOffset

__all__ = ["QLayers", "QVersusOffset", "invert_intervals", "q_versus_offset", "sliding_levels"]
