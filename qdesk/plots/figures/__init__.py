"""Plots put together as figures, with the numbers behind them. One module per subject."""
