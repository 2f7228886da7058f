"""Flat layers over a half-space."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._errors import InputError

_STIFFEST_SHEAR = np.sqrt(3) / 2
"""Vs/Vp at which the bulk modulus is zero."""


@dataclass(frozen=True, eq=False, init=False)
class Earth:
    """Flat isotropic layers, from depth zero down. The last goes on for ever.

    Each property is one value for each layer, or one for all. They are held as read-only arrays.

    Parameters
    ----------
    thickness
        In m. That of the last layer may be left out, and is held as infinite.
    vp, vs, density
        Phase velocities at the reference frequency, m/s, and kg/m3. A fluid has a `vs` of zero.
    inverse_qp, inverse_qs
        1/Q of P and of S waves.
    overburden
        Whether the first layer stands for rock that is not known. It then delays, bends and
        attenuates waves, but its base neither reflects nor converts them.
    """

    thickness: FloatArray
    vp: FloatArray
    vs: FloatArray
    density: FloatArray
    inverse_qp: FloatArray
    inverse_qs: FloatArray
    overburden: bool

    def __init__(
        self,
        thickness: ArrayLike,
        vp: ArrayLike,
        vs: ArrayLike,
        density: ArrayLike,
        inverse_qp: ArrayLike = 0.0,
        inverse_qs: ArrayLike = 0.0,
        overburden: bool = False,
    ) -> None:
        given = {"vp": vp, "vs": vs, "density": density}
        given |= {"inverse_qp": inverse_qp, "inverse_qs": inverse_qs}
        count = max(np.size(x) for x in given.values())
        if count == 1:
            count = np.size(thickness) + 1 - int(np.isinf(thickness).any())
        if np.size(thickness) not in {1, count - 1, count} or any(
            np.ndim(x) > 1 or np.size(x) not in {1, count} for x in given.values()
        ):
            raise InputError("Give each property of the earth once for each layer.")
        given["thickness"] = np.append(np.resize(thickness, count - 1), np.inf)
        for name, values in given.items():
            column = np.array(np.broadcast_to(values, count), np.float64)
            column.setflags(write=False)
            object.__setattr__(self, name, column)
        object.__setattr__(self, "overburden", overburden)
        self._check()

    def _check(self) -> None:
        def positive(values: FloatArray) -> BoolArray:
            return np.isfinite(values) & (values > 0)

        losses = np.array([self.inverse_qp, self.inverse_qs])
        rules = {
            "a thickness above zero": positive(self.thickness[:-1]),
            "a Vp above zero": positive(self.vp),
            "a Vs from zero to 0.86 of its Vp": (self.vs >= 0)
            & (self.vs < _STIFFEST_SHEAR * self.vp),
            "a density above zero": positive(self.density),
            "a Q of at least 1": ((losses >= 0) & (losses <= 1)).all(axis=0),
        }
        for need, met in rules.items():
            if not met.all():
                raise InputError(f"Layer {np.argmin(met) + 1} needs {need}.")

    @property
    def layer_count(self) -> int:
        """With the half-space."""
        return self.vp.size

    @property
    def tops(self) -> FloatArray:
        """Depth of each layer's top, m."""
        return _summed(self.thickness)

    @property
    def times(self) -> FloatArray:
        """Vertical two-way P time to each layer's top, s."""
        return _summed(2 * self.thickness / self.vp)

    @property
    def t_star(self) -> FloatArray:
        """Vertical two-way P time over Q, summed down to each layer's top, s."""
        return np.append(0, np.cumsum(np.diff(self.times) * self.inverse_qp[:-1]))

    @property
    def elastic(self) -> Self:
        """The same layers with no loss."""
        lossless = np.zeros(self.layer_count)
        return replace(self, inverse_qp=lossless, inverse_qs=lossless)

    def layer_at(self, depth: ArrayLike) -> IntArray:
        """The index of the layer at each depth. A boundary belongs to the layer below it."""
        return np.searchsorted(self.tops[1:], np.asarray(depth, np.float64), side="right")


def _summed(values: FloatArray) -> FloatArray:
    return np.append(0, np.cumsum(values[:-1]))


def upscale(earth: Earth, thickness: float) -> Earth:
    """Merge thin layers into ones about `thickness` m thick, as a long vertical wave sees them.

    Moduli take Backus's harmonic mean; density and 1/Q take plain means. Thicker layers, the
    overburden and the half-space stay as they are. The anisotropy of layering is left out.
    """
    if not 0 < thickness < np.inf:
        raise InputError(f"The thickness to upscale to must be above zero, not {thickness:g}.")
    alone = earth.thickness >= thickness
    alone[0] |= earth.overburden
    cell = np.floor(earth.tops / thickness + 1e-9)
    starts = np.flatnonzero(np.append(True, (np.diff(cell) > 0) | alone[1:] | alone[:-1]))
    weights = np.append(earth.thickness[:-1], 1)
    total = np.add.reduceat(weights, starts)

    def mean(values: FloatArray) -> FloatArray:
        return np.add.reduceat(weights * values, starts) / total

    density = mean(earth.density)
    with np.errstate(divide="ignore"):  # a fluid
        vp, vs = (
            (density * mean(1 / (earth.density * v**2))) ** -0.5 for v in (earth.vp, earth.vs)
        )
    losses = mean(earth.inverse_qp).clip(0, 1), mean(earth.inverse_qs).clip(0, 1)
    return Earth(total, vp, vs, density, *losses, earth.overburden)
