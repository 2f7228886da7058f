"""Any wavefield of the shot in view, with the zoom, level and cursor that VSP panels share."""

from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from qdesk.core.vsp import Shot
from qdesk.gui.feeds import Feed
from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.vsp import ShotFeed
from qdesk.gui.widgets.basics import icon_button, row, tooltip
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.inputs import Chooser, NumberBox
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.frame import within
from qdesk.plots.marks import Mark, Plot, Raster, Rule
from qdesk.plots.seismic import Canvas
from qdesk.plots.vsp.records import CURRENT, RecordPainter, record_axes
from qdesk.project.declaration import MS, Declared, declared
from qdesk.project.settings.vsp import RecordSettings

_LEVEL_KEYS = {Qt.Key.Key_Up.value: -1, Qt.Key.Key_Down.value: 1}


@dataclass(frozen=True)
class _Shown:
    shot: Shot
    component: int | None
    marks: Sequence[Mark]
    scaled_as: Shot | None
    time_label: str


class WavefieldView(PlotView):
    """Its panel follows `resized`, calls `show_wavefield` at every refresh, and may set `tool`."""

    def __init__(self, session: Session) -> None:
        super().__init__(x_on_top=True, grid=False, zoomable=True)
        self._session, self._shots = session, session.shared(ShotFeed)
        self._shown: _Shown | None = None
        self.pictures: Feed[RecordPainter, tuple[Shot, Raster]] = Feed(
            session, lambda painter: (painter.shot, painter.paint())
        )
        self.pictures.updated.connect(self._present)
        self.tool = self.choosing_level
        self.extent_wanted.connect(lambda extent: self._shots.look(extent=extent))
        self.hovered.connect(self._hover)
        session.cursor_moved.connect(self._follow_cursor)

    def show_wavefield(
        self,
        shot: Shot,
        component: int | None,
        marks: Sequence[Mark] = (),
        scaled_as: Shot | None = None,
        time_label: str = "Time (ms)",
    ) -> None:
        """None draws all components. The picture is painted again only for another `Shot`."""
        self._shown = _Shown(shot, component, marks, scaled_as, time_label)
        self._request()

    def zoom_to_fit(self) -> None:
        self._shots.look(extent=None)

    def choosing_level(self, at: Pointer) -> Gesture:
        hint = "Click to choose a level · ↑ ↓ step levels · Z X step shots · Wheel zooms"
        return Gesture(hint, click=lambda: self._shots.look(depth=at.y))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _LEVEL_KEYS and not self.pressed:
            self._shots.step_level(_LEVEL_KEYS[event.key()])
        else:
            super().keyPressEvent(event)

    def _request(self) -> None:
        shown, vsp = self._shown, self._session.vsp
        if shown is None or vsp is None:
            return
        extent = within(record_axes(shown.shot), self._shots.point.extent)
        ratio, size = self.devicePixelRatioF(), self.area.size()
        width, height = (max(round(x * ratio), 2) for x in (size.width(), size.height()))
        canvas = Canvas(extent, width, height, ratio)
        painter = RecordPainter(shown.shot, shown.component, vsp.display, canvas, shown.scaled_as)
        self.pictures.ask(painter, subject=vsp.id, midway=True)
        self._present()

    def _present(self) -> None:
        if self.pictures.error:
            self._session.announced.emit(self.pictures.problem, True)
        if (shown := self._shown) is None:
            return
        painted, picture = self.pictures.result or (shown.shot, None)
        if painted is not shown.shot:  # one shot's marks must not stand on another's traces
            return
        axes, picked = record_axes(shown.shot, shown.time_label), self._shots.result
        level = [Rule("y", picked.shot.depths[self._shots.level], CURRENT)] if picked else []
        marks = (*filter(None, [picture]), *level, *shown.marks)
        self.show_plot(Plot(*axes, marks), within(axes, self._shots.point.extent))

    def _hover(self, at: Pointer | None, hint: str) -> None:
        cursor = None
        if at and (shown := self._shown):
            shot = shown.shot
            level = int(abs(shot.depths - at.y).argmin())
            sample = round((at.x / MS - shot.start) / shot.interval)
            values = shot.samples[level].take(sample, axis=1, mode="clip")
            values = values if shown.component is None else values[[shown.component]]
            depth, amplitudes = float(shot.depths[level]), "  ".join(f"{x:.3g}" for x in values)
            text = f"{depth:,.1f} m   {at.x:.1f} ms   {amplitudes}"
            cursor = Cursor(None, text, self, depth=depth)
        self._session.hinted.emit(hint)
        self._session.cursor_moved.emit(cursor)

    def _follow_cursor(self, cursor: Cursor | None) -> None:
        if self.isVisible():
            self.show_cursor(None, cursor.depth if cursor and cursor.source is not self else None)


class RecordControls(QWidget):
    """The style, scaling and gain of the VSP in view."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._fields = {field.name: field for field in declared(RecordSettings)}
        self.choosers = {name: Chooser(name.capitalize()) for name in ("style", "scaling")}
        self.gain = NumberBox(self._fields["gain"])
        self.gain.setFixedWidth(self.fontMetrics().horizontalAdvance("−00 dB") + 20)
        self.gain.setToolTip(tooltip("Gain. Up and Down step it."))
        self.gain.entered.connect(lambda value: self._edit(self._fields["gain"], value))
        for name, chooser in self.choosers.items():
            field = self._fields[name]
            chooser.fit_to_contents()
            chooser.setToolTip(tooltip(field.setting.help))
            chooser.chosen.connect(lambda value, field=field: self._edit(field, value))
        self.setLayout(row(*self.choosers.values(), self.gain, spacing=4))
        session.settled.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        display = vsp.display if (vsp := self._session.vsp) else RecordSettings()
        for name, chooser in self.choosers.items():
            chooser.show_options(self._fields[name].choices, getattr(display, name))
        self.gain.show_value(display.gain)

    def _edit(self, field: Declared, value: object) -> None:
        if vsp := self._session.vsp:
            changed = vsp.but(display=vsp.display.but(**{field.name: value}))
            self._session.edit(f"Change {field.setting.label.lower()}", changed)


class ShotChooser(QWidget):
    """Which shot is in view. Hidden when there is only one."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._shots = shots = session.shared(ShotFeed)
        self.chooser = Chooser("Shot")
        self.chooser.fit_to_contents()
        self.chooser.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.chooser.chosen.connect(lambda index: shots.look(shot=index))
        back = icon_button("left", "Previous shot (Z)", lambda: shots.step(-1), 12)
        onward = icon_button("right", "Next shot (X)", lambda: shots.step(1), 12)
        self.setLayout(row(back, self.chooser, onward, spacing=0))
        self.hide()
        shots.updated.connect(self._refresh)
        shots.files.updated.connect(self._refresh)

    def _refresh(self) -> None:
        files, picked = self._shots.files.result, self._shots.result
        self.setVisible(files is not None and len(files.shots) > 1)
        if files and picked:
            names = {index: f"Shot {each.number}" for index, each in enumerate(files.shots)}
            self.chooser.show_options(names, picked.index)
