"""How a well's log tracks are laid out."""

from typing import Annotated, Literal, Self

from pydantic import Field

from qdesk.project.declaration import Frozen, Setting, Settings

DepthAxis = Literal["md", "tvd", "subsea", "time"]


class TrackCurve(Settings):
    mnemonic: str
    left: Annotated[
        float | None,
        Setting("Left", "The value at the track's left edge, in the curve's unit.", decimals=4),
    ] = None
    right: Annotated[
        float | None,
        Setting("Right", "The value at the right edge. It may be the lower one.", decimals=4),
    ] = None
    spacing: Annotated[
        Literal["linear", "logarithmic"] | None,
        Setting("Scale", "A logarithmic scale needs both ends above 0."),
    ] = None
    shaded: Annotated[
        bool, Setting("Shading", "Whether sand, crossover, hydrocarbon or loss is filled in.")
    ] = True


class Track(Frozen):
    curves: Annotated[tuple[TrackCurve, ...], Field(min_length=1)]

    @classmethod
    def of(cls, *mnemonics: str) -> Self:
        return cls(curves=tuple(TrackCurve(mnemonic=each) for each in mnemonics))


class TrackLayout(Frozen):
    axis: DepthAxis = "md"
    tracks: tuple[Track, ...] | None = None
    """From the left. None chooses them from the curves that the well has."""
    with_pseudo_well: bool = True
