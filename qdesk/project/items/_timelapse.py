"""Surveys of one place at different dates."""

import datetime
from typing import Literal, Self

from pydantic import model_validator

from qdesk.project.declaration import Frozen
from qdesk.project.items._base import Item, References
from qdesk.project.items._seismic import Seismic
from qdesk.project.items._vsp import Vsp
from qdesk.project.items._wells import Well, Zone
from qdesk.project.settings.timelapse import TimelapseSettings
from qdesk.project.settings.timelapse_ava import AvaSettings
from qdesk.project.settings.timelapse_loss import ChangeSettings, SaturationSettings
from qdesk.project.settings.timelapse_pressure import PressureSettings


class Vintage(Frozen):
    survey: str
    """The id of a seismic or a VSP."""
    date: datetime.date | None = None


class Timelapse(Item):
    """A baseline and any number of monitors. It goes when its baseline does."""

    noun = "time-lapse study"
    heading = "Time-lapse"

    kind: Literal["timelapse"] = "timelapse"
    baseline: Vintage
    monitors: tuple[Vintage, ...] = ()
    compared: str | None = None
    """The survey of the monitor in view. None is the last."""
    settings: TimelapseSettings = TimelapseSettings()
    loss: ChangeSettings = ChangeSettings()
    saturation: SaturationSettings = SaturationSettings()
    ava: AvaSettings = AvaSettings()
    pressure: PressureSettings = PressureSettings()

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        if len({each.survey for each in self.vintages}) < len(self.vintages):
            raise ValueError("a survey is in the study twice")
        return self

    @property
    def vintages(self) -> tuple[Vintage, ...]:
        return (self.baseline, *self.monitors)

    @property
    def monitor(self) -> Vintage | None:
        """The one being compared."""
        chosen = [each for each in self.monitors if each.survey == self.compared]
        return (chosen or self.monitors)[-1] if self.monitors else None

    @property
    def in_view(self) -> int:
        """The place among the vintages of that monitor, or of a baseline that has none."""
        return self.vintages.index(self.monitor or self.baseline)

    @property
    def survey_kind(self) -> type[Seismic] | type[Vsp]:
        return Vsp if self.settings.data == "vsp" else Seismic

    @property
    def picked_on(self) -> str:
        return self.baseline.survey

    @property
    def parents(self) -> References:
        return ((self.survey_kind, self.baseline.survey),)

    @property
    def uses(self) -> References:
        monitors = tuple((self.survey_kind, each.survey) for each in self.monitors)
        zones = (Zone, self.saturation.zone), (Zone, self.pressure.zone)
        return (*monitors, (Well, self.ava.well), *zones)

    def forgetting(self, item_id: str) -> Self:
        monitors = tuple(each for each in self.monitors if each.survey != item_id)
        compared = None if self.compared == item_id else self.compared
        ava = self.ava.but(well=None) if self.ava.well == item_id else self.ava
        zoned = {"saturation": self.saturation, "pressure": self.pressure}.items()
        rocks = {name: x.but(zone=None) for name, x in zoned if dict(x)["zone"] == item_id}
        return self.but(monitors=monitors, compared=compared, ava=ava, **rocks)
