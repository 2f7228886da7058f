"""Vertical seismic profiles in SEG-Y or SU files."""

from qdesk.io.vsp._files import VspFiles, open_vsp
from qdesk.io.vsp._geometry import ShotGeometry
from qdesk.io.vsp._options import VspOptions

__all__ = ["ShotGeometry", "VspFiles", "VspOptions", "open_vsp"]
