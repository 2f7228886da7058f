"""Gamma and kappa of every layer, from the direct arrivals of many shots at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._errors import InputError
from qdesk.core._statistics import t_90
from qdesk.core.modelling import Earth, Rays, trace_rays
from qdesk.core.vsp._arrival_lines import Lines, clear_band, fit_lines
from qdesk.core.vsp._arrival_spectra import ArrivalSpectra
from qdesk.core.vsp._attenuation import LayerLoss, exposure
from qdesk.core.vsp._level_regression import Design, Regression, regress
from qdesk.core.vsp._spreading import SpreadingLaw, fit_spreading

_KAPPA_PRIOR, _RATE_PRIOR = 3.0, 300.0
"""Far beyond any rock, so they only keep the terms that no ray measures finite."""
_BEND_PRIOR = 0.1
"""Of those. It lets a layer's loss depart from sin^2 by some (4 + 0.04 f) t sin^4."""
_OBLIQUE = 0.04
"""The span of sin^2 over the shots, in some layer, that anisotropy needs: 0 to 12 degrees."""
_FLATTEST, _FLATTEST_FOR_Z = np.radians([70, 60])
"""A grazing ray's path hangs on small errors of velocity, and head waves arrive with it."""
_MOST_LEVELS, _FEWEST_LEVELS = 120, 5
_SAME_LEVEL = 0.5  # m
_TIME_ERROR = 0.008
"""Of the time in a layer. Dispersion and pulse broadening move first breaks by about this."""
_REJECTED = 0.2


@dataclass(frozen=True, eq=False)
class RayFit:
    """Each arrival that was inverted. Amplitudes are natural logarithms at the reference frequency.

    Attributes
    ----------
    shot
        Its place among the shots given.
    depth, offset, length
        Of the receiver, to the source, and along the ray, m.
    observed, predicted
        With the shot's strength taken out. The prediction is for unit coupling.
    coupling, absorbed
        Its receiver's gain and its loss to kappa, also as logarithms.
    kept
        False for an arrival that was rejected as unlike the rest.
    """

    shot: IntArray
    depth: FloatArray
    offset: FloatArray
    length: FloatArray
    observed: FloatArray
    predicted: FloatArray
    coupling: FloatArray
    absorbed: FloatArray
    kept: BoolArray


@dataclass(frozen=True, eq=False)
class LossInversion:
    """The loss in each layer, with its 90% range. Terms that the rays cannot tell are NaN.

    Attributes
    ----------
    loss, low, high
        The estimate, and the ends of each term's range.
    covariance
        `(layer, 4, 4)`, among gamma1, kappa1, gamma3 and kappa3.
    anisotropic
        Whether gamma3 and kappa3 were solved for. If not, gamma1 and kappa1 hold along the rays
        that were recorded, and not necessarily along the vertical.
    band, frequency
        What was fitted, and the reference frequency within it, Hz.
    earth
        The layers through which the rays were traced, under the overburden if there is one.
    """

    loss: LayerLoss
    low: LayerLoss
    high: LayerLoss
    covariance: FloatArray
    anisotropic: bool
    band: tuple[float, float]
    frequency: float
    rays: RayFit
    spreading: SpreadingLaw
    earth: Earth

    def amplitude(self, rays: Rays, frequencies: ArrayLike) -> FloatArray:
        """`LayerLoss.amplitude` for any rays through `earth`. An overburden takes nothing."""
        above = self.earth.layer_count - self.loss.kappa1.size
        terms = (np.pad(x, (above, 0)) for x in vars(self.loss).values())
        return LayerLoss(*terms).amplitude(self.earth, rays, frequencies)

    @property
    def coupling(self) -> tuple[FloatArray, FloatArray]:
        """The depth of each level, m, and its gain relative to the rest."""
        _, first = np.unique(_levels(self.rays.depth), return_index=True)
        return self.rays.depth[first], np.exp(self.rays.coupling[first])

    @property
    def misfit(self) -> float:
        """The RMS of ln amplitude that neither the layers nor the coupling explain."""
        rays = self.rays
        rest = (rays.observed - rays.predicted - rays.coupling)[rays.kept]
        return float(np.sqrt(np.mean(rest**2)))


def invert_loss(
    shots: Sequence[ArrivalSpectra],
    bases: ArrayLike,
    velocities: ArrayLike,
    *,
    band: tuple[float, float] | None = None,
    anisotropic: bool = True,
    overburden: tuple[float, float] | None = None,
    progress: Callable[[float], None] = lambda _: None,
) -> LossInversion:
    """Fit `LayerLoss`, each shot's source spectrum and each receiver's coupling, all together.

    Each arrival is first reduced to a straight line in ln amplitude, so it counts twice however
    many frequencies it has. The ranges come from the scatter among rays, levels and shots.

    Parameters
    ----------
    bases, velocities
        Of each layer, m and m/s. The first starts at the surface. Deeper levels are left out.
    band
        Hz. By default, where the arrivals stand clear of the noise.
    anisotropic
        Whether to solve for gamma3 and kappa3, if the offsets allow it.
    overburden
        The base and velocity of ground above the levels that is unlike the rest of the first
        layer, such as water. It bends the rays and has a loss of its own, which is not returned.
    """
    base, speed = np.ravel(bases).astype(np.float64), np.ravel(velocities).astype(np.float64)
    if not 0 < base.size == speed.size:
        raise InputError("Give one base and one velocity for each layer.")
    asked = slice(-base.size, None)
    if overburden:
        base, speed = np.append(overburden[0], base), np.append(overburden[1], speed)
    if not (np.diff(base, prepend=0.0) > 0).all():
        raise InputError("The bases of the layers must lie below the surface, in order of depth.")
    earth = Earth(np.diff(base[:-1], prepend=0.0), speed, 0.0, 1.0)
    if not shots or (band := band or clear_band(shots)) is None:
        raise InputError("No direct arrival stands clear of the noise.")
    parts = []
    for index, each in enumerate(shots):
        progress(0.4 * index / len(shots))
        parts.append(fit_lines(each, band))
    lines = Lines.joined(parts)
    paths = _Paths.of(shots, earth)
    usable = lines.usable & paths.usable & (paths.depth <= base[-1] + _SAME_LEVEL)
    lines, paths = lines.only(usable), paths.only(usable)
    if np.unique(_levels(paths.depth)).size < _FEWEST_LEVELS:
        raise InputError(
            f"The inversion needs direct arrivals at {_FEWEST_LEVELS} levels or more that stand "
            f"clear of the noise between {band[0]:.0f} and {band[1]:.0f} Hz."
        )

    anisotropic = anisotropic and paths.span_angles()
    design = paths.design(anisotropic)
    frequency = float(np.median(lines.pivot))
    lever = frequency - lines.pivot
    heights = lines.height + lines.slope * lever - np.log(paths.share)
    variances = lines.height_variance + lines.slope_variance * lever**2
    priors = np.repeat([1, 1, _BEND_PRIOR] if anisotropic else [1], base.size)
    slopes = regress(
        design,
        lines.slope,
        lines.slope_variance,
        _KAPPA_PRIOR * priors,
        np.ones(heights.size),
        lambda: progress(0.5),
    )
    rates = regress(
        design,
        heights + np.log(paths.length),
        variances,
        _RATE_PRIOR * priors,
        (slopes.weights > 0).astype(np.float64),
        lambda: progress(0.8),
    )
    correlation = lever * np.sqrt(lines.slope_variance / variances)
    values, covariance = _terms(rates, slopes, correlation, frequency, base.size)
    values[:, base <= paths.depth.min()] = np.nan
    values, covariance = values[:, asked], covariance[asked]
    reach = t_90(rates.freedom) * np.sqrt(np.einsum("lii->il", covariance))

    observed = heights - rates.shot_terms
    # Without the bend, so that the misfit is that of the terms returned.
    columns = design.columns * (priors == 1)
    predicted = columns @ rates.coefficients - np.log(paths.length)
    kept = rates.weights > _REJECTED
    coupling = _level_means(observed - predicted, paths.depth, rates.weights)
    absorbed = -frequency * columns @ slopes.coefficients
    places = paths.shot, paths.depth, paths.offset, paths.length
    return LossInversion(
        LayerLoss(*values),
        LayerLoss(*(values - reach)),
        LayerLoss(*(values + reach)),
        covariance,
        anisotropic,
        band,
        frequency,
        RayFit(*places, observed, predicted, coupling, absorbed, kept),
        fit_spreading(
            observed + absorbed,
            paths.length,
            paths.straight if anisotropic else None,
            design.shot,
            rates.weights,
        ),
        earth,
    )


@dataclass(frozen=True, eq=False)
class _Paths:
    """The ray to every arrival."""

    shot: IntArray
    depth: FloatArray
    offset: FloatArray
    length: FloatArray
    straight: FloatArray
    """sin^2 of the straight line's angle."""
    incidence: FloatArray
    share: FloatArray
    """How much of the wave the recorded component holds."""
    time: FloatArray
    oblique: FloatArray
    """`(ray, layer)`, like the time: t sin^2."""
    bend: FloatArray
    """t less the vertical time and t sin^2 / 2, which leaves about t sin^4 / 8.

    It is all that tells gamma1 from coupling and gamma3 together, and a slight error in the rays
    outweighs it. So it has a term of its own, and gamma1 rests on the trend with depth.
    """

    @classmethod
    def of(cls, shots: Sequence[ArrivalSpectra], earth: Earth) -> "_Paths":
        shot = np.repeat(np.arange(len(shots)), [x.depths.size for x in shots])
        depth = np.concatenate([x.depths for x in shots])
        offset = np.concatenate([x.offsets for x in shots])
        source = np.array([x.source_depth for x in shots])[shot]
        rays = trace_rays(earth, offset, receiver=depth.clip(0), source=source.clip(0))
        time, oblique = exposure(rays)
        straight = np.sin(np.arctan2(offset, depth - source)) ** 2
        share = np.where(np.concatenate([x.vertical for x in shots]), np.cos(rays.incidence), 1)
        length = np.where(depth > source, time @ earth.vp, 0)
        bend = time * (1 - np.cos(np.nan_to_num(rays.down.angle))) - oblique / 2
        places = shot, depth, offset, length
        return cls(*places, straight, rays.incidence, share, time, oblique, bend)

    @property
    def usable(self) -> BoolArray:
        return (
            (self.length > 0)
            & (self.incidence < _FLATTEST)
            & (self.share > np.cos(_FLATTEST_FOR_Z))
        )

    def only(self, kept: BoolArray) -> "_Paths":
        return _Paths(*(x[kept] for x in vars(self).values()))

    def span_angles(self) -> bool:
        """Whether some level is reached both steeply and obliquely, through any one layer."""
        level = _levels(self.depth)
        with np.errstate(invalid="ignore"):
            sines = self.oblique / self.time
        least, most = np.full((2, level.max() + 1, sines.shape[1]), np.nan)
        np.fmin.at(least, level, sines)
        np.fmax.at(most, level, sines)
        spanning = (most - least > np.maximum(_OBLIQUE, most / 2)).any(axis=1)
        return bool(spanning.sum() >= _FEWEST_LEVELS)

    def design(self, anisotropic: bool) -> Design:
        level = _levels(self.depth)
        # Neighbours share a term where levels are very many, as along a fibre.
        level //= level.max() // _MOST_LEVELS + 1
        return Design(
            -np.hstack([self.time, self.oblique, self.bend]) if anisotropic else -self.time,
            np.unique(self.shot, return_inverse=True)[1],
            level,
            np.sin(self.incidence) ** 2 if anisotropic else None,
        )


def _levels(depths: FloatArray) -> IntArray:
    return np.unique(np.rint(depths / _SAME_LEVEL), return_inverse=True)[1]


def _level_means(values: FloatArray, depths: FloatArray, weights: FloatArray) -> FloatArray:
    level, weights = _levels(depths), weights + 1e-9
    return (np.bincount(level, weights * values) / np.bincount(level, weights))[level]


def _terms(
    rates: Regression, slopes: Regression, correlation: FloatArray, frequency: float, layers: int
) -> tuple[FloatArray, FloatArray]:
    """`(4, layer)` values and their covariance, where gamma = rate - kappa x frequency."""
    count = slopes.coefficients.size
    cross = (rates.response * correlation) @ slopes.response.T
    joint = np.block([[rates.covariance, cross], [cross.T, slopes.covariance]])
    change = np.kron([[1, -frequency], [0, 1]], np.eye(count))
    found = change @ np.concatenate([rates.coefficients, slopes.coefficients])
    joint = change @ joint @ change.T
    found[np.tile(np.diag(slopes.covariance) > (_KAPPA_PRIOR / 2) ** 2, 2)] = np.nan
    order = np.arange(2 * count).reshape(2, -1, layers).swapaxes(0, 1).reshape(-1, layers)[:4]
    values, covariance = np.full((4, layers), np.nan), np.full((layers, 4, 4), np.nan)
    values[: len(order)] = found[order]
    covariance[:, : len(order), : len(order)] = joint[order.T[:, :, None], order.T[:, None, :]]
    scaling = _TIME_ERROR * np.nan_to_num(values.T)
    return values, covariance + scaling[:, :, None] * scaling[:, None, :]
