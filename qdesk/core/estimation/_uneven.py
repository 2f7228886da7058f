"""The mean attenuation of traces that do not all share one.

Averaged power leans towards the traces that lost least, most of all at high frequencies, so a gas
pocket under part of a line would all but vanish from it. Stretches of the line are therefore also
fitted one by one. The more surely they differ, the more their mean replaces the pooled fit.
"""

from dataclasses import replace

import numpy as np
from scipy import special

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core.estimation._ratio import Ratio, fit_ratio
from qdesk.core.spectra.internal import Runs

# Chance of so large a difference, at which the stretches begin to count and count fully.
_SUSPECTED, _CERTAIN = 0.2, 0.02


def mean_along_line(pooled: Ratio, traces: int, bins: IntArray) -> tuple[Ratio, bool]:
    """The ratio with the mean t* of the traces, and whether t* clearly varies among them."""
    if (runs := Runs.stretches(traces)) is None:
        return pooled, False
    count = runs.first.size
    top_looks, base_looks = (np.full(count, max(x[0] / count, 1)) for x in pooled.looks)
    local = fit_ratio(pooled.top, pooled.base, runs, bins, (top_looks, base_looks))
    slopes, errors = local.line.slope, local.line.slope_error
    if errors.max() > 5 * np.median(errors):  # a stretch of noise would only spoil the mean
        return pooled, False
    centre = np.average(slopes, weights=errors**-2)
    scatter = np.sum(((slopes - centre) / errors) ** 2)
    share = float(np.interp(scatter, special.chdtri(count - 1, [_SUSPECTED, _CERTAIN]), [0, 1]))
    if not share:
        return pooled, False

    def blend(whole: FloatArray, parts: FloatArray) -> FloatArray:
        return whole + share * (parts.mean(axis=0) - whole)

    line, fitted = pooled.line, np.s_[:, : local.log_ratio.shape[1]]
    error = np.maximum(line.slope_error, blend(line.slope_error, errors / np.sqrt(count)))
    intercept, slope = blend(line.intercept, local.line.intercept), blend(line.slope, slopes)
    mean = replace(line, intercept=intercept, slope=slope, slope_error=error)
    log_ratio = np.full_like(pooled.log_ratio, np.nan)
    log_ratio[fitted] = blend(pooled.log_ratio[fitted], local.log_ratio)
    widening = float(error[0] / line.slope_error[0])
    return replace(pooled, line=mean, log_ratio=log_ratio, widening=widening), share == 1
