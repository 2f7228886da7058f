"""Surveys of one place at different dates: matching them, and measuring what changed."""

from qdesk.core.timelapse._matching import Match, design_match, nrms
from qdesk.core.timelapse._sampling import resampled

__all__ = [
    "Match",
    "design_match",
    "nrms",
    "resampled",
]
