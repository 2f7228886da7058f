"""How a well is tied to seismic."""

import math
from typing import Annotated, Literal

from qdesk.project.declaration import MS, Setting, Settings


class TieSettings(Settings):
    """How a well is tied to seismic."""

    window: Annotated[
        tuple[float, float] | None,
        Setting(
            "Window",
            "The stretch to match, in the well's time. Automatic is the one that gives the most "
            "accurate wavelet.",
            unit="ms",
            scale=MS,
            limits=(-10_000, 100_000),
            step=20,
        ),
    ] = None
    wavelet_length: Annotated[
        float | None,
        Setting(
            "Wavelet",
            "Length of the wavelet. A longer one fits better, and so does chance. Automatic is "
            "five periods of the seismic.",
            unit="ms",
            scale=MS,
            limits=(1, 1000),
            step=8,
        ),
    ] = None
    max_shift: Annotated[
        float | None,
        Setting(
            "Max shift",
            "How far to search in time, either way. Automatic is 100 ms, or more for a well whose "
            "times come from the sonic log alone.",
            unit="ms",
            scale=MS,
            limits=(0, 2000),
            step=10,
        ),
    ] = None
    trace: Annotated[
        int | None,
        Setting(
            "Trace",
            "The trace to tie, counted from 1 in the file. Automatic is the one at the well, or "
            "the best of a line on which the well cannot be placed.",
            limits=(1, math.inf),
        ),
    ] = None
    averaged: Annotated[
        int,
        Setting(
            "Averaged",
            "How many of the nearest traces give the wavelet, each weighted by its accuracy.",
            limits=(1, 49),
            step=2,
        ),
    ] = 1
    density: Annotated[
        Literal["log", "gardner"],
        Setting(
            "Density",
            "Use the density log, or in a washed-out hole Gardner's relation on the sonic alone.",
            names={"log": "Logged", "gardner": "From the sonic"},
        ),
    ] = "log"
    search: Annotated[
        Literal["well", "best"],
        Setting(
            "Choose",
            "Which trace is tied: that at the well, or the best around it. A search raises the "
            "chance level.",
            names={"well": "At the well", "best": "Best nearby"},
            advanced=True,
        ),
    ] = "well"
    radius: Annotated[
        int | None,
        Setting(
            "Radius",
            "Traces to scan on each side of the well. Automatic is 20 on a line and 5 in a cube.",
            unit="traces",
            limits=(0, 100),
            advanced=True,
        ),
    ] = None
