"""A zone's rock under the sliders: its loss against saturation and frequency, and back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.core import rockphysics as rp
from qdesk.project.settings.rocks import GPA, ExplorerSettings
from qdesk.workflows.wells.model_curves import SATURATIONS
from qdesk.workflows.wells.rock.model import Rock
from qdesk.workflows.wells.zone_rock import ZoneRock

_FREQUENCIES = np.geomspace(0.1, 1e5, 181)
_CHANGE = 0.1
_WET_START = 0.7
"""The saturation at which a zone with no hydrocarbon is first shown."""


class MeasuredLoss(NamedTuple):
    """An interval's 1/Q with its 90% range."""

    inverse_q: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Sensitivity:
    """The peak 1/Q with one property 10% lower, and 10% higher."""

    label: str
    curves: tuple[FloatArray, FloatArray]
    """Against the exploration's saturations."""
    changes: tuple[float, float]
    """As a share of the loss at the chosen saturation; NaN if there is none."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Exploration:
    """All losses are patchy ones, without the background. Moduli are P-wave moduli, Pa."""

    rock: Rock
    in_use: Mapping[str, Any]
    """The value of every `ExplorerSettings` field, typed or not."""
    saturations: FloatArray
    by_saturation: rp.Relaxation
    """Its `relaxed` and `unrelaxed` moduli and `peak` 1/Q at each of the saturations."""
    inverse_q_at_frequency: FloatArray
    """The same loss at the chosen frequency."""
    peak_inverse_q: float
    """At the chosen saturation, as are the curves against frequency."""
    frequencies: FloatArray
    modulus_by_frequency: FloatArray
    inverse_q_by_frequency: FloatArray
    critical_frequency: float
    critical_patch_size: float
    """At the chosen frequency, m."""
    sensitivities: tuple[Sensitivity, ...]
    excess: MeasuredLoss | None
    """The measured loss less the background."""
    solutions: rp.Saturations | None
    verdict: str
    """The solutions in words; empty if nothing was measured."""


def _frame_scaled(name: str) -> Callable[[Rock, float], Rock]:
    return lambda rock, x: replace(
        rock, frame=replace(rock.frame, **{name: getattr(rock.frame, name) * x})
    )


def _fluids_scaled(rock: Rock, factor: float) -> Rock:
    brine, other = (
        rp.Fluid(each.bulk_modulus * factor, each.density)
        for each in (rock.brine, rock.hydrocarbon)
    )
    return replace(rock, brine=brine, hydrocarbon=other)


_SCALED = {
    "Porosity": _frame_scaled("porosity"),
    "Fluid moduli": _fluids_scaled,
    "Mineral modulus": _frame_scaled("mineral_modulus"),
}


def explore(
    zone: ZoneRock, settings: ExplorerSettings, measured: MeasuredLoss | None = None
) -> Exploration:
    in_use = _as_logged(zone, settings) | settings.model_dump(exclude_none=True)
    rock = _rock(zone, in_use)
    here, curve = rock.patchy, replace(rock, water_saturation=SATURATIONS).patchy
    critical = float(rock.diffusivity / in_use["patch_size"] ** 2)
    excess = solutions = None
    if measured and np.isfinite(measured).all():
        excess = MeasuredLoss(*(each - in_use["background"] for each in measured))
        solutions = rp.saturations_from_attenuation(
            excess.inverse_q,
            rock.frame,
            in_use["brine_modulus"],
            in_use["hydrocarbon_modulus"],
            inverse_q_range=(excess.low, excess.high),
            irreducible_saturation=in_use["irreducible_saturation"],
        )
    return Exploration(
        rock=rock,
        in_use=in_use,
        saturations=SATURATIONS,
        by_saturation=curve,
        inverse_q_at_frequency=curve.peak * rp.share_of_peak(settings.frequency, critical),
        peak_inverse_q=float(here.peak),
        frequencies=_FREQUENCIES,
        modulus_by_frequency=here.modulus(_FREQUENCIES, critical),
        inverse_q_by_frequency=here.peak * rp.share_of_peak(_FREQUENCIES, critical),
        critical_frequency=critical,
        critical_patch_size=float(rp.critical_patch_size(rock.diffusivity, settings.frequency)),
        sensitivities=tuple(_sensitivity(label, rock) for label in _SCALED),
        excess=excess,
        solutions=solutions,
        verdict=_verdict(excess, solutions) if excess and solutions else "",
    )


def _as_logged(zone: ZoneRock, settings: ExplorerSettings) -> dict[str, Any]:
    rock, fluid = zone.rock, settings.fluid or zone.fluid
    numbers = {
        "water_saturation": rock.water_saturation if rock.water_saturation < 1 else _WET_START,
        "irreducible_saturation": rock.irreducible_saturation,
        "porosity": rock.frame.porosity,
        "dry_modulus": rock.frame.dry_modulus,
        "mineral_modulus": rock.frame.mineral_modulus,
        "patch_size": zone.settings.patch_size,
        "permeability": rock.permeability,
        "brine_modulus": rock.brine.bulk_modulus,
        "hydrocarbon_modulus": zone.hydrocarbons[fluid].bulk_modulus,
        "background": zone.background,
    }
    return {"fluid": fluid} | {name: float(value) for name, value in numbers.items()}


def _rock(zone: ZoneRock, in_use: Mapping[str, Any]) -> Rock:
    rock, solid = zone.holding(in_use["fluid"]), in_use["mineral_modulus"]
    if in_use["dry_modulus"] >= solid:
        raise InputError(f"The dry modulus must be below the mineral's, {solid * GPA:.1f} GPa.")
    return replace(
        rock,
        frame=rp.Frame(in_use["dry_modulus"], solid, in_use["porosity"], rock.frame.shear_modulus),
        dry_density=rock.dry_density * (1 - in_use["porosity"]) / (1 - rock.frame.porosity),
        brine=rp.Fluid(in_use["brine_modulus"], rock.brine.density),
        hydrocarbon=rp.Fluid(in_use["hydrocarbon_modulus"], rock.hydrocarbon.density),
        water_saturation=in_use["water_saturation"],
        irreducible_saturation=in_use["irreducible_saturation"],
        permeability=in_use["permeability"],
    )


def _sensitivity(label: str, rock: Rock) -> Sensitivity:
    lower, higher = (_SCALED[label](rock, 1 + change) for change in (-_CHANGE, _CHANGE))

    def curve(changed: Rock) -> FloatArray:
        return replace(changed, water_saturation=SATURATIONS).patchy.peak

    def change(changed: Rock) -> float:
        return float(changed.patchy.peak) / (float(rock.patchy.peak) or np.nan) - 1

    return Sensitivity(label, (curve(lower), curve(higher)), (change(lower), change(higher)))


def _verdict(excess: MeasuredLoss, found: rp.Saturations) -> str:
    (least, lower_most), (upper_least, most) = found.lower_range, found.upper_range
    if np.isnan(least):
        return (
            f"No saturation explains it: less the background, 1/Q is at least {excess.low:.3f}, "
            f"and this rock gives at most {found.peak_inverse_q:.3f}."
        )
    if np.isnan(found.lower):
        return f"It is above this rock's peak, but its range allows Sw {least:.2f} to {most:.2f}."
    lower = f"{found.lower:.2f} ({least:.2f} to {lower_most:.2f})"
    upper = f"{found.upper:.3f} ({upper_least:.3f} to {most:.3f})"
    upper = "above 0.999" if upper_least > 0.999 else upper
    doubt = " The loss is not clearly above the background." * (excess.low <= 0)
    return f"Sw is {lower} or {upper}.{doubt}"
