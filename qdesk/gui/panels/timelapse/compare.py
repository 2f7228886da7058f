"""A baseline against its matched monitor, on a line or in a VSP's shot."""

from PySide6.QtWidgets import QButtonGroup, QToolButton

from qdesk.gui.feeds import Feed
from qdesk.gui.section.controls import CutChooser, DisplayChooser
from qdesk.gui.section.lapse_tools import depth_grip, level_grip
from qdesk.gui.section.tools import wiping
from qdesk.gui.section.viewer import BROWSING_HINT, Scene, SeismicPanel
from qdesk.gui.session import Session
from qdesk.gui.shared.timelapse import NO_STUDY
from qdesk.gui.shared.vsp import ShotFeed
from qdesk.gui.widgets.basics import holder, label, row, set_remarks, set_text
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.wavefield import RecordControls, ShotChooser, WavefieldView
from qdesk.plots.comparison import wipe_position
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.frame import within
from qdesk.plots.marks import Mark
from qdesk.plots.seismic import Picture
from qdesk.plots.timelapse import compare as plots
from qdesk.plots.vsp.records import record_axes
from qdesk.project.items import Timelapse
from qdesk.workflows.timelapse.pairs import PairRequest
from qdesk.workflows.timelapse.shot_pairs import ShotPairRequest
from qdesk.workflows.timelapse.studies import pair_name

_WIPE_HINT = "Drag to wipe between baseline and monitor"


class LapseComparePanel(SeismicPanel):
    title = "Compare"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.lines: Feed[plots.LineViewRequest, plots.LineView] = Feed(
            session, plots.LineViewRequest.run
        )
        self.shots: Feed[plots.ShotViewRequest, plots.ShotView] = Feed(
            session, plots.ShotViewRequest.run
        )
        self._in_vsp = session.shared(ShotFeed)
        self.layers: dict[str, QToolButton] = {}
        group = QButtonGroup(self)
        for name, (word, meaning) in plots.LAYERS.items():
            choice = self.layers[name] = QToolButton()
            choice.setCheckable(True)
            choice.setText(word)
            choice.setToolTip(meaning)
            choice.clicked.connect(lambda _, x=name: session.look(session.view.but(lapse_layer=x)))
            group.addButton(choice)
        self.records, self._records_bar = WavefieldView(session), ColourBarView()
        self.records.tool = self._gesture_on_shot
        self.remarks = label(role="warning", wrap=True)
        self.remarks.setContentsMargins(10, 4, 10, 6)
        display = (DisplayChooser(session, name) for name in ("colours", "clip"))
        on_line = holder(row(CutChooser(session), *display, spacing=4))
        on_shot = holder(row(ShotChooser(session), RecordControls(session), spacing=4))
        shot = self.records, self._records_bar
        self.build(list(self.layers.values()), [on_line, on_shot], self.remarks, instead=shot)
        self._parts = {"seismic": (on_line, self.plot, self._colour_bar), "vsp": (on_shot, *shot)}
        self.follow(self.lines.updated, self.shots.updated, self._in_vsp.updated)
        self.follow(self.records.resized)

    @property
    def study(self) -> Timelapse | None:
        return self.session.active(Timelapse)

    def refresh(self) -> None:
        session, study = self.session, self.study
        if study is None:
            self.show_notice(NO_STUDY, "new-timelapse" if session.project.items else "open")
            return
        on_vsp = study.settings.data == "vsp"
        in_view = session.vsp if on_vsp else session.seismic
        if in_view is None or in_view.id != study.baseline.survey:
            self.show_notice("The survey selected is not this study's baseline.", "show-timelapse")
            return
        for kind, widgets in self._parts.items():
            for widget in widgets:
                widget.setVisible(kind == study.settings.data)
        for name, choice in self.layers.items():
            choice.setEnabled(study.monitor is not None)
            choice.setChecked(name == (session.view.lapse_layer if study.monitor else "baseline"))
        (self._show_shot if on_vsp else self._show_section)(study)

    def draw_line(self, scene: Scene, picture: Picture | None) -> tuple[list[Mark], Picture | None]:
        study, view, request = self.study, self.session.view, None
        if study and study.monitor:
            pair, largest = (
                PairRequest.of(self.session.project, study),
                study.settings.max_shift,
            )
            request = plots.LineViewRequest(pair, scene.painter, view.lapse_layer, largest)
        subject = request and (request.pair.source, scene.frame.line.axis.label)
        self.lines.ask(request, subject=subject, midway=True)
        found = self.lines.result
        if found is None or picture is None:
            return [picture.raster] if picture else [], picture
        levels = plots.level_marks(scene.frame, found.pair, scene.extent)
        return [*found.images(picture, scene.extent, view.wipe), *levels], found.picture

    def gesture_on_line(self, scene: Scene, pointer: Pointer) -> Gesture:
        session, study, found = self.session, self.study, self.lines.result
        if study is None or found is None:
            return Gesture(BROWSING_HINT)
        wipe = wiping(session, scene.extent, pointer, _WIPE_HINT) if found.layer == "wipe" else None
        grip = wipe or level_grip(session, study, scene.frame, found.pair, pointer)
        return grip or Gesture(BROWSING_HINT)

    def amplitudes_at(self, x: float) -> Picture | None:
        view, scene = self.session.view, self.scene
        if scene and view.lapse_layer == "wipe" and x < wipe_position(scene.extent, view.wipe):
            return self.pictures.result
        return super().amplitudes_at(x)

    def figure(self) -> Figure | None:
        session, study, scene = self.session, self.study, self.scene
        name = pair_name(session.project, study) if study else ""
        if study and study.settings.data == "vsp":
            shot, vsp, zoom = self.shots.result, session.vsp, self._in_vsp.point.extent
            return plots.shot_figure(name, shot, vsp.display, zoom) if shot and vsp else None
        if study and scene and (found := self.lines.result):
            place = scene.frame, scene.extent, scene.seismic.settings
            largest, wipe = study.settings.max_shift, session.view.wipe
            return plots.line_figure(name, found.pair, largest, place, found.layer, wipe=wipe)
        return super().figure()

    def zoom_to_fit(self) -> None:
        if self.records.isVisible():
            self.records.zoom_to_fit()

    def _show_section(self, study: Timelapse) -> None:
        super().refresh()
        if self.scene is None and self.surveys.survey:
            self.show_notice("Surveys are compared on lines, not on slices.", "to-inline")
        elif self.scene and not self.pictures.problem:
            found = self.lines.result
            self._remark(study, self.lines.problem, found.pair.warnings if found else ())
            self.show_body(
                joined(pair_name(self.session.project, study), self.scene.frame.line.name)
            )

    def _show_shot(self, study: Timelapse) -> None:
        session, request = self.session, None
        self._in_vsp.update()
        point, picked = self._in_vsp.point, self._in_vsp.result
        if study.monitor:
            pair, view = ShotPairRequest.of(session.project, study, point.shot), session.view
            largest = study.settings.max_shift
            request = plots.ShotViewRequest(
                pair, view.lapse_layer, largest, point.extent, view.wipe
            )
        self.shots.ask(request, subject=request and request.pair.source, midway=True)
        if picked is None:
            problem = self._in_vsp.problem
            self.show_notice(problem or "Reading…", failure=bool(problem))
            return
        if found := self.shots.result:
            marks = found.marks(within(record_axes(found.shot), point.extent))
            self.records.show_wavefield(found.shot, 0, marks, found.pair.baseline)
        else:
            self.records.show_wavefield(picked.shot, 0)
        self._records_bar.show_bar(found.colour_bar if found else None)
        self._remark(study, self.shots.problem, found.pair.warnings if found else ())
        self.show_body(joined(pair_name(session.project, study), picked.title))

    def _remark(self, study: Timelapse, problem: str, warnings: tuple[str, ...]) -> None:
        if problem:
            set_text(self.remarks, f"Only the baseline is shown. {problem}", "error")
        elif study.monitor is None:
            set_text(
                self.remarks, "This is the baseline. Add a monitor to compare it with.", "muted"
            )
        else:
            set_remarks(self.remarks, warnings, "warning")

    def _gesture_on_shot(self, at: Pointer) -> Gesture:
        session, study, found = self.session, self.study, self.shots.result
        if study is None or found is None:
            return self.records.choosing_level(at)
        wipe = None if found.wipe is None else wiping(session, self.records.extent, at, _WIPE_HINT)
        grip = wipe or depth_grip(session, study, found.pair.depths, at)
        return grip or self.records.choosing_level(at)
