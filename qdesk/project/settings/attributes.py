"""The settings of an attribute."""

from typing import Annotated, Literal

from qdesk.project.declaration import MS, Setting, Settings

AttributeName = Literal[
    "anomalous-absorption",
    "absorption-by-impedance",
    "minimum-phase-q",
    "envelope",
    "dominant-frequency",
    "centroid-frequency",
    "bandwidth",
    "single-frequency",
]
_ABSORPTIONS = ("anomalous-absorption", "absorption-by-impedance")
_WINDOWED = (
    *_ABSORPTIONS,
    "minimum-phase-q",
    "dominant-frequency",
    "centroid-frequency",
    "bandwidth",
)
DISPLAY_ONLY = ("opacity", "colour_range")


class AttributeSettings(Settings):
    name: Annotated[
        AttributeName,
        Setting("Attribute", "What to compute.", names={"minimum-phase-q": "Minimum-phase 1/Q"}),
    ] = "anomalous-absorption"
    opacity: Annotated[
        float,
        Setting(
            "Opacity",
            "How much the attribute covers the seismic.",
            unit="%",
            scale=100,
            limits=(0, 100),
            step=10,
            slider=(0, 100),
        ),
    ] = 0.65
    frequency: Annotated[
        float | None,
        Setting(
            "Frequency",
            "The frequency to show. Automatic is the data's dominant one.",
            unit="Hz",
            limits=(1, 100_000),
            decimals=1,
            slider=(5, 125),
            when=("name", ("single-frequency",)),
        ),
    ] = None
    impedance: Annotated[
        Literal["low", "high"],
        Setting(
            "Impedance",
            "Highlight absorption where relative impedance is low, as in gas sands, or high.",
            names={"low": "Low (sands)", "high": "High (carbonates)"},
            when=("name", ("absorption-by-impedance",)),
        ),
    ] = "low"
    window: Annotated[
        float | None,
        Setting(
            "Window",
            "The time over which each value is measured.",
            unit="ms",
            scale=MS,
            limits=(1, 4000),
            step=20,
            slider=(20, 600),
            when=("name", _WINDOWED),
        ),
    ] = None
    background: Annotated[
        float | None,
        Setting(
            "Background",
            "The longer window that absorption is measured against.",
            unit="ms",
            scale=MS,
            limits=(2, 10_000),
            step=100,
            when=("name", _ABSORPTIONS),
        ),
    ] = None
    smoothing: Annotated[
        int | None,
        Setting(
            "Smoothing",
            "The number of traces either side that are averaged, to quieten what thin beds add.",
            unit="traces",
            limits=(0, 200),
            step=5,
            when=("name", (*_ABSORPTIONS, "minimum-phase-q")),
        ),
    ] = None
    colour_range: Annotated[
        tuple[float, float] | None,
        Setting(
            "Range",
            "The values at the ends of the colour bar.",
            limits=(0, 1e38),
            decimals=3,
            advanced=True,
        ),
    ] = None
