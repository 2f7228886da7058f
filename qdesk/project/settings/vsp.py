"""How a VSP is read, picked and drawn."""

from typing import Annotated, Literal

from qdesk.project.declaration import Setting, Settings, find_declared
from qdesk.project.settings.reading import ReadingSettings


def _length(label: str, meaning: str, lowest: float = 0) -> Setting:
    return Setting(
        label, meaning, unit="m", limits=(lowest, 30_000), decimals=2, unset="From headers"
    )


def _byte(label: str, what: str, usual: int, last: int = 237) -> Setting:
    return Setting(
        f"{label} byte",
        f"First byte of {what} in the trace header.",
        limits=(1, last),
        step=4,
        unset=str(usual),
        advanced=True,
    )


class VspReadingSettings(Settings):
    """How to read a VSP whose headers are empty or mislead."""

    first_depth: Annotated[
        float | None, _length("First depth", "Depth of the first level in the file.")
    ] = None
    spacing: Annotated[
        float | None,
        _length("Spacing", "From one level to the next; negative if the file runs upward.", -1000),
    ] = None
    offset: Annotated[
        float | None, _length("Offset", "Horizontal distance from the source to the well.")
    ] = None
    components: Annotated[
        Literal["one", "interleaved", "blocks"] | None,
        Setting(
            "Components",
            "One component, or three: level by level, or each for all levels in turn.",
            names={"interleaved": "Three, interleaved", "blocks": "Three, in blocks"},
            unset="From headers",
        ),
    ] = None
    order: Annotated[
        Literal["zxy", "xyz"] | None,
        Setting(
            "Order",
            "The order of components that the headers do not label.",
            names={"zxy": "Z, X, Y", "xyz": "X, Y, Z"},
        ),
    ] = None
    vertical_up: Annotated[
        bool, Setting("Z points up", "The vertical component is positive upward in the file.")
    ] = False
    length_unit: Annotated[
        Literal["m", "ft"] | None,
        Setting(
            "Length unit",
            "Unit of the depths, offsets and places in the headers.",
            names={"m": "Metres", "ft": "Feet"},
            unset="From header",
        ),
    ] = None
    datum: Annotated[
        float | None,
        _length("Datum", "Elevation of the surface, or 0 if the headers hold depths.", -12_000),
    ] = None
    source_depth: Annotated[
        float | None, _length("Source depth", "Depth of the source below the surface.")
    ] = None
    depth_byte: Annotated[int | None, _byte("Depth", "the receiver's depth", 41)] = None
    shot_byte: Annotated[int | None, _byte("Shot", "the shot's number", 9)] = None
    component_byte: Annotated[int | None, _byte("Component", "the component's code", 29)] = None
    offset_byte: Annotated[int | None, _byte("Offset", "the offset", 37)] = None
    source_byte: Annotated[int | None, _byte("Source", "the source's X and Y", 73, 233)] = None
    receiver_byte: Annotated[int | None, _byte("Receiver", "the receiver's X and Y", 81, 233)] = (
        None
    )
    sample_interval: Annotated[
        float | None, find_declared(ReadingSettings, "sample_interval").setting
    ] = None
    sample_format: Annotated[
        Literal["ibm", "ieee"] | None, find_declared(ReadingSettings, "sample_format").setting
    ] = None


class VspSettings(Settings):
    """Where a VSP belongs, and what its first breaks mark."""

    well: Annotated[
        str | None,
        Setting("Well", "The well that it was recorded in.", unset="None", refers_to_well=True),
    ] = None
    feature: Annotated[
        Literal["peak", "onset"] | None,
        Setting(
            "First breaks",
            "What marks the travel time: the main peak of a zero-phase wavelet, or the onset of "
            "a causal one. Automatic goes by the wavelet's shape.",
        ),
    ] = None


class RecordSettings(Settings):
    """How a VSP's wavefields are drawn. None of this changes a result."""

    style: Annotated[
        Literal["density", "wiggle", "both"],
        Setting("Style", "Variable density, wiggle traces, or one over the other."),
    ] = "density"
    scaling: Annotated[
        Literal["level", "spreading", "true"],
        Setting(
            "Scaling",
            "Each level to its own largest motion, all by their distance, or all alike.",
            names={"level": "Each level", "spreading": "By distance", "true": "As recorded"},
        ),
    ] = "level"
    gain: Annotated[
        float,
        Setting("Gain", "Brightens the display.", unit="dB", limits=(-40, 60), slider=(-20, 40)),
    ] = 0.0


class BreakFileSettings(Settings):
    """How to read a table of first breaks."""

    break_unit: Annotated[
        Literal["ms", "s", "samples"] | None,
        Setting(
            "Time unit",
            "Unit of the table's first breaks. Samples count from 0.",
            names={"ms": "ms", "s": "s"},
        ),
    ] = None
