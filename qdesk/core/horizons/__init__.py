"""Picking, tracking and using horizons. A horizon is one time per trace, NaN where unpicked."""

from qdesk.core.horizons._cube import Cube
from qdesk.core.horizons._cube_tracking import track_surface
from qdesk.core.horizons._events import Event, snap
from qdesk.core.horizons._surface import fill_gaps, flatten
from qdesk.core.horizons._tracking import track

__all__ = ["Cube", "Event", "fill_gaps", "flatten", "snap", "track", "track_surface"]
