"""Q between two windows, with a 90% range."""

from qdesk.core.estimation._estimate import estimate_q
from qdesk.core.estimation._result import QEstimate, QProfile

__all__ = ["QEstimate", "QProfile", "estimate_q"]
