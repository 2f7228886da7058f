"""How much thin beds and noise disturb a log amplitude spectrum."""

import numpy as np
from scipy import special

from qdesk.core._arrays import FloatArray

Z_90 = 1.6449
METHOD_ERROR = 0.005  # relative; what remains of the taper's bias on perfect data
LEAST_VARIANCE = 1e-7
_UNSURE_LOOKS = 1.1  # the looks are themselves estimated
_TOO_ROUGH, _TOO_SMOOTH = 0.05, 0.002  # probabilities of a scatter that overrules the looks


def bed_variance(looks: FloatArray) -> FloatArray:
    """The variance that so many independent sets of beds leave: trigamma(n) / 4."""
    return _UNSURE_LOOKS * special.zeta(2, looks) / 4


def revised_colour(
    expected: FloatArray, scatter: FloatArray, noise: FloatArray, freedom: FloatArray
) -> FloatArray:
    """The beds' variance: as `expected`, unless the `scatter` about a fit rules that out.

    `scatter` is a variance with so many degrees of `freedom`, of which `noise` is explained.
    Field data may be rougher than expected, and isolated reflections are far smoother.
    """
    freedom = np.maximum(freedom, 0.5)
    least, most = (
        scatter * freedom / special.chdtri(freedom, chance) - noise
        for chance in (_TOO_ROUGH, 1 - _TOO_SMOOTH)
    )
    smooth = most < expected / 2
    return np.where(smooth, np.maximum(scatter - noise, 0), np.maximum(expected, least))
