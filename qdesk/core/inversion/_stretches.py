"""The mean losses of traces that do not all share them.

Averaged power leans towards the traces that lost least, which would hide a gas pocket under part
of a line. So stretches of the line are inverted one by one too, and the more surely they differ,
the more their mean replaces the pooled fit.
"""

from dataclasses import replace

import numpy as np
from scipy import special

from qdesk.core._arrays import FloatArray
from qdesk.core.estimation.internal import Window
from qdesk.core.inversion._joint import LogSpectra, fit_losses
from qdesk.core.inversion._scatter import noise_variance
from qdesk.core.spectra.internal import Runs

# Chance of so large a difference in any interval, at which they begin to count and count fully.
_SUSPECTED, _CERTAIN = 0.1, 0.01
_UNFIT = 5.0  # times the usual error: such a stretch is noise, and would only spoil the mean


def mean_losses(
    spectra: LogSpectra, windows: list[Window], times: FloatArray
) -> tuple[FloatArray, FloatArray, bool]:
    """The t* of each interval, their covariance, and whether they clearly vary along the line."""
    losses, covariance = fit_losses(spectra, times)
    if (runs := Runs.stretches(times.shape[1])) is None:
        return losses, covariance, False
    count = runs.first.size
    fits = [fit_losses(each, times) for each in _stretches(spectra, windows, runs)]
    local, covariances = (np.array(part) for part in zip(*fits, strict=True))
    variances = covariances.diagonal(axis1=1, axis2=2)
    if np.any(variances.max(axis=0) > _UNFIT**2 * np.median(variances, axis=0)):
        return losses, covariance, False

    centre = np.average(local, axis=0, weights=1 / variances)
    scatter = np.sum((local - centre) ** 2 / variances, axis=0).max()
    limits = special.chdtri(count - 1, np.array([_SUSPECTED, _CERTAIN]) / losses.size)
    share = float(np.interp(scatter, limits, [0, 1]))
    blended = covariance + share * (covariances.mean(axis=0) / count - covariance)
    # Stretches that share their beds know no more together than the pooled fit does.
    scale = np.sqrt(np.maximum(np.diag(covariance) / np.diag(blended), 1))
    mean = losses + share * (local.mean(axis=0) - losses)
    return mean, blended * np.outer(scale, scale), share == 1


def _stretches(whole: LogSpectra, windows: list[Window], runs: Runs) -> list[LogSpectra]:
    amplitude, noise = np.zeros((2, runs.first.size, *whole.amplitude.shape))
    for k, (window, usable) in enumerate(zip(windows, whole.usable, strict=True)):
        mean = window.up_to(whole.bins[usable][-1]).mean(runs)
        amplitude[:, k, usable] = mean.log_amplitude[:, whole.bins[usable]]
        noise[:, k, usable] = noise_variance(mean, whole.bins[usable])
    looks = np.maximum(whole.looks / runs.first.size, 1)
    return [
        replace(whole, amplitude=own, noise=variance, looks=looks)
        for own, variance in zip(amplitude, noise, strict=True)
    ]
