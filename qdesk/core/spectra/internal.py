"""What the rest of qdesk takes from this package beyond its public names. It may change."""

from qdesk.core.spectra._band import common_band, is_negligible
from qdesk.core.spectra._signal import (
    Runs,
    RunSpectra,
    independent_looks,
    shared_signal,
    signal_above,
    white_floor,
)
from qdesk.core.spectra._taper import Taper, make_taper
from qdesk.core.spectra._windows import (
    LARGEST_REMEMBERED,
    Cutout,
    TraceSpectra,
    centred,
    cut_windows,
    fresh_spectra,
    trace_spectra,
)

__all__ = [
    "LARGEST_REMEMBERED",
    "Cutout",
    "RunSpectra",
    "Runs",
    "Taper",
    "TraceSpectra",
    "centred",
    "common_band",
    "cut_windows",
    "fresh_spectra",
    "independent_looks",
    "is_negligible",
    "make_taper",
    "shared_signal",
    "signal_above",
    "trace_spectra",
    "white_floor",
]
