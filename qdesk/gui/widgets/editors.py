"""An editor for each kind of declared setting."""

import math
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QLineEdit, QPlainTextEdit, QWidget

from qdesk.gui.widgets.basics import column, icon_button, row, tooltip
from qdesk.gui.widgets.inputs import Chooser, NumberBox, Slider, TextBox
from qdesk.project.declaration import Declared, Level

_SLIDER_STEPS = 400


class Editor(QWidget):
    """Shows a value as it is held, and reports the user's changes to it."""

    edited = Signal(object, bool)
    """The new value, and whether a drag is still going on."""
    released = Signal()
    refused = Signal(str)

    def __init__(self, field: Declared) -> None:
        super().__init__()
        self.field = field
        self.setToolTip(tooltip(field.setting.help))
        self.setObjectName(field.name)

    def show_value(self, value: Any, horizons: Mapping[str, str], automatic: Any = None) -> None:
        """`horizons` are names by id; `automatic` is what an unset value has come out as."""
        raise NotImplementedError


class _NumberEditor(Editor):
    def __init__(self, field: Declared) -> None:
        super().__init__(field)
        self.box = NumberBox(field)
        self.box.entered.connect(lambda value: self.edited.emit(value, False))
        self.box.refused.connect(self.refused)
        self.setFocusProxy(self.box)
        self._reset = icon_button(
            "reset", f"Back to: {field.setting.unset}", lambda: self.edited.emit(None, False), 13
        )
        self._column = column(row(self.box, self._reset, spacing=1), spacing=3)
        self.setLayout(self._column)

    def show_value(self, value: Any, horizons: Mapping[str, str], automatic: Any = None) -> None:
        self.box.show_value(value, automatic)
        self._reset.setVisible(self.field.optional and value is not None)


class _SliderEditor(_NumberEditor):
    """A range that starts above zero is logarithmic."""

    def __init__(self, field: Declared, *, inline: bool = False) -> None:
        super().__init__(field)
        assert field.setting.slider is not None
        logarithmic = field.setting.slider[0] > 0
        self._to_track: Callable[[float], float] = math.log if logarithmic else float
        self._from_track: Callable[[float], float] = math.exp if logarithmic else float
        self._low, self._high = map(self._to_track, field.setting.slider)
        self.slider = Slider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_SLIDER_STEPS)
        self.slider.setSingleStep(_SLIDER_STEPS // 50)
        self.slider.setPageStep(_SLIDER_STEPS // 10)
        self.slider.setAccessibleName(field.setting.label)
        self.slider.valueChanged.connect(self._slid)
        self.slider.sliderReleased.connect(self.released)
        self._column.addWidget(self.slider)
        if inline:
            self._column.setDirection(self._column.Direction.RightToLeft)
            self._column.setSpacing(8)
            self.box.setFixedWidth(self.fontMetrics().horizontalAdvance("Auto · 00 traces") + 20)

    def show_value(self, value: Any, horizons: Mapping[str, str], automatic: Any = None) -> None:
        super().show_value(value, horizons, automatic)
        value = automatic if value is None else value
        if value is not None and not self.slider.isSliderDown():
            along = self._to_track(value * self.field.setting.scale) - self._low
            self.slider.blockSignals(True)
            self.slider.setValue(round(_SLIDER_STEPS * along / (self._high - self._low)))
            self.slider.blockSignals(False)

    def _slid(self, position: int) -> None:
        setting = self.field.setting
        shown = self._from_track(self._low + (self._high - self._low) * position / _SLIDER_STEPS)
        value = round(shown, setting.decimals) / setting.scale
        whole = self.field.kind == "integer"
        self.edited.emit(round(value) if whole else value, self.slider.isSliderDown())


class _ChoiceEditor(Editor):
    def __init__(self, field: Declared) -> None:
        super().__init__(field)
        self.chooser = Chooser(field.setting.label)
        self.chooser.chosen.connect(lambda value: self.edited.emit(value, False))
        self.setFocusProxy(self.chooser)
        self.setLayout(row(self.chooser))

    def show_value(self, value: Any, horizons: Mapping[str, str], automatic: Any = None) -> None:
        field = self.field
        options: dict[Any, str] = dict(field.choices or horizons)
        unset = f"Auto · {options[automatic]}" if automatic in options else field.setting.unset
        self.chooser.show_options({None: unset, **options} if field.optional else options, value)


class _SwitchEditor(Editor):
    def __init__(self, field: Declared) -> None:
        super().__init__(field)
        self.box = QCheckBox()
        self.box.setAccessibleName(field.setting.label)
        self.box.clicked.connect(lambda on: self.edited.emit(on, False))
        self.setFocusProxy(self.box)
        self.setLayout(row(self.box, margin=2))

    def show_value(self, value: Any, horizons: Mapping[str, str], automatic: Any = None) -> None:
        self.box.setChecked(value)


class _TextEditor(Editor):
    """Each key is reported like a step of a drag, so a preview follows and undo takes it whole."""

    def __init__(self, field: Declared) -> None:
        super().__init__(field)
        self.box: QLineEdit | QPlainTextEdit
        if field.setting.lines > 1:
            self.box = QPlainTextEdit(tabChangesFocus=True)
            self.box.setFixedHeight(field.setting.lines * self.fontMetrics().lineSpacing() + 16)
        else:
            self.box = TextBox()
        self.box.textChanged.connect(lambda *_: self.edited.emit(self._text, True))
        self.box.setAccessibleName(field.setting.label)
        self.setFocusProxy(self.box)
        self.setLayout(row(self.box))

    def show_value(self, value: Any, horizons: Mapping[str, str], automatic: Any = None) -> None:
        self.box.setPlaceholderText(automatic or self.field.setting.unset)
        if value != self._text:
            self.box.blockSignals(True)
            self.box.setProperty("text" if isinstance(self.box, QLineEdit) else "plainText", value)
            self.box.blockSignals(False)

    @property
    def _text(self) -> str:
        return self.box.text() if isinstance(self.box, QLineEdit) else self.box.toPlainText()


class _LevelEditor(Editor):
    """A horizon and, if it is offset, by how much; or a constant time.

    `automatic` is the level's mean time, where it stays on being made constant.
    """

    def __init__(self, field: Declared) -> None:
        super().__init__(field)
        self._level, self._mean_time = Level(), 0.0
        self.chooser, self.box = Chooser(field.setting.label), NumberBox(field)
        self.chooser.chosen.connect(self._chosen)
        self.box.entered.connect(lambda time: self.edited.emit(self._level.but(time=time), False))
        self.box.refused.connect(self.refused)
        self.setFocusProxy(self.chooser)
        layout = row(spacing=4)
        layout.addWidget(self.chooser, 1)
        layout.addWidget(self.box, 1)
        self.setLayout(layout)

    def show_value(self, value: Any, horizons: Mapping[str, str], automatic: Any = None) -> None:
        self._level, self._mean_time = value, automatic or 0.0
        self.chooser.show_options({**horizons, None: "Time"}, value.horizon)
        self.box.show_value(value.time)
        self.box.setVisible(value.horizon is None or value.time != 0)

    def _chosen(self, horizon: str | None) -> None:
        level = Level(horizon=horizon) if horizon else Level(time=round(self._mean_time, 3))
        self.edited.emit(level, False)


_EDITORS: dict[str, type[Editor]] = {
    "choice": _ChoiceEditor,
    "horizon": _ChoiceEditor,
    "well": _ChoiceEditor,
    "switch": _SwitchEditor,
    "level": _LevelEditor,
    "text": _TextEditor,
}


def editor_for(field: Declared, *, slider: bool = True, inline: bool = False) -> Editor:
    """`inline` puts a slider beside its number instead of under it."""
    if field.setting.slider and slider:
        return _SliderEditor(field, inline=inline)
    return _EDITORS.get(field.kind, _NumberEditor)(field)
