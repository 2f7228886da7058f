"""What a filter does to amplitudes, as a function of frequency and t*."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError

_HIGHEST_DB = 100.0  # beyond this, the rounding of float32 is what gets amplified
_HIGH_DB = 30.0


class Gain(ABC):
    """The reaches were fitted against the direct sum."""

    @abstractmethod
    def _at(self, frequencies: FloatArray, t_star: FloatArray | float) -> FloatArray:
        """The factor for a row of frequencies and a column of t*."""

    def _reach(self, t_star: FloatArray) -> FloatArray:
        """How far the corner at zero frequency spreads a kernel either way, s."""
        return 0.17 + 3.5 * t_star

    @property
    def _lifts_noise(self) -> bool:
        """Whether it brings out the frequencies near Nyquist, where approximations err most."""
        return False


@dataclass(frozen=True)
class Loss(Gain):
    """The earth's, b = exp(-pi f t*)."""

    def _at(self, frequencies: FloatArray, t_star: FloatArray | float) -> FloatArray:
        return np.exp(-np.pi * frequencies * t_star)

    def _reach(self, t_star: FloatArray) -> FloatArray:
        # The earth leaves little of a signal, against which a kernel's tail weighs more.
        return 2.5 * super()._reach(t_star)


@dataclass(frozen=True)
class LimitedGain(Gain):
    """Wang's (b + s) / (b^2 + s), with s set so that it peaks at the limit."""

    decibels: float

    def __post_init__(self) -> None:
        if not 0 <= self.decibels <= _HIGHEST_DB:
            raise InputError(f"The gain limit must be between 0 and {_HIGHEST_DB:g} dB.")

    def _at(self, frequencies: FloatArray, t_star: FloatArray | float) -> FloatArray:
        limit, loss = 10 ** (self.decibels / 20), Loss()._at(frequencies, t_star)
        inverse_s = 4 * limit * (limit - 1)
        return (inverse_s * loss + 1) / (inverse_s * loss**2 + 1)

    @property
    def _lifts_noise(self) -> bool:
        return self.decibels > _HIGH_DB


@dataclass(frozen=True)
class Reciprocal(Gain):
    """What takes a gain off again."""

    gain: Gain

    def _at(self, frequencies: FloatArray, t_star: FloatArray | float) -> FloatArray:
        return 1 / self.gain._at(frequencies, t_star)

    def _reach(self, t_star: FloatArray) -> FloatArray:
        return Loss()._reach(t_star)
