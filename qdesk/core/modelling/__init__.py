"""Synthetic seismic."""

from qdesk.core.modelling._convolution import convolve, ricker, sample_reflections

__all__ = ["convolve", "ricker", "sample_reflections"]
