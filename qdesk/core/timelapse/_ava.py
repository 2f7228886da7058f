"""Amplitude versus angle: the linear approximations, a robust fit, and the classes."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._errors import InputError
from qdesk.core._statistics import row_medians, t_90
from qdesk.core.rockphysics import Elastic

_THIRTY_DEGREES = np.pi / 6
_FEWEST = 3
_LEAST_SPAN = 0.02
"""Of sin^2, as from 0 to 8 degrees. Over less, a gradient is all noise."""
_FEWEST_TO_REJECT = 6
"""Among fewer amplitudes, a wild one cannot be told from curvature."""
_BISQUARE = 7.0
"""Median absolute residuals at which an amplitude stops counting: 4.7 standard deviations."""
_LEAST_SCATTER = 0.005  # of the amplitudes' size, so that curvature alone rejects none
_MOST_ALIKE = 0.9  # correlation of the errors of neighbouring traces
_PASSES = 5


class ShueyTerms(NamedTuple):
    """R = intercept + gradient sin^2 + curvature (tan^2 - sin^2)."""

    intercept: FloatArray
    gradient: FloatArray
    curvature: FloatArray


def shuey(upper: Elastic, lower: Elastic) -> ShueyTerms:
    """The terms of the P-wave reflection coefficient, for small contrasts. The rocks broadcast."""
    vp, density = (lower.vp + upper.vp) / 2, (lower.density + upper.density) / 2
    vs, d_vs = (lower.vs + upper.vs) / 2, lower.vs - upper.vs
    of_vp, of_density = (lower.vp - upper.vp) / vp, (lower.density - upper.density) / density
    gradient = of_vp / 2 - 2 * vs * (vs * of_density + 2 * d_vs) / vp**2
    return ShueyTerms(*np.broadcast_arrays((of_vp + of_density) / 2, gradient, of_vp / 2))


def aki_richards(upper: Elastic, lower: Elastic, angles: ArrayLike) -> FloatArray:
    """The P-wave reflection coefficient for small contrasts; NaN beyond the critical angle.

    `angles` are of incidence, in radians. The formula takes their mean with the transmitted
    wave's. `qdesk.core.modelling.zoeppritz` is exact.
    """
    with np.errstate(invalid="ignore"):
        mean = (np.asarray(angles) + np.arcsin(np.sin(angles) * lower.vp / upper.vp)) / 2
    (intercept, gradient, curvature), squared = shuey(upper, lower), np.sin(mean) ** 2
    return np.asarray(intercept + squared * (gradient + curvature * np.tan(mean) ** 2))


@dataclass(frozen=True, eq=False)
class AvaFit:
    """R = intercept + gradient sin^2 at each point; NaN where too few angles were recorded.

    Attributes
    ----------
    residual
        The RMS misfit of all amplitudes within the range of angles, rejected ones included.
    intercept_reach, gradient_reach
        Half the width of each 90% range, widened where neighbouring traces share their errors.
    used
        `(point, trace)`: the amplitudes that counted.
    """

    intercept: FloatArray
    gradient: FloatArray
    residual: FloatArray
    intercept_reach: FloatArray
    gradient_reach: FloatArray
    used: BoolArray


def fit_ava(
    angles: ArrayLike,
    amplitudes: ArrayLike,
    *,
    max_angle: float = _THIRTY_DEGREES,
    noise: ArrayLike = 0.0,
) -> AvaFit:
    """Fit intercept and gradient along the last axis, with no heed to a few wild amplitudes.

    The fit starts from Tukey's resistant line and is refined with his bisquare weights.

    Parameters
    ----------
    angles, amplitudes
        Radians, and signed amplitudes. They broadcast. NaN in either marks a missing trace.
    noise
        The floor n under amplitudes that were picked as peaks, u^2 = n^2 + R^2, in their unit.
    """
    try:
        angle, values = np.broadcast_arrays(np.abs(angles), np.asarray(amplitudes, np.float64))
        values = np.sign(values) * np.sqrt((values**2 - np.square(noise)).clip(0))
    except ValueError:
        raise InputError("Give one angle, and one or no noise floor, for each amplitude.") from None
    if not values.ndim or not values.shape[-1]:
        raise InputError("A fit needs a row of amplitudes.")
    if (angle > np.pi / 2).any() or not 0 < max_angle <= np.pi / 2:
        raise InputError("Give the angles in radians, up to pi / 2.")
    live = np.isfinite(values) & (angle <= max_angle + 1e-6)
    x, y = np.where(live, np.sin(angle) ** 2, 0), np.where(live, values, 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        return _fitted(x, y, live, _weights(x, y, live))


def _weights(x: FloatArray, y: FloatArray, live: BoolArray) -> FloatArray:
    near = live & (x <= _median(x, live))
    rise, run = (_median(each, live & ~near) - _median(each, near) for each in (y, x))
    misfit = y - rise / run * x
    misfit -= _median(misfit, live)
    count, least = live.sum(-1, keepdims=True), _LEAST_SCATTER * _median(abs(y), live)
    for _ in range(_PASSES):
        # A line passes close to two of its points, so few points understate their scatter.
        scatter = np.maximum(_median(abs(misfit), live) * (1 + 5 / (count - 2)), least)
        weights = np.nan_to_num((1 - (misfit / (_BISQUARE * scatter)) ** 2).clip(0) ** 2, nan=1)
        weights = np.where(count >= _FEWEST_TO_REJECT, weights * live, live)
        intercept, gradient = _line(x, y, weights)[:2]
        misfit = y - intercept - gradient * x
    return weights


def _line(x: FloatArray, y: FloatArray, weights: FloatArray) -> tuple[FloatArray, ...]:
    """Intercept and gradient, and the variance of each for unit errors."""
    total = weights.sum(-1, keepdims=True)
    centre, level = ((weights * each).sum(-1, keepdims=True) / total for each in (x, y))
    spread = (weights * (x - centre) ** 2).sum(-1, keepdims=True)
    gradient = (weights * (x - centre) * y).sum(-1, keepdims=True) / spread
    return level - gradient * centre, gradient, 1 / total + centre**2 / spread, 1 / spread


def _fitted(x: FloatArray, y: FloatArray, live: BoolArray, weights: FloatArray) -> AvaFit:
    intercept, gradient, *variances = _line(x, y, weights)
    misfit, used = y - intercept - gradient * x, weights > 0
    squares, counted = misfit**2, misfit * used
    total = (counted**2).sum(-1, keepdims=True)
    likeness = (counted[..., 1:] * counted[..., :-1]).sum(-1, keepdims=True) / total
    likeness = np.nan_to_num(likeness).clip(0, _MOST_ALIKE)
    freedom = used.sum(-1, keepdims=True) - 2
    scatter = total / freedom * (1 + likeness) / (1 - likeness)
    student = t_90(np.arange(x.shape[-1]) + 1)[freedom.clip(1) - 1]
    ranges = (student * np.sqrt(scatter * each) for each in variances)
    residual = np.sqrt((squares * live).sum(-1, keepdims=True) / live.sum(-1, keepdims=True))
    nearest = x.min(-1, where=used, initial=1)
    span = x.max(-1, where=used, initial=0) - nearest
    # The line is not carried further back to normal incidence than it was measured over.
    enough = (used.sum(-1) >= _FEWEST) & (span >= np.maximum(nearest, _LEAST_SPAN))
    i, g, r, i_range, g_range = (
        np.where(enough, each[..., 0], np.nan) for each in (intercept, gradient, residual, *ranges)
    )
    return AvaFit(i, g, r, i_range, g_range, used)


def _median(values: FloatArray, where: BoolArray) -> FloatArray:
    return row_medians(np.where(where, values, np.nan))[..., None]


def wet_trend(vp_vs: float) -> float:
    """G / I of brine-filled rocks whose density follows Gardner: (4/5) (1 - 9 Vs^2/Vp^2)."""
    return 0.8 * (1 - 9 / vp_vs**2)


def ava_classes(
    intercept: ArrayLike, gradient: ArrayLike, *, vp_vs: float = 2.0, near_zero: float = 0.02
) -> IntArray:
    """1 to 4 for points below the wet trend, as the top of a gas sand is; 0 for all others.

    Class 1 has a positive intercept, 2 one near zero, 3 a negative one that grows with angle, and
    4 a negative one that fades.

    Parameters
    ----------
    near_zero
        The largest intercept of class 2, and the distance from the trend that is still wet.
    """
    i, g, slope = np.asarray(intercept), np.asarray(gradient), wet_trend(vp_vs)
    below = (slope * i - g) / np.hypot(1, slope) > near_zero
    return np.asarray(below * np.select([i > near_zero, i >= -near_zero, g < 0], [1, 2, 3], 4))
