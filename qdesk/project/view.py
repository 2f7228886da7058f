"""What the user is looking at. It is saved with the project, but changing it is no edit."""

from typing import Annotated, Literal, Self, TypeVar

from pydantic import Field

from qdesk.project.declaration import Frozen
from qdesk.project.document import Project
from qdesk.project.items import Cut, Interpretation, Item, Measurement, Seismic
from qdesk.project.settings.export import FigureSettings

Comparison = Literal["wipe", "before", "after", "difference"]
MapLayer = Literal["loss", "uncertainty"]
InterpretationT = TypeVar("InterpretationT", bound=Interpretation)


class Extent(Frozen):
    """The part of a plot in view, in the units of its axes."""

    x: tuple[float, float]
    y: tuple[float, float]


class Viewpoint(Frozen):
    """Where in one seismic the user is."""

    cut: Cut | None = None
    extent: Extent | None = None
    """None shows everything."""


class View(Frozen):
    workspace: str = "attenuation"
    recent: tuple[str, ...] = ()
    """Ids of the items selected so far, the latest first."""
    viewpoints: dict[str, Viewpoint] = Field(default_factory=dict)
    comparison: Comparison = "wipe"
    wipe: Annotated[float, Field(ge=0, le=1)] = 0.5
    """Share of the view's width that shows the section before compensation."""
    matched: bool = True
    """Whether the compensated section is drawn at the loudness that it had before."""
    model_shown: bool = False
    """Whether the Q model is laid over the compensated section in colour."""
    layer: Annotated[int, Field(ge=0)] = 0
    """The Q model's selected layer."""
    map_layer: MapLayer = "loss"
    figure: FigureSettings = FigureSettings()

    def selected(self, project: Project) -> Item | None:
        found = (project.find(Item, item_id) for item_id in self.recent)
        return next(filter(None, found), None) or next(iter(project.items), None)

    def seismic(self, project: Project) -> Seismic | None:
        """The seismic that the selection belongs to."""
        item = self.selected(project)
        return project.find(Seismic, item.owner) if item else None

    def active(self, project: Project, kind: type[InterpretationT]) -> InterpretationT | None:
        """The item of a kind that was selected last, on the seismic in view."""
        seismic = self.seismic(project)
        items = {item.id: item for item in project.all(kind, seismic.id)} if seismic else {}
        return next((items[x] for x in (*self.recent, *items) if x in items), None)

    def viewpoint(self, seismic: str) -> Viewpoint:
        return self.viewpoints.get(seismic, Viewpoint())

    def selecting(self, item: Item) -> Self:
        view = self.but(recent=(item.id, *(each for each in self.recent if each != item.id)))
        if isinstance(item, Measurement) and item.line:
            return view.at_cut(item.seismic, item.line)
        return view

    def at_cut(self, seismic: str, cut: Cut) -> Self:
        """On another cut of a cube; the zoom stays while the direction does."""
        before = self.viewpoint(seismic)
        keep = before.cut is None or before.cut.direction == cut.direction
        return self._at(seismic, Viewpoint(cut=cut, extent=before.extent if keep else None))

    def at_extent(self, seismic: str, cut: Cut | None, extent: Extent | None) -> Self:
        return self._at(seismic, Viewpoint(cut=cut, extent=extent))

    def _at(self, seismic: str, viewpoint: Viewpoint) -> Self:
        return self.but(viewpoints={**self.viewpoints, seismic: viewpoint})
