"""What a figure is. It holds only frozen values, so a worker can draw it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

from numpy.typing import ArrayLike

from qdesk.plots.marks import Axis, Plot
from qdesk.plots.seismic import Canvas
from qdesk.project.view import Extent

Columns: TypeAlias = Mapping[str, ArrayLike]
"""Equally long columns, by a heading that names the unit."""


@dataclass(frozen=True)
class Room:
    """The pixels that a plot's images will fill."""

    width: int
    height: int
    pixels_per_point: float = 1.0

    def canvas(self, extent: Extent) -> Canvas:
        return Canvas(extent, self.width, self.height, self.pixels_per_point)


@dataclass(frozen=True, eq=False)
class Pane:
    """One plot of a figure."""

    draw: Callable[[Room], Plot]
    """Only the images may depend on the room."""
    aspect: float = 0.6
    """The height that suits it, as a share of its width."""
    to_scale: bool = False
    """Whether that share must be kept, as on a map."""

    @classmethod
    def of(cls, plot: Plot, aspect: float = 0.6, *, to_scale: bool = False) -> "Pane":
        return cls(lambda _: plot, aspect, to_scale)


@dataclass(frozen=True, eq=False)
class Figure:
    title: str
    panes: tuple[Pane, ...]
    """From the top down."""
    note: str = ""
    """The result or the settings, in a line under the title."""
    tables: Mapping[str, Callable[[], Columns]] = field(default_factory=dict)
    """The data plotted, by name. The first is the figure's own."""
    side_by_side: bool = False
    """Whether the panes stand in a row, where the figure is wide enough."""

    def shaped(self, aspect: float) -> "Figure":
        """Panes that are to scale keep their own shape."""
        panes = (x if x.to_scale else replace(x, aspect=aspect) for x in self.panes)
        return replace(self, panes=tuple(panes))


def cropped(axes: tuple[Axis, Axis], extent: Extent) -> tuple[Axis, Axis]:
    return replace(axes[0], limits=extent.x), replace(axes[1], limits=extent.y)


def joined(*parts: str) -> str:
    return " · ".join(dict.fromkeys(filter(None, parts)))
