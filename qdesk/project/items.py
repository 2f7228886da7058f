"""The things that a project holds."""

from pathlib import Path
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from qdesk.core import InputError
from qdesk.project.arrays import Array, Arrays
from qdesk.project.declaration import Frozen
from qdesk.project.logs import Checkshot, Deviation, Logs, Top
from qdesk.project.picks import Picks
from qdesk.project.settings.attributes import AttributeSettings
from qdesk.project.settings.compensation import CompensationSettings, JudgingSettings, Layer
from qdesk.project.settings.estimation import IntervalSettings, InversionSettings
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.settings.rocks import RockSettings, SubstitutionSettings, ZoneSettings
from qdesk.project.settings.section import DisplaySettings, TrackingSettings
from qdesk.project.settings.wells import WellDisplay, WellSite

Colour = Annotated[str, Field(pattern=r"^#[0-9a-f]{6}$")]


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


class InputFile(Frozen):
    """A file whose content was copied into the project, so that a report can name it."""

    name: str
    fingerprint: str


class Item(Frozen):
    """Anything listed in the project tree."""

    noun: ClassVar[str]
    heading: ClassVar[str]

    kind: str
    id: str
    name: str

    @property
    def owner(self) -> str:
        """The id of the seismic or well that this is, or belongs to."""
        return self.id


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


class Interpretation(Item):
    """An item that belongs to one seismic, and goes when that goes."""

    seismic: str

    @property
    def owner(self) -> str:
        return self.seismic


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


class Well(Item):
    """A borehole and what was measured in it, all copied into the project."""

    noun = "well"
    heading = "Wells"

    kind: Literal["well"] = "well"
    colour: Colour
    logs: Logs
    tops: tuple[Top, ...] = ()
    deviation: Deviation | None = None
    checkshot: Checkshot | None = None
    imported_from: tuple[InputFile, ...] = ()
    site: WellSite = WellSite()
    display: WellDisplay = WellDisplay()
    settings: RockSettings = RockSettings()


class WellPart(Item):
    """An item that belongs to one well, and goes when that goes."""

    well: str

    @property
    def owner(self) -> str:
        return self.well


class Zone(WellPart):
    """Stretches of a well that share their rock and fluid."""

    noun = "zone"
    heading = "Zones"

    kind: Literal["zone"] = "zone"
    colour: Colour
    spans: Annotated[tuple[tuple[float, float], ...], Field(min_length=1)]
    """The top and base of each stretch, in measured depth, m."""
    settings: ZoneSettings = ZoneSettings()

    @model_validator(mode="after")
    def _downward(self) -> Self:
        if any(top > base for top, base in self.spans):
            raise InputError("A zone's top must lie above its base.")
        return self


class PseudoWell(WellPart):
    """A well with another fluid in its pores."""

    noun = "pseudo-well"
    heading = "Pseudo-wells"

    kind: Literal["pseudo-well"] = "pseudo-well"
    settings: SubstitutionSettings = SubstitutionSettings()


ITEM_TYPES: tuple[type[Item], ...] = (
    Seismic,
    Horizon,
    Interval,
    Inversion,
    Attribute,
    QModel,
    Well,
    Zone,
    PseudoWell,
)
AnyItem = Annotated[
    Seismic | Horizon | Interval | Inversion | Attribute | QModel | Well | Zone | PseudoWell,
    Field(discriminator="kind"),
]
