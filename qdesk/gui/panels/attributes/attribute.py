"""The section or slice with the active attribute laid over it."""

from qdesk.gui.feeds import OverlayFeed
from qdesk.gui.section.controls import CutChooser, DisplayChooser
from qdesk.gui.section.viewer import BROWSING_HINT, Scene, SeismicPanel
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import button, label, set_text
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions
from qdesk.plots.attributes import OverlayRequest
from qdesk.plots.figures.attributes import attribute_figure, attribute_slice_figure
from qdesk.plots.figures.figure import Figure
from qdesk.plots.marks import Mark
from qdesk.plots.overlays import horizon_marks
from qdesk.plots.seismic import Picture, SectionPainter, SlicePainter
from qdesk.project.items import Attribute, Horizon
from qdesk.workflows.attributes import NAME, AttributeRequest, new_attribute


class AttributePanel(SeismicPanel):
    title = "Attribute"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.overlays = session.shared(OverlayFeed)
        self.chooser = Chooser("Attribute")
        self.chooser.fit_to_contents()
        self.chooser.chosen.connect(self._choose)
        self.cuts = CutChooser(session)
        export = button("Export SEG-Y…", actions["export-attribute"].trigger)
        actions["export-attribute"].enabledChanged.connect(export.setEnabled)
        export.setEnabled(actions["export-attribute"].isEnabled())
        self.problem = label(role="error", wrap=True)
        self.problem.setContentsMargins(10, 4, 10, 6)
        self.build(
            [self.chooser, self.cuts], [DisplayChooser(session, "colours"), export], self.problem
        )
        self.follow(self.overlays.updated)

    def refresh(self) -> None:
        super().refresh()
        attribute = self.session.active(Attribute)
        options = NAME.choices if attribute else {"": "Choose an attribute…", **NAME.choices}
        self.chooser.show_options(options, attribute.settings.name if attribute else "")
        set_text(self.problem, self.overlays.problem)

    def draw_line(self, scene: Scene, picture: Picture | None) -> tuple[list[Mark], Picture | None]:
        line = scene.frame.line
        marks, picture = self._overlaid(scene.painter, picture, (line.survey, line.axis.label))
        horizons = self.session.project.all(Horizon, scene.seismic.id)
        return marks + horizon_marks(scene.frame, horizons, None, scene.extent), picture

    def draw_slice(
        self, painter: SlicePainter, picture: Picture | None
    ) -> tuple[list[Mark], Picture | None]:
        return self._overlaid(painter, picture, (painter.survey, painter.sample))

    def gesture_on_line(self, scene: Scene, pointer: Pointer) -> Gesture:
        return Gesture(BROWSING_HINT)

    def figure(self) -> Figure | None:
        project, attribute = self.session.project, self.session.active(Attribute)
        survey, cut = self.surveys.survey, self.surveys.cut
        if attribute and self.overlays.result and self.scene:
            return attribute_figure(project, attribute, self.scene.frame, self.scene.extent)
        if attribute and self.overlays.result and survey and cut:
            return attribute_slice_figure(project, attribute, survey, cut, self.plot.extent)
        return super().figure()

    def _overlaid(
        self, painter: SectionPainter | SlicePainter, picture: Picture | None, place: object
    ) -> tuple[list[Mark], Picture | None]:
        marks: list[Mark] = [picture.raster] if picture else []
        if (attribute := self.session.active(Attribute)) is None:
            self.overlays.ask(None)
            return marks, picture
        settings, computed = (
            attribute.settings,
            AttributeRequest.of(self.session.project, attribute),
        )
        request = OverlayRequest(computed, painter, settings.colour_range)
        self.overlays.ask(
            request, subject=(place, settings.name), midway=isinstance(painter, SectionPainter)
        )
        if overlay := self.overlays.result:
            return [*marks, overlay.raster(settings.opacity)], overlay.picture
        return marks, picture

    def _choose(self, name: str) -> None:
        session = self.session
        if attribute := session.active(Attribute):
            # Another attribute has other units, and other windows suit it.
            settings = type(attribute.settings)(opacity=attribute.settings.opacity).but(name=name)
            session.edit("Change attribute", attribute.but(settings=settings))
            session.select(attribute)
        elif name and session.seismic:
            session.add(new_attribute(session.project, session.seismic, name))
