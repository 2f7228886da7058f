"""Every setting of the seismic workspaces, declared once."""

import math
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import model_validator

from qdesk.core.compensation import Mode
from qdesk.core.estimation import Method, Shape
from qdesk.core.horizons import Event
from qdesk.project.arrays import Array, Arrays
from qdesk.project.declaration import MS, Level, Setting, Settings


def _header_byte(what: str) -> Setting:
    return Setting(
        f"{what} byte",
        f"First byte of the 4-byte {what.lower()} field in the trace header.",
        limits=(1, 237),
        step=4,
    )


class ReadingSettings(Settings):
    """How to read a seismic file where its headers mislead."""

    sample_interval: Annotated[
        float | None,
        Setting(
            "Sample interval",
            "Time between samples, overruling the headers. Every Q depends on it.",
            unit="ms",
            scale=MS,
            limits=(0.001, 1000),
            decimals=3,
            unset="From headers",
        ),
    ] = None
    sample_format: Annotated[
        Literal["ibm", "ieee"] | None,
        Setting(
            "Sample format",
            "How 4-byte floating-point samples are stored, overruling the header.",
            unset="From header",
            names={"ibm": "IBM float", "ieee": "IEEE float"},
        ),
    ] = None
    domain: Annotated[
        Literal["time", "depth"] | None,
        Setting("Domain", "Whether traces run in time or depth. Q is measured in time only."),
    ] = None
    inline_byte: Annotated[int | None, _header_byte("Inline")] = None
    crossline_byte: Annotated[int | None, _header_byte("Crossline")] = None
    x_byte: Annotated[int | None, _header_byte("X")] = None
    y_byte: Annotated[int | None, _header_byte("Y")] = None
    as_line: Annotated[
        bool, Setting("As a 2D line", "Take the traces in file order, whatever their line numbers.")
    ] = False
    gathers: Annotated[
        Literal["offset", "angle"] | None,
        Setting("Gathers by", "Whether byte 37 holds an offset, or an angle in degrees."),
    ] = None


class HorizonFileSettings(Settings):
    """How to read a horizon file that does not say what it holds."""

    columns: Annotated[
        Literal["trace", "lines", "xy"] | None,
        Setting(
            "Positions",
            "What the columns before the time hold.",
            names={"trace": "Trace number", "lines": "Inline, crossline", "xy": "X, Y"},
        ),
    ] = None
    time_unit: Annotated[
        Literal["ms", "s"] | None,
        Setting("Time unit", "Unit of the horizon's times.", names={"ms": "ms", "s": "s"}),
    ] = None
    one_way: Annotated[bool, Setting("One-way time", "The horizon's times are one-way.")] = False


class DisplaySettings(Settings):
    """How a section is drawn. None of this changes a result."""

    style: Annotated[
        Literal["density", "wiggle", "both"],
        Setting("Style", "Variable density, wiggle traces, or one over the other."),
    ] = "density"
    colours: Annotated[
        Literal["grey", "blue-red", "blue-amber"],
        Setting(
            "Colours",
            "The colour map, from negative to positive.",
            names={"blue-red": "Blue–red", "blue-amber": "Blue–amber"},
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
            "How strongly neighbouring layers are drawn together.",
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
        float,
        Setting(
            "Gain limit",
            "The most that any frequency is boosted. Higher sharpens more and lifts more noise.",
            unit="dB",
            limits=(0, 100),
            slider=(0, 60),
        ),
    ] = 20.0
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
