"""From scatter to a 90% range, and averages that wild or missing values do not move."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from qdesk.core._arrays import FloatArray

Z_90 = 1.6449
"""Standard deviations either side of a value that hold the truth nine times in ten."""
MAD_TO_SIGMA = 1.4826
"""A normal distribution's standard deviation over its median absolute deviation."""


def t_90(freedom: ArrayLike) -> FloatArray:
    """As `Z_90`, for a deviation that was itself estimated with so many degrees of freedom."""
    return special.stdtrit(freedom, 0.95)


def jackknife_reach(leaving_out: ArrayLike) -> float:
    """Half the 90% range of an estimate, from its values with each group left out in turn."""
    freedom = np.size(leaving_out) - 1
    return float(t_90(freedom) * np.sqrt(freedom * np.var(np.asarray(leaving_out))))


def median(values: FloatArray) -> float:
    """Of those that are numbers; NaN if none is."""
    known = values[np.isfinite(values)]
    return float(np.median(known)) if known.size else math.nan


def row_medians(values: FloatArray) -> FloatArray:
    """Along the last axis, ignoring NaN. Many times quicker than numpy's nanmedian."""
    count = (~np.isnan(values)).sum(axis=-1, keepdims=True)
    middle = np.concatenate([(count - 1) // 2, count // 2], axis=-1)
    return np.take_along_axis(np.sort(values), middle, axis=-1).mean(axis=-1)
