"""What the user is looking at. It is saved with the project, but changing it is no edit."""

from typing import Annotated, Literal, Self, TypeVar

from pydantic import Field

from qdesk.project.declaration import Frozen
from qdesk.project.document import Project
from qdesk.project.items import (
    Cut,
    Interpretation,
    Item,
    Measurement,
    Seismic,
    Vsp,
    Well,
    WellPart,
)
from qdesk.project.settings.export import FigureSettings
from qdesk.project.settings.vsp_processing import WavefieldName

Comparison = Literal["wipe", "before", "after", "difference"]
MapLayer = Literal["loss", "uncertainty"]
LapseLayer = Literal["wipe", "baseline", "monitor", "difference", "aligned", "nrms", "shift"]
LapseMeasure = Literal["shift", "reservoir", "overburden"]
ItemT = TypeVar("ItemT", bound=Item)


class Extent(Frozen):
    """The part of a plot in view, in the units of its axes."""

    x: tuple[float, float]
    y: tuple[float, float]


class Viewpoint(Frozen):
    """Where in one seismic the user is."""

    cut: Cut | None = None
    extent: Extent | None = None
    """None shows everything."""


class CrossplotZoom(Frozen):
    """The part of a well's crossplot in view, which holds while the same points are plotted."""

    plotted: tuple[str, str, str | None]
    """The horizontal and vertical curves, and the zone."""
    extent: Extent


class VspPoint(Frozen):
    """Where in one VSP the user is."""

    shot: Annotated[int, Field(ge=0)] | None = None
    """The shot's place among them all. None is the one nearest the well."""
    depth: float | None = None
    """The current level is the one nearest this, m. None is the middle one."""
    component: Literal["all", "z", "x", "y"] = "z"
    wavefield: WavefieldName = "up"
    oriented: Literal["all", "z", "x", "y"] = "z"
    """The component of that wavefield: X stands for Hmax, and Y for Hmin."""
    velocities: Literal["rays", "residuals", "delta"] = "rays"
    """What stands beside the velocities."""
    extent: Extent | None = None


class View(Frozen):
    workspace: str = "attenuation"
    recent: tuple[str, ...] = ()
    """Ids of the items selected so far, the latest first."""
    viewpoints: dict[str, Viewpoint] = Field(default_factory=dict)
    depths: dict[str, tuple[float, float]] = Field(default_factory=dict)
    """The measured depths in the log tracks, m, for each well that is zoomed in on."""
    crossplots: dict[str, CrossplotZoom] = Field(default_factory=dict)
    vsp_points: dict[str, VspPoint] = Field(default_factory=dict)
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
    lapse_layer: LapseLayer = "wipe"
    lapse_measure: LapseMeasure = "shift"
    """What the time-lapse map shows: the time shift, or the NRMS of a window."""
    figure: FigureSettings = FigureSettings()

    def selected(self, project: Project) -> Item | None:
        found = (project.find(Item, item_id) for item_id in self.recent)
        return next(filter(None, found), None) or next(iter(project.items), None)

    def seismic(self, project: Project) -> Seismic | None:
        """The seismic in view: that of the latest selection that has one."""
        return self._owner(project, Seismic)

    def well(self, project: Project) -> Well | None:
        """The well in view, likewise."""
        return self._owner(project, Well)

    def active(self, project: Project, kind: type[ItemT]) -> ItemT | None:
        """The item of a kind that was selected last, on the seismic or in the well in view."""
        found = project.all(kind)
        if issubclass(kind, Seismic | Interpretation | Well | WellPart):
            on_well = issubclass(kind, Well | WellPart)
            owner = self.well(project) if on_well else self.seismic(project)
            found = [item for item in found if owner and item.owner == owner.id]
        items = {item.id: item for item in found}
        return next((items[x] for x in (*self.recent, *items) if x in items), None)

    def vsp(self, project: Project) -> Vsp | None:
        """The VSP that was selected last."""
        return self._owner(project, Vsp)

    def vsp_point(self, vsp: str) -> VspPoint:
        return self.vsp_points.get(vsp, VspPoint())

    def in_vsp(self, vsp: str, **changes: object) -> Self:
        """With some fields of a VSP's `VspPoint` changed."""
        return self.but(vsp_points={**self.vsp_points, vsp: self.vsp_point(vsp).but(**changes)})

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

    def at_depths(self, well: str, depths: tuple[float, float] | None) -> Self:
        others = {key: value for key, value in self.depths.items() if key != well}
        return self.but(depths={**others, well: depths} if depths else others)

    def at_crossplot(self, well: str, zoom: CrossplotZoom | None) -> Self:
        others = {key: value for key, value in self.crossplots.items() if key != well}
        return self.but(crossplots={**others, well: zoom} if zoom else others)

    def _owner(self, project: Project, kind: type[ItemT]) -> ItemT | None:
        owners = {
            x.id: other for x in project.items for needed, other in x.parents if needed is kind
        }
        candidates = {item.id: item for item in project.all(kind)}
        wanted = (owners.get(each, each) for each in (*self.recent, *candidates))
        return next((candidates[each] for each in wanted if each in candidates), None)

    def _at(self, seismic: str, viewpoint: Viewpoint) -> Self:
        return self.but(viewpoints={**self.viewpoints, seismic: viewpoint})
