"""A quantity that builds up along rays, shared out among the layers that they cross."""

from dataclasses import dataclass
from itertools import product

import numpy as np
import scipy  # which loads linalg on first use

from qdesk.core._arrays import FloatArray
from qdesk.core._statistics import MAD_TO_SIGMA, t_90

_REACHES = (0.15, 0.5, 1.5)
"""In periods of travel time, over which an error may persist from level to level."""
_SHARES = (0.03, 0.3, 1.0, 3.0, 10.0, 100.0)
"""The variance of that error over that of the noise."""
_WILD = 3.0
FEWEST_SPARE = 2
"""Levels beyond the number of unknowns, without which their scatter is unknown."""


@dataclass(frozen=True, eq=False)
class Rates:
    """Each layer's rate per second and the half-width of its 90% range; NaN if it is unknown."""

    values: FloatArray
    reach: FloatArray
    constant: float
    fitted: FloatArray
    """At each level, with the constant."""


def fit_rates(times: FloatArray, values: FloatArray, errors: FloatArray, period: float) -> Rates:
    """Solve values = constant + times @ rates, with `times` as `(level, layer)`.

    Only the proportions of `errors` count: their size comes from the scatter. Interference errs
    alike at neighbouring levels, so part of the error is taken to be correlated. How much, and how
    far, is averaged over by its likelihood.
    """
    known = np.isfinite(values + errors)
    unknown = np.full(times.shape[1], np.nan)
    if known.sum() < 2 + FEWEST_SPARE:
        return Rates(unknown, unknown, np.nan, values * np.nan)
    # Layers that every ray crosses alike cannot be told from the constant.
    free = np.ptp(times[known], axis=0) > 1e-6
    design = np.column_stack([np.ones(len(times)), times[:, free]])
    _, sizes, axes = np.linalg.svd(design[known], full_matrices=False)
    basis = axes[sizes > 1e-7 * sizes[0]].T
    spare = int(known.sum()) - basis.shape[1]
    if spare < FEWEST_SPARE:
        return Rates(unknown, unknown, np.nan, values * np.nan)

    matrix, seen, arrival = design[known] @ basis, values[known], times[known].sum(axis=1)
    errors = errors[known] / np.median(errors[known])
    for _ in range(3):
        plain = np.linalg.lstsq(matrix / errors[:, None], seen / errors)[0]
        left = abs(seen - matrix @ plain) / errors
        errors = errors * np.maximum(
            left / (_WILD * MAD_TO_SIGMA * np.median(left) + 1e-300), 1
        ).clip(1, 30)

    white, volumes = _whitened(np.column_stack([matrix, seen]), errors, arrival / period)
    costs, means, variances = _solutions(white, volumes, basis)
    weights = np.exp((costs.min() - costs) / 2)
    weights /= weights.sum()
    mean = weights @ means
    deviation = np.sqrt(weights @ (variances + (means - mean) ** 2))
    determined = (basis**2).sum(axis=1) > 1 - 1e-6
    rates, reach = unknown.copy(), unknown.copy()
    rates[free] = np.where(determined, mean, np.nan)[1:]
    reach[free] = np.where(determined, deviation * t_90(spare), np.nan)[1:]
    return Rates(rates, reach, float(mean[0]), design @ mean)


def _whitened(
    rows: FloatArray, errors: FloatArray, periods: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """`(trial, level, column)` with independent errors, and ln det of each trial's covariance.

    The shared error fades exponentially. Taking from each level what the one before it foretells
    therefore leaves a tridiagonal covariance, and all the trials can be solved as one band.
    """
    order = np.argsort(periods)
    rows, own = rows[order], errors[order] ** 2
    reach, share = np.array(list(product(_REACHES, _SHARES))).T[..., None]
    kept = np.exp(-np.diff(periods[order], prepend=-np.inf) / reach)
    news = rows - kept[..., None] * np.roll(rows, 1, axis=0)
    diagonal = own + kept**2 * np.roll(own, 1) + share * (1 - kept**2)
    beside = -np.roll(kept, -1, axis=1) * own
    root = scipy.linalg.cholesky_banded([diagonal.ravel(), beside.ravel()], lower=True)
    white = scipy.linalg.solve_banded((1, 0), root, news.reshape(-1, rows.shape[1]))
    return white.reshape(news.shape), 2 * np.log(root[0]).reshape(kept.shape).sum(axis=1)


def _solutions(
    white: FloatArray, volumes: FloatArray, basis: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """For each trial: -2 ln(restricted likelihood), the solution and its variances."""
    full = np.asarray(np.linalg.qr(white, mode="r"))
    r, along, spare = full[:, :-1, :-1], full[:, :-1, -1:], white.shape[1] - basis.shape[1]
    scales = full[:, -1, -1] ** 2 / spare + 1e-300
    spread = basis @ np.linalg.inv(r)
    costs = spare * np.log(scales) + volumes + 2 * np.log(abs(r.diagonal(0, 1, 2))).sum(axis=1)
    return costs, (spread @ along)[..., 0], scales[:, None] * (spread**2).sum(axis=2)
