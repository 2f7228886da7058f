"""Seismic, and what is picked and measured on it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from qdesk.project.arrays import Array, Arrays
from qdesk.project.declaration import Frozen
from qdesk.project.items._base import Colour, DataFile, InputFile, Item, References
from qdesk.project.items._wells import Well
from qdesk.project.picks import Picks
from qdesk.project.settings.attributes import AttributeSettings
from qdesk.project.settings.compensation import CompensationSettings, JudgingSettings, Layer
from qdesk.project.settings.estimation import IntervalSettings, InversionSettings
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.settings.section import DisplaySettings, TrackingSettings


class Cut(Frozen):
    """A part of a file: a line by its number, a time slice by its sample, or the nth gather."""

    direction: Literal["inline", "crossline", "time", "gather"]
    number: int


class TrueModel(Arrays):
    """The attenuation that synthetic data were made with, `(layer, trace)`."""

    tops: Array
    inverse_q: Array

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.tops.ndim != 2 or self.tops.shape != self.inverse_q.shape:
            raise ValueError("the true model's arrays differ in shape")
        return self


class Seismic(Item):
    """A line or a cube. Its samples stay in their file."""

    noun = "seismic"
    heading = "Seismic"

    kind: Literal["seismic"] = "seismic"
    path: Path
    fingerprint: str
    reading: ReadingSettings = ReadingSettings()
    settings: DisplaySettings = DisplaySettings()
    truth: TrueModel | None = None

    @property
    def data_files(self) -> tuple[DataFile, ...]:
        return (DataFile(path=self.path, fingerprint=self.fingerprint),)

    def with_data_files(self, files: Sequence[DataFile]) -> Self:
        return self.but(**dict(files[0]))


class Interpretation(Item):
    """An item that belongs to one seismic, and goes when that goes."""

    seismic: str

    @property
    def owner(self) -> str:
        return self.seismic

    @property
    def parents(self) -> References:
        return ((Seismic, self.seismic),)


class Horizon(Interpretation):
    noun = "horizon"
    heading = "Horizons"

    kind: Literal["horizon"] = "horizon"
    colour: Colour
    picks: Picks = Field(default_factory=Picks.none)
    settings: TrackingSettings = TrackingSettings()
    imported_from: InputFile | None = None


class Measurement(Interpretation):
    """An item that is measured on one line."""

    line: Cut | None = None
    """In a cube or among gathers, the one that it lies on."""


class Interval(Measurement):
    """Two windows between which Q is measured."""

    noun = "interval"
    heading = "Intervals"

    kind: Literal["interval"] = "interval"
    name: str = ""
    """Empty until the user names it; it then goes by its levels."""
    settings: IntervalSettings

    @property
    def uses(self) -> References:
        return ((Well, self.settings.well),)

    def forgetting(self, item_id: str) -> Self:
        used = self.settings.well == item_id
        return self.but(settings=self.settings.but(well=None)) if used else self


class Inversion(Measurement):
    """Q against time, from many windows inverted together."""

    noun = "Q profile"
    heading = "Q profiles"

    kind: Literal["inversion"] = "inversion"
    settings: InversionSettings = InversionSettings()


class Attribute(Interpretation):
    noun = "attribute"
    heading = "Attributes"

    kind: Literal["attribute"] = "attribute"
    name: str = ""
    """Empty until the user names it; it then goes by what it computes."""
    settings: AttributeSettings = AttributeSettings()


class QModel(Interpretation):
    """Layers of Q from the top down, and how to compensate for them."""

    noun = "Q model"
    heading = "Q models"

    kind: Literal["q-model"] = "q-model"
    layers: Annotated[tuple[Layer, ...], Field(min_length=1)] = (Layer(),)
    settings: CompensationSettings = CompensationSettings()
    volume: str | None = None
    """The id of a seismic item whose samples are Q. The layers then rest unused."""
    judging: JudgingSettings | None = None
    """None leaves the levels to be chosen from the data."""

    @property
    def uses(self) -> References:
        return ((Seismic, self.volume),)

    def forgetting(self, item_id: str) -> Self:
        return self.but(volume=None) if self.volume == item_id else self
