"""How a section is drawn, and how its horizons are tracked."""

from typing import Annotated, Literal

from qdesk.core.horizons import Event
from qdesk.project.declaration import MS, Setting, Settings


class DisplaySettings(Settings):
    """How a section is drawn. None of this changes a result."""

    style: Annotated[
        Literal["density", "wiggle", "both"],
        Setting("Style", "Variable density, wiggle traces, or one over the other.", advanced=True),
    ] = "density"
    colours: Annotated[
        Literal["grey", "blue-red", "blue-amber"],
        Setting(
            "Colours",
            "The colour map, from negative to positive.",
            names={"blue-red": "Blue–red", "blue-amber": "Blue–amber"},
            advanced=True,
        ),
    ] = "grey"
    clip: Annotated[
        float,
        Setting(
            "Clip",
            "The share of samples that lie within the colour scale.",
            unit="%",
            scale=100,
            limits=(50, 100),
            decimals=1,
            step=0.5,
            advanced=True,
        ),
    ] = 0.99
    gain: Annotated[
        float,
        Setting("Gain", "Brightens the display.", unit="dB", limits=(-40, 60), slider=(-20, 30)),
    ] = 0.0
    balance: Annotated[
        bool, Setting("Balance", "Even out amplitudes down each trace (a 500 ms AGC).")
    ] = False
    reverse: Annotated[bool, Setting("Reverse", "Draw with reversed polarity.")] = False
    flatten: Annotated[
        str | None,
        Setting(
            "Flatten on",
            "Shift the traces so that this horizon lies flat.",
            unset="Nothing",
            refers_to_horizon=True,
            advanced=True,
        ),
    ] = None


class TrackingSettings(Settings):
    """How the next seed of a horizon snaps and tracks."""

    snap: Annotated[
        Event,
        Setting("Snap", "The feature that picks sit on.", names={"zero": "Zero crossing"}),
    ] = "peak"
    min_correlation: Annotated[
        float,
        Setting(
            "Correlation",
            "Tracking stops where the waveform matches less well than this.",
            limits=(0.1, 0.99),
            decimals=2,
            step=0.05,
        ),
    ] = 0.6
    window: Annotated[
        float | None,
        Setting(
            "Window",
            "Length of waveform to match. Automatic is a few dominant periods.",
            unit="ms",
            scale=MS,
            limits=(1, 1000),
            step=4,
            advanced=True,
        ),
    ] = None
    max_step: Annotated[
        float | None,
        Setting(
            "Largest step",
            "Departure from the local dip that counts as a fault. Automatic is a quarter period.",
            unit="ms",
            scale=MS,
            limits=(0.1, 100),
            decimals=1,
            advanced=True,
        ),
    ] = None
