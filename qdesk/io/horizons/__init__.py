"""Horizon files: reading them, placing their points on traces, and writing them."""

from qdesk.io.horizons._place import place
from qdesk.io.horizons._points import HorizonFile, HorizonOptions, HorizonPoints
from qdesk.io.horizons._read import has_horizon_format, read_horizons
from qdesk.io.horizons._write import HORIZON_FORMATS, write_horizon

__all__ = [
    "HORIZON_FORMATS",
    "HorizonFile",
    "HorizonOptions",
    "HorizonPoints",
    "has_horizon_format",
    "place",
    "read_horizons",
    "write_horizon",
]
