"""Power spectra of seismic windows, with signal told from noise."""

from qdesk.core.spectra._mean import Spectrum, dominant_frequency, mean_spectrum

__all__ = ["Spectrum", "dominant_frequency", "mean_spectrum"]
