"""How files are read."""

from typing import Annotated, Literal

from qdesk.project.declaration import MS, Setting, Settings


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
        Setting("Time unit", "Unit of the file's times.", names={"ms": "ms", "s": "s"}),
    ] = None
    one_way: Annotated[bool, Setting("One-way time", "The horizon's times are one-way.")] = False
