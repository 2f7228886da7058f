"""Surveys of one place at different dates: matching them, and measuring what changed."""

from qdesk.core.timelapse._landro import Landro, ReservoirChange
from qdesk.core.timelapse._matching import Match, design_match, nrms
from qdesk.core.timelapse._reservoir import Reservoir, StressCurve
from qdesk.core.timelapse._sampling import resampled
from qdesk.core.timelapse._template import Proxies, Template, angle_gathers, discriminate

__all__ = [
    "Landro",
    "Match",
    "Proxies",
    "Reservoir",
    "ReservoirChange",
    "StressCurve",
    "Template",
    "angle_gathers",
    "design_match",
    "discriminate",
    "nrms",
    "resampled",
]
