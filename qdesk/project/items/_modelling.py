"""Synthetic seismic."""

from typing import Annotated, Literal, Self

from pydantic import Field

from qdesk.project.items._base import Item, References
from qdesk.project.items._wells import Well
from qdesk.project.settings.modelling import EarthLayer, SyntheticDisplay, SyntheticSettings

_GAS_SAND = (
    EarthLayer(thickness=600, vp=2100, vs=800, density=2100, qp=120),
    EarthLayer(thickness=500, vp=2700, vs=1250, density=2300, qp=90),
    EarthLayer(thickness=60, vp=2350, vs=1450, density=2050, qp=15, qs=80),
    EarthLayer(thickness=300, vp=2900, vs=1400, density=2350, qp=100),
    EarthLayer(vp=3600, vs=1950, density=2450, qp=200),
)


class Synthetic(Item):
    """Traces modelled from a well, with which it then goes, or else from its own layers."""

    noun = "synthetic"
    heading = "Synthetics"

    kind: Literal["synthetic"] = "synthetic"
    well: str | None = None
    pseudo: str | None = None
    """The id of a pseudo-well of that well, whose logs are used in place of its own."""
    compared: str | None = None
    """The id of the pseudo-well that is set beside the well itself; None for its first."""
    tie: str | None = None
    """The id of the tie that gives an extracted wavelet; None for the likeliest."""
    layers: Annotated[tuple[EarthLayer, ...], Field(min_length=2)] = _GAS_SAND
    settings: SyntheticSettings = SyntheticSettings()
    display: SyntheticDisplay = SyntheticDisplay()

    @property
    def owner(self) -> str:
        return self.well or self.id

    @property
    def parents(self) -> References:
        return ((Well, self.well),)

    def forgetting(self, item_id: str) -> Self:
        gone = {x: None for x in ("pseudo", "compared", "tie") if getattr(self, x) == item_id}
        return self.but(**gone) if gone else self
