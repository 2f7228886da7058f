"""A logged reservoir under another pore pressure and another fluid."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core.rockphysics import Elastic, Fluid, Frame, Mineral, Values, drain, saturate


@dataclass(frozen=True, eq=False)
class StressCurve:
    """Dry bulk and shear moduli against differential pressure, Pa, as measured on a core.

    Only ratios along the curve are used, so the moduli may be in any unit.
    """

    pressures: FloatArray
    bulk: FloatArray
    shear: FloatArray

    def __post_init__(self) -> None:
        pressures, bulk, shear = map(np.asarray, (self.pressures, self.bulk, self.shear))
        if not (pressures.ndim == 1 and pressures.size > 1) or not (
            pressures.shape == bulk.shape == shear.shape
        ):
            raise InputError("A stress curve needs both moduli at two or more pressures.")
        if not (pressures[0] >= 0 and (np.diff(pressures) > 0).all()):
            raise InputError("The pressures of a stress curve must rise from zero or above.")
        if not np.isfinite(pressures + bulk + shear).all() or min(bulk.min(), shear.min()) <= 0:
            raise InputError("The moduli of a stress curve must be numbers above zero.")

    @classmethod
    def power_law(cls, exponent: float) -> Self:
        """Both moduli as a power of pressure: 1/3 for a pack of grains, less for cemented rock."""
        pressures = np.geomspace(1e5, 3e8, 200)
        return cls(pressures, pressures**exponent, pressures**exponent)

    def factors(self, before: float, after: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """What multiplies each modulus between two pressures; NaN off the ends of the curve."""
        # Imported here because it takes a fifth of a second.
        from scipy.interpolate import PchipInterpolator

        curve = PchipInterpolator(self.pressures, [self.bulk, self.shear], 1, extrapolate=False)
        (bulk, shear), (old_bulk, old_shear) = curve(after), curve(before)
        return bulk / old_bulk, shear / old_shear


@dataclass(frozen=True, eq=False)
class Reservoir:
    """Beds as logged, and the dry frames of those whose fluid can be replaced."""

    rock: Elastic
    fluid: Fluid
    frame: Frame
    """Around the effective pores. NaN in a bed that stays as it is."""

    @classmethod
    def of(
        cls,
        rock: Elastic,
        mineral: Mineral,
        fluid: Fluid,
        porosity: Values,
        *,
        bound_water: Values = 0.0,
        water_modulus: Values = 2.5e9,
        permeable: BoolArray | bool = True,
    ) -> Self:
        """Drain the effective pores. Water that is bound in shale becomes part of the solid.

        Parameters
        ----------
        fluid
            What the effective pores held when they were logged.
        porosity, bound_water
            All the pores, and those of the shale, as shares of the rock.
        """
        effective = (np.asarray(porosity, np.float64) - bound_water).clip(0)
        share = (porosity - effective) / (1 - effective)
        stiffest = (1 - share) * mineral.bulk_modulus + share * water_modulus
        softest = 1 / ((1 - share) / mineral.bulk_modulus + share / water_modulus)
        solid = Mineral((stiffest + softest) / 2, mineral.shear_modulus, mineral.density)
        frame = drain(
            rock.p_modulus, solid, fluid.bulk_modulus, effective, shear_modulus=rock.shear_modulus
        )
        usable = permeable & (effective > 0) & np.isfinite(rock.shear_modulus)
        dry = np.where(usable, frame.dry_modulus, np.nan)
        return cls(rock, fluid, Frame(dry, frame.mineral_modulus, effective, frame.shear_modulus))

    def changed(
        self, fluid: Fluid, *, bulk_factor: Values = 1, shear_factor: Values = 1
    ) -> Elastic:
        """With another fluid and with scaled dry moduli. All broadcast against the beds."""
        old, rock = self.frame, self.rock
        dry = np.minimum(old.dry_modulus * bulk_factor, old.mineral_modulus)
        frame = Frame(dry, old.mineral_modulus, old.porosity, old.shear_modulus * shear_factor)
        density = rock.density + old.porosity * (fluid.density - self.fluid.density)
        vp = np.sqrt(saturate(frame, fluid.bulk_modulus) / density)
        pairs = (vp, rock.vp), (np.sqrt(frame.shear_modulus / density), rock.vs)
        still = np.isnan(old.dry_modulus)
        return Elastic(
            *np.broadcast_arrays(
                *(np.where(still, was, now) for now, was in (*pairs, (density, rock.density)))
            )
        )
