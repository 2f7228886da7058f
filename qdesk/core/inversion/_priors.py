"""What may be assumed of interval 1/Q beyond the data: that it is smooth, or not negative."""

import numpy as np

from qdesk.core._arrays import FloatArray

# The change in 1/Q expected over one second is _WIDEST * _NARROWING**s / sqrt(s) at smoothing s.
_WIDEST, _NARROWING = 0.1, 0.02
_TRIAL_CHANGES = np.geomspace(5e-4, 0.2, 25)


def constrained(
    measured: FloatArray,
    covariance: FloatArray,
    middles: FloatArray,
    *,
    smoothing: float,
    non_negative: bool,
) -> tuple[FloatArray, FloatArray]:
    """The likeliest 1/Q of intervals at `middles`, s, under the assumptions, and its covariance."""
    if smoothing > 0 and measured.size > 1:
        measured, covariance = _smoothed(measured, covariance, middles, smoothing)
    if non_negative and measured.min() < 0:
        from scipy.optimize import nnls  # slow to import, and seldom needed

        variances, axes = np.linalg.eigh(covariance)
        whiten = axes.T / np.sqrt(np.maximum(variances, 1e-12 * variances.max()))[:, None]
        measured = nnls(whiten, whiten @ measured, maxiter=30 * measured.size)[0]
    return measured, covariance


def _smoothed(
    measured: FloatArray, covariance: FloatArray, middles: FloatArray, smoothing: float
) -> tuple[FloatArray, FloatArray]:
    """Takes 1/Q to be a random walk in time.

    The covariance includes the detail that the smoothing removes from a walk as rough as the data
    suggest. Too much smoothing thus widens the range instead of hiding a layer.
    """
    steps = np.diff(np.eye(measured.size), axis=0) / np.sqrt(np.diff(middles))[:, None]
    # Combinations of the steps whose errors are independent.
    errors, axes = np.linalg.eigh(steps @ covariance @ steps.T)
    steps = axes.T @ steps
    seen = steps @ measured
    assumed = (_WIDEST * _NARROWING**smoothing) ** 2 / smoothing
    removal = covariance @ steps.T / (errors + assumed)

    variances = errors + _TRIAL_CHANGES[:, None] ** 2
    deviance = np.sum(np.log(variances) + seen**2 / variances, axis=1)
    roughness = np.average(_TRIAL_CHANGES**2, weights=np.exp((deviance.min() - deviance) / 2))
    kept = np.eye(measured.size) - removal @ steps
    return kept @ measured, kept @ covariance @ kept.T + roughness * removal @ removal.T
