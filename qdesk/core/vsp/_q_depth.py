"""Interval Q from the direct arrivals at all levels of one shot."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._ranges import RangedQ
from qdesk.core.vsp._q_arrivals import DirectLoss
from qdesk.core.vsp._q_layers import checked_bases, layer_rays
from qdesk.core.vsp._q_methods import DepthMethod
from qdesk.core.vsp._q_rates import Rates, fit_rates

_LAW_SHARE, _LEAST_REACH = 0.02, 1e-4
"""What is added to every range, as a share of 1/Q and outright: the laws of constant Q differ."""
_LEAST_COSINE = 0.1
_FEWEST_TO_BEND = 8
_LEAST_BEND = 0.001  # as 1/Q over the whole layer
_NO_LEVELS = "The levels do not span any of this layer. Move its top or base among them."
_FEW_LEVELS = "There are too few levels for these layers. Remove a boundary."
_NEGATIVE = (
    "The pulse gains high frequencies through this layer, which absorption cannot cause. "
    "Interfering reflections or a change of coupling or source can."
)
_TOO_SMALL = "The loss is too small to tell from the scatter of the levels. Thicken the layer."
_FLAT_LOSS = (
    "This method reads amplitudes, and here they change for reasons other than Q. "
    "Use a method that reads the pulse's shape."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class LayerQ(RangedQ):
    """One layer's attenuation.

    Attributes
    ----------
    top, base, velocity
        In m and m/s. The velocity is NaN if no ray enters the layer.
    inverse_q, inverse_q_low, inverse_q_high
        The estimate and its 90% range; NaN if the levels say nothing of it.
    gamma, gamma_reach
        The loss that all frequencies share, 1/s, after dividing by 1 / ray length; and the
        half-width of its 90% range. It takes in transmission, focusing and any trend in coupling.
    reason
        Why Q is not resolved; empty when it is.
    """

    top: float
    base: float
    velocity: float
    gamma: float
    gamma_reach: float
    reason: str


@dataclass(frozen=True, eq=False, kw_only=True)
class DepthQ:
    """What one method finds.

    Attributes
    ----------
    layers
        From the surface down.
    depths, t_star, fitted
        At each level used: its depth, m, and the loss since the first, s, as measured and as the
        layers give it.
    """

    layers: tuple[LayerQ, ...]
    depths: FloatArray
    t_star: FloatArray
    fitted: FloatArray

    @property
    def bent(self) -> tuple[LayerQ, ...]:
        """The layers whose levels stray from the fit together, and by enough to matter to Q."""

        def strays(layer: LayerQ) -> bool:
            inside = (self.depths > layer.top) & (self.depths <= layer.base)
            left = (self.t_star - self.fitted)[inside]
            if (left := left[np.isfinite(left)]).size < _FEWEST_TO_BEND:
                return False
            least = _LEAST_BEND * (layer.base - layer.top) / layer.velocity
            return bool(np.median(abs(left)) > max(2 * np.median(abs(np.diff(left))), least))

        return tuple(filter(strays, self.layers))


def interval_q(arrivals: DirectLoss, bases: ArrayLike) -> Mapping[DepthMethod, DepthQ]:
    """Each layer's Q by every method, from t* = constant + the sum of time / Q along each ray.

    The constant stands for the source, so the first layer's Q is that of the part with levels.

    Parameters
    ----------
    bases
        The depth of each layer's base, m. The first starts at the surface. Levels below the last
        are not used.
    """
    bases = checked_bases(bases)
    tops, depths = np.r_[0, bases[:-1]], arrivals.depths
    deeper = depths > bases[-1] + 1e-3
    rays = layer_rays(arrivals, bases)
    times, period = rays.times, 1 / float(np.median(arrivals.frequencies))
    errors = np.where(deeper, np.nan, arrivals.errors)
    spanned = np.minimum(bases, depths[-1]) > np.maximum(tops, depths[0])
    velocities = np.where(times.any(axis=0), rays.velocities, np.nan)

    def fit(values: FloatArray, errors: FloatArray = errors) -> Rates:
        return fit_rates(times, values, errors, period)

    t_stars = dict(arrivals.t_star)
    rates = {name: fit(values) for name, values in t_stars.items()}
    matched, rate = t_stars["matching"], np.pi * arrivals.frequencies
    seen = rays.cosines.clip(_LEAST_COSINE) if arrivals.vertical else 1
    gains = arrivals.log_gains + np.log(rays.lengths / seen)
    # The amplitude at a pulse's own frequency is known far better than its t*.
    even = np.where(deeper, np.nan, 1.0)
    gamma = fit(rate * (matched - rates["matching"].fitted) - gains, even)
    steps = np.diff(np.nan_to_num(gains)) / ((rate[1:] + rate[:-1]) / 2)
    t_stars["analytic"] = matched - np.r_[0, np.cumsum(steps)]
    rates["analytic"] = fit(t_stars["analytic"], even / rate)
    middles = np.interp((tops + bases) / 2, depths, rate)
    gamma_reach = np.hypot(gamma.reach, middles * rates["matching"].reach)

    def described(name: DepthMethod) -> DepthQ:
        found = rates[name]
        reach = np.hypot(found.reach, _LAW_SHARE * found.values + _LEAST_REACH)
        flat = np.zeros(bases.size)
        if name == "analytic":  # it takes every loss for absorption
            flat = abs(found.values - rates["matching"].values)
            reach = np.hypot(reach, flat + rates["matching"].reach)
        values, gammas = (np.where(spanned, x.values, np.nan) for x in (found, gamma))
        layers = (
            LayerQ(
                top=float(tops[i]),
                base=float(bases[i]),
                velocity=float(velocities[i]),
                inverse_q=float(values[i]),
                inverse_q_low=float(values[i] - reach[i]),
                inverse_q_high=float(values[i] + reach[i]),
                gamma=float(gammas[i]),
                gamma_reach=float(gamma_reach[i]),
                reason=_reason(values[i], reach[i], flat[i]) if spanned[i] else _NO_LEVELS,
            )
            for i in range(bases.size)
        )
        zero = found.fitted[0] if math.isfinite(found.constant) else t_stars[name][0]
        return DepthQ(
            layers=tuple(layers),
            depths=depths,
            t_star=t_stars[name] - zero,
            fitted=np.where(deeper, np.nan, found.fitted - zero),
        )

    return {name: described(name) for name in rates}


def _reason(value: float, reach: float, flat: float) -> str:
    if math.isnan(value + reach):
        return _FEW_LEVELS
    if value > reach:
        return ""
    if flat > reach / 2:
        return _FLAT_LOSS
    return _NEGATIVE if value < -reach else _TOO_SMALL
