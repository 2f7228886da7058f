"""What the rest of qdesk takes from this package beyond its public names. It may change."""

from qdesk.core.estimation._comparison import band_bins
from qdesk.core.estimation._ratio import Window
from qdesk.core.estimation._verdict import NO_BAND, NOISE_ASSUMED, UNEVEN, only_noise
from qdesk.core.estimation._windows import (
    WindowPair,
    is_live,
    is_muted,
    place_windows,
    window_samples,
)

__all__ = [
    "NOISE_ASSUMED",
    "NO_BAND",
    "UNEVEN",
    "Window",
    "WindowPair",
    "band_bins",
    "is_live",
    "is_muted",
    "only_noise",
    "place_windows",
    "window_samples",
]
