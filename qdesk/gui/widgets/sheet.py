"""A table with a row for each of several settings of one kind, edited cell by cell."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from qdesk.core import InputError
from qdesk.gui import theme
from qdesk.project.declaration import Settings, declared

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_CLEARING = Qt.Key.Key_Delete, Qt.Key.Key_Backspace


class _Rows(QAbstractTableModel):
    edited = Signal(int, object)
    refused = Signal(str)

    def __init__(self, model: type[Settings]) -> None:
        super().__init__()
        self.fields = declared(model)
        self.rows: Sequence[Settings] = ()
        self.fixed: dict[tuple[int, int], str] = {}

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return len(self.fields)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation is Qt.Orientation.Vertical:
            return None
        setting = self.fields[section].setting
        texts: dict[int, str] = {
            _Role.DisplayRole: f"{setting.label}\n{setting.unit}",
            _Role.ToolTipRole: setting.help,
        }
        return texts.get(role)

    def flags(self, index: _Index) -> Qt.ItemFlag:
        fixed = (index.row(), index.column()) in self.fixed
        return super().flags(index) if fixed else super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: _Index, role: int = 0) -> Any:
        field, fixed = self.fields[index.column()], self.fixed.get((index.row(), index.column()))
        value = None if fixed else getattr(self.rows[index.row()], field.name)
        text = "" if value is None else field.text(value).removesuffix(field.setting.unit).strip()
        answers: dict[int, Any] = {
            _Role.DisplayRole: text or fixed or field.setting.unset,
            _Role.EditRole: text,
            _Role.ForegroundRole: None if text else theme.colour("muted"),
            _Role.TextAlignmentRole: Qt.AlignmentFlag.AlignCenter,
        }
        return answers.get(role)

    def setData(self, index: _Index, value: Any, role: int = 0) -> bool:
        field, text = self.fields[index.column()], str(value).strip().replace(",", ".")
        if value == self.data(index, _Role.EditRole):
            return False
        try:
            held = (
                None if field.optional and not text else round(float(text) / field.setting.scale, 9)
            )
            changed = self.rows[index.row()].but(**{field.name: held})
        except InputError as error:
            self.refused.emit(str(error))
        except ValueError:
            self.refused.emit(f"{field.setting.label} needs a number.")
        else:
            self.edited.emit(index.row(), changed)
        return False  # the row changes when its owner shows it anew


class SettingsSheet(QTableView):
    """Typing on a cell edits it, and emptying one unsets it."""

    edited = Signal(int, object)
    """A row's index, and its new settings."""
    refused = Signal(str)

    def __init__(self, model: type[Settings], name: str) -> None:
        super().__init__()
        self._rows = _Rows(model)
        self._rows.edited.connect(self.edited)
        self._rows.refused.connect(self.refused)
        self.setModel(self._rows)
        self.setAccessibleName(name)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setHighlightSections(False)

    def event(self, event: QEvent) -> bool:
        # Here these keys are for a cell. The window would rename or delete the whole item.
        asked = event.type() == QEvent.Type.ShortcutOverride
        if asked and isinstance(event, QKeyEvent) and event.key() in {Qt.Key.Key_F2, *_CLEARING}:
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _CLEARING and self.currentIndex().isValid():
            self._rows.setData(self.currentIndex(), "")
        else:
            super().keyPressEvent(event)

    def show_rows(self, rows: Sequence[Settings], fixed: dict[tuple[int, int], str]) -> None:
        """`fixed` gives words for the cells that cannot be edited, by row and column."""
        model, current = self._rows, self.currentIndex()
        if len(rows) != len(model.rows):
            model.beginResetModel()
            model.rows, model.fixed = rows, fixed
            model.endResetModel()
            self.setCurrentIndex(model.index(min(current.row(), len(rows) - 1), current.column()))
        elif rows != model.rows:
            model.rows = rows
            self.viewport().update()
