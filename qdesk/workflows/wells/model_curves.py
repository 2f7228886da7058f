"""The curves that a zone's rock traces on a crossplot as its fluid or its porosity changes."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from qdesk.core import FloatArray
from qdesk.core import rockphysics as rp
from qdesk.project.settings.rocks import Hydrocarbon
from qdesk.workflows.wells.qlogs import FluidClass
from qdesk.workflows.wells.rock.model import Rock, elastic_values, loss_values
from qdesk.workflows.wells.zone_rock import ZoneRock

SATURATIONS = 1 - np.linspace(1, 0, 201) ** 2
"""Closer together near 1, where a little gas does the most."""
_CURVE_SATURATIONS = np.union1d(SATURATIONS, 1 - np.geomspace(1e-7, 1e-3, 25))
"""In soft rock, the first millionths of gas already show on a logarithmic axis."""
_POROSITIES = np.linspace(0.05, 0.4, 71)
_USUAL_PAY_SATURATION = 0.4
_LEAST_WET_LOSS = 0.001
"""Qp/Qs needs a loss in the wet rock."""


@dataclass(frozen=True, eq=False)
class ModelCurve:
    fluid: FluidClass
    varied: Literal["SW", "PHI"]
    values: Mapping[str, FloatArray]
    """By mnemonic, in SI units: porosity, saturation, and the elastic and Q logs."""


def model_curves(zone: ZoneRock, varied: Literal["SW", "PHI"] = "SW") -> list[ModelCurve]:
    """Brine, oil, gas and, if the zone holds it, CO2. Brine always varies in porosity."""
    wet = max(float(zone.rock.wet_inverse_q), _LEAST_WET_LOSS - zone.settings.floor)
    saturation = float(zone.rock.water_saturation)
    saturation = saturation if saturation < 1 else _USUAL_PAY_SATURATION

    def curve(fluid: FluidClass, along: Literal["SW", "PHI"], rock: Rock) -> ModelCurve:
        rock = replace(rock, wet_inverse_q=wet)
        rock = (
            _porosities(rock)
            if along == "PHI"
            else replace(rock, water_saturation=_CURVE_SATURATIONS)
        )
        elastic, frame = rock.elastic, rock.frame
        values = {
            "PHI": frame.porosity,
            "SW": rock.water_saturation,
            "RHOB": elastic.density,
            "VP": elastic.vp,
            "VS": elastic.vs,
            "MDRY": frame.dry_modulus + 4 / 3 * frame.shear_modulus,
            **elastic_values(elastic),
            **loss_values(rock, zone.settings),
        }
        arrays = np.broadcast_arrays(*values.values())
        return ModelCurve(fluid, along, dict(zip(values, arrays, strict=True)))

    curves = [curve(FluidClass.BRINE, "PHI", replace(zone.rock, water_saturation=1.0))]
    fluids: tuple[Hydrocarbon, ...] = ("oil", "gas", zone.fluid)
    for fluid in dict.fromkeys(fluids):
        rock = replace(zone.holding(fluid), water_saturation=saturation)
        curves.append(curve(FluidClass[fluid.upper()], varied, rock))
    return curves


def _porosities(rock: Rock) -> Rock:
    """The rock at other porosities, along the curve of Pride and Lee that passes through it."""
    frame, phi = rock.frame, _POROSITIES
    solid = (1 - phi) / (1 - frame.porosity)
    softness = frame.mineral_modulus * (1 - frame.porosity) / frame.dry_modulus - 1
    consolidation = max(float(softness / frame.porosity), 0)
    scale = solid * (1 + consolidation * frame.porosity) / (1 + consolidation * phi)
    dry = frame.dry_modulus * scale
    dry = np.where(dry < frame.mineral_modulus, dry, np.nan)
    return replace(
        rock,
        frame=rp.Frame(dry, frame.mineral_modulus, phi, frame.shear_modulus * scale),
        shear_modulus=rock.shear_modulus * scale,
        dry_density=rock.dry_density * solid,
    )
