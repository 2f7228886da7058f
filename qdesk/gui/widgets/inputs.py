"""The boxes, lists and sliders that editors are made of."""

import math
import re
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QLineEdit,
    QSlider,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionComboBox,
)

from qdesk.core import InputError
from qdesk.gui.widgets.basics import set_style_property
from qdesk.project.declaration import Declared

_NUMBER = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_HANDLE = 14  # points, as in the style sheet


def finish_typing() -> None:
    """Enter what is being typed now. Later, its field may stand for another item or project."""
    box = QApplication.focusWidget()
    if isinstance(box, QLineEdit) and box.isModified():
        box.editingFinished.emit()


class TextBox(QLineEdit):
    """Enter confirms the field, so that its effect can be seen, and does not close its dialog."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        if event.key() in {Qt.Key.Key_Return, Qt.Key.Key_Enter}:
            event.accept()


class NumberBox(TextBox):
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
        self.setPlaceholderText(
            unset if automatic is None else f"Auto · {self._field.text(automatic)}"
        )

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

    def event(self, event: QEvent) -> bool:
        # A line edit would keep Ctrl+E for itself, and Ctrl+Z even with nothing typed.
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            ours = {Qt.Key.Key_E} | (set() if self.isModified() else {Qt.Key.Key_Z, Qt.Key.Key_Y})
            if event.modifiers() & Qt.KeyboardModifier.ControlModifier and event.key() in ours:
                return False
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._show()

    def _show(self) -> None:
        text = "" if self._value is None else self._field.text(self._value)
        if text != self.text() or self.isModified():
            self.setText(text)
        set_style_property(self, "invalid", False)

    def _read(self) -> None:
        if not self.isModified():
            return
        setting = self._field.setting
        text = self.text().replace("−", "-").lower().strip()
        for unit in dict.fromkeys((setting.unit, setting.unit_of_one)):
            text = text.removesuffix(unit.lower()).strip()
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
        self.setToolTip(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(3)
        self.setItemDelegate(QStyledItemDelegate(self))  # Qt's own is leaked by each new theme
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

    def paintEvent(self, event: QPaintEvent) -> None:
        """A name that does not fit ends in an ellipsis, not in half a letter."""
        option, kind = QStyleOptionComboBox(), QStyle.ComplexControl.CC_ComboBox
        self.initStyleOption(option)
        field = self.style().subControlRect(
            kind, option, QStyle.SubControl.SC_ComboBoxEditField, self
        )
        option.currentText = self.fontMetrics().elidedText(
            self.currentText(), Qt.TextElideMode.ElideRight, field.width()
        )
        with QPainter(self) as painter:
            self.style().drawComplexControl(kind, option, painter, self)
            self.style().drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option, painter, self)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Slider(QSlider):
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

    def hideEvent(self, event: QHideEvent) -> None:
        if not self.window().isVisible():  # its window has gone, and will hear of no release
            QTimer.singleShot(0, self, lambda: self.setSliderDown(False))

    def event(self, event: QEvent) -> bool:
        # No shortcut may delete or undo what a drag is holding.
        if event.type() == QEvent.Type.ShortcutOverride and self.isSliderDown():
            event.accept()
            return True
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()
