"""Thin commands over the workflows. Names, flags and JSON keys are public; this code is not."""
