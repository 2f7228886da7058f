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
        f"Puts the wellhead at this {label.lower()} of {where}, whatever its coordinates.",
        limits=(1 if label == "Trace" else -(2**31), 2**31 - 1),
        unset="From X and Y",
        advanced=True,
    )


class WellSite(Settings):
    """Where a well stands, and what lies above its logs."""

    x: Annotated[float | None, _coordinate("X")] = None
    y: Annotated[float | None, _coordinate("Y")] = None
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
    trace: Annotated[int | None, _position("Trace", "a line, counted from 1")] = None
    inline: Annotated[int | None, _position("Inline", "the survey")] = None
    crossline: Annotated[int | None, _position("Crossline", "the survey")] = None


class WellFileSettings(Settings):
    """How to read logs, tops, a deviation survey or a checkshot that do not say what they hold."""

    depth_unit: Annotated[
        Literal["m", "ft"] | None,
        Setting("Depth unit", "Unit of a well file's depths.", names={"m": "m", "ft": "ft"}),
    ] = None
