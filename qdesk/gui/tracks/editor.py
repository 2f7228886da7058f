"""The pop-up that edits one curve of a track."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QWidget

from qdesk.core import InputError
from qdesk.gui.widgets.basics import button, column, label, row, set_text
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.inputs import Chooser
from qdesk.plots.tracks.scales import check_scale
from qdesk.plots.tracks.scene import TrackScene
from qdesk.project.declaration import Declared
from qdesk.project.settings.tracks import Track, TrackCurve
from qdesk.workflows.wells.qlogs import Log

_MOST_CURVES = 5


def curve_options(logs: Mapping[str, Log]) -> dict[str, str]:
    return {name: log.label + "*" * bool(log.how) for name, log in logs.items()}


def origin(log: Log) -> str:
    """A curve's name and unit, and where it comes from."""
    name = f"{log.label} ({log.unit})" if log.unit else log.label
    measured = f" From the file's {log.source}." if log.source else ""
    derived = f" Derived{' where it is paler' * bool(log.source)}: {log.how}." if log.how else ""
    return f"{name}.{measured}{derived}"


class CurveEditor(QFrame):
    edited = Signal(str, object)
    """What was done, and the tracks as they are to be."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Popup)
        self.setFrameShape(QFrame.Shape.Box)
        self.setFixedWidth(20 * self.fontMetrics().height())
        self._scene: TrackScene | None = None
        self._track = self._curve = 0
        self.about, self.problem = label(role="muted", wrap=True), label(role="error", wrap=True)
        self.form = SettingsForm(TrackCurve)
        self.form.edited.connect(self._change)
        self.addition = Chooser("Add a curve to this track")
        self.addition.chosen.connect(self._add)
        self.remove_curve = button("Remove curve", self._remove)
        self.remove_track = button("Remove track", lambda: self._put("Remove track", ()))
        removals = row(self.remove_curve, self.remove_track)
        parts = self.about, self.form, self.problem, self.addition, removals
        self.setLayout(column(*parts, margin=10))

    def open_on(self, scene: TrackScene, track: int, curve: int) -> None:
        self._track, self._curve = track, curve
        self.show_scene(scene)
        self.adjustSize()

    def show_scene(self, scene: TrackScene) -> None:
        self._scene = scene
        if self._track >= len(scene.curves) or self._curve >= len(scene.curves[self._track]):
            self.hide()
            return
        curves = scene.curves[self._track]
        shown, used = curves[self._curve], {each.log.mnemonic for each in curves}
        self.about.setText(origin(shown.log))
        set_text(self.problem, "")
        automatic = {"left": shown.scale.left, "right": shown.scale.right}
        self.form.show_settings(shown.setting, automatic=automatic)
        options = {x: text for x, text in curve_options(scene.logs).items() if x not in used}
        self.addition.show_options({"": "Add a curve to this track", **options}, "")
        self.addition.setEnabled(len(curves) < _MOST_CURVES)

    @property
    def _curves(self) -> list[TrackCurve]:
        assert self._scene is not None
        return list(self._scene.tracks[self._track].curves)

    def _change(self, field: Declared, value: object, _: bool) -> None:
        assert self._scene is not None
        curves = self._curves
        try:
            changed = curves[self._curve].but(**{field.name: value})
            if value == "logarithmic":  # ends that only a linear scale can have become automatic
                ends = {"left": changed.left, "right": changed.right}
                changed = changed.but(**{x: None for x, end in ends.items() if (end or 0) <= 0})
            check_scale(changed, self._scene.curves[self._track][self._curve].scale)
        except InputError as error:
            set_text(self.problem, str(error))
            return
        curves[self._curve] = changed
        self._put("Change scale", curves)

    def _add(self, mnemonic: str) -> None:
        if mnemonic:
            curves = [*self._curves, TrackCurve(mnemonic=mnemonic)]
            self._curve = len(curves) - 1
            self._put("Add curve", curves)

    def _remove(self) -> None:
        self.hide()
        self._put("Remove curve", [x for n, x in enumerate(self._curves) if n != self._curve])

    def _put(self, action: str, curves: Sequence[TrackCurve]) -> None:
        assert self._scene is not None
        tracks = list(self._scene.tracks)
        if curves:
            tracks[self._track] = Track(curves=tuple(curves))
        else:
            del tracks[self._track]
            self.hide()
        self.edited.emit(action, tuple(tracks))
