"""Loss from patchy saturation (Dvorkin and Mavko), and saturation from that loss."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core.rockphysics._relaxation import Relaxation
from qdesk.core.rockphysics._substitution import Frame, saturate
from qdesk.core.rockphysics._values import floats, quietly

# With a very soft gas the peak lies within a fraction of a percent of full saturation.
_STEPS = 1 - np.linspace(1, 0, 4001) ** 3


@quietly
def patchy_relaxation(
    frame: Frame,
    brine_modulus: ArrayLike,
    hydrocarbon_modulus: ArrayLike,
    water_saturation: ArrayLike,
    *,
    irreducible_saturation: ArrayLike = 0.1,
) -> Relaxation:
    """The moduli of a rock whose water, beyond the irreducible, gathers in patches.

    Relaxed, the fluids share one pressure. Unrelaxed, 1/M is the mean over patches full of water
    and patches at the irreducible saturation. At or below that saturation, and when full of
    water, the two agree. A saturation outside 0 to 1 gives NaN.
    """
    water, other, saturation, irreducible = floats(
        brine_modulus, hydrocarbon_modulus, water_saturation, irreducible_saturation
    )
    saturation = np.where((saturation >= 0) & (saturation <= 1), saturation, np.nan)

    def modulus(share: FloatArray) -> FloatArray:
        return saturate(frame, 1 / (share / water + (1 - share) / other))

    relaxed = modulus(saturation)
    wet = (saturation - irreducible) / (1 - irreducible)
    unrelaxed = 1 / (wet / saturate(frame, water) + (1 - wet) / modulus(irreducible))
    return Relaxation(relaxed, np.where(saturation <= irreducible, relaxed, unrelaxed))


@dataclass(frozen=True, eq=False, kw_only=True)
class Saturations:
    """The two water saturations that give a loss, on either side of its peak.

    Each range is (least, most). A saturation is NaN where the loss exceeds the peak, and its
    range is NaN where the whole range of the loss does.
    """

    lower: FloatArray
    lower_range: tuple[FloatArray, FloatArray]
    upper: FloatArray
    upper_range: tuple[FloatArray, FloatArray]
    peak_saturation: float
    peak_inverse_q: float


def saturations_from_attenuation(
    inverse_q: ArrayLike,
    frame: Frame,
    brine_modulus: float,
    hydrocarbon_modulus: float,
    *,
    inverse_q_range: tuple[ArrayLike, ArrayLike] | None = None,
    irreducible_saturation: float = 0.1,
) -> Saturations:
    """Both water saturations at which one rock's peak patchy loss is `inverse_q`.

    Take the wet background and scattering off first. No loss at all means full saturation, or
    anything up to the irreducible saturation.
    """
    if any(np.ndim(each) for each in vars(frame).values()):
        raise InputError("Saturation is found for one rock at a time, not for a log of them.")
    grid = irreducible_saturation + (1 - irreducible_saturation) * _STEPS
    curve = patchy_relaxation(
        frame,
        brine_modulus,
        hydrocarbon_modulus,
        grid.clip(0, 1),
        irreducible_saturation=irreducible_saturation,
    ).peak
    if not (np.isfinite(curve).all() and curve.max() > 0):
        raise InputError("This rock's loss does not depend on its saturation, so it gives none.")
    top = int(curve.argmax())
    value, low, high = np.broadcast_arrays(
        *floats(inverse_q, *(inverse_q_range or (inverse_q, inverse_q)))
    )

    def solve(loss: FloatArray, side: slice, at_zero: float) -> FloatArray:
        found = np.interp(loss, curve[side], grid[side], right=np.nan)
        return np.where(loss <= 0, at_zero, found)[()]

    rising, falling = slice(top + 1), slice(None, top - 1, -1)
    high = np.where(low <= curve[top], np.minimum(high, curve[top]), np.nan)
    return Saturations(
        lower=solve(value, rising, irreducible_saturation),
        lower_range=(solve(low, rising, 0), solve(high, rising, irreducible_saturation)),
        upper=solve(value, falling, 1),
        upper_range=(solve(high, falling, 1), solve(low, falling, 1)),
        peak_saturation=float(grid[top]),
        peak_inverse_q=float(curve[top]),
    )
