"""The direction of the direct wave at every level of a shot, and the shot turned on to it."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError
from qdesk.core.vsp import (
    Polarisation,
    Shot,
    direct_window,
    fit_polarisation,
    rotate_horizontal,
    rotate_to_ray,
)
from qdesk.project.settings.vsp_hodogram import Angle, HodogramSettings

ONE_COMPONENT = "Particle motion needs three components, and this VSP has only the vertical."
_SAME_DEPTH = 1e-3  # m


@dataclass(frozen=True, eq=False)
class Orientation:
    """Angles are in radians, one for each level, and NaN where they are undefined."""

    shot: Shot
    first_breaks: FloatArray
    lobe: tuple[float, float]
    """The direct wave's main lobe, s after the first breaks."""
    window: tuple[float, float]
    """Where the motion was fitted, s after the first breaks."""
    fitted: Polarisation
    chosen: dict[Angle, FloatArray]
    """The user's angles; NaN where the fitted ones stand."""

    @classmethod
    def of(cls, shot: Shot, first_breaks: FloatArray, settings: HodogramSettings) -> Self:
        """`settings` holds the overrides of this shot alone."""
        if shot.component_count != 3:
            raise InputError(ONE_COMPONENT)
        samples, axis = shot.samples, {"interval": shot.interval, "start": shot.start}
        lobe = direct_window(samples, first_breaks, **axis)
        opens = lobe[0] if settings.lead is None else -settings.lead
        length = settings.length or lobe[1] - lobe[0]
        chosen: dict[Angle, FloatArray] = {
            "azimuth": np.full(shot.level_count, np.nan),
            "incidence": np.full(shot.level_count, np.nan),
        }
        for each in settings.overrides:
            chosen[each.angle][abs(shot.depths - each.depth) < _SAME_DEPTH] = each.value
        fitted = fit_polarisation(samples, first_breaks + opens, length, **axis)
        return cls(shot, first_breaks, lobe, (opens, opens + length), fitted, chosen)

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

    def doubt(self, level: int) -> str:
        """Why a level has no azimuth; empty if it has one."""
        if np.isfinite(self.azimuth[level]):
            return ""
        if np.isnan(self.first_breaks[level]):
            return "No first break"
        if np.isnan(self.fitted.incidence[level]):
            return "A component is dead"
        return "Vertical, within the noise"
