"""The logs of the well in view, in tracks."""

import html

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QLabel

from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.wells import DepthSelection, PseudoFeed, QLogFeed
from qdesk.gui.tracks.editor import CurveEditor, curve_options, origin
from qdesk.gui.tracks.tools import gesture_at
from qdesk.gui.widgets.basics import STRETCH, button, column, icon_button, label, row, set_text
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.strips import StripHeader
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.tracks import scene_figure
from qdesk.plots.marks import Range
from qdesk.plots.tracks.drawing import tracks_plot
from qdesk.plots.tracks.scene import TrackScene
from qdesk.project.items import Zone
from qdesk.project.settings.tracks import Track
from qdesk.project.view import Extent
from qdesk.workflows.wells.display import AXIS_LABELS


class TrackPanel(Panel):
    title = "Log tracks"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._logs, self._pseudo = session.shared(QLogFeed), session.shared(PseudoFeed)
        self._selection = session.shared(DepthSelection)
        self.scene: TrackScene | None = None
        self._laid_out: object = None
        self._drawn: object = None

        self.plot = PlotView(zoomable=True)
        self.plot.tool = self._gesture
        self.plot.extent_wanted.connect(self._zoom)
        self.plot.hovered.connect(self._hover)
        self.header = StripHeader(self.plot, self._explain)
        self.header.clicked.connect(self._open_editor)
        self.header.moved.connect(self._move_track)
        self.editor = CurveEditor(self)
        self.editor.edited.connect(self._set_tracks)

        self.axis, self.addition = Chooser("Vertical axis"), Chooser("Add track")
        self.axis.chosen.connect(lambda axis: self._edit("Change depth axis", axis=axis))
        self.addition.chosen.connect(self._add_track)
        self.axis.setMinimumContentsLength(16)
        self.addition.setMinimumContentsLength(9)
        self.fit = icon_button("fit", "Show the whole well", self.zoom_to_fit)
        self.reset = icon_button(
            "reset", "Go back to the usual tracks", lambda: self._set_tracks("Reset tracks", None)
        )
        self.pseudo_button = icon_button("pseudo-well", "Show the pseudo-well", self._toggle_pseudo)
        self.pseudo_button.setCheckable(True)
        self.save_zone = button("Save as zone", actions["save-zone"].trigger)
        self.save_zone.setToolTip(actions["save-zone"].toolTip())
        self.key = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.key.setProperty("role", "muted")
        self.remarks = label(role="warning", wrap=True)
        for each in (self.key, self.remarks):
            each.setContentsMargins(10, 0, 10, 4)
        buttons = self.reset, self.pseudo_button, self.fit
        tools = row(self.axis, self.addition, *buttons, STRETCH, self.save_zone, margin=6)
        body = column(tools, self.header, self.plot, self.key, self.remarks, spacing=0)
        body.setStretchFactor(self.plot, 1)
        self.set_body(body)
        self.follow(self._logs.updated, self._pseudo.updated)
        self.follow(self._selection.changed, self.plot.resized)
        session.cursor_moved.connect(self._follow_cursor)

    def refresh(self) -> None:
        self._logs.update()
        self._pseudo.update()
        well, logs, pseudo = self.session.well, self._logs.result, self._pseudo.result
        if well is None or not (logs or self._logs.problem):
            self.scene = self._laid_out = None
            self.editor.hide()
            if well is None:
                self.show_notice("Drop a LAS file or a table of logs here.", "import-well")
            else:
                self.show_notice("Working out the logs…")
            return
        if self.scene is None or (well, logs, pseudo) != self._laid_out:
            self._laid_out, self.scene = (well, logs, pseudo), TrackScene(well, logs, pseudo)
            self._show_controls(self.scene)
        self.save_zone.setEnabled(bool(self._selection.spans))
        self.show_body(well.name)
        self._draw(self.scene)

    def figure(self) -> Figure | None:
        return scene_figure(self.scene, self._zones, self._depths) if self.scene else None

    def zoom_to_fit(self) -> None:
        self._look_at(None)

    @property
    def _zones(self) -> tuple[Zone, ...]:
        return tuple(self.session.project.all(Zone, self.scene.well.id)) if self.scene else ()

    @property
    def _depths(self) -> Range | None:
        return self.session.view.depths.get(self.scene.well.id) if self.scene else None

    def _show_controls(self, scene: TrackScene) -> None:
        path = scene.vertical.path
        axes = {x: text for x, text in AXIS_LABELS.items() if x != "time" or path.time_source}
        self.axis.show_options(axes, scene.vertical.axis)
        self.axis.setToolTip(path.time_note)
        self.addition.show_options({"": "Add track", **curve_options(scene.logs)}, "")
        self.reset.setEnabled(scene.well.tracks.tracks is not None)
        self.pseudo_button.setVisible(self._pseudo.result is not None)
        self.pseudo_button.setChecked(scene.well.tracks.with_pseudo_well)
        self.header.show_headings(tuple(scene.headings))
        entries = [
            f"<span style='color: {x.colour}'>■</span>&nbsp;{html.escape(x.label)}"
            for x in scene.keys
        ]
        entries += ["*&nbsp;Derived"] * any(each.log.how for each in scene.drawn)
        set_text(self.key, " &nbsp; ".join(entries))
        set_text(self.remarks, self._logs.problem or self._pseudo.problem)
        if self.editor.isVisible():
            self.editor.show_scene(scene)

    def _draw(self, scene: TrackScene) -> None:
        window, rows = scene.window(self._depths), max(round(self.plot.area.height()), 8)
        wanted = scene, window, rows, self._zones, self._selection.spans
        if wanted != self._drawn:
            self._drawn = wanted
            self.plot.show_plot(tracks_plot(*wanted), Extent(x=(0, 1), y=window))
            self.plot.hover_again()

    def _gesture(self, at: Pointer) -> Gesture:
        return gesture_at(self.session, self.scene, at) if self.scene else Gesture()

    def _zoom(self, extent: Extent) -> None:
        if scene := self.scene:
            self._look_at((scene.vertical.depth(extent.y[0]), scene.vertical.depth(extent.y[1])))

    def _look_at(self, depths: Range | None) -> None:
        if self.scene:
            self.session.look(self.session.view.at_depths(self.scene.well.id, depths))

    def _hover(self, at: Pointer | None, hint: str) -> None:
        scene, cursor = self.scene, None
        if scene and at:
            depth, path = scene.vertical.depth(at.y), scene.vertical.path
            time = float(path.time(depth)) if path.time_source else None
            cursor = Cursor(None, scene.describe(at.x, at.y), self, time, depth)
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(cursor)

    def _follow_cursor(self, cursor: Cursor | None) -> None:
        level = None
        if cursor and self.scene and self.in_view:
            vertical, depth = self.scene.vertical, cursor.depth
            if depth is None and cursor.time is not None and vertical.path.time_source:
                depth = float(vertical.path.depth_at_time(cursor.time))
            level = None if depth is None else float(vertical.level(depth))
        self.plot.show_cursor(None, level)

    def _explain(self, track: int, curve: int) -> str:
        about = origin(self.scene.curves[track][curve].log) if self.scene else ""
        return f"{about} Click to edit; drag to move the track."

    def _open_editor(self, track: int, curve: int) -> None:
        if self.scene:
            self.editor.open_on(self.scene, track, curve)
            box = self.header.box_of(track)  # beside the track, which stays in sight
            on_left = box.center().x() > self.width() / 2
            left = box.left() - self.editor.width() if on_left else box.right()
            self.editor.move(self.header.mapToGlobal(QPoint(int(left), self.header.height())))
            self.editor.show()

    def _toggle_pseudo(self) -> None:
        shown = self.pseudo_button.isChecked()
        self._edit(f"{'Show' if shown else 'Hide'} the pseudo-well", with_pseudo_well=shown)

    def _add_track(self, mnemonic: str) -> None:
        if self.scene and mnemonic:
            self._set_tracks("Add track", (*self.scene.tracks, Track.of(mnemonic)))

    def _move_track(self, track: int, to: int) -> None:
        if self.scene:
            tracks = list(self.scene.tracks)
            tracks.insert(to, tracks.pop(track))
            self._set_tracks("Move track", tuple(tracks))

    def _set_tracks(self, action: str, tracks: tuple[Track, ...] | None) -> None:
        self._edit(action, tracks=tracks)

    def _edit(self, action: str, **changes: object) -> None:
        if well := self.session.well:
            self.session.edit(action, well.but(tracks=well.tracks.but(**changes)))
