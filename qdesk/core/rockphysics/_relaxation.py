"""How a change of modulus with frequency gives a loss, and at what frequency."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core.rockphysics._values import Properties, Values, floats, quietly

_ROUNDING = 1e-8
"""A loss below this comes from the arithmetic, not from the rock."""


@dataclass(frozen=True, eq=False)
class Relaxation(Properties):
    """A standard linear solid, by its P-wave modulus at low and at high frequency, Pa."""

    relaxed: Values
    unrelaxed: Values

    @property
    @quietly
    def peak(self) -> FloatArray:
        """The largest 1/Q, (Minf - M0) / (2 sqrt(M0 Minf)), never below zero.

        An upper bound for any one survey, whose band may lie off the critical frequency.
        """
        loss = (self.unrelaxed - self.relaxed) / (2 * np.sqrt(self.relaxed * self.unrelaxed))
        return np.where(loss < _ROUNDING, 0.0, loss)[()]

    @quietly
    def modulus(self, frequency: ArrayLike, critical_frequency: ArrayLike) -> FloatArray:
        """The real part of the modulus at a frequency, Pa."""
        x = np.divide(*floats(frequency, critical_frequency))
        step = self.unrelaxed - self.relaxed
        return self.unrelaxed - step / (1 + x**2 * self.relaxed / self.unrelaxed)

    @quietly
    def constant_inverse_q(self, low: ArrayLike, high: ArrayLike) -> FloatArray:
        """The constant 1/Q that spreads the same change of modulus between two frequencies.

        1/Q = pi (M1 - M0) / (2 M0 ln(f1 / f0)).
        """
        span = np.log(np.divide(*floats(high, low)))
        return np.pi * (self.unrelaxed / self.relaxed - 1) / (2 * np.where(span > 0, span, np.nan))


@quietly
def share_of_peak(frequency: ArrayLike, critical_frequency: ArrayLike) -> FloatArray:
    """1/Q at a frequency over the peak 1/Q: 2x / (1 + x^2), with x = f / fc."""
    x = np.divide(*floats(frequency, critical_frequency))
    return 2 / (x + 1 / x)


@quietly
def diffusivity(
    permeability: ArrayLike, fluid_modulus: ArrayLike, porosity: ArrayLike, viscosity: ArrayLike
) -> FloatArray:
    """How fast pore pressure spreads, k Kw / (phi viscosity), m2/s.

    Over the square of a patch's size, it is that patch's critical frequency.

    Parameters
    ----------
    permeability, fluid_modulus, viscosity
        In m2, Pa and Pa s.
    """
    k, modulus, phi, eta = floats(permeability, fluid_modulus, porosity, viscosity)
    return k * modulus / (phi * eta)


@quietly
def critical_patch_size(diffusivity: ArrayLike, frequency: ArrayLike) -> FloatArray:
    """The size, m, above which a patch has no time to relax: sqrt(diffusivity / f)."""
    return np.sqrt(np.divide(*floats(diffusivity, frequency)))
