"""Plots and figures of VSPs."""
