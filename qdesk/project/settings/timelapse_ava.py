"""How intercept and gradient are measured, and which of them is shown."""

import math
from typing import Annotated, Literal, TypeAlias

from qdesk.project.declaration import MS, Setting, Settings

AvaAttribute: TypeAlias = Literal["intercept", "gradient", "shear", "fluid"]
ATTRIBUTES: dict[AvaAttribute, str] = {
    "intercept": "Intercept",
    "gradient": "Gradient",
    "shear": "(I − G)/2",
    "fluid": "I + G",
}
FOR_GATHERS = ("q", "scale", "rms_velocity", "well")
FOR_VSPS = ("bins", "bin_size")


class AvaSettings(Settings):
    """Amplitude versus angle."""

    level: Annotated[
        Literal["top", "base"], Setting("Event", "The level of the reservoir that is measured.")
    ] = "top"
    max_angle: Annotated[
        float,
        Setting(
            "Largest angle",
            "Two terms describe a reflection well up to about 30 degrees.",
            unit="°",
            scale=180 / math.pi,
            limits=(10, 60),
        ),
    ] = math.radians(30)
    q: Annotated[
        float | None,
        Setting(
            "Overburden Q",
            "The mean Q from the surface to the event. Longer rays lose more, which bends the "
            "gradient. Leave it unset for gathers that are already compensated.",
            limits=(5, 5000),
            step=10,
            unset="No correction",
        ),
    ] = None
    scale: Annotated[
        float | None,
        Setting(
            "Amplitude scale",
            "The amplitude of a reflection coefficient of 1; negative if a rise in impedance is a "
            "trough. Automatic takes its size from the well.",
            limits=(-1e12, 1e12),
            decimals=4,
        ),
    ] = None
    most_residual: Annotated[
        float,
        Setting(
            "Largest residual",
            "A fit is dropped if its RMS misfit exceeds this share of the event's RMS amplitude.",
            unit="%",
            scale=100,
            limits=(1, 1000),
            step=5,
        ),
    ] = 0.6
    vp_vs: Annotated[
        float,
        Setting(
            "Wet Vp/Vs",
            "Of the brine-filled rocks around the event. It sets the slope of the wet trend.",
            limits=(1.42, 6),
            decimals=2,
            step=0.05,
            advanced=True,
        ),
    ] = 2.0
    search: Annotated[
        float | None,
        Setting(
            "Search",
            "How far from the level, in ms, the event's peak is looked for. Automatic trusts a "
            "horizon that is picked on every gather, and otherwise looks 8 ms either way.",
            unit="ms",
            scale=MS,
            limits=(0, 50),
            step=2,
            advanced=True,
        ),
    ] = None
    each_trace: Annotated[
        bool,
        Setting(
            "Follow moveout",
            "Pick each trace at its own peak, for gathers that are not quite flat. Noise then "
            "adds to every amplitude.",
            advanced=True,
        ),
    ] = False
    noise_floor: Annotated[
        float,
        Setting(
            "Noise floor",
            "Taken in quadrature from each amplitude, as a share of the event's RMS amplitude. "
            "It is for amplitudes picked at each trace's own peak.",
            unit="%",
            scale=100,
            limits=(0, 100),
            step=5,
            advanced=True,
        ),
    ] = 0.0
    rms_velocity: Annotated[
        float | None,
        Setting(
            "RMS velocity",
            "Down to the event, to turn offsets into angles. Automatic takes it from the well.",
            unit="m/s",
            limits=(300, 8000),
            step=50,
            advanced=True,
        ),
    ] = None
    interval_velocity: Annotated[
        float | None,
        Setting(
            "Interval velocity",
            "Just above the event. Automatic takes it from a VSP or the well, else the RMS one.",
            unit="m/s",
            limits=(300, 8000),
            step=50,
            advanced=True,
        ),
    ] = None
    bins: Annotated[
        Literal["distance", "map"],
        Setting(
            "Bins",
            "A VSP's reflection points are gathered by distance from the well, or on a map, which "
            "needs shots at many offsets on every side.",
            advanced=True,
        ),
    ] = "distance"
    bin_size: Annotated[
        float | None,
        Setting(
            "Bin size",
            "Of those bins. Wider ones hold more angles.",
            unit="m",
            limits=(1, 5000),
            step=10,
            advanced=True,
        ),
    ] = None
    well: Annotated[
        str | None,
        Setting(
            "Well",
            "Gives the amplitude scale, and the velocities that turn offsets into angles.",
            refers_to_well=True,
            unset="None",
        ),
    ] = None
    shown: AvaAttribute | None = None
    """The one attribute that is mapped; None for all four."""
    change: bool = True
    """Whether the map shows its change since the baseline, when there is a monitor."""
