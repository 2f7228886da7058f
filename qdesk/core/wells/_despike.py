"""Taking spikes out of a log."""

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError


def despike(
    depths: ArrayLike, values: ArrayLike, *, thickness: float = 0.6, size: float = 0.15
) -> FloatArray:
    """A log of positive values, with each spike replaced by the running median.

    Steps, and beds thicker than `thickness`, are left exactly as they are. So are gaps. A log
    that is sampled more coarsely than `thickness` cannot show a spike, and is unchanged.

    Parameters
    ----------
    depths
        In m, increasing.
    values
        Such as velocity or density. Zero and negative values become NaN.
    thickness
        Of the thickest spike, m.
    size
        A spike is more than 1 + `size` times the median, or less than its inverse.
    """
    from scipy.ndimage import median_filter

    depths, values = np.asarray(depths, np.float64), np.asarray(values, np.float64)
    if depths.ndim != 1 or depths.shape != values.shape:
        raise InputError("Give one value for each depth.")
    if not (thickness >= 0 and size > 0):
        raise InputError("A spike's thickness and size must be positive.")
    cleaned = np.where(np.isfinite(values) & (values > 0), values, np.nan)
    known = np.flatnonzero(np.isfinite(cleaned))
    if known.size < 3 or not (step := float(np.median(np.diff(depths[known])))) > 0:
        return cleaned
    reach = int(thickness / step + 0.25)
    # Rock on the far side of a wide gap says nothing of this side.
    for run in np.split(known, np.flatnonzero(np.diff(depths[known]) > 2 * (thickness + step)) + 1):
        if run.size > 2 * reach:
            median = median_filter(cleaned[run], 2 * reach + 1, mode="mirror")
            spikes = abs(np.log(cleaned[run] / median)) > np.log1p(size)
            cleaned[run[spikes]] = median[spikes]
    return cleaned
