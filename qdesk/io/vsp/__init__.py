"""Vertical seismic profiles in SEG-Y or SU files."""

from qdesk.io.vsp._breaks import BreakTable, heads_breaks, holds_bare_times, read_breaks
from qdesk.io.vsp._files import VspFiles, open_vsp
from qdesk.io.vsp._geometry import ShotGeometry
from qdesk.io.vsp._options import VspOptions
from qdesk.io.vsp._recognition import is_vsp

__all__ = [
    "BreakTable",
    "ShotGeometry",
    "VspFiles",
    "VspOptions",
    "heads_breaks",
    "holds_bare_times",
    "is_vsp",
    "open_vsp",
    "read_breaks",
]
