"""Figures, tables and the report, as files. Needs no display."""
