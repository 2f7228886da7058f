"""The direction of the direct wave at every level of a shot, and the shot turned on to it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError
from qdesk.core.vsp import (
    Polarisation,
    Shot,
    fit_polarisation,
    rotate_horizontal,
    rotate_to_ray,
)
from qdesk.project.settings.vsp_hodogram import Angle, HodogramSettings
from qdesk.workflows.vsp.shots import PickedShot

ONE_COMPONENT = "Particle motion needs three components, and this VSP has only the vertical."
_LOBE = 1.2  # dominant periods
_STEEP = np.radians(5)
_SAME_DEPTH = 1e-3  # m


@dataclass(frozen=True, eq=False)
class Orientation:
    """Angles are in radians, one for each level, and NaN where they are undefined."""

    picked: PickedShot
    lobe: tuple[float, float]
    """The direct wave's main lobe, s after the first breaks."""
    window: tuple[float, float]
    """Where the motion was fitted, s after the first breaks."""
    fitted: Polarisation
    chosen: dict[Angle, FloatArray]
    """The user's angles; NaN where the fitted ones stand."""

    @property
    def shot(self) -> Shot:
        return self.picked.shot

    @property
    def first_breaks(self) -> FloatArray:
        return self.picked.breaks.times

    @cached_property
    def azimuth(self) -> FloatArray:
        return np.where(self.overridden("azimuth"), self.chosen["azimuth"], self.fitted.azimuth)

    @cached_property
    def incidence(self) -> FloatArray:
        chosen = self.chosen["incidence"]
        return np.where(self.overridden("incidence"), chosen, self.fitted.incidence)

    def overridden(self, angle: Angle) -> BoolArray:
        return np.isfinite(self.chosen[angle])

    @property
    def tilt(self) -> FloatArray:
        """The second rotation. With no azimuth there is no plane to tilt in, and Z stands for P."""
        return np.where(np.isfinite(self.azimuth), self.incidence, np.nan)

    @cached_property
    def horizontal(self) -> Shot:
        """As Z, Hmax and Hmin."""
        return replace(self.shot, samples=rotate_horizontal(self.shot.samples, self.azimuth))

    @cached_property
    def along_ray(self) -> Shot:
        """As P, SV and Hmin."""
        return replace(self.shot, samples=rotate_to_ray(self.horizontal.samples, self.tilt))

    @property
    def automatic(self) -> dict[str, float]:
        return {"lead": -self.lobe[0], "length": self.lobe[1] - self.lobe[0]}

    @property
    def summary(self) -> str:
        known, count = np.isfinite(self.azimuth).sum(), self.shot.level_count
        chosen = (self.overridden("azimuth") | self.overridden("incidence")).sum()
        return f"{known} of {count} levels have an azimuth" + f"; {chosen} overridden" * bool(
            chosen
        )

    def doubt(self, level: int) -> str:
        """Why a level has no azimuth; empty if it has one."""
        if np.isfinite(self.azimuth[level]):
            return ""
        if np.isnan(self.first_breaks[level]):
            return "No first break"
        if np.isnan(self.fitted.incidence[level]):
            return "A component is dead"
        return "No azimuth: " + ("vertical" if self.fitted.incidence[level] < _STEEP else "noise")


def orient(picked: PickedShot, settings: HodogramSettings) -> Orientation:
    shot, breaks = picked.shot, picked.breaks
    if shot.component_count != 3:
        raise InputError(ONE_COMPONENT)
    reach = max(_LOBE * breaks.period / 2, shot.interval)
    lobe = breaks.lag - reach, breaks.lag + reach
    opens = lobe[0] if settings.lead is None else -settings.lead
    length = settings.length or 2 * reach
    lacking = picked.killed | (picked.geometry.traces < 0)
    begins = np.where(lacking.any(axis=1), np.nan, breaks.times + opens)
    fitted = fit_polarisation(shot, begins, length)
    chosen = {angle: np.full(shot.level_count, np.nan) for angle in get_args(Angle)}
    for each in settings.overrides:
        if each.shot == picked.number:
            chosen[each.angle][abs(shot.depths - each.depth) < _SAME_DEPTH] = each.value
    return Orientation(picked, lobe, (opens, opens + length), fitted, chosen)


def rotated(picked: PickedShot, settings: HodogramSettings) -> Shot:
    """A shot whose first component is the direct P wave: P, SV and Hmin, or a lone Z as it is."""
    return orient(picked, settings).along_ray if picked.shot.component_count == 3 else picked.shot


def level_angles(picked: PickedShot, settings: HodogramSettings) -> FloatArray:
    """Azimuth and incidence in degrees, `(level, 2)`; all NaN for a lone component."""
    if picked.shot.component_count != 3:
        return np.full((picked.shot.level_count, 2), np.nan)
    orientation = orient(picked, settings)
    return np.degrees(np.column_stack([orientation.azimuth, orientation.incidence]))
