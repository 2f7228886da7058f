"""The layers of a Q model, and how they are undone."""

from typing import Annotated, Self

import numpy as np
from pydantic import model_validator

from qdesk.core.compensation import Mode
from qdesk.project.arrays import Array, Arrays
from qdesk.project.declaration import MS, Level, Setting, Settings


class Variation(Arrays):
    """A layer's 1/Q on each trace of the file, as a multiple of its mean."""

    factors: Array

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.factors.ndim != 1 or not (np.isfinite(self.factors) & (self.factors >= 0)).all():
            raise ValueError("a layer's map has gaps or negative values")
        return self


class Layer(Settings):
    """One layer of a Q model, which reaches down to the next."""

    top: Annotated[Level, Setting("Top", "Where the layer begins.", unit="ms", scale=MS)] = Level()
    q: Annotated[
        float,
        Setting("Q", "Quality factor.", limits=(1, 1e6), decimals=0, step=5, slider=(10, 500)),
    ] = 100.0
    variation: Variation | None = None


class CompensationSettings(Settings):
    """How a Q model is undone."""

    mode: Annotated[
        Mode,
        Setting(
            "Mode",
            "Correct the phase (always stable), the amplitude, or both.",
            names={"phase": "Phase only", "amplitude": "Amplitude only"},
        ),
    ] = "both"
    gain_limit: Annotated[
        float | None,
        Setting(
            "Gain limit",
            "The most that any frequency is boosted. Automatic stops where noise takes over.",
            unit="dB",
            limits=(0, 100),
            slider=(0, 60),
        ),
    ] = None
    reference_frequency: Annotated[
        float | None,
        Setting(
            "Reference",
            "The frequency whose times stay put. Automatic is the dominant one at the target.",
            unit="Hz",
            limits=(1, 100_000),
            decimals=1,
            slider=(5, 250),
        ),
    ] = None
    start: Annotated[
        Level,
        Setting("Start", "Q applies below this level, such as the seabed.", unit="ms", scale=MS),
    ] = Level()
