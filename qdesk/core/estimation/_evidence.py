"""The two spectra that every method reads, and how their errors become the error of a reading.

Arrays have one row per run of traces and one column per frequency of the band.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core.estimation._diagnostics import Diagnostic
from qdesk.core.estimation._line import _quadratic
from qdesk.core.estimation._ratio import Ratio, colour_variance


@dataclass(frozen=True, eq=False)
class Reading:
    """A method's t* in each run, s; NaN where it has none."""

    t_star: FloatArray
    t_star_error: FloatArray
    """One standard deviation."""
    diagnostic: Diagnostic
    """Of the first run."""


@dataclass(frozen=True, eq=False)
class Evidence:
    """ln of the signal's amplitude in both windows, which the taper has blurred alike."""

    frequencies: FloatArray
    top: FloatArray
    base: FloatArray
    start: FloatArray
    """A t* from which to begin a search."""
    variance: FloatArray
    """The likeliest variance of `base - top`, for weighting."""
    looks: FloatArray
    _deviations: tuple[FloatArray, FloatArray]
    _correlations: tuple[FloatArray, FloatArray]

    @classmethod
    def of(cls, ratio: Ratio, bins: IntArray) -> Self:
        frequencies = ratio.top.spectra.taper.frequencies[bins]
        top = ratio.means[0].log_amplitude[:, bins] + np.pi * frequencies * ratio.top.trial
        colours = [colour_variance(looks) for looks in ratio.looks]
        noises = [mean.noise_variance[:, bins] for mean in ratio.means]
        upper, lower = (
            np.sqrt(ratio.line.feared_colour * colour + noise) * ratio.widening
            for colour, noise in zip(colours, noises, strict=True)
        )
        return cls(
            frequencies,
            top,
            top + ratio.log_ratio[:, bins],
            ratio.t_star,
            ratio.variance(bins),
            2 / (1 / ratio.looks[0] + 1 / ratio.looks[1]),
            (upper, lower),
            (ratio.means[0].taper.correlation(bins), ratio.means[1].taper.correlation(bins)),
        )

    @property
    def longest_step(self) -> float:
        """A change of t* that tilts the band by two nepers; a longer one may overshoot."""
        return float(2 / (np.pi * np.ptp(self.frequencies)))

    def attenuated_top(self, t_star: FloatArray) -> FloatArray:
        return self.top - np.pi * t_star[:, None] * self.frequencies

    def shared_shape(self, t_star: FloatArray) -> FloatArray:
        """ln of the base's amplitude as both windows tell it, which has less ripple than either."""
        return (self.attenuated_top(t_star) + self.base) / 2

    def error(self, influence: FloatArray, on_base: FloatArray | None = None) -> FloatArray:
        """Standard deviation of a t* that moves by `influence` times an error in `top - base`.

        Where the base's errors count otherwise than the top's, `on_base` gives their influence.
        """
        influences = influence, influence if on_base is None else on_base
        parts = zip(influences, self._deviations, self._correlations, strict=True)
        upper, lower = (_quadratic(weights * size, alike) for weights, size, alike in parts)
        return np.sqrt(upper + lower)[:, 0]


def amplitude(logarithm: FloatArray) -> FloatArray:
    """The spectrum with this logarithm, scaled to a peak of one."""
    return np.exp(np.maximum(logarithm - logarithm.max(axis=-1, keepdims=True), -100))


def moments(
    frequencies: FloatArray, logarithm: FloatArray
) -> tuple[FloatArray, FloatArray, FloatArray]:
    """A spectrum's mean and variance, and the change of the mean with each of its logarithms."""
    share = amplitude(logarithm)
    share /= share.sum(axis=-1, keepdims=True)
    mean = share @ frequencies
    offset = frequencies - mean[:, None]
    # A spectrum that is all in one bin is still as wide as the bin.
    least = 1e-3 * (frequencies[1] - frequencies[0]) ** 2
    return mean, np.maximum(np.vecdot(share, offset**2), least), share * offset
