"""Where a well stands, and how its files are read."""

from typing import Annotated, Literal

from qdesk.project.declaration import Setting, Settings

_UNKNOWN = "Unknown"


def _coordinate(axis: str) -> Setting:
    return Setting(
        f"Surface {axis}",
        f"{axis} of the wellhead, in the seismic's coordinate system.",
        unit="m",
        limits=(-1e8, 1e8),
        decimals=1,
        step=10,
        unset=_UNKNOWN,
    )


def _position(label: str, where: str) -> Setting:
    return Setting(
        label,
        f"The {label.lower()} of {where} at the wellhead, for when X and Y do not place it.",
        limits=(1 if label == "Trace" else -(2**31), 2**31 - 1),
        unset="From X and Y",
    )


class WellSite(Settings):
    """Where a well stands, and what lies above its logs."""

    x: Annotated[float | None, _coordinate("X")] = None
    y: Annotated[float | None, _coordinate("Y")] = None
    trace: Annotated[int | None, _position("Trace", "the file, counted from 1,")] = None
    inline: Annotated[int | None, _position("Inline", "the survey")] = None
    crossline: Annotated[int | None, _position("Crossline", "the survey")] = None
    datum_elevation: Annotated[
        float | None,
        Setting(
            "Datum elevation",
            "Height above sea level of the point that depths are measured from, such as the "
            "kelly bushing.",
            unit="m",
            limits=(-5000, 9000),
            decimals=1,
            unset=_UNKNOWN,
        ),
    ] = None
    water_depth: Annotated[
        float | None,
        Setting(
            "Water depth",
            "Depth of the sea bed below sea level; 0 on land.",
            unit="m",
            limits=(0, 11000),
            decimals=1,
            unset=_UNKNOWN,
            advanced=True,
        ),
    ] = None
    replacement_velocity: Annotated[
        float | None,
        Setting(
            "Replacement velocity",
            "Velocity of the rock above the sonic log, for a well with no checkshot.",
            unit="m/s",
            limits=(300, 8000),
            step=50,
            advanced=True,
        ),
    ] = None
    ground_level: Annotated[
        float | None,
        Setting(
            "Ground level",
            "Height of the ground above sea level, on land.",
            unit="m",
            limits=(-500, 9000),
            decimals=1,
            unset=_UNKNOWN,
            advanced=True,
        ),
    ] = None
    seismic_datum: Annotated[
        float,
        Setting(
            "Seismic datum",
            "Height above sea level at which seismic time is zero.",
            unit="m",
            limits=(-5000, 9000),
            decimals=1,
            advanced=True,
        ),
    ] = 0.0


class WellDisplay(Settings):
    """How a well is drawn on seismic."""

    reach: Annotated[
        float,
        Setting(
            "Shown within",
            "The well is projected onto lines that pass this near to it.",
            unit="m",
            limits=(0, 10_000),
            step=50,
        ),
    ] = 500.0
    curve: str = "GR"
    """The mnemonic of the log beside it; empty for none."""


class WellFileSettings(Settings):
    """How to read logs, tops, a deviation survey or a checkshot that do not say what they hold."""

    depth_unit: Annotated[
        Literal["m", "ft"] | None,
        Setting("Depth unit", "Unit of a well file's depths.", names={"m": "m", "ft": "ft"}),
    ] = None
    depth_reference: Annotated[
        Literal["md", "tvd", "subsea"] | None,
        Setting(
            "Depths are",
            "What the depths of tops or a checkshot are measured along and from.",
            names={"md": "Measured depth", "tvd": "True vertical depth", "subsea": "Subsea"},
        ),
    ] = None
    time_unit: Annotated[
        Literal["ms", "s"] | None,
        Setting("Time unit", "Unit of a checkshot's times.", names={"ms": "ms", "s": "s"}),
    ] = None
    travel_time: Annotated[
        Literal["one-way", "two-way"] | None,
        Setting(
            "Times are",
            "Whether a checkshot's times are one-way or two-way.",
            names={"one-way": "One-way", "two-way": "Two-way"},
        ),
    ] = None
    column_names: Annotated[
        str,
        Setting(
            "Column names",
            "Names for all the columns of a well file, in order, such as md,inclination,azimuth.",
        ),
    ] = ""
    well_name: Annotated[
        str, Setting("Well", "The well to read from a table of several.", advanced=True)
    ] = ""
    sheet: Annotated[str, Setting("Sheet", "The sheet to read from a workbook.", advanced=True)] = (
        ""
    )
