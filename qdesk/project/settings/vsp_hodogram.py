"""How the three components of a VSP are turned on to the direct wave."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field

from qdesk.project.declaration import MS, Frozen, Setting, Settings

Angle = Literal["azimuth", "incidence"]
LONGEST_WINDOW = 1.0
"""Seconds."""


class Override(Frozen):
    """An angle, in radians, that the user has set at one level of one shot."""

    shot: int
    """As the file numbers it."""
    depth: float
    angle: Angle
    value: Annotated[float, Field(ge=0, le=math.tau)]


class HodogramSettings(Settings):
    """The window in which particle motion is fitted. It follows the first breaks of every shot."""

    lead: Annotated[
        float | None,
        Setting(
            "Lead",
            "How long before the first break the window opens. Automatic is at the start of the "
            "direct wave's main lobe.",
            unit="ms",
            scale=MS,
            limits=(-LONGEST_WINDOW * MS, LONGEST_WINDOW * MS),
            step=2,
        ),
    ] = None
    length: Annotated[
        float | None,
        Setting(
            "Length",
            "A longer window averages more noise, and lets in more reflected and converted waves. "
            "Automatic is the direct wave's main lobe.",
            unit="ms",
            scale=MS,
            limits=(0.1, LONGEST_WINDOW * MS),
            step=2,
        ),
    ] = None
    overrides: tuple[Override, ...] = ()

    def overriding(self, new: Override) -> Self:
        place = new.shot, new.depth, new.angle
        others = (x for x in self.overrides if (x.shot, x.depth, x.angle) != place)
        return self.but(overrides=(*others, new))

    def refitted(self, shot: int, depth: float) -> Self:
        """Without the overrides of one level."""
        kept = (x for x in self.overrides if (x.shot, x.depth) != (shot, depth))
        return self.but(overrides=tuple(kept))
