"""An editor for each kind of declared setting."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QSlider, QWidget

from qdesk.core import InputError
from qdesk.gui.widgets.basics import column, icon_button, row, set_style_property, tooltip
from qdesk.project.declaration import Declared, Level

_NUMBER = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_SLIDER_STEPS = 400
_HANDLE = 14  # points, as in the style sheet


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


class NumberBox(QLineEdit):
    """A number or a range, typed with or without its unit. Up and Down step a number."""

    entered = Signal(object)
    refused = Signal(str)

    def __init__(self, field: Declared) -> None:
        super().__init__()
        self._field, self._value = field, None
        self._pair = field.kind in {"band", "span"}
        self._automatic: Any = None
        self.setAccessibleName(field.setting.label)
        self.setMinimumWidth(56)
        self.editingFinished.connect(self._read)

    def show_value(self, value: Any, automatic: Any = None) -> None:
        changed, self._value, self._automatic = value != self._value, value, automatic
        if changed or not self.isModified():  # a result that arrives must not wipe what is typed
            self._show()
        unset = self._field.setting.unset if self._field.optional else ""
        self.setPlaceholderText(unset if automatic is None else f"Auto · {self._text(automatic)}")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        sign = {Qt.Key.Key_Up.value: 1, Qt.Key.Key_Down.value: -1}.get(event.key())
        now = self._automatic if self._value is None else self._value
        setting = self._field.setting
        if sign and not self._pair and now is not None:
            low, high = setting.limits or (-math.inf, math.inf)
            self._enter([min(max(now * setting.scale + sign * setting.step, low), high)])
        elif event.key() == Qt.Key.Key_Escape and self.isModified():
            self._show()
        else:
            super().keyPressEvent(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._show()

    def _show(self) -> None:
        text = "" if self._value is None else self._text(self._value)
        if text != self.text() or self.isModified():
            self.setText(text)
        set_style_property(self, "invalid", False)

    def _text(self, value: Any) -> str:
        setting = self._field.setting
        shown = (
            round(x * setting.scale, setting.decimals + 1)
            for x in (value if self._pair else [value])
        )
        return f"{'–'.join(f'{x + 0:.10g}' for x in shown)} {setting.unit}".strip()

    def _read(self) -> None:
        if not self.isModified():
            return
        setting = self._field.setting
        text = (
            self.text().replace("−", "-").lower().strip().removesuffix(setting.unit.lower()).strip()
        )
        if self._field.optional and text in {"", "auto", "automatic", "all"}:
            self.setModified(False)
            self.entered.emit(None)
            return
        pattern = (
            rf"({_NUMBER})\s*(?:[-–:;\s]|to|,\s)\s*({_NUMBER})"
            if self._pair
            else rf"([-+]?{_NUMBER})"
        )
        if match := re.fullmatch(pattern, text):
            self._enter([float(each.replace(",", ".")) for each in match.groups()])
        else:
            wanted = "two numbers, such as 10-60" if self._pair else "a number"
            self._refuse(f"{setting.label} needs {wanted}.")

    def _enter(self, shown: list[float]) -> None:
        whole = self._field.kind in {"integer", "span"}
        held = [round(x) if whole else round(x / self._field.setting.scale, 9) for x in shown]
        value = tuple(held) if self._pair else held[0]
        try:
            self._field.check(value)
        except InputError as error:
            self._refuse(str(error))
        else:
            self.setModified(False)
            self.entered.emit(value)

    def _refuse(self, message: str) -> None:
        set_style_property(self, "invalid", True)
        self.refused.emit(message)


class Chooser(QComboBox):
    """A list of named values that the wheel does not change by accident."""

    chosen = Signal(object)

    def __init__(self, name: str = "") -> None:
        super().__init__()
        self._options: dict[Any, str] = {}
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(3)
        self.activated.connect(lambda index: self.chosen.emit(list(self._options)[index]))

    def show_options(self, options: Mapping[Any, str], current: Any) -> None:
        if options != self._options:
            self._options = dict(options)
            self.clear()
            self.addItems(list(options.values()))
            self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        self.setCurrentIndex(list(options).index(current) if current in options else -1)

    def fit_to_contents(self) -> None:
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class _Slider(QSlider):
    """Jumps to where it is pressed, and leaves the wheel to the page that it is on."""

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            along = (event.position().x() - _HANDLE / 2) / max(self.width() - _HANDLE, 1)
            self.setSliderDown(True)
            if abs(along - self.value() / self.maximum()) * self.width() > _HANDLE / 2:
                self.setValue(round(along * self.maximum()))
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self.setSliderDown(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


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

    def __init__(self, field: Declared) -> None:
        super().__init__(field)
        assert field.setting.slider is not None
        logarithmic = field.setting.slider[0] > 0
        self._to_track: Callable[[float], float] = math.log if logarithmic else float
        self._from_track: Callable[[float], float] = math.exp if logarithmic else float
        self._low, self._high = map(self._to_track, field.setting.slider)
        self.slider = _Slider(Qt.Orientation.Horizontal)
        self.slider.setMaximum(_SLIDER_STEPS)
        self.slider.setSingleStep(_SLIDER_STEPS // 50)
        self.slider.setPageStep(_SLIDER_STEPS // 10)
        self.slider.setAccessibleName(field.setting.label)
        self.slider.valueChanged.connect(self._slid)
        self.slider.sliderReleased.connect(self.released)
        self._column.addWidget(self.slider)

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
        self.edited.emit(round(shown, setting.decimals) / setting.scale, self.slider.isSliderDown())


class _ChoiceEditor(Editor):
    def __init__(self, field: Declared) -> None:
        super().__init__(field)
        self.chooser = Chooser(field.setting.label)
        self.chooser.chosen.connect(lambda value: self.edited.emit(value, False))
        self.setFocusProxy(self.chooser)
        self.setLayout(row(self.chooser))

    def show_value(self, value: Any, horizons: Mapping[str, str], automatic: Any = None) -> None:
        field = self.field
        options: dict[Any, str] = dict(horizons if field.kind == "horizon" else field.choices)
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
    "switch": _SwitchEditor,
    "level": _LevelEditor,
}


def editor_for(field: Declared, *, slider: bool = True) -> Editor:
    plain = _SliderEditor if field.setting.slider and slider else _NumberEditor
    return _EDITORS.get(field.kind, plain)(field)
