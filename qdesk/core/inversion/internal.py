"""What the rest of qdesk takes from this package beyond its public names. It may change."""

from qdesk.core.inversion._leakage import check_taper, leakage_shift, leaked_moment
from qdesk.core.inversion._scatter import METHOD_ERROR

__all__ = ["METHOD_ERROR", "check_taper", "leakage_shift", "leaked_moment"]
