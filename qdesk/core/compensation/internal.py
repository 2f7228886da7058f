"""What the rest of qdesk takes from this package beyond its public names. It may change."""

from qdesk.core.compensation._filters import earth_filter

__all__ = ["earth_filter"]
