"""What the rest of qdesk takes from this package beyond its public names. It may change."""

from qdesk.core.timelapse._ava_picking import (
    event_delays,
    peak_loss,
    pick_amplitudes,
    zero_phase_wavelet,
)
from qdesk.core.timelapse._sampling import resampled
from qdesk.core.timelapse._search import changed_times
from qdesk.core.timelapse._template import angle_gathers

__all__ = [
    "angle_gathers",
    "changed_times",
    "event_delays",
    "peak_loss",
    "pick_amplitudes",
    "resampled",
    "zero_phase_wavelet",
]
