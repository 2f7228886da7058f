"""S-wave loss from P-wave loss (Mavko, Dvorkin and Walls)."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core.rockphysics._values import floats, quietly

Defects = Literal["aligned", "planar", "isotropic"]

_LEAST_RATIO = 0.05
_RATIOS: dict[Defects, Callable[[FloatArray], FloatArray]] = {
    "aligned": lambda m: (m - 2) ** 2 * (3 * m - 2) / (4 * m * (m - 1)),
    "planar": lambda m: 1.25 * (m - 2) ** 2 / (m - 1) / (2 * m / (3 * m - 2) + m / (3 * (m - 1))),
    "isotropic": lambda m: (4 / 3 + 1.25 * (m - 2 / 3) * (m - 4 / 3) ** 2 / (m - 8 / 9)) / m,
}


@quietly
def shear_attenuation(
    wet_inverse_qp: ArrayLike, modulus_ratio: ArrayLike, *, defects: Defects = "aligned"
) -> FloatArray:
    """1/Qs of a rock whose loss comes from defects: aligned, random in a plane, or isotropic.

    In the first two models (1/Qp) / (1/Qs) vanishes at M/G = 2. It is held at 0.05 or more, and
    1/Qs is NaN from there down, where Poisson's ratio is not positive.

    Parameters
    ----------
    wet_inverse_qp
        Of the brine-filled rock, without the patchy loss: shear does not feel the fluid.
    modulus_ratio
        M/G, or (Vp/Vs)^2, also of the brine-filled rock.
    """
    if defects not in _RATIOS:
        raise InputError(f"The defects must be one of {', '.join(_RATIOS)}, not {defects!r}.")
    loss, m = floats(wet_inverse_qp, modulus_ratio)
    least = 4 / 3 if defects == "isotropic" else 2
    return loss / np.maximum(_RATIOS[defects](np.where(m > least, m, np.nan)), _LEAST_RATIO)
