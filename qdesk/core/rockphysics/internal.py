"""What the rest of qdesk takes from this package beyond its public names. It may change."""

from qdesk.core.rockphysics._background import sample_thickness

__all__ = ["sample_thickness"]
