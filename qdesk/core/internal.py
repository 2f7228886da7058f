"""Array helpers that the layers above share with the core. They are not public."""

from qdesk.core._arrays import advanced, cut, finite, true_runs
from qdesk.core._statistics import Z_90, median
from qdesk.core._tapers import fade_in

__all__ = ["Z_90", "advanced", "cut", "fade_in", "finite", "median", "true_runs"]
