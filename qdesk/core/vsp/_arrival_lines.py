"""Each direct arrival as a straight line in log amplitude, with its shot's spectrum taken out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core._statistics import MAD_TO_SIGMA
from qdesk.core.vsp._arrival_spectra import ArrivalSpectra

_WEAKEST = 0.12
"""Share of a pulse's spectral peak below which the window's leakage rules."""
_LEAKED = 0.01
"""The same, for a peak outside the band. It is lower since that peak may be noise."""
_CLEAR = 2.5
"""Amplitude over noise above which the noise biases a logarithm by under 0.0002."""
_RIPPLE = 0.01
"""Error of a log amplitude at the spectral peak that is there even without noise."""
_FEWEST_FREQUENCIES, _FEWEST_LEVELS = 4, 3
_PASSES = 4
_NOTCH = 4.0  # standard errors, beyond which one frequency loses weight


@dataclass(frozen=True, eq=False)
class Lines:
    """ln amplitude = height + slope (f - pivot), to within a line that the whole shot shares.

    At the pivot the errors of the two are independent. The variances are only relative, since
    neighbouring frequencies are not independent: their scale must come from the misfit of rays.
    """

    usable: BoolArray
    pivot: FloatArray
    height: FloatArray
    slope: FloatArray
    height_variance: FloatArray
    slope_variance: FloatArray

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*(vars(x).values() for x in parts), strict=True)))

    def only(self, kept: BoolArray) -> Self:
        return type(self)(*(x[kept] for x in vars(self).values()))


def clear_band(shots: Sequence[ArrivalSpectra]) -> tuple[float, float] | None:
    """The frequencies at which at least one arrival in five stands clear of the noise."""
    f = max((x.frequencies for x in shots), key=len)
    votes = np.zeros(f.size)
    for shot in shots:
        votes[: shot.frequencies.size] += _clear(shot.amplitude, 1.5 * shot.noise).sum(axis=0)
    good = np.pad(votes > 0.2 * votes.max(), 1)
    edges = np.flatnonzero(np.diff(good)).reshape(-1, 2)
    if not edges.size:
        return None
    first, stop = edges[np.searchsorted(edges[:, 1], votes.argmax(), "right")]
    return float(f[first]), float(f[stop - 1])


def fit_lines(shot: ArrivalSpectra, band: tuple[float, float]) -> Lines:
    """The source's spectrum and every level's line, by weighted least squares together.

    Weights come from the fitted spectra. The observed ones would favour noise that adds to the
    signal, and so flatten the slopes of deep levels.
    """
    inside = (shot.frequencies >= band[0] - 1e-9) & (shot.frequencies <= band[1] + 1e-9)
    count = shot.depths.size
    if count < _FEWEST_LEVELS or inside.sum() < _FEWEST_FREQUENCIES:
        return Lines(np.zeros(count, np.bool_), *np.ones((5, count)))
    f, fitted, noise = shot.frequencies[inside], shot.amplitude[:, inside], shot.noise[:, inside]
    observed, trust = np.log(fitted), np.ones_like(fitted)
    leaked = _LEAKED * shot.amplitude.max(axis=1, keepdims=True)
    for _ in range(_PASSES):
        peak = fitted.max(axis=1, keepdims=True)
        error = np.hypot(noise / np.sqrt(2), _RIPPLE * peak) / np.maximum(fitted, 1e-9 * peak)
        clear = _clear(fitted, noise) & (fitted > leaked)
        usable = clear.sum(axis=1) >= _FEWEST_FREQUENCIES
        weights = (clear * usable[:, None] + 1e-9) * trust / error**2
        total = weights.sum(axis=1)
        pivot = weights @ f / total
        lever = f - pivot[:, None]
        moment = weights * lever
        leverage = (moment * lever).sum(axis=1)
        source = _source(observed, weights, moment, total, leverage)
        height = (weights * (observed - source)).sum(axis=1) / total
        slope = (moment * (observed - source)).sum(axis=1) / leverage
        model = source + height[:, None] + slope[:, None] * lever
        misfit = abs(observed - model) / error
        usual = max(MAD_TO_SIGMA * float(np.median(misfit[clear])), 1.0) if clear.any() else 1.0
        trust = 1 / np.maximum(misfit / (_NOTCH * usual), 1) ** 2
        fitted = np.exp(np.minimum(model, observed.max(axis=1, keepdims=True) + 1))
    usable &= usable.sum() >= _FEWEST_LEVELS
    return Lines(usable, pivot, height, slope, 1 / total, 1 / leverage)


def _clear(amplitude: FloatArray, noise: FloatArray) -> BoolArray:
    return amplitude > np.maximum(_CLEAR * noise, _WEAKEST * amplitude.max(axis=1, keepdims=True))


def _source(
    observed: FloatArray,
    weights: FloatArray,
    moment: FloatArray,
    total: FloatArray,
    leverage: FloatArray,
) -> FloatArray:
    """The log spectrum that all levels share, with each level's own line projected out."""
    normal, right = np.diag(weights.sum(axis=0)), (weights * observed).sum(axis=0)
    for basis, norm in ((weights, total), (moment, leverage)):
        normal -= (basis.T / norm) @ basis
        right -= ((basis * observed).sum(axis=1) / norm) @ basis
    # Any line may be added to it. A slight damping chooses one.
    damping = 1e-9 * np.diag(weights.sum(axis=0))
    return np.asarray(np.linalg.solve(normal + damping, right))
