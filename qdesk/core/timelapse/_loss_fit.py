"""The double spectral ratio of groups of traces, and the line through it.

Noise adds to power, most of all to the monitor's below the reservoir, and would flatten the
ratio. So powers are taken between neighbouring traces wherever those are alike. What noise is
left shows as a loss of coherence between the surveys, and total least squares removes it.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from qdesk.core._arrays import BoolArray, FloatArray, true_runs
from qdesk.core._statistics import t_90
from qdesk.core.timelapse._loss_windows import Aligned, Moments, Pool

FEWEST_BINS = 4
_TINY = 1e-30
_DYNAMIC_RANGE = 10**-3.5
_LEAST_COHERENCE = 0.1
_LEAKAGE = 0.004  # the error of a log amplitude at the spectrum's peak, with no noise at all
_OVERLAP = 1.25  # what the likeness of neighbouring bins adds to a variance


@dataclass(frozen=True, eq=False)
class Ratios:
    """The double ratio, `(group, bin)`, under several guesses at which survey holds the noise."""

    frequencies: FloatArray
    guesses: FloatArray
    """ln amplitude, `(guess, group, bin)`, the likeliest first."""
    phase: FloatArray
    variance: FloatArray
    """Infinite where there is no signal."""
    coherence: FloatArray
    """Squared, between the surveys, `(window, group, bin)`."""


class Line(NamedTuple):
    """ln ratio = intercept - pi f t_star, by group. `reach` is half the 90% range of `t_star`."""

    t_star: FloatArray
    intercept: FloatArray
    reach: FloatArray
    noise: FloatArray
    """What `reach` would be with no misfit."""
    doubt: FloatArray
    """What not knowing whose the noise is adds to `reach`, in quadrature."""


class DoubleRatio:
    """What all the traces decide: which moments to use, the band and the sharing of the noise."""

    def __init__(self, aligned: Aligned) -> None:
        self.aligned, self.count = aligned, aligned.lags.size
        own, shared = (x.pooled(everything) for x in (aligned.own, aligned.shared))
        likeness = _trend(abs(shared.cross)) / (_trend(abs(own.cross)) + _TINY)
        self._alike = (likeness > 0.5) & (shared.baseline > 0) & (shared.monitor > 0)
        self._likeness = np.where(self._alike, np.minimum(likeness, 1), 1)
        self._moments = Moments(
            *(
                np.where(self._alike, getattr(aligned.shared, x), getattr(aligned.own, x))
                for x in ("baseline", "monitor", "cross")
            )
        )
        signal = abs(own.cross) + _TINY
        self._level = signal / signal.max(axis=-1, keepdims=True)
        self.usable = self._usable(own)
        self._noise_ratios = self._rank_noise_ratios()

    def ratios(self, pool: Pool) -> Ratios:
        own, moments = self.aligned.own.pooled(pool), self._moments.pooled(pool)
        traces = np.maximum(pool(np.ones((1, self.count, 1))), 1)
        looks = traces * self.aligned.looks[:, None, None]
        coherence = _coherence(own)
        # Weights are smoothed, lest they favour the bins that noise has happened to flatter.
        steady = np.where(looks < 100, _coherence(own, smooth=True), coherence)
        steady = (steady - (1 - steady) / np.maximum(2 * looks - 1, 1)).clip(1e-3, 1)
        noise = (1 / steady - 1) / self._likeness
        variance = (noise / 2 + noise**2 / 8) / looks + _LEAKAGE**2 / self._level
        lost = (moments.baseline <= 0) | (moments.monitor <= 0) | (variance > 0.25)
        gains = np.log([_gain(moments, ratio) + _TINY for ratio in self._noise_ratios])
        return Ratios(
            self.aligned.frequencies,
            gains[:, 1] - gains[:, 0],
            np.angle(own.cross[1] * own.cross[0].conj()),
            np.where(lost, np.inf, variance).sum(axis=0),
            coherence,
        )

    def _usable(self, own: Moments) -> BoolArray:
        """The strongest unbroken stretch of bins in which both windows repeat."""
        chance = 4 / (2 * self.count * self.aligned.looks[:, None, None] + 4)
        repeats = _coherence(own, smooth=True) > np.maximum(_LEAST_COHERENCE, chance)
        good = np.asarray((repeats & (_trend(self._level) > _DYNAMIC_RANGE)).all(axis=(0, 1)))
        good[0] = False  # the taper's own spectrum
        edges = true_runs(good)
        usable, strength = np.zeros_like(good), self._level.prod(axis=(0, 1)) ** 0.25
        if edges.size:
            usable[slice(*max(edges, key=lambda x: strength[x[0] : x[1]].sum()))] = True
        return usable

    def _rank_noise_ratios(self) -> list[FloatArray]:
        """Monitor's noise over baseline's, the one that makes both windows equally noisy first.

        Noise either has its survey's wavelet, or one spectrum on both surveys.
        """
        moments, balance = self._moments.pooled(everything), self.aligned.balance
        ratios = [x * shape for x in (1, 1 / 3, 3) for shape in (balance**0, balance**2)]

        def unevenness(ratio: FloatArray) -> float:
            noise = moments.baseline - abs(moments.cross) / (_gain(moments, ratio) + _TINY)
            noise = np.maximum(noise / self.aligned.looks[:, None, None], _TINY)
            return float(np.sum(np.log(noise[1] / noise[0])[:, self.usable] ** 2))

        return sorted(ratios, key=unevenness)


def everything(values: FloatArray) -> FloatArray:
    return values.sum(axis=1, keepdims=True, dtype=np.result_type(values, np.float64))


def fit_line(ratios: Ratios, bins: BoolArray) -> Line:
    """Weighted least squares. The range grows with any misfit beyond what noise explains."""
    weight = np.where(bins, 1 / ratios.variance, 0)
    used, total = np.count_nonzero(weight, axis=-1), weight.sum(axis=-1) + _TINY
    centre = weight @ ratios.frequencies / total
    offset = ratios.frequencies - centre[:, None]
    spread = np.where(used >= FEWEST_BINS, np.vecdot(weight, offset**2), np.nan)
    slopes = np.vecdot(weight * offset, ratios.guesses) / spread
    mean = np.vecdot(weight, ratios.guesses[0]) / total
    residual = ratios.guesses[0] - mean[:, None] - slopes[0, :, None] * offset
    freedom = np.maximum(used - 2, 1)
    misfit = np.vecdot(weight, residual**2) / freedom
    # A misfit that runs smoothly through the bins tilts the line more than a ragged one.
    scaled = residual * np.sqrt(weight)
    likeness = (np.vecdot(scaled[:, 1:], scaled[:, :-1]) / (misfit * freedom + _TINY)).clip(0, 0.7)
    misfit = np.maximum(misfit * (1 + likeness) / (1 - likeness), 1)
    noise = t_90(freedom) * np.sqrt(_OVERLAP / spread) / np.pi
    doubt = np.sqrt(np.mean((slopes - slopes[0]) ** 2, axis=0)) / np.pi
    return Line(
        -slopes[0] / np.pi, mean - slopes[0] * centre, noise * np.sqrt(misfit), noise, doubt
    )


def fit_delay(ratios: Ratios, bins: BoolArray, t_star: FloatArray, frequency: float) -> FloatArray:
    """The phase delay at `frequency` that is left in each group, s.

    A causal loss delays low frequencies more, by (t* / pi) ln(frequency / f). As much of that
    is allowed for as the phase shows, from none to all.
    """
    f, weight = ratios.frequencies, np.where(bins, 1 / ratios.variance, 0)
    linear, curved = -2 * np.pi * f, 2 * f * np.log(f / frequency)
    leverage = weight * linear / (weight @ linear**2 + _TINY)[:, None]
    bend = curved - (leverage @ curved)[:, None] * linear
    found = np.vecdot(weight * bend, ratios.phase) / (np.vecdot(weight, bend**2) + _TINY)
    loss = np.nan_to_num(t_star)
    dispersive = found.clip(np.minimum(loss, 0), np.maximum(loss, 0))
    delay = np.vecdot(leverage, ratios.phase - dispersive[:, None] * curved)
    return np.where(weight.any(axis=-1), delay, np.nan)


def _gain(moments: Moments, noise_ratio: FloatArray) -> FloatArray:
    """|monitor / baseline| by total least squares."""
    cross, excess = abs(moments.cross), moments.monitor - noise_ratio * moments.baseline
    return (excess + np.sqrt(excess**2 + 4 * noise_ratio * cross**2)) / (2 * cross + _TINY)


def _coherence(moments: Moments, *, smooth: bool = False) -> FloatArray:
    parts = moments.cross, moments.baseline, moments.monitor
    cross, baseline, monitor = map(_trend, parts) if smooth else parts
    return abs(cross) ** 2 / (baseline * monitor + _TINY)


def _trend(values: NDArray[Any]) -> NDArray[Any]:
    padded = np.pad(values, ((0, 0), (0, 0), (1, 1)), "edge")
    return (padded[..., :-2] + 2 * values + padded[..., 2:]) / 4
