"""The earth's filter and its stabilised inverse, as functions of frequency and t*."""

from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np

from qdesk.core._arrays import ComplexArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core.compensation._automatic import AutomaticGain
from qdesk.core.compensation._gains import Gain, LimitedGain, Loss

Mode: TypeAlias = Literal["both", "phase", "amplitude"]
"""Which effects of attenuation to treat: dispersion, loss of amplitude, or both."""


def earth_filter(
    frequencies: FloatArray, t_star: FloatArray | float, reference_frequency: float
) -> ComplexArray:
    """H(f) = exp(-pi f t*) exp(2i f t* ln(f / f_ref)): frequencies below f_ref arrive late."""
    return Filter(reference_frequency, "both", Loss()).response(frequencies, t_star)


def gain_of(gain_limit: float | AutomaticGain) -> Gain:
    return gain_limit if isinstance(gain_limit, Gain) else LimitedGain(gain_limit)


def applied_gain(
    frequencies: FloatArray, t_star: FloatArray | float, gain_limit: float | AutomaticGain
) -> FloatArray:
    """The factor by which `compensate` lifts a row of frequencies, for a column of t*."""
    return gain_of(gain_limit)._at(frequencies, t_star)


@dataclass(frozen=True)
class Filter:
    """A family of filters, one for each t*, with the earth's phase.

    Convolving with it attenuates. Correlating with it, which reverses the phase, compensates.
    """

    reference_frequency: float
    mode: Mode
    gain: Gain

    def __post_init__(self) -> None:
        if self.mode not in get_args(Mode):
            raise InputError(f"The mode must be both, phase or amplitude, not {self.mode!r}.")
        if not 0 < self.reference_frequency < np.inf:
            raise InputError("The reference frequency must be above 0 Hz.")

    def response(self, frequencies: FloatArray, t_star: FloatArray | float) -> ComplexArray:
        cycles = frequencies * t_star
        gain = np.ones_like(cycles) if self.mode == "phase" else self.gain._at(frequencies, t_star)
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
