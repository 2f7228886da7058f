"""The water saturations that each monitor's change in 1/Q allows, through a rock's patchy loss."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.core import rockphysics as rp
from qdesk.core.timelapse import LossChange
from qdesk.project.document import Project
from qdesk.project.items import Timelapse, Zone
from qdesk.project.settings.rocks import GPA
from qdesk.project.settings.timelapse_loss import SaturationSettings
from qdesk.workflows.timelapse.loss import ChangeRequest
from qdesk.workflows.timelapse.studies import vintage_name
from qdesk.workflows.wells.explorer import ExplorerRequest
from qdesk.workflows.wells.model_curves import SATURATIONS
from qdesk.workflows.wells.zone_rock import ZoneRock

_SOFT_GAS_SAND = {
    "irreducible_saturation": 0.1,
    "porosity": 0.3,
    "dry_modulus": 2.6e9,
    "shear_modulus": 3.2e9,
    "mineral_modulus": 36.08e9,
    "brine_modulus": 2.64e9,
    "hydrocarbon_modulus": 0.08e9,
}


class Reading(NamedTuple):
    """One change in 1/Q on a rock's curve."""

    loss: tuple[float, float, float]
    """The rock's patchy 1/Q at the monitor's date, and its range."""
    solutions: rp.Saturations
    remark: str
    """Why the solutions say little, or nothing."""


@dataclass(frozen=True, eq=False)
class LossCurve:
    """A rock's peak patchy loss against its water saturation."""

    in_use: Mapping[str, Any]
    """The value of every setting, typed or not."""
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, settings: SaturationSettings, zone: ZoneRock | None = None) -> Self:
        typed = {name: value for name, value in settings if value is not None}
        in_use = (_as_logged(zone, settings) if zone else _SOFT_GAS_SAND) | typed
        if in_use["dry_modulus"] >= (solid := in_use["mineral_modulus"]):
            raise InputError(f"The dry modulus must be below the mineral's, {solid * GPA:.1f} GPa.")
        assumed = zone is None and _SOFT_GAS_SAND.keys() - typed.keys()
        doubt = "Values that were not given are those of a soft gas sand, not of this reservoir."
        return cls(in_use, (doubt,) if assumed else ())

    def loss(self, saturation: rp.Values = SATURATIONS) -> FloatArray:
        return rp.patchy_relaxation(
            *self._rock, saturation, irreducible_saturation=self.in_use["irreducible_saturation"]
        ).peak

    def read(self, change: LossChange) -> Reading:
        before = float(self.loss(self.in_use["baseline_saturation"]))
        value, low, high = (
            before + x / self.in_use["share"]
            for x in (change.inverse_q, change.inverse_q_low, change.inverse_q_high)
        )
        found = rp.saturations_from_attenuation(
            value,
            *self._rock,
            inverse_q_range=(low, high),
            irreducible_saturation=self.in_use["irreducible_saturation"],
        )
        remarks = {
            change.reason: np.isnan(value),
            f"It is above this rock's peak loss, {found.peak_inverse_q:.3f}.": (
                value > found.peak_inverse_q
            ),
            "The loss fell by more than the baseline's saturation gave it.": high < 0,
            "The change is not resolved, so Sw may be as it was.": not change.resolved,
        }
        return Reading((value, low, high), found, next((x for x in remarks if remarks[x]), ""))

    @property
    def _rock(self) -> tuple[rp.Frame, float, float]:
        frame = "dry_modulus", "mineral_modulus", "porosity", "shear_modulus"
        fluids = self.in_use["brine_modulus"], self.in_use["hydrocarbon_modulus"]
        return rp.Frame(*(self.in_use[x] for x in frame)), *fluids


class Dated(NamedTuple):
    name: str
    date: datetime.date | None


class Monitored(NamedTuple):
    vintage: Dated
    change: LossChange
    reading: Reading


@dataclass(frozen=True, eq=False)
class History:
    curve: LossCurve
    baseline: Dated
    monitors: tuple[Monitored, ...]
    used: str
    warnings: tuple[str, ...]


@dataclass(frozen=True)
class SaturationRequest:
    baseline: Dated
    monitors: tuple[tuple[Dated, ChangeRequest], ...]
    settings: SaturationSettings
    zone: ExplorerRequest | None

    @classmethod
    def of(cls, project: Project, study: Timelapse, shot: int | None = None) -> Self:
        baseline, *dated = (Dated(vintage_name(project, study, x), x.date) for x in study.vintages)
        changes = (ChangeRequest.of(project, study, shot, x) for x in study.monitors)
        zone = project.find(Zone, study.saturation.zone)
        rock = replace(ExplorerRequest.of(project, zone), estimate=None) if zone else None
        return cls(baseline, tuple(zip(dated, changes, strict=True)), study.saturation, rock)

    def run(self) -> History:
        """A monitor that cannot be measured is left out, with the reason."""
        curve = LossCurve.of(self.settings, self.zone.zone_rock() if self.zone else None)
        monitors, failures, used = [], [], ""
        for vintage, request in self.monitors:
            try:
                result = request.run()
            except InputError as error:
                failures.append(f"{vintage.name}: {error}")
                continue
            monitors.append(Monitored(vintage, result.change, curve.read(result.change)))
            used = result.used
        if not monitors:
            raise InputError(" ".join(failures))
        remarks = (f"{x.vintage.name}: {x.reading.remark}" for x in monitors if x.reading.remark)
        warnings = (*curve.warnings, *failures, *remarks)
        return History(curve, self.baseline, tuple(monitors), used, warnings)

    def outcome(self) -> History | str:
        """Or why there is none."""
        try:
            return self.run()
        except InputError as error:
            return str(error)


def _as_logged(zone: ZoneRock, settings: SaturationSettings) -> dict[str, Any]:
    fluid = settings.fluid or zone.fluid
    numbers = vars(zone.rock.frame) | {
        "irreducible_saturation": zone.rock.irreducible_saturation,
        "brine_modulus": zone.rock.brine.bulk_modulus,
        "hydrocarbon_modulus": zone.hydrocarbons[fluid].bulk_modulus,
    }
    return {"fluid": fluid} | {name: float(value) for name, value in numbers.items()}
