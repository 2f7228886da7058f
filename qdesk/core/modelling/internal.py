"""What the rest of qdesk takes from this package beyond its public names. It may change."""

from qdesk.core.modelling._dispersion import delay, polar
from qdesk.core.modelling._wavelets import checked_wavelet

__all__ = ["checked_wavelet", "delay", "polar"]
