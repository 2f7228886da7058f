"""An empirical spreading law, in place of a gamma for every layer."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray, IntArray

_NARROWINGS, _TRIALS = 5, 13
_LARGEST_BETA = 8.0


@dataclass(frozen=True)
class SpreadingLaw:
    """Amplitude falls as 1 / (D^nu (1 + beta sin^2)), apart from the loss that kappa causes.

    D is a ray's length, and the angle is that of the straight line from source to receiver.
    `beta` is NaN, and counts as zero, where the offsets cannot tell it. `misfit` is the RMS of
    ln amplitude that the law leaves, the receivers' coupling included.
    """

    nu: float
    beta: float
    misfit: float

    def amplitude(self, length: ArrayLike, angle: ArrayLike) -> FloatArray:
        """Relative to that at 1 m below the source, for lengths in m and angles in radians."""
        oblique = 1 + np.nan_to_num(self.beta) * np.sin(angle) ** 2
        return np.asarray(1 / (np.power(length, self.nu) * oblique))


def fit_spreading(
    heights: FloatArray,
    lengths: FloatArray,
    obliquity: FloatArray | None,
    shot: IntArray,
    weights: FloatArray,
) -> SpreadingLaw:
    """Least squares on ln amplitude, with each shot's strength free. `obliquity` is sin^2."""
    totals = np.maximum(np.bincount(shot, weights), 1e-300)

    def centred(values: FloatArray) -> FloatArray:
        return values - (np.bincount(shot, weights * values) / totals)[shot]

    distance = centred(np.log(lengths))
    leverage = max(float(weights @ distance**2), 1e-300)

    def law(beta: float) -> SpreadingLaw:
        rest = centred(heights if obliquity is None else heights + np.log1p(beta * obliquity))
        nu = -(weights * distance) @ rest / leverage
        misfit = np.sqrt(np.average((rest + nu * distance) ** 2, weights=weights))
        return SpreadingLaw(float(nu), beta, float(misfit))

    if obliquity is None:
        return law(float("nan"))
    low, high = max(-0.999 / float(obliquity.max()), -_LARGEST_BETA), _LARGEST_BETA
    for _ in range(_NARROWINGS):
        best = min(map(law, np.linspace(low, high, _TRIALS).tolist()), key=lambda x: x.misfit)
        step = (high - low) / (_TRIALS - 1)
        low, high = max(best.beta - step, low), min(best.beta + step, high)
    return best
