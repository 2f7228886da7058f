"""Plots and figures of time-lapse studies."""
