"""The section on which horizons are picked and intervals placed."""

from qdesk.gui.feeds import EstimateFeed
from qdesk.gui.section.controls import CutChooser, DisplayChooser
from qdesk.gui.section.horizon_tools import HorizonTools
from qdesk.gui.section.interval_tools import WindowGrips, draw_interval
from qdesk.gui.section.tools import ToolChoice
from qdesk.gui.section.viewer import BROWSING_HINT, Scene, SeismicPanel
from qdesk.gui.section.wells import WellOverlay
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import action_button, tooltip
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.seismic import section_figure
from qdesk.plots.marks import Mark
from qdesk.plots.overlays import Windows, horizon_marks
from qdesk.plots.seismic import Picture
from qdesk.project.declaration import find_declared
from qdesk.project.items import Horizon, Interval
from qdesk.project.settings.section import TrackingSettings

_TOOLS = ("select", "pick", "move", "erase", "interval")
_SNAP = find_declared(TrackingSettings, "snap")
_SNAPS = {value: f"Snap: {value}" for value in _SNAP.choices}
_WINDOW_UNTIL_MEASURED = 0.2


class SectionPanel(SeismicPanel):
    title = "Section"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._estimates = session.shared(EstimateFeed)
        self._wells = session.shared(WellOverlay)
        self.follow(self._wells.updated)
        self._tool = session.shared(ToolChoice)
        self._windows: Windows | None = None
        self._length = _WINDOW_UNTIL_MEASURED
        self.snap = Chooser("Snap")
        self.snap.setToolTip(tooltip(_SNAP.setting.help))
        self.snap.fit_to_contents()
        self.snap.chosen.connect(self._set_snap)
        self.cuts = CutChooser(session)
        self._track = action_button(actions["track-cube"])
        self.build(
            [
                *(action_button(actions[f"tool-{name}"]) for name in _TOOLS),
                self.snap,
                self._track,
                self.cuts,
            ],
            [DisplayChooser(session, name) for name in ("style", "colours", "clip")],
        )
        self._estimates.updated.connect(self._adopt_length)

    def draw_line(self, scene: Scene, picture: Picture | None) -> tuple[list[Mark], Picture | None]:
        session = self.session
        horizon, interval = session.active(Horizon), session.active(Interval)
        self.snap.show_options(_SNAPS, horizon.settings.snap if horizon else _SNAP.default)
        marks: list[Mark] = [picture.raster] if picture else []
        self._track.setVisible(scene.frame.line.survey.grid is not None)
        self._windows = None
        if interval and interval.line == scene.frame.line.cut:
            length = interval.settings.window or self._length
            self._windows = Windows.of(scene.frame, session.project, interval, length)
            marks += self._windows.marks()
        marks += self._wells.marks(scene, named_tops=False)
        horizons = session.project.all(Horizon, scene.seismic.id)
        return marks + horizon_marks(scene.frame, horizons, horizon, scene.extent), picture

    def line_figure(self, scene: Scene) -> Figure:
        shown = scene.seismic, scene.frame, scene.extent, self._windows
        return section_figure(self.session.project, *shown)

    def gesture_on_line(self, scene: Scene, pointer: Pointer) -> Gesture:
        session, tool = self.session, self._tool.current
        horizons = HorizonTools(session, scene, pointer)
        if tool == "interval":
            return draw_interval(session, scene, pointer)
        if tool != "select":
            return {"pick": horizons.pick, "move": horizons.move, "erase": horizons.erase}[tool]()
        interval, windows = session.active(Interval), self._windows
        grips = interval and windows and WindowGrips(session, scene, interval, windows, pointer)
        if grips and (grip := grips.gesture()):
            return grip
        if horizon := horizons.horizon_under():
            return Gesture(f"Click to select {horizon.name}", click=lambda: session.select(horizon))
        return Gesture(f"{BROWSING_HINT} · P picks a horizon")

    def _adopt_length(self) -> None:
        """An automatic window is drawn at the length that the estimate chose."""
        result = self._estimates.result
        if result and not result.request.settings.window and result.estimate.window != self._length:
            self._length = result.estimate.window
            self.refresh_if_visible()

    def _set_snap(self, event: str) -> None:
        session = self.session
        if horizon := session.active(Horizon):
            session.edit_setting(horizon, _SNAP, event)
        elif seismic := session.seismic:
            horizon = session.project.new_horizon(seismic.id)
            session.add(horizon.but(settings=horizon.settings.but(snap=event)))
