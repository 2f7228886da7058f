"""A rock with its fluids, and the logs that follow from it."""

from dataclasses import dataclass

import numpy as np

from qdesk.core import FloatArray
from qdesk.core import rockphysics as rp
from qdesk.core.rockphysics import Values
from qdesk.project.settings.rocks import RockSettings

ELASTIC_LOGS = {
    "K": "bulk_modulus",
    "G": "shear_modulus",
    "M": "p_modulus",
    "LAMBDA": "lame_lambda",
    "IP": "p_impedance",
    "IS": "s_impedance",
    "PR": "poisson_ratio",
    "VPVS": "vp_vs",
}


@dataclass(frozen=True, eq=False, kw_only=True)
class Rock:
    """One rock, or one at every depth of a well. All in SI units."""

    frame: rp.Frame
    shear_modulus: Values
    """Also of P-only rock, whose frame has none."""
    dry_density: Values
    brine: rp.Fluid
    hydrocarbon: rp.Fluid
    water_saturation: Values
    irreducible_saturation: Values
    permeability: Values
    viscosity: Values
    wet_inverse_q: Values
    """The peak loss of the wet beds around it."""

    @property
    def diffusivity(self) -> FloatArray:
        return rp.diffusivity(
            self.permeability, self.brine.bulk_modulus, self.frame.porosity, self.viscosity
        )

    @property
    def patchy(self) -> rp.Relaxation:
        return rp.patchy_relaxation(
            self.frame,
            self.brine.bulk_modulus,
            self.hydrocarbon.bulk_modulus,
            self.water_saturation,
            irreducible_saturation=self.irreducible_saturation,
        )

    @property
    def elastic(self) -> rp.Elastic:
        """At low frequency."""
        fluid = rp.mix_fluids(self.brine, self.hydrocarbon, self.water_saturation)
        density = self.dry_density + self.frame.porosity * fluid.density
        density = np.where(density > 0, density, np.nan)
        modulus = rp.saturate(self.frame, fluid.bulk_modulus)
        return rp.Elastic(
            np.sqrt(modulus / density), np.sqrt(self.shear_modulus / density), density
        )


def elastic_values(elastic: rp.Elastic) -> dict[str, FloatArray]:
    return {mnemonic: getattr(elastic, name) for mnemonic, name in ELASTIC_LOGS.items()}


def _patchy_loss(rock: Rock) -> FloatArray:
    """As `rock.patchy.peak`, but worked out only in the pay, a small part of most wells."""
    frame, fluids = rock.frame, (rock.brine.bulk_modulus, rock.hydrocarbon.bulk_modulus)
    loss = np.asarray(0 * frame.dry_modulus * rock.water_saturation)
    pay = np.broadcast_to(np.less(rock.water_saturation, 1), loss.shape)

    def of_pay(values: Values) -> FloatArray:
        return np.broadcast_to(values, loss.shape)[pay]

    brine, other, saturation = map(of_pay, (*fluids, rock.water_saturation))
    loss[pay] = rp.patchy_relaxation(
        rp.Frame(*map(of_pay, vars(frame).values())),
        brine,
        other,
        saturation,
        irreducible_saturation=of_pay(rock.irreducible_saturation),
    ).peak
    return loss


def loss_values(rock: Rock, settings: RockSettings) -> dict[str, FloatArray]:
    """The Q logs of a rock, by mnemonic."""
    patchy, wet = _patchy_loss(rock), np.asarray(rock.wet_inverse_q)
    if settings.frequency is not None:
        critical = rock.diffusivity / settings.patch_size**2
        share = rp.share_of_peak(settings.frequency, critical)
        patchy, wet = patchy * share, wet * share
    background = wet + settings.floor
    wet_modulus = rp.saturate(rock.frame, rock.brine.bulk_modulus)
    shear = rp.shear_attenuation(
        background, wet_modulus / rock.shear_modulus, defects=settings.defects
    )
    total = patchy + background
    ratio = np.where(shear > 0, shear, np.nan) / total
    return {
        "INVQP": total,
        "INVQP_PATCHY": patchy,
        "INVQP_WET": wet,
        "INVQS": shear,
        "QPQS": ratio,
        "QSQP": 1 / ratio,
    }
