"""Each wavefield of the current shot, from the oriented records to the VSP-to-CMP map."""

from qdesk.gui.feeds import Feed
from qdesk.gui.section.controls import ControlStrip
from qdesk.gui.session import Session
from qdesk.gui.shared.processing import ProcessingPanel, room_of
from qdesk.gui.widgets.basics import button, row
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.wavefield import RecordControls, ShotChooser, WavefieldView
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.frame import within
from qdesk.plots.vsp import wavefields as plots
from qdesk.project.items import Vsp
from qdesk.project.view import Extent
from qdesk.workflows.vsp.shots import PickedShot
from qdesk.workflows.vsp.wavefields import WAVEFIELDS, Wavefield, WavefieldRequest

_NAMES = {name: kind.title for name, kind in WAVEFIELDS.items()}
_COMPONENTS = {"all": "All three", **dict(zip("zxy", plots.ORIENTED, strict=True))}


class WavefieldsPanel(ProcessingPanel):
    title = "Wavefields"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, {x for y in WAVEFIELDS.values() for x in y.settings})
        self.feed: Feed[WavefieldRequest, Wavefield] = Feed(session, WavefieldRequest.run)
        self._zoom: Extent | None = None
        self._drawn: object = None
        self.plot = WavefieldView(session)
        self.stack = PlotView(x_on_top=True, grid=False, zoomable=True)
        self.stack.extent_wanted.connect(self._zoom_stack)
        self.fields, self.components = Chooser("Wavefield"), Chooser("Component")
        self.fields.chosen.connect(self._show_other)
        self.components.chosen.connect(lambda name: self.shots.look(oriented=name))
        for chooser in (self.fields, self.components):
            chooser.fit_to_contents()
        self.export = button("Export SEG-Y…", actions["export-wavefield"].trigger)
        self.export.setToolTip(actions["export-wavefield"].toolTip())
        self.controls = RecordControls(session)
        strip = ControlStrip([ShotChooser(session), self.fields], [self.components, self.controls])
        self.lay_out(strip, row(self.plot, self.stack, spacing=0), self.export)
        self.follow(self.feed.updated, self.plot.resized, self.stack.resized)

    def show_shot(self, vsp: Vsp, picked: PickedShot) -> None:
        point = self.shots.point
        self.feed.ask(WavefieldRequest.of(vsp, point.wavefield, point.shot), subject=vsp.id)
        field, kind = self.feed.result, WAVEFIELDS[point.wavefield]
        if field is None and not self.feed.problem:
            self.show_notice("Separating the waves…")
            return
        self.fields.show_options(_NAMES, point.wavefield)
        self.components.show_options(_COMPONENTS, point.oriented)
        self.components.setVisible(bool(field and field.shot.component_count > 1))
        self.show_settings(vsp, field.automatic if field else {}, kind.settings)
        self.remark(self.feed.problem, kind.remark)
        self.export.setEnabled(field is not None)
        by_level = bool(field and field.kind.by_level)
        self.plot.setVisible(by_level)
        for chooser in self.controls.choosers.values():
            chooser.setVisible(by_level)
        self.stack.setVisible(bool(field and not field.kind.by_level))
        self.show_body(joined(field.kind.title, field.picked.title) if field else picked.title)
        if field and field.kind.by_level:
            component = plots.shown_component(field, point.oriented)
            marks, label = plots.wavefield_marks(field, component), plots.time_label(field)
            self.plot.show_wavefield(field.shot, component, marks, field.scale, label)
        elif field:
            shown = within(plots.stack_axes(field), self._zoom)
            if (wanted := (field, vsp.display, shown, room_of(self.stack))) != self._drawn:
                self._drawn = wanted
                self.stack.show_plot(plots.stack_plot(*wanted), shown)

    def figure(self) -> Figure | None:
        vsp, field, point = self.session.vsp, self.feed.result, self.shots.point
        if vsp is None or field is None:
            return None
        component = plots.shown_component(field, point.oriented)
        extent = point.extent if field.kind.by_level else self._zoom
        return plots.wavefield_figure(vsp.name, field, vsp.display, component, extent)

    def zoom_to_fit(self) -> None:
        self.plot.zoom_to_fit()
        self._zoom_stack(None)

    def _show_other(self, name: str) -> None:
        self._zoom = None
        self.shots.look(wavefield=name)

    def _zoom_stack(self, extent: Extent | None) -> None:
        self._zoom = extent
        self.refresh_if_visible()
