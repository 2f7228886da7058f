"""The course of a borehole, the time that sound takes down it, and the Q that its drift implies."""

from qdesk.core.wells._course import minimum_curvature
from qdesk.core.wells._despike import despike
from qdesk.core.wells._drift import smooth_drift, stray_levels
from qdesk.core.wells._drift_q import DriftFit, DriftQ, dispersion_drift
from qdesk.core.wells._sonic import sonic_time

__all__ = [
    "DriftFit",
    "DriftQ",
    "despike",
    "dispersion_drift",
    "minimum_curvature",
    "smooth_drift",
    "sonic_time",
    "stray_levels",
]
