"""The course of a borehole, and the time that sound takes down it."""

from qdesk.core.wells._course import minimum_curvature
from qdesk.core.wells._sonic import sonic_time

__all__ = ["minimum_curvature", "sonic_time"]
