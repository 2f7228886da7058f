"""What may be assumed of interval 1/Q beyond the data: that it is smooth, or not negative."""

import numpy as np

from qdesk.core._arrays import FloatArray

# The change in 1/Q expected over one second is _WIDEST * _NARROWING**s / sqrt(s) at smoothing s.
_WIDEST, _NARROWING = 0.1, 0.02


def constrained(
    measured: FloatArray,
    covariance: FloatArray,
    middles: FloatArray,
    *,
    smoothing: float,
    non_negative: bool,
) -> tuple[FloatArray, FloatArray]:
    """The likeliest 1/Q under the assumptions, and its covariance.

    Smoothing takes 1/Q to be a random walk down the `middles` of the intervals, so the covariance
    includes the detail that such a walk would lose to it.
    """
    if smoothing > 0:
        change = _WIDEST * _NARROWING**smoothing
        steps = np.diff(np.eye(measured.size), axis=0) / (change * np.diff(middles)[:, None] ** 0.5)
        precision = np.linalg.inv(covariance)
        covariance = np.linalg.inv(precision + smoothing * steps.T @ steps)
        covariance = (covariance + covariance.T) / 2
        measured = covariance @ precision @ measured
    if non_negative and measured.min() < 0:
        from scipy.optimize import nnls  # slow to import, and seldom needed

        variances, axes = np.linalg.eigh(covariance)
        whiten = axes.T / np.sqrt(np.maximum(variances, 1e-12 * variances.max()))[:, None]
        measured = nnls(whiten, whiten @ measured, maxiter=30 * measured.size)[0]
    return measured, covariance
