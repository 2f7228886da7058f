"""Tying a well to seismic."""
