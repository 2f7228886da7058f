"""Gassmann's fluid substitution, and Mavko's form of it for P waves alone."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core.rockphysics._minerals import Mineral
from qdesk.core.rockphysics._values import Properties, Values, floats, quietly

_TINY = 1e-300
"""Makes 0/0 nothing, for a rock without pores."""


@dataclass(frozen=True, eq=False)
class Frame(Properties):
    """A rock with empty pores. Moduli are in Pa; each field is a number or a log.

    For Gassmann's equation, `dry_modulus` and `mineral_modulus` are bulk moduli. For P-only
    substitution they are P-wave moduli, and `shear_modulus` stays 0.
    """

    dry_modulus: Values
    mineral_modulus: Values
    porosity: Values
    shear_modulus: Values = 0.0


@quietly
def saturate(frame: Frame, fluid_modulus: ArrayLike) -> FloatArray:
    """The P-wave modulus of a frame filled with a fluid, Pa.

    M = Kdry + (1 - Kdry/Ks)^2 / (phi/Kf + (1 - phi)/Ks - Kdry/Ks^2) + 4G/3, for connected pores
    at a frequency low enough for their pressures to even out.
    """
    (fluid,) = floats(fluid_modulus)
    biot = 1 - frame.dry_modulus / frame.mineral_modulus
    storage = frame.porosity / fluid + (biot - frame.porosity) / frame.mineral_modulus
    stiffening = biot**2 / (storage + _TINY)
    return frame.dry_modulus + stiffening + 4 / 3 * frame.shear_modulus


@quietly
def drain(
    p_modulus: ArrayLike,
    mineral: Mineral,
    fluid_modulus: ArrayLike,
    porosity: ArrayLike,
    *,
    shear_modulus: ArrayLike = np.nan,
) -> Frame:
    """The frame of a saturated rock: the inverse of `saturate`.

    Gassmann's equation is used where there is a shear modulus, and P-only substitution where that
    is NaN. The dry modulus is NaN where it would fall outside (0, mineral modulus). A rock without
    pores is its own mineral, which no fluid changes.
    """
    modulus, fluid, phi, shear = floats(p_modulus, fluid_modulus, porosity, shear_modulus)
    p_only = np.isnan(shear)
    shear = np.where(p_only, 0, shear)
    saturated = modulus - 4 / 3 * shear
    solid = np.where(p_only, mineral.p_modulus, mineral.bulk_modulus)
    contrast = phi * (solid / fluid - 1)
    dry = (saturated * (contrast + 1) - solid) / (contrast - 1 + saturated / solid)
    # Past the formula's pole a rock that is too soft would pass for a stiff one.
    sound = (dry > 0) & (dry < solid) & (dry <= saturated) & (phi > 0) & (phi < 1)
    tight = (phi == 0) & (saturated > 0) & (saturated < np.inf)
    dry = np.where(tight, saturated, np.where(sound, dry, np.nan))
    return Frame(dry, np.where(tight, saturated, solid), phi, shear)


@quietly
def consolidated_frame(
    mineral: Mineral, porosity: ArrayLike, *, consolidation: ArrayLike = 10.0
) -> Frame:
    """The frame of Pride and Lee, for a rock without a sonic log.

    K = Ks (1 - phi)/(1 + a phi) and G = Gs (1 - phi)/(1 + a phi (1 + 2a)/(1 + a)), where the
    consolidation a runs from about 2 for hard rock to 20 for loose.
    """
    phi, a = floats(porosity, consolidation)
    solid = np.where((phi >= 0) & (phi < 1), 1 - phi, np.nan)
    return Frame(
        mineral.bulk_modulus * solid / (1 + a * phi),
        mineral.bulk_modulus,
        phi,
        mineral.shear_modulus * solid / (1 + a * phi * (1 + 2 * a) / (1 + a)),
    )
