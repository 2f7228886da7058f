"""Maps of interval Q between two surfaces of a cube."""

from qdesk.core.mapping._measure import measure_surface
from qdesk.core.mapping._surface import QMap, SurfaceSpectra

__all__ = ["QMap", "SurfaceSpectra", "measure_surface"]
