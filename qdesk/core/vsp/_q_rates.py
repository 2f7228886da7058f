"""A quantity that builds up along rays, shared out among the layers that they cross."""

from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import linalg, special

from qdesk.core._arrays import FloatArray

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
        errors = errors * np.maximum(left / (_WILD * 1.48 * np.median(left) + 1e-300), 1).clip(
            1, 30
        )

    apart = abs(arrival - arrival[:, None]) / period
    trials = [
        _trial(matrix, seen, np.diag(errors**2) + share * np.exp(-apart / reach), basis)
        for reach, share in product(_REACHES, _SHARES)
    ]
    costs, means, variances = map(np.array, zip(*trials, strict=True))
    weights = np.exp((costs.min() - costs) / 2)
    weights /= weights.sum()
    mean = weights @ means
    deviation = np.sqrt(weights @ (variances + (means - mean) ** 2))
    determined = (basis**2).sum(axis=1) > 1 - 1e-6
    rates, reach = unknown.copy(), unknown.copy()
    rates[free] = np.where(determined, mean, np.nan)[1:]
    reach[free] = np.where(determined, deviation * special.stdtrit(spare, 0.95), np.nan)[1:]
    return Rates(rates, reach, float(mean[0]), design @ mean)


def _trial(
    matrix: FloatArray, seen: FloatArray, covariance: FloatArray, basis: FloatArray
) -> tuple[float, FloatArray, FloatArray]:
    """Generalised least squares: -2 ln(restricted likelihood), the solution and its variances."""
    root = np.linalg.cholesky(covariance)
    white = linalg.solve_triangular(root, np.column_stack([matrix, seen]), lower=True)
    q, r = np.linalg.qr(white[:, :-1])
    spread, spare = basis @ np.linalg.inv(r), len(seen) - len(r)
    along = q.T @ white[:, -1]
    scale = float(((white[:, -1] - q @ along) ** 2).sum()) / spare + 1e-300
    volume = 2 * np.log(np.diag(root)).sum() + 2 * np.log(abs(np.diag(r))).sum()
    return float(spare * np.log(scale) + volume), spread @ along, scale * (spread**2).sum(axis=1)
