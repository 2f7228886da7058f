"""The earth's filter and its stabilised inverse, as functions of frequency and t*."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np

from qdesk.core._arrays import ComplexArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core.compensation._automatic import AutomaticGain

Mode: TypeAlias = Literal["both", "phase", "amplitude"]
"""Which effects of attenuation to treat: dispersion, loss of amplitude, or both."""

_HIGHEST_GAIN_DB = 100.0  # beyond this, the rounding of float32 is what gets amplified


def earth_filter(
    frequencies: FloatArray, t_star: FloatArray | float, reference_frequency: float
) -> ComplexArray:
    """H(f) = exp(-pi f t*) exp(2i f t* ln(f / f_ref)): frequencies below f_ref arrive late."""
    return Filter(reference_frequency, "both", None).response(frequencies, t_star)


def limited_gain(loss: FloatArray, limit_db: float) -> FloatArray:
    """Wang's gain (b + s) / (b^2 + s) for a loss b, with s set so that it peaks at the limit."""
    limit = 10 ** (limit_db / 20)
    inverse_s = 4 * limit * (limit - 1)
    return (inverse_s * loss + 1) / (inverse_s * loss**2 + 1)


def applied_gain(
    frequencies: FloatArray, t_star: FloatArray | float, gain_limit: float | AutomaticGain
) -> FloatArray:
    """The factor by which `compensate` lifts a row of frequencies, for a column of t*."""
    if isinstance(gain_limit, AutomaticGain):
        return gain_limit._at(frequencies, t_star)
    return limited_gain(np.exp(-np.pi * frequencies * t_star), gain_limit)


@dataclass(frozen=True)
class Filter:
    """A family of filters, one for each t*.

    With no gain limit it is the earth's. With one it is the complex conjugate of the inverse,
    which is what to correlate a trace with.
    """

    reference_frequency: float
    mode: Mode
    gain_limit: float | AutomaticGain | None

    def __post_init__(self) -> None:
        if self.mode not in get_args(Mode):
            raise InputError(f"The mode must be both, phase or amplitude, not {self.mode!r}.")
        if not 0 < self.reference_frequency < np.inf:
            raise InputError("The reference frequency must be above 0 Hz.")
        if not 0 <= self.fixed_limit <= _HIGHEST_GAIN_DB:
            raise InputError(f"The gain limit must be between 0 and {_HIGHEST_GAIN_DB:g} dB.")

    @property
    def fixed_limit(self) -> float:
        """In decibels; zero where there is none."""
        return 0 if isinstance(self.gain_limit, AutomaticGain) else self.gain_limit or 0

    def response(self, frequencies: FloatArray, t_star: FloatArray | float) -> ComplexArray:
        cycles = frequencies * t_star
        if self.mode == "phase":
            gain = np.ones_like(cycles)
        elif self.gain_limit is None:
            gain = np.exp(-np.pi * cycles)
        else:
            gain = applied_gain(frequencies, t_star, self.gain_limit)
        if self.mode == "amplitude":
            return gain + 0j
        phase = 2 * cycles * np.log(np.maximum(frequencies, 1e-9) / self.reference_frequency)
        return gain * np.cos(phase) + 1j * (gain * np.sin(phase))

    def rate(self, nyquist: float) -> float:
        """How fast the response can change with t*, per second of t*."""
        turning = 2 * max(
            nyquist * abs(np.log(nyquist / self.reference_frequency)),
            min(self.reference_frequency / np.e, nyquist),
        )
        fading = np.pi * nyquist
        return float(
            np.hypot(turning * (self.mode != "amplitude"), fading * (self.mode != "phase"))
        )
