"""The current shot's corridor stack, against the well's synthetic and the seismic."""

from qdesk.gui.feeds import Feed
from qdesk.gui.section.controls import ControlStrip
from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.processing import ProcessingPanel, room_of
from qdesk.gui.widgets.basics import button, column
from qdesk.gui.widgets.gestures import Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.strips import StripHeader
from qdesk.gui.widgets.wavefield import ShotChooser
from qdesk.plots.figures.figure import Figure
from qdesk.plots.marks import Range
from qdesk.plots.vsp.corridor import corridor_figure, corridor_plot, time_axis, usual_times
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp_processing import CORRIDOR, DECONVOLUTION, SEPARATION
from qdesk.project.view import Extent
from qdesk.workflows.vsp.corridor import Corridor, CorridorRequest
from qdesk.workflows.vsp.shots import PickedShot

_EXPLANATIONS = {
    "Upgoing P": "Deconvolved, from the top level to the deepest. The corridor is outlined.",
    "Stack": "The mean of the corridor: zero-phase primaries.",
    "Synthetic": "The primaries of the well's logs, under the stack's pulse.",
    "Seismic": "The traces around the well, and the stack with their wavelet and shift.",
}


class CorridorPanel(ProcessingPanel):
    title = "Corridor"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, (*SEPARATION, *DECONVOLUTION, *CORRIDOR, "elevation"))
        self.feed: Feed[CorridorRequest, Corridor] = Feed(session, CorridorRequest.run)
        self._zoom: Range | None = None
        self._drawn: object = None
        self.plot = PlotView(grid=False, zoomable=True)
        self.plot.extent_wanted.connect(lambda extent: self._look_at(extent.y))
        self.plot.hovered.connect(self._hover)
        self.header = StripHeader(self.plot, self._explain, editable=False)
        self.export = button("Export SEG-Y…", actions["export-corridor"].trigger)
        self.export.setToolTip(actions["export-corridor"].toolTip())
        strips = column(self.header, self.plot, spacing=0)
        strips.setStretchFactor(self.plot, 1)
        self.lay_out(ControlStrip([ShotChooser(session)], [self.export]), strips)
        self.follow(self.feed.updated, self.plot.resized)

    def show_shot(self, vsp: Vsp, picked: PickedShot) -> None:
        project, seismic = self.session.project, self.session.seismic
        self.feed.ask(
            CorridorRequest.of(project, vsp, seismic, self.shots.point.shot), subject=vsp.id
        )
        found = self.feed.result
        if found is None and not self.feed.problem:
            self.show_notice("Stacking…")
            return
        self.show_settings(vsp, {"band": tuple(map(round, found.band))} if found else {})
        self.remark(self.feed.problem, found.summary if found else "")
        self.export.setEnabled(found is not None)
        for part in (self.header, self.plot):
            part.setVisible(found is not None)
        self.show_body(found.picked.title if found else picked.title)
        if found and (wanted := (found, self._times(found), room_of(self.plot))) != self._drawn:
            self._drawn, plot = wanted, corridor_plot(*wanted)
            self.header.show_headings(plot.headings)
            self.plot.show_plot(plot, Extent(x=(0, 1), y=self._times(found)))

    def figure(self) -> Figure | None:
        vsp, found = self.session.vsp, self.feed.result
        return corridor_figure(vsp.name, found, self._times(found)) if vsp and found else None

    def zoom_to_fit(self) -> None:
        self._look_at(None)

    def _times(self, found: Corridor) -> Range:
        fits = self._zoom and self._zoom[1] <= time_axis(found).limits[1]
        return self._zoom if self._zoom and fits else usual_times(found)

    def _look_at(self, times: Range | None) -> None:
        self._zoom = times
        self.refresh_if_visible()

    def _explain(self, strip: int, _: object) -> str:
        plot = self.plot.plot
        return _EXPLANATIONS[plot.headings[strip].legends[0].name] if plot else ""

    def _hover(self, at: Pointer | None, hint: str) -> None:
        self.plot.show_cursor(None, at.y if at else None)
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(Cursor(None, f"{at.y:,.1f} ms", self) if at else None)
