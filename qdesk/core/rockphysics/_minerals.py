"""Minerals and their mixtures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType

from numpy.typing import ArrayLike

from qdesk.core._errors import InputError
from qdesk.core.rockphysics._values import Properties, Values, floats, quietly


@dataclass(frozen=True, eq=False)
class Mineral(Properties):
    """The solid of a rock: moduli in Pa and density in kg/m3, each a number or a log."""

    bulk_modulus: Values
    shear_modulus: Values
    density: Values

    @property
    def p_modulus(self) -> Values:
        """K + 4G/3, Pa."""
        return self.bulk_modulus + 4 / 3 * self.shear_modulus


MINERALS: Mapping[str, Mineral] = MappingProxyType(
    {
        "quartz": Mineral(37e9, 44e9, 2650),
        "clay": Mineral(21e9, 7e9, 2600),
        "limestone": Mineral(72e9, 33.5e9, 2710),
        "dolomite": Mineral(83e9, 48e9, 2870),
    }
)


@quietly
def mix_minerals(minerals: Sequence[Mineral], fractions: Sequence[ArrayLike]) -> Mineral:
    """The Voigt-Reuss-Hill average: midway between the arithmetic and harmonic mean moduli.

    Parameters
    ----------
    fractions
        The volume of each mineral. They are scaled to sum to one.
    """
    if not minerals or len(minerals) != len(fractions):
        raise InputError("A mixture needs at least one mineral, and one fraction for each.")
    total = sum(floats(*fractions))
    shares = [each / total for each in floats(*fractions)]

    def mean(values: Sequence[Values]) -> Values:
        return sum(share * value for share, value in zip(shares, values, strict=True))

    def hill(moduli: Sequence[Values]) -> Values:
        return (mean(moduli) + 1 / mean([1 / each for each in moduli])) / 2

    return Mineral(
        hill([each.bulk_modulus for each in minerals]),
        hill([each.shear_modulus for each in minerals]),
        mean([each.density for each in minerals]),
    )
