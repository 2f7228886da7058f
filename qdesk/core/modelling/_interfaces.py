"""What one interface does to plane P and SV waves, with Aki and Richards' polarities."""

from typing import Generic, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import ComplexArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core.modelling._dispersion import root
from qdesk.core.rockphysics import Elastic

T = TypeVar("T")

FLUID_SHEAR = 1e-4
"""The Vs/Vp that stands for a fluid: it lets the interface slip, and carries next to no energy."""
_GRAZING = 1e-22
"""A trace of loss in squared slowness, s2/m2, so that no vertical slowness is exactly zero."""


class Response(NamedTuple, Generic[T]):
    """What comes back from an incident wave, and what goes on."""

    reflected: T
    transmitted: T


class Modes(NamedTuple):
    """Complex amplitudes. The first letter is the incident wave, the second the outgoing one."""

    pp: ComplexArray
    ps: ComplexArray
    sp: ComplexArray
    ss: ComplexArray


def then(first: Modes, second: Modes) -> Modes:
    """The effect of one conversion followed by another: a product of 2 x 2 matrices."""
    return Modes(
        first.pp * second.pp + first.ps * second.sp,
        first.pp * second.ps + first.ps * second.ss,
        first.sp * second.pp + first.ss * second.sp,
        first.sp * second.ps + first.ss * second.ss,
    )


def inverse(m: Modes) -> Modes:
    scale = 1 / (m.pp * m.ss - m.ps * m.sp)
    return Modes(m.ss * scale, -m.ps * scale, -m.sp * scale, m.pp * scale)


def scaled(
    m: Modes, before: tuple[ComplexArray, ComplexArray], after: tuple[ComplexArray, ComplexArray]
) -> Modes:
    """With a factor on each incident wave and on each outgoing one, P first."""
    return Modes(
        before[0] * m.pp * after[0],
        before[0] * m.ps * after[1],
        before[1] * m.sp * after[0],
        before[1] * m.ss * after[1],
    )


class Medium(NamedTuple):
    """A rock as waves of one horizontal slowness meet it.

    Amplitudes in it are displacement times velocity, which spares the formulas their divisions.
    """

    density: FloatArray
    rigidity: ComplexArray
    slowness: tuple[ComplexArray, ComplexArray]
    """Of P and S."""
    vertical: tuple[ComplexArray, ComplexArray]
    """The vertical slowness of P and S."""

    @classmethod
    def of(cls, density: FloatArray, p: ComplexArray, s: ComplexArray, across: FloatArray) -> Self:
        horizontal = across**2 + 1j * _GRAZING
        return cls(
            density, density / s**2, (p, s), (root(p**2 - horizontal), root(s**2 - horizontal))
        )

    def layers(self, rows: slice | int) -> "Medium":
        (p, s), (down_p, down_s) = self.slowness, self.vertical
        own = self.density[rows], self.rigidity[rows]
        return Medium(*own, (p[rows], s[rows]), (down_p[rows], down_s[rows]))

    def units(self, flux: bool) -> tuple[ComplexArray, ComplexArray]:
        """What turns P and S amplitudes into displacement, or into the root of energy flux."""
        if not flux:
            return self.slowness
        return np.sqrt(self.density * self.vertical[0]), np.sqrt(self.density * self.vertical[1])


def coupling(upper: Medium, lower: Medium, across: FloatArray) -> tuple[Modes, Modes]:
    """From the waves below an interface to those above: going the same way, and the other way.

    Horizontal displacement and normal stress depend on the sum of the down-going and up-going
    amplitudes, and vertical displacement and shear stress on their difference. All are continuous.
    """
    (p1, s1), (p2, s2) = upper.vertical, lower.vertical
    shear = (lower.rigidity - upper.rigidity) * (across / upper.density)
    stiffening = shear * across
    above, below = 0.5 + stiffening, 0.5 * lower.density / upper.density - stiffening
    contrast, over_p, over_s = (below - 0.5) * across, 1 / p1, 1 / s1
    total = Modes(below, -contrast * over_s, -shear * s2, above * s2 * over_s)
    difference = Modes(above * p2 * over_p, shear * p2, contrast * over_p, below)
    pairs = list(zip(total, difference, strict=True))
    return Modes(*(a + b for a, b in pairs)), Modes(*(a - b for a, b in pairs))


def in_units(
    reflected: Modes, transmitted: Modes, upper: Medium, lower: Medium, flux: bool
) -> Response[Modes]:
    above = upper.units(flux)
    incident = 1 / above[0], 1 / above[1]
    return Response(
        scaled(reflected, incident, above), scaled(transmitted, incident, lower.units(flux))
    )


def interface(upper: Medium, lower: Medium, across: FloatArray, flux: bool) -> Response[Modes]:
    same, other = coupling(upper, lower, across)
    transmitted = inverse(same)
    return in_units(then(transmitted, other), transmitted, upper, lower, flux)


def zoeppritz(
    upper: Elastic, lower: Elastic, slowness: ArrayLike, *, flux: bool = False
) -> Response[Modes]:
    """Exact coefficients for a plane wave that comes down on to an interface.

    They are complex beyond a critical angle. The arguments broadcast, and a `vs` may be zero.
    For a wave that comes up, swap the rocks.

    Parameters
    ----------
    slowness
        Horizontal, s/m: the sine of the angle of incidence over the incident wave's velocity.
    flux
        Scale each coefficient so that its squared modulus is the share of the energy that a
        travelling wave takes. Otherwise they are ratios of displacement.
    """
    try:
        across, *values = np.broadcast_arrays(
            np.asarray(slowness, np.float64),
            *(x for rock in (upper, lower) for x in (rock.density, rock.vp, rock.vs)),
        )
    except ValueError:
        raise InputError("The rocks and the slownesses must have shapes that broadcast.") from None
    with np.errstate(all="ignore"):  # a gap in a log gives NaN
        above, below = (
            Medium.of(density, 1 / vp + 0j, 1 / np.maximum(vs, FLUID_SHEAR * vp) + 0j, across)
            for density, vp, vs in (values[:3], values[3:])
        )
        return interface(above, below, across, flux)
