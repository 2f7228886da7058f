"""Landro's (2001) inversion of changes in intercept and gradient for pressure and saturation."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core.timelapse._template import Template

_FAINTEST = 1e-6


class ReservoirChange(NamedTuple):
    """Monitor less baseline."""

    pressure: FloatArray
    """Of the pore fluid, Pa."""
    saturation: FloatArray
    """Of the new fluid, as a share of the pores."""


@dataclass(frozen=True, kw_only=True)
class Landro:
    """How the rock below an interface follows changes dP, in Pa, and dS.

    dVp/Vp = ap dS + bp dP + cp dP^2, drho/rho = ar dS and, from pressure alone,
    dVs/Vs = bs dP + cs dP^2. `k` is (Vs/Vp)^2. The contrasts must be small, and the rock above
    unchanged.
    """

    ap: float
    ar: float
    bp: float
    cp: float
    bs: float
    cs: float
    k: float

    @classmethod
    def fitted(cls, template: Template, k: float) -> Self:
        """The coefficients that reproduce a template's two edges, tuning included.

        The saturation terms follow the chord to the template's knee. The response is concave, so
        any saturation that they give beyond the knee is a lower bound.
        """
        (i, g), scale = template.changes, abs(template.pressures).max()
        powers = (template.pressures[:, None] / scale) ** [1, 2]
        wanted = np.column_stack([2 * i[:, 0], (i[:, 0] - g[:, 0]) / (4 * k)])
        (bp, bs), (cp, cs) = np.linalg.lstsq(powers, wanted)[0] / [[scale], [scale**2]]
        of_intercept, of_gradient = template.fluid_direction
        if abs(of_intercept) < _FAINTEST:
            raise InputError("The fluid does not change this event, so it gives no saturation.")
        both = 2 * np.interp(template.knee, template.saturations, i[template.start]) / template.knee
        ap = both * of_gradient / of_intercept
        terms = {"ap": ap, "ar": both - ap, "bp": bp, "cp": cp, "bs": bs, "cs": cs, "k": k}
        return cls(**{name: float(value) for name, value in terms.items()})

    def predict(self, pressure: ArrayLike, saturation: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """The changes in intercept and gradient."""
        dp, ds = np.asarray(pressure), np.asarray(saturation)
        of_vp = self.ap * ds + (self.bp + self.cp * dp) * dp
        return (of_vp + self.ar * ds) / 2, of_vp / 2 - 4 * self.k * (self.bs + self.cs * dp) * dp

    def invert(self, intercept: ArrayLike, gradient: ArrayLike) -> ReservoirChange:
        """From changes in reflectivity: the root nearer zero, and NaN where none is real."""
        if not self.ap + self.ar:
            raise InputError("Ap and Ar add up to zero, so the intercept gives no saturation.")
        di, dg, w = np.asarray(intercept), np.asarray(gradient), self.ap / (self.ap + self.ar)
        a, b = (p * (1 - w) - 8 * self.k * s for p, s in ((self.cp, self.cs), (self.bp, self.bs)))
        if not b:
            raise InputError("With these Bp and Bs, pressure cannot be told from saturation.")
        c = 2 * w * di - 2 * dg
        with np.errstate(invalid="ignore"):  # this form also holds as `a` goes to zero
            dp = -2 * c / (b + np.copysign(np.sqrt(b**2 - 4 * a * c), b))
        return ReservoirChange(dp, (2 * di - (self.bp + self.cp * dp) * dp) / (self.ap + self.ar))
