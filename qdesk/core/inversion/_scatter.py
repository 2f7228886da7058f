"""How much thin beds and noise disturb a log amplitude spectrum."""

import numpy as np
from scipy import special

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core.spectra.internal import RunSpectra

METHOD_ERROR = 0.012  # relative; the bias that remains on endless thin beds without noise
LEAST_VARIANCE = 1e-7
_UNSURE_LOOKS = 1.1  # the looks are themselves estimated
_TOO_ROUGH, _TOO_SMOOTH = 0.05, 0.002  # probabilities of a scatter that overrules the looks


def bed_variance(looks: FloatArray) -> FloatArray:
    """The variance that so many independent sets of beds leave: trigamma(n) / 4."""
    return _UNSURE_LOOKS * special.zeta(2, looks) / 4


def noise_variance(mean: RunSpectra, bins: IntArray) -> FloatArray:
    """The variance that noise adds to a log amplitude at `bins`, for a signal without ripple.

    Weights that followed the ripple would favour its crests. They would do so where the noise is,
    at high frequencies in the lower window, which reads as too little loss.
    """
    noise = mean.noise[:, bins]
    level = np.maximum(mean.taper.trend(mean.signal)[:, bins], noise / np.sqrt(8 * mean.traces))
    x = bins / bins[-1]
    shapes = np.column_stack([x**0, x, x**2, np.log(x)])
    smooth = np.log(level + 1e-30) @ shapes @ np.linalg.pinv(shapes)
    share = np.minimum(noise * np.exp(-smooth), 1e3)
    return share * (2 + share / 2) / (4 * mean.traces)


def dynamic_range(*, chosen: bool) -> float:
    """The least power to fit, as a share of the peak. A band `chosen` by the user goes lower."""
    return 1e-5 if chosen else 1e-3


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
