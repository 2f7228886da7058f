"""Picking, tracking and using horizons. A horizon is one time per trace, NaN where unpicked."""

from qdesk.core.horizons._events import Event, snap
from qdesk.core.horizons._surface import fill_gaps, flatten
from qdesk.core.horizons._tracking import track

__all__ = ["Event", "fill_gaps", "flatten", "snap", "track"]
