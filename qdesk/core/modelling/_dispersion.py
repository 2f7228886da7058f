"""How velocity changes with frequency in rock that attenuates."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import ComplexArray, FloatArray
from qdesk.core._errors import InputError

DispersionModel: TypeAlias = Literal["kjartansson", "futterman", "standard-linear-solid", "none"]

_LOWEST = 1e-6
"""Of the reference frequency. A constant Q has no velocity at zero frequency."""


@dataclass(frozen=True)
class Dispersion:
    """A law of complex velocity. With x = f / f_ref, slowness over that at f_ref is:

    - "kjartansson": (i x)^-g / cos(pi g / 2), g = arctan(1/Q) / pi. Q is exactly constant.
    - "futterman": 1 - ln(i x) / (pi Q). Nearly constant Q, and what `compensate` undoes.
    - "standard-linear-solid": one relaxation, whose 1/Q peaks at f_ref with the value given.
    - "none": 1 - i / (2 Q). Loss without dispersion, which is not causal.
    """

    model: DispersionModel = "kjartansson"
    reference_frequency: float = 30.0
    """Where phase velocity is the earth's own, Hz."""

    def __post_init__(self) -> None:
        if self.model not in get_args(DispersionModel):
            names = ", ".join(get_args(DispersionModel))
            raise InputError(f"The dispersion model must be one of {names}, not {self.model!r}.")
        if not 0 < self.reference_frequency < np.inf:
            raise InputError("The reference frequency must be above 0 Hz.")

    def slowness(
        self, velocity: ArrayLike, inverse_q: ArrayLike, frequencies: ArrayLike
    ) -> ComplexArray:
        """Complex slowness s, such that a distance z multiplies a wave by exp(-2 pi i f s z).

        The arguments broadcast. Frequencies may be complex, and the result has their precision.
        """
        x = 1j * as_frequencies(frequencies) / self.reference_frequency
        x[x == 0] = 1j * _LOWEST
        q, slow = np.asarray(inverse_q, x.real.dtype), 1 / np.asarray(velocity, x.real.dtype)
        if self.model == "kjartansson":
            g, log = np.broadcast_arrays(np.arctan(q) / np.pi, slow)[0], np.log(x)
            return polar(np.exp(-g * log.real) * (slow / np.cos(np.pi / 2 * g)), -g * log.imag)
        if self.model == "futterman":
            return slow - slow * q / np.pi * np.log(x)
        if self.model == "none":
            return slow * (1 - 0.5j * q) * np.ones_like(x)
        slower = np.hypot(1, q) + q
        scale = slow / np.cos(np.arctan(q) / 2)
        return scale * root((slower + x) / (1 + x * slower))


CONSTANT_Q = Dispersion()


def slowness_by_layer(
    dispersion: Dispersion, velocity: FloatArray, inverse_q: FloatArray, f: ComplexArray
) -> Callable[[slice], ComplexArray]:
    """A function that gives `(layer, frequency)` slowness for some of many layers, quickly.

    For a constant Q, (i x)^-g is summed as a series in g ln(i x), which is one matrix product.
    """
    g = np.arctan(inverse_q) / np.pi
    log = np.log(1j * np.where(f == 0, _LOWEST, f / dispersion.reference_frequency))
    largest = float(g.max() * abs(log).max(initial=0))
    if dispersion.model != "kjartansson" or largest > 1:
        return lambda rows: dispersion.slowness(velocity[rows, None], inverse_q[rows, None], f)
    real = f.real.dtype
    count = next(n for n in range(1, 30) if largest**n / math.factorial(n) < np.finfo(real).eps)
    powers = np.array([log**n / math.factorial(n) for n in range(count)], f.dtype).view(real)
    weights = np.vander(-g, count, increasing=True) / (velocity * np.cos(np.pi / 2 * g))[:, None]
    return lambda rows: (weights[rows].astype(real) @ powers).view(f.dtype)


def as_frequencies(frequencies: ArrayLike) -> ComplexArray:
    """As a complex array of at least one axis, in single precision only if given so."""
    given = np.atleast_1d(frequencies)
    if not (np.isfinite(given) & (given.real >= 0)).all():
        raise InputError("Frequencies must be numbers, and not negative.")
    return given.astype(np.result_type(given, np.complex64))


def polar(modulus: FloatArray, angle: FloatArray) -> ComplexArray:
    """modulus exp(i angle). numpy's real functions are many times as fast as its complex ones."""
    result = np.empty(angle.shape, np.result_type(angle, np.complex64))
    np.multiply(modulus, np.cos(angle), result.real)
    np.multiply(modulus, np.sin(angle), result.imag)
    return result


def delay(cycles: ComplexArray) -> ComplexArray:
    """exp(-2 pi i cycles), for a frequency times a complex time."""
    # The limit keeps products clear of subnormal numbers, which are slow.
    return polar(np.exp(np.maximum(2 * np.pi * cycles.imag, -40)), -2 * np.pi * cycles.real)


def root(square: ComplexArray) -> ComplexArray:
    """The square root with which a wave fades as it goes: -i, not i, for -1."""
    larger = np.sqrt((abs(square) + abs(square.real)) / 2)
    smaller = square.imag / (2 * larger)
    travelling = square.real >= 0
    result = np.empty_like(square)
    result.real = np.where(travelling, larger, -smaller)
    result.imag = np.where(travelling, smaller, -larger)
    return result
