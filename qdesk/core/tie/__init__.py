"""Well ties: the wavelet that takes a well's reflectivity to the seismic, and how well it does."""

from qdesk.core.tie._bandwidth import statistical_bandwidth
from qdesk.core.tie._phase_q import PhaseQ, WaveletPair, estimate_phase_q
from qdesk.core.tie._reflectivity import reflectivity_in_time
from qdesk.core.tie._scan import TieScan, chance_predictability, scan_predictability
from qdesk.core.tie._wavelet import WaveletFit, average_wavelet, extract_wavelet

__all__ = [
    "PhaseQ",
    "TieScan",
    "WaveletFit",
    "WaveletPair",
    "average_wavelet",
    "chance_predictability",
    "estimate_phase_q",
    "extract_wavelet",
    "reflectivity_in_time",
    "scan_predictability",
    "statistical_bandwidth",
]
