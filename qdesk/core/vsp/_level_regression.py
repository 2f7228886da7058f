"""Robust regression over rays, in which each shot has a free term and each level a random one.

value = shot term + design . coefficients + level terms + error

A level's terms are the same for every shot, so more shots do not average them away. Their trend
with depth looks like the coefficients, whose covariance therefore includes their scatter.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy  # which loads linalg and sparse on first use

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core._statistics import MAD_TO_SIGMA

_REWEIGHTINGS, _UPDATES = 4, 6
_TUKEY = 6.0  # robust standard deviations at which a ray has no weight left
_ODD_LEVEL = 4.0  # and at which a level is given a variance of its own
_LIKENESS = 0.0, 0.35, 0.6, 0.8
"""The correlations between neighbouring levels that are tried."""
_EVIDENCE = 0.7  # log likelihood by which a correlation must beat none
_FEWEST_SHOTS_TO_COMPARE = 5
_RAYS_FOR_SCATTER = 50


@dataclass(frozen=True, eq=False)
class Design:
    """What is known of each ray. Shots and levels count from zero, the levels downward."""

    columns: FloatArray
    shot: IntArray
    level: IntArray
    obliquity: FloatArray | None
    """If given, each level has a second term, in proportion to this."""

    def matrix(self) -> "scipy.sparse.csr_array":
        factors = [np.ones(self.shot.size), *([] if self.obliquity is None else [self.obliquity])]
        terms = [_indicator(self.level, x) for x in factors]
        return scipy.sparse.csr_array(
            scipy.sparse.hstack([scipy.sparse.csr_array(self.columns), *terms])
        )


@dataclass(frozen=True, eq=False)
class Regression:
    coefficients: FloatArray
    covariance: FloatArray
    shot_terms: FloatArray
    """Of each ray."""
    weights: FloatArray
    """From 1 down to 0, for a ray that was rejected."""
    response: FloatArray
    """`(coefficient, ray)`: the change for one standard error in that ray's value."""
    freedom: float
    """Degrees of freedom of the covariance."""


def regress(
    design: Design,
    values: FloatArray,
    variances: FloatArray,
    priors: FloatArray,
    trust: FloatArray,
    checkpoint: Callable[[], None],
) -> Regression:
    """Fit by restricted maximum likelihood, rejecting rays by Tukey's biweight.

    Parameters
    ----------
    variances
        Of the values, up to a scale that is fitted.
    priors
        Standard deviations of the coefficients, wide enough to matter only where rays do not.
    trust
        A weight from 0 to 1 for each ray, from other evidence.
    """
    matrix, shots = design.matrix(), _indicator(design.shot, np.ones(values.size))
    count, levels = priors.size, int(design.level.max()) + 1
    kinds = (matrix.shape[1] - count) // levels
    usual = float(np.median(variances))
    spread = _Spread(1.0, np.full(kinds, usual), np.ones((kinds, levels)), 1e-4 * usual)
    weights, nominal = trust, variances
    for round_ in range(_REWEIGHTINGS):
        checkpoint()
        precision = (weights + 1e-12) / variances
        normal = _Normal.of(matrix, shots, values, precision, float(weights.sum()))
        last = round_ == _REWEIGHTINGS - 1
        fit = max(
            (_settle(normal, priors, spread, x) for x in (_LIKENESS if last else _LIKENESS[:1])),
            key=lambda x: x.likelihood - _EVIDENCE * (x.likeness > 0),
        )
        rest = values - matrix @ fit.solution
        shot_terms = (shots.T @ (precision * rest) / normal.totals)[design.shot]
        residuals = rest - shot_terms
        terms = fit.solution[count:].reshape(kinds, levels)
        if not last:
            spread = fit.spread.allowing(terms)
            variances = nominal * _local_scatter(residuals**2 / nominal, design.level, weights)
            size = abs(residuals) / np.sqrt(variances)
            limit = _TUKEY * max(MAD_TO_SIGMA * float(np.median(size)), np.sqrt(spread.ray))
            weights = trust * (1 - np.minimum(size / limit, 1) ** 2) ** 2

    freedom = max(levels - 1 - count / kinds, 1)
    gain = (matrix @ fit.covariance[:, :count]).T
    gain -= (gain * precision @ shots / normal.totals)[:, design.shot]
    response = gain * np.sqrt(precision / fit.spread.ray)
    covariance, influence = fit.covariance[:count, :count], gain * precision / fit.spread.ray
    if (shot_count := shots.shape[1]) >= _FEWEST_SHOTS_TO_COMPARE:
        # Errors that run through a whole shot show only in how the shots disagree.
        pulls = (influence * residuals) @ shots * np.sqrt(shot_count / (shot_count - 2))
        by_shot = _excess(pulls, (response**2).sum(axis=1))
        # Reflections err smoothly from shot to shot at a level, in ways that its terms miss.
        with_terms = values - shot_terms - design.columns @ fit.solution[:count]
        pulls = (influence * with_terms) @ _indicator(design.level, np.ones(values.size))
        by_level = _excess(pulls * np.sqrt(levels / freedom), np.diag(covariance))
        covariance = covariance + by_shot + by_level
    return Regression(fit.solution[:count], covariance, shot_terms, weights, response, freedom)


def _local_scatter(squares: FloatArray, level: IntArray, weights: FloatArray) -> FloatArray:
    """For each ray, the scatter of those at nearby levels as a multiple of the usual.

    Noise rules at depth and interference above strong reflectors, so one scale does not suit all.
    """
    from scipy import ndimage  # slow to load

    counts = np.bincount(level, weights)
    width = max(_RAYS_FOR_SCATTER / (2 * np.sqrt(np.pi) * max(counts.mean(), 1e-3)), 1)
    squares = np.minimum(squares, 9 * np.quantile(squares[weights > 0], 0.9))
    total, count = ndimage.gaussian_filter1d([np.bincount(level, weights * squares), counts], width)
    local = (total / (count + 1e-9))[level] + _LEAST_RAY
    return np.asarray(local / np.median(local))


def _excess(pulls: FloatArray, expected: FloatArray) -> FloatArray:
    """The covariance that groups of rays show beyond the variances expected.

    `pulls` are `(coefficient, group)`: how far each group's misfit has moved the fit.
    """
    shown = (pulls**2).sum(axis=1)
    beyond = pulls * np.sqrt((shown - expected).clip(0) / np.maximum(shown, 1e-300))[:, None]
    return beyond @ beyond.T


def _indicator(groups: IntArray, values: FloatArray) -> "scipy.sparse.csr_array":
    return scipy.sparse.csr_array((values, (np.arange(groups.size), groups)))


@dataclass(frozen=True, eq=False)
class _Normal:
    """The normal equations, with the shots' terms eliminated."""

    matrix: FloatArray
    right: FloatArray
    squares: float
    totals: FloatArray
    """Each shot's weight."""
    rays: float
    """How many are left to show a misfit."""

    @classmethod
    def of(
        cls,
        matrix: "scipy.sparse.csr_array",
        shots: "scipy.sparse.csr_array",
        values: FloatArray,
        precision: FloatArray,
        rays: float,
    ) -> "_Normal":
        totals = shots.T @ precision
        centred = values - shots @ (shots.T @ (precision * values) / totals)
        weighted = scipy.sparse.csr_array(matrix.T * precision)
        sums = (weighted @ shots).toarray()
        normal = (weighted @ matrix).toarray() - (sums / totals) @ sums.T
        squares = float(precision @ centred**2)
        return cls(normal, weighted @ centred, squares, totals, rays - totals.size)


@dataclass(frozen=True, eq=False)
class _Spread:
    """Variances: the scale of the rays' errors, and each kind of level term."""

    ray: float
    level: FloatArray
    oddness: FloatArray
    """`(kind, level)`: how many times the usual standard deviation each term has."""
    least_level: float

    def allowing(self, terms: FloatArray) -> "_Spread":
        """So that one bad receiver neither pulls the fit nor widens every range."""
        usual = MAD_TO_SIGMA * np.median(abs(terms), axis=1, keepdims=True)
        size = abs(terms) / np.maximum(usual, np.sqrt(self.least_level))
        return _Spread(self.ray, self.level, np.where(size > _ODD_LEVEL, size, 1), self.least_level)


@dataclass(frozen=True, eq=False)
class _Fit:
    solution: FloatArray
    covariance: FloatArray
    spread: _Spread
    likeness: float
    likelihood: float


_LEAST_RAY = 1e-3
"""Of the nominal variances. Exact data would otherwise drive the scale to zero."""


def _settle(normal: _Normal, priors: FloatArray, spread: _Spread, likeness: float) -> _Fit:
    """Solve, and update the variances by MacKay's fixed point, in turn."""
    count, levels = priors.size, spread.oddness.shape[1]
    chain = scipy.linalg.inv(scipy.linalg.toeplitz(likeness ** np.arange(levels)))
    shapes = [chain / np.outer(x, x) for x in spread.oddness]
    blocks = [slice(count + i * levels, count + (i + 1) * levels) for i in range(len(shapes))]
    ray, level = spread.ray, spread.level.copy()
    for _ in range(_UPDATES):
        prior = scipy.linalg.block_diag(np.diag(priors**-2.0), *map(np.divide, shapes, level))
        system = normal.matrix / ray + prior
        scale = np.sqrt(abs(np.diag(system)))
        scaled = system / np.outer(scale, scale) + 1e-12 * np.eye(scale.size)
        factor = scipy.linalg.cho_factor(scaled)
        covariance = scipy.linalg.cho_solve(factor, np.eye(scale.size)) / np.outer(scale, scale)
        # Not by the covariance, whose rounding errors swamp the solution when the data are exact.
        solution = scipy.linalg.cho_solve(factor, normal.right / (ray * scale)) / scale
        misfit = normal.squares - solution @ (2 * normal.right - normal.matrix @ solution)
        likelihood = -0.5 * (
            misfit / ray
            + solution @ prior @ solution
            + normal.rays * np.log(ray)
            + 2 * np.log(np.diag(factor[0]) * scale).sum()
            + levels * np.log(level).sum()
            + len(shapes) * (levels - 1) * np.log(1 - likeness**2)
        )
        used = _Spread(ray, level.copy(), spread.oddness, spread.least_level)
        fitted = scale.size - np.sum(covariance * prior)
        ray = max(misfit / max(normal.rays - fitted, 1e-3), _LEAST_RAY)
        for i, (block, shape) in enumerate(zip(blocks, shapes, strict=True)):
            shown = max(levels - np.sum(covariance[block, block] * shape) / level[i], 1e-3)
            level[i] = max(solution[block] @ shape @ solution[block] / shown, spread.least_level)
    return _Fit(solution, covariance, used, likeness, float(likelihood))
