"""Intercept and gradient on a horizon, for each vintage at the same points."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from qdesk.core import BoolArray, FloatArray, IntArray
from qdesk.core.timelapse import AvaFit, ava_classes, wet_trend
from qdesk.project.settings.timelapse_ava import AvaAttribute, AvaSettings
from qdesk.workflows.timelapse.places import Places

_COMBINED: dict[AvaAttribute, Callable[[FloatArray, FloatArray], FloatArray]] = {
    "intercept": lambda i, _: i,
    "gradient": lambda _, g: g,
    "shear": lambda i, g: (i - g) / 2,
    "fluid": lambda i, g: i + g,
}


class Wavelet(NamedTuple):
    """Zero-phase, with a peak of one on its middle sample."""

    samples: FloatArray
    interval: float


@dataclass(frozen=True, eq=False)
class VintageAva:
    """Arrays run over the points, and then over the traces at each."""

    name: str
    angles: FloatArray
    amplitudes: FloatArray
    """What was fitted."""
    fit: AvaFit
    kept: BoolArray
    """False where there is no fit, or it was dropped for its residual."""
    uncorrected: "VintageAva | None" = None
    """The same without the correction for attenuation, if there was one."""

    @cached_property
    def intercept(self) -> FloatArray:
        """NaN where not kept, as is the gradient."""
        return np.where(self.kept, self.fit.intercept, np.nan)

    @cached_property
    def gradient(self) -> FloatArray:
        return np.where(self.kept, self.fit.gradient, np.nan)

    def attribute(self, name: AvaAttribute) -> FloatArray:
        return _COMBINED[name](self.intercept, self.gradient)


@dataclass(frozen=True, eq=False)
class Ava:
    settings: AvaSettings
    level: str
    """The horizon, time or depth, in words."""
    places: Places
    times: FloatArray
    """Two-way, of the event at each point of the baseline, s."""
    vintages: tuple[VintageAva, ...]
    """The baseline, then the monitors in the study's order."""
    wavelet: Wavelet
    """The baseline's, around the event."""
    scale: float | None
    """What the amplitudes were divided by to make them reflectivity; None if they are not."""
    near_zero: float
    """The largest intercept of class 2."""
    warnings: tuple[str, ...]
    automatic: dict[str, float]
    """The values taken for settings that were left unset."""

    @property
    def unit(self) -> str:
        return "reflectivity" if self.scale else "amplitude"

    def change(self, name: AvaAttribute, vintage: int) -> FloatArray:
        """Of an attribute since the baseline."""
        return self.vintages[vintage].attribute(name) - self.vintages[0].attribute(name)

    def classes(self, vintage: int) -> IntArray:
        """None for a point whose gradient's range reaches the wet trend."""
        own, vp_vs = self.vintages[vintage], self.settings.vp_vs
        clear = own.gradient + own.fit.gradient_reach < wet_trend(vp_vs) * own.intercept
        found = ava_classes(own.intercept, own.gradient, vp_vs=vp_vs, near_zero=self.near_zero)
        return np.where(clear, found, 0)

    def loudest(self, vintage: int) -> int:
        """The point with the largest intercept, which is the first to look at."""
        return int(np.nan_to_num(abs(self.vintages[vintage].intercept), nan=-1).argmax())
