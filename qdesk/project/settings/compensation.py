"""The layers of a Q model, and how they are undone."""

import math
from typing import Annotated, Literal, Self, TypeAlias

import numpy as np
from pydantic import model_validator

from qdesk.core.compensation import Mode
from qdesk.project.arrays import Array, Arrays
from qdesk.project.declaration import MS, Level, Setting, Settings

Action: TypeAlias = Literal["compensate", "forward", "undo"]
VolumeContent: TypeAlias = Literal["q", "inverse-q", "average-q"]
HIGHEST_Q = 1e6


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
        Setting(
            "Q", "Quality factor.", limits=(1, HIGHEST_Q), decimals=0, step=5, slider=(10, 500)
        ),
    ] = 100.0
    qs: Annotated[
        float | None,
        Setting(
            "Qs",
            "For converted waves, Q on the way up.",
            limits=(1, HIGHEST_Q),
            step=5,
            unset="As Qp",
        ),
    ] = None
    vp_vs: Annotated[
        float,
        Setting(
            "Vp/Vs",
            "For converted waves, how much longer the way up takes than the way down.",
            limits=(1, 50),
            decimals=2,
            step=0.1,
        ),
    ] = 2.0
    gamma: Annotated[
        float,
        Setting(
            "Gamma",
            "Loss that is the same at all frequencies, as in exp(-(gamma + kappa f) t).",
            unit="1/s",
            limits=(-100, 100),
            decimals=3,
            step=0.05,
            advanced=True,
        ),
    ] = 0.0
    variation: Variation | None = None


class TypedLayer(Layer):
    """A layer as it is typed, where kappa is another way to give Q."""

    kappa: Annotated[
        float | None,
        Setting(
            "Kappa",
            "Loss that grows with frequency. It is pi / Q, and sets Q.",
            limits=(0, math.pi),
            decimals=4,
            step=0.002,
            advanced=True,
        ),
    ] = None

    @classmethod
    def of(cls, layer: Layer) -> Self:
        return cls(**dict(layer), kappa=math.pi / layer.q)

    @property
    def layer(self) -> Layer:
        q = self.q if self.kappa is None else math.pi / max(self.kappa, math.pi / HIGHEST_Q)
        return Layer(**{name: x for name, x in self if name not in {"q", "kappa"}}, q=q)


class CompensationSettings(Settings):
    """How a Q model is applied."""

    action: Annotated[
        Action,
        Setting(
            "Action",
            "Compensate for this Q, apply it, or take off a compensation that was made with it.",
            names={"forward": "Attenuate", "undo": "Undo compensation"},
        ),
    ] = "compensate"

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
            when=("action", ("compensate", "undo")),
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
    wave: Annotated[
        Literal["pp", "ps"],
        Setting(
            "Wave",
            "Converted waves go down with Qp and come up with Qs. Tops are in their own time.",
            names={"pp": "P-P", "ps": "Converted, P-S"},
            advanced=True,
        ),
    ] = "pp"
    smoothing: Annotated[
        int | None,
        Setting(
            "Smoothing",
            "Sideways smoothing of the Q model, in traces. Automatic is the least that leaves no "
            "stripes.",
            unit="traces",
            limits=(0, 1000),
            advanced=True,
        ),
    ] = None
    scale: Annotated[
        float,
        Setting(
            "Scale Q",
            "Multiplies every Q of the model.",
            unit="%",
            scale=100,
            limits=(1, 10_000),
            step=5,
            advanced=True,
        ),
    ] = 1.0
    volume_holds: Annotated[
        VolumeContent | None,
        Setting(
            "Q volume holds",
            "What a Q volume's samples are. Automatic tells interval Q from 1/Q by size.",
            names={"q": "Interval Q", "inverse-q": "Interval 1/Q", "average-q": "Average Q"},
            advanced=True,
        ),
    ] = None
    velocity: Annotated[
        float | None,
        Setting(
            "RMS velocity",
            "At time zero. With it, each offset of a gather gets its own t*.",
            unit="m/s",
            limits=(100, 10_000),
            step=50,
            unset="Unknown",
            only_on=("gathers",),
        ),
    ] = None
    velocity_gradient: Annotated[
        float,
        Setting(
            "Its gradient",
            "The rise of the RMS velocity in each second of two-way time.",
            unit="m/s/s",
            limits=(0, 5000),
            step=50,
            advanced=True,
            only_on=("gathers",),
        ),
    ] = 0.0
    moveout: Annotated[
        Literal["corrected", "raw"],
        Setting(
            "Moveout",
            "Whether the input has had NMO, whose stretch adds to the loss at far offsets.",
            names={"corrected": "After NMO", "raw": "Before NMO"},
            advanced=True,
            only_on=("gathers",),
        ),
    ] = "corrected"


class JudgingSettings(Settings):
    """Where a compensation is judged."""

    top: Annotated[
        Level,
        Setting("From", "The residual Q is measured from here to the event.", unit="ms", scale=MS),
    ]
    event: Annotated[
        Level,
        Setting("Event", "The reflection whose time, size and band are read.", unit="ms", scale=MS),
    ]
