"""The sonic of the well in view against its checkshot, and the Q that their drift implies."""

import numpy as np
from PySide6.QtCore import Qt

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Cursor, Session
from qdesk.gui.widgets.basics import STRETCH, button, column, row, scrolling
from qdesk.gui.widgets.finding import FindingView
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.gestures import GRIP, Gesture, Pointer
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.strips import StripHeader
from qdesk.plots.calibration import CalibrationScene
from qdesk.plots.figures.calibration import calibration_figure
from qdesk.plots.figures.figure import Figure
from qdesk.plots.marks import Range
from qdesk.project.declaration import MS, Declared, find_declared
from qdesk.project.items import Tie, Well
from qdesk.project.settings.calibration import CalibrationSettings
from qdesk.project.view import Extent
from qdesk.workflows.wells.calibration import timing_only
from qdesk.workflows.wells.drift import drift_facts, drift_of, drift_warnings, with_level_toggled
from qdesk.workflows.wells.paths import WellPath

_SIDE_WIDTH = 280
_OF_DRIFT = (
    *("drift_curve", "smoothing", "drop_strays", "q_depths"),
    *("sonic_frequency", "checkshot_frequency", "sonic_error"),
)


class CalibrationPanel(Panel):
    title = "Calibration"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.feed: Feed[Well, CalibrationScene] = Feed(
            session, lambda well: CalibrationScene(drift_of(well))
        )
        self._drawn: object = None
        self.plot = PlotView(zoomable=True)
        self.plot.tool = self._gesture
        self.plot.extent_wanted.connect(self._zoom)
        self.plot.hovered.connect(self._hover)
        self.header = StripHeader(self.plot, lambda *_: "")
        self.header.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.finding, self.form = FindingView(), SettingsForm(CalibrationSettings)
        self.form.edited.connect(self._edit)
        self.form.released.connect(session.finish_drag)
        self.add = button("Add checkshot…", actions["import-well"].trigger, "primary")
        self.restore = button("Forget clicked levels", self._restore)
        parts = self.finding, self.form, self.finding.remarks, self.add, self.restore
        side = scrolling(column(*parts, STRETCH, margin=8, spacing=8))
        side.setFixedWidth(_SIDE_WIDTH)
        self.set_body(row(column(self.header, self.plot, spacing=0), side, spacing=0))
        self.follow(self.feed.updated, self.plot.resized)
        session.cursor_moved.connect(self._follow_cursor)

    def refresh(self) -> None:
        well = self._well
        self.feed.ask(well and timing_only(well), subject=well and well.id)
        if well is None:
            self.show_notice("A well's sonic is calibrated to its checkshot here.", "import-well")
        elif self.feed.problem:
            self.show_notice(self.feed.problem, "import-well", failure=True)
        elif (scene := self.feed.result) is None:
            self.show_notice("Calibrating…")
        else:
            self._show_side(well, scene)
            self.show_body(well.name)
            wanted = scene.window(self._depths), max(round(self.plot.area.height()), 8)
            if (scene, wanted) != self._drawn:
                self._drawn = scene, wanted
                self.header.show_headings(scene.headings)
                self.plot.show_plot(scene.plot(*wanted), Extent(x=(0, 1), y=wanted[0]))
                self.plot.hover_again()

    def figure(self) -> Figure | None:
        scene = self.feed.result
        return calibration_figure(scene.drift, self._depths) if scene else None

    @property
    def _well(self) -> Well | None:
        """That of the selected tie, or else the one in view."""
        session = self.session
        tie = session.selected
        return session.project.get(Well, tie.well) if isinstance(tie, Tie) else session.well

    @property
    def _depths(self) -> Range | None:
        return self.session.view.depths.get(well.id) if (well := self._well) else None

    def _show_side(self, well: Well, scene: CalibrationScene) -> None:
        drift, settings = scene.drift, well.calibration
        facts = [f"{name}: {text}" for name, text in drift_facts(drift).items() if text]
        if not drift.names.size:
            facts.append(WellPath.of(drift.well).time_note)
        self.finding.show_estimate(drift.q, facts, [drift.reason, *drift_warnings(drift)])
        if well.checkshot is None:
            self.finding.headline.setText("No checkshot")
        idle = () if drift.names.size else _OF_DRIFT
        self.form.show_settings(settings, automatic=drift.automatic, without=idle)
        self.add.setVisible(well.checkshot is None)
        self.restore.setVisible(bool(settings.left_out or settings.kept))

    def _gesture(self, at: Pointer) -> Gesture:
        scene, well = self.feed.result, self._well
        if not (scene and well and "drift" in scene.places and at.x >= scene.places["drift"][0]):
            return Gesture("Wheel zooms · drag pans")
        drift, field = scene.drift, find_declared(CalibrationSettings, "q_depths")

        def choose(to: Pointer) -> None:
            self._edit(
                field, tuple(sorted(np.clip([at.y, to.y], *scene.axis.limits).round())), True
            )

        away = np.hypot(
            (scene.level_positions - at.x) / at.x_per_point, (drift.depths - at.y) / at.y_per_point
        )
        held = choose, self.session.finish_drag, self.session.cancel_drag
        if away.min() > GRIP:
            hint = "Drag to read Q between two depths · click for the whole well"
            return Gesture(
                hint, Qt.CursorShape.CrossCursor, lambda: self._edit(field, None, False), *held
            )
        index = int(away.argmin())
        step = "Leave out level" if drift.used[index] else "Use level"
        return Gesture(
            f"Drift {drift.drift[index] * MS:z.1f} ms · click to {step.lower()}",
            Qt.CursorShape.PointingHandCursor,
            lambda: self.session.edit(step, with_level_toggled(well, drift, index)),
            *held,
        )

    def _edit(self, field: Declared, value: object, dragging: bool) -> None:
        self._change(f"Change {field.setting.label}", dragging, **{field.name: value})

    def _restore(self) -> None:
        self._change("Forget clicked levels", False, left_out=(), kept=())

    def _change(self, step: str, dragging: bool, /, **changes: object) -> None:
        if well := self._well:
            changed = well.but(calibration=well.calibration.but(**changes))
            self.session.edit(step, changed, dragging=dragging)

    def _zoom(self, extent: Extent) -> None:
        if well := self._well:
            self.session.look(self.session.view.at_depths(well.id, extent.y))

    def _hover(self, at: Pointer | None, hint: str) -> None:
        cursor = None
        if at and (scene := self.feed.result):
            time = float(WellPath.of(scene.drift.well).time(at.y))
            cursor = Cursor(None, f"{at.y:,.1f} m   {time * MS:,.1f} ms", self, time, at.y)
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(cursor)

    def _follow_cursor(self, cursor: Cursor | None) -> None:
        depth = cursor.depth if cursor else None
        if cursor and depth is None and cursor.time is not None and (scene := self.feed.result):
            depth = float(WellPath.of(scene.drift.well).depth_at_time(cursor.time))
        self.plot.show_cursor(None, depth if self.in_view else None)
