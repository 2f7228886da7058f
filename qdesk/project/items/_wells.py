"""Wells and their parts."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from qdesk.core import InputError
from qdesk.project.items._base import Colour, InputFile, Item, References
from qdesk.project.logs import Checkshot, Deviation, Logs, Top
from qdesk.project.settings.calibration import CalibrationSettings
from qdesk.project.settings.crossplot import CrossplotSettings
from qdesk.project.settings.explorer import ExplorerSettings
from qdesk.project.settings.rocks import RockSettings, SubstitutionSettings, ZoneSettings
from qdesk.project.settings.scattering import ScatteringSettings
from qdesk.project.settings.tracks import TrackLayout
from qdesk.project.settings.wells import WellDisplay, WellSite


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
    calibration: CalibrationSettings = CalibrationSettings()
    display: WellDisplay = WellDisplay()
    tracks: TrackLayout = TrackLayout()
    crossplot: CrossplotSettings = CrossplotSettings()
    scattering: ScatteringSettings = ScatteringSettings()
    settings: RockSettings = RockSettings()

    def forgetting(self, item_id: str) -> Self:
        if self.scattering.interval == item_id:
            return self.but(scattering=self.scattering.but(interval=None))
        filtered = self.crossplot.zone == item_id
        return self.but(crossplot=self.crossplot.but(zone=None)) if filtered else self


class WellPart(Item):
    """An item that belongs to one well, and goes when that goes."""

    well: str

    @property
    def owner(self) -> str:
        return self.well

    @property
    def parents(self) -> References:
        return ((Well, self.well),)


class Zone(WellPart):
    """Stretches of a well that share their rock and fluid."""

    noun = "zone"
    heading = "Zones"

    kind: Literal["zone"] = "zone"
    colour: Colour
    spans: Annotated[tuple[tuple[float, float], ...], Field(min_length=1)]
    """The top and base of each stretch, in measured depth, m."""
    settings: ZoneSettings = ZoneSettings()
    explorer: ExplorerSettings = ExplorerSettings()

    @model_validator(mode="after")
    def _downward(self) -> Self:
        if any(top > base for top, base in self.spans):
            raise InputError("A zone's top must lie above its base.")
        return self

    def forgetting(self, item_id: str) -> Self:
        compared = self.explorer.interval == item_id
        return self.but(explorer=self.explorer.but(interval=None)) if compared else self


class PseudoWell(WellPart):
    """A well with another fluid in its pores."""

    noun = "pseudo-well"
    heading = "Pseudo-wells"

    kind: Literal["pseudo-well"] = "pseudo-well"
    settings: SubstitutionSettings = SubstitutionSettings()
