"""Synthetics: from a well or a table of layers to traces, and comparisons between them."""
