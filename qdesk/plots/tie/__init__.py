"""Plots of a well tie."""
