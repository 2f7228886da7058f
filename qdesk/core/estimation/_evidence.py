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

METHOD_ERROR = 0.001  # relative; what remains of the taper's bias on perfect data
_NOTCHES = 0.2  # the further share of one look's variance that an amplitude does not have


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
    envelope: FloatArray
    """ln of the amplitude that both windows have at the base, without its ripple, for weighting."""
    _ratio: Ratio
    _bins: IntArray

    @classmethod
    def of(cls, ratio: Ratio, bins: IntArray) -> Self:
        frequencies = ratio.top.spectra.taper.frequencies[bins]
        top = ratio.means[0].log_amplitude[:, bins] + np.pi * frequencies * ratio.top.trial
        trends = [mean.taper.trend(np.exp(2 * mean.log_amplitude)) for mean in ratio.means]
        return cls(
            frequencies,
            top,
            top + ratio.log_ratio[:, bins],
            ratio.t_star,
            ratio.variance(bins),
            np.log(trends[0] * trends[1])[:, bins] / 4,
            ratio,
            bins,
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

    def error(self, influence: FloatArray, *, by_amplitude: bool = False) -> FloatArray:
        """Standard deviation of what moves by `influence` times an error in `top - base`.

        A deep notch moves a logarithm far, but not a method that works `by_amplitude`.
        """
        ratio, variance = self._ratio, np.zeros(())
        for looks, mean in zip(ratio.looks, ratio.means, strict=True):
            colour = ratio.line.feared_colour * colour_variance(looks)
            if by_amplitude:
                colour = colour * (1 - _NOTCHES / looks[:, None])
            deviation = np.sqrt(colour + mean.noise_variance[:, self._bins])
            variance = variance + _quadratic(
                influence * deviation, mean.taper.correlation(self._bins)
            )
        return ratio.widening * np.sqrt(variance[:, 0])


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
