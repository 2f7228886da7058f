"""Where and how Q is measured."""

import math
from typing import Annotated, Literal

from qdesk.core.estimation import Method, Shape
from qdesk.project.declaration import MS, Level, Setting, Settings


def _velocity(level: str) -> Setting:
    return Setting(
        f"{level} velocity",
        f"RMS velocity at the {level.lower()}. With both, NMO stretch is undone, not fitted.",
        unit="m/s",
        limits=(100, 10_000),
        step=50,
        unset="Unknown",
        advanced=True,
        only_on=("gathers",),
    )


_Band = Annotated[
    tuple[float, float] | None,
    Setting(
        "Band",
        "Frequencies to fit. Automatic is where signal exceeds noise in the windows.",
        unit="Hz",
        limits=(0, 100_000),
        decimals=1,
    ),
]
_Traces = Annotated[
    tuple[int, int] | None,
    Setting(
        "Traces",
        "First and last trace to use, counted from 1.",
        limits=(1, math.inf),
        unset="All picked",
    ),
]


class IntervalSettings(Settings):
    """Where and how Q is measured."""

    top: Annotated[Level, Setting("Top", "Centre of the upper window.", unit="ms", scale=MS)]
    base: Annotated[Level, Setting("Base", "Centre of the lower window.", unit="ms", scale=MS)]
    window: Annotated[
        float | None,
        Setting(
            "Window",
            "Length of both windows. Automatic is 400 ms, or less to fit between the levels.",
            unit="ms",
            scale=MS,
            limits=(1, 10_000),
            step=20,
        ),
    ] = None
    method: Annotated[
        Method,
        Setting(
            "Method",
            "How the two windows are compared.",
            names={
                "centroid": "Centroid shift",
                "sfvqm": "SFVQM",
                "peak": "Peak shift",
                "minimum-phase": "Minimum phase",
            },
        ),
    ] = "spectral-ratio"
    shape: Annotated[
        Shape,
        Setting(
            "Shape",
            "Measure the width of the spectra, or assume that of a kind of wavelet.",
            advanced=True,
            when=("method", ("sfvqm",)),
        ),
    ] = "measured"
    band: _Band = None
    traces: _Traces = None
    well: Annotated[
        str | None,
        Setting(
            "Well",
            "Take the colour of this well's thin beds out of both windows. That removes a bias "
            "where the beds change with depth, but one well is one look, so the range may widen.",
            unset="None",
            advanced=True,
            refers_to_well=True,
            only_on=("line", "cube"),
        ),
    ] = None
    taper: Annotated[
        float,
        Setting(
            "Taper",
            "Share of each window that lies in its cosine flanks.",
            unit="%",
            scale=100,
            limits=(0, 100),
            step=10,
            advanced=True,
        ),
    ] = 0.5
    averaging: Annotated[
        int | None,
        Setting(
            "Averaging",
            "Traces averaged at each point of Q along the line. Automatic is a tenth of them.",
            unit="traces",
            limits=(3, 100_000),
            step=10,
            advanced=True,
            only_on=("line", "cube"),
        ),
    ] = None
    radius: Annotated[
        int | None,
        Setting(
            "Map radius",
            "Traces around each point of the map that are averaged. Larger is surer but blurs.",
            unit="traces",
            limits=(1, 1000),
            slider=(2, 60),
            advanced=True,
            only_on=("cube",),
        ),
    ] = None
    gather_count: Annotated[
        int,
        Setting(
            "Gathers",
            "Neighbouring gathers that Q versus offset is averaged over.",
            limits=(1, 200),
            step=2,
            advanced=True,
            only_on=("gathers",),
        ),
    ] = 9
    top_velocity: Annotated[float | None, _velocity("Top")] = None
    base_velocity: Annotated[float | None, _velocity("Base")] = None


class InversionSettings(Settings):
    """How Q against time is found from many windows at once."""

    levels: Annotated[
        Literal["horizons", "sliding"] | None,
        Setting(
            "Levels",
            "Where the windows lie. Automatic is on the horizons if there are three or more.",
            names={"sliding": "Sliding windows"},
        ),
    ] = None
    window: Annotated[
        float | None,
        Setting(
            "Window", "Length of each window.", unit="ms", scale=MS, limits=(1, 10_000), step=20
        ),
    ] = None
    smoothing: Annotated[
        float | None,
        Setting(
            "Smoothing",
            "How strongly the 1/Q of neighbouring layers is drawn together, in percent.",
            unit="%",
            scale=100,
            limits=(0, 100),
            step=10,
            slider=(0, 100),
        ),
    ] = None
    non_negative: Annotated[
        bool, Setting("No gain", "Allow no layer a negative 1/Q. This biases small losses upward.")
    ] = False
    band: _Band = None
    traces: _Traces = None
