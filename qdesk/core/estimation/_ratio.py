"""The spectral ratio of two windows: ln(A2 / A1) = c - pi f t*."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import special

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core.compensation.internal import earth_filter
from qdesk.core.estimation._line import _LEAST_VARIANCE, Line, fit_line
from qdesk.core.spectra.internal import (
    Runs,
    RunSpectra,
    TraceSpectra,
    independent_looks,
    shared_signal,
    signal_above,
)

_UNSURE_LOOKS = 1.1  # on the variance of the colour, since the looks are themselves estimated
_ONE_LOOK_RELIEF = 0.2  # there cannot be fewer than one, and the fit resists its deep notches
_NOTCHES_REMAIN = 0.85  # a logarithm's ripple falls more slowly than a power's, for its notches
_MOST_TRIALS = 3
_SETTLED = 0.1  # a correction this small leaves a bias of its square


@dataclass(frozen=True, eq=False)
class Window:
    """One window of an interval, perhaps with a trial attenuation applied."""

    spectra: TraceSpectra
    floor: FloatArray | float | None
    """The noise level to assume; None when neighbouring traces tell it."""
    trial: float = 0.0
    matched: float = 0.0
    """The share of the beds' ripple that a well has taken out."""

    def mean(self, runs: Runs) -> RunSpectra:
        if self.floor is None:
            return shared_signal(self.spectra, runs)
        return signal_above(self.spectra, runs, self.floor)

    def looks(self, runs: Runs, mean: RunSpectra, bins: IntArray) -> FloatArray:
        """With a well, as many as would leave the ripple that it leaves."""
        looks = independent_looks(self.spectra, runs, mean, bins, shared=self.floor is None)
        if not self.matched:
            return looks
        left = np.maximum(1 - looks * self.matched**2, 1 - self.matched)
        return looks / left**_NOTCHES_REMAIN

    def without_colour(self, power: FloatArray, matched: float) -> Self:
        floor = None if self.floor is None else self.floor / power
        return replace(self, spectra=self.spectra.scaled(power**-0.5), floor=floor, matched=matched)

    def up_to(self, last: int) -> Self:
        """The window without the frequencies that have no bearing on those up to bin `last`."""
        taper = self.spectra.taper.up_to(last)
        kept = slice(taper.frequencies.size)
        spectra = replace(self.spectra, values=self.spectra.values[:, kept], taper=taper)
        floor = self.floor[kept] if isinstance(self.floor, np.ndarray) else self.floor
        return replace(self, spectra=spectra, floor=floor)

    def attenuated(self, t_star: float, reference_frequency: float) -> Self:
        response = earth_filter(self.spectra.taper.frequencies, t_star, reference_frequency)
        floor = None if self.floor is None else self.floor * abs(response) ** 2
        return replace(self, spectra=self.spectra.filtered(response), floor=floor, trial=t_star)


@dataclass(frozen=True, eq=False)
class Ratio:
    """The fitted ratio in each run of traces."""

    top: Window
    base: Window
    log_ratio: FloatArray
    line: Line
    looks: tuple[FloatArray, FloatArray]
    means: tuple[RunSpectra, RunSpectra]
    widening: float = 1.0
    """The factor by which the line's error exceeds what `means` and `looks` account for."""

    def variance(self, bins: IntArray) -> FloatArray:
        """The likeliest variance of `log_ratio`."""
        colour = colour_variance(self.looks[0]) + colour_variance(self.looks[1])
        noise = self.means[0].noise_variance[:, bins] + self.means[1].noise_variance[:, bins]
        return self.line.likely_colour * colour + noise + _LEAST_VARIANCE

    @property
    def t_star(self) -> FloatArray:
        return -self.line.slope / np.pi

    @property
    def t_star_error(self) -> FloatArray:
        return self.line.slope_error / np.pi


def colour_variance(looks: FloatArray) -> FloatArray:
    """What thin beds add to the variance of a log amplitude, trigamma(looks) / 4; a row per run."""
    factor = _UNSURE_LOOKS - _ONE_LOOK_RELIEF / looks**2
    return (factor * special.zeta(2, looks))[:, None] / 4


def fit_ratio(
    top: Window,
    base: Window,
    runs: Runs,
    bins: IntArray,
    looks: tuple[FloatArray, FloatArray] | None = None,
) -> Ratio:
    """The ratio of two windows as they stand, in each run. Looks are counted unless given."""
    top, base = top.up_to(bins[-1]), base.up_to(bins[-1])
    means = top.mean(runs), base.mean(runs)
    looks = looks or (top.looks(runs, means[0], bins), base.looks(runs, means[1], bins))
    return _fit(top, base, means, looks, bins)


def fit_unbiased_ratio(
    top: Window, base: Window, means: tuple[RunSpectra, RunSpectra], whole: Runs, bins: IntArray
) -> Ratio:
    """The ratio over all traces, free of the taper's bias.

    A taper leaks power down the slope of a spectrum, more so in the steeper lower window, which
    reads as too little attenuation. So the estimate is applied to the brighter window before it
    is tapered. Both then leak alike, and the slope that remains corrects the estimate.
    """
    looks = top.looks(whole, means[0], bins), base.looks(whole, means[1], bins)
    ratio = _fit(top, base, means, looks, bins)
    frequencies = top.spectra.taper.frequencies
    # The frequency that dispersion leaves in place, so that a pulse stays inside its window.
    centre = float(np.average(frequencies[bins], weights=means[1].power[0, bins] + 1e-30))
    for _ in range(_MOST_TRIALS):
        trial = float(ratio.t_star[0])
        if trial > 0:
            upper, lower = top.attenuated(trial, centre), base
            ratio = _fit(upper, lower, (upper.mean(whole), means[1]), looks, bins)
        else:
            upper, lower = top, base.attenuated(-trial, centre)
            ratio = _fit(upper, lower, (means[0], lower.mean(whole)), looks, bins)
        if abs(ratio.t_star[0] - trial) <= _SETTLED * max(abs(trial), ratio.t_star_error[0]):
            break
    return ratio


def _fit(
    top: Window,
    base: Window,
    means: tuple[RunSpectra, RunSpectra],
    looks: tuple[FloatArray, FloatArray],
    bins: IntArray,
) -> Ratio:
    taper = top.spectra.taper
    log_ratio = (
        means[1].log_amplitude
        - means[0].log_amplitude
        - np.pi * taper.frequencies * (top.trial - base.trial)
        + np.log(base.spectra.scale / top.spectra.scale)
    )
    return Ratio(top, base, log_ratio, line_through(log_ratio, means, looks, bins), looks, means)


def line_through(
    log_ratio: FloatArray,
    means: tuple[RunSpectra, RunSpectra],
    looks: tuple[FloatArray, FloatArray],
    bins: IntArray,
) -> Line:
    taper = means[0].taper
    return fit_line(
        taper.frequencies[bins],
        log_ratio[:, bins],
        colour_variance(looks[0]) + colour_variance(looks[1]),
        (means[0].noise_variance + means[1].noise_variance)[:, bins],
        taper.correlation(bins),
    )
