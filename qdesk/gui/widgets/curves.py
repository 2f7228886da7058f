"""A well's curves with the role and unit that each is taken to have."""

from functools import partial

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from qdesk.gui.widgets.basics import tooltip
from qdesk.gui.widgets.inputs import Chooser
from qdesk.io.wells import UNITS
from qdesk.plots.readout import short_number
from qdesk.project.logs import Curve, Logs, Role
from qdesk.workflows.wells.curves import best_curves
from qdesk.workflows.wells.facts import role_name

_HEADINGS = "Curve", "Role", "Read as", "In use", "File's unit", "Values"
_ROLE, _UNIT, _USED = 1, 2, 3
_ROLES = {x: role_name(x) if x else "None" for x in (None, *Role) if x is not Role.DEPTH}


class CurveTable(QTableWidget):
    corrected = Signal(int, object, str)
    """A curve's index, its role, and its unit or nothing to have that worked out."""

    def __init__(self) -> None:
        super().__init__(0, len(_HEADINGS))
        self._logs: Logs | None = None
        self.choosers: list[tuple[Chooser, Chooser]] = []
        self.setAccessibleName("Curves")
        self.setHorizontalHeaderLabels(_HEADINGS)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.horizontalHeader().setStretchLastSection(True)
        self.verticalHeader().hide()
        self.setShowGrid(False)
        self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.cellClicked.connect(self._prefer)

    def show_logs(self, logs: Logs) -> None:
        if logs is self._logs:
            return
        self._logs, used = logs, best_curves(logs).values()
        while len(self.choosers) < len(logs.curves):
            self._add_row()
        for row, (role, unit) in enumerate(self.choosers):
            self.setRowHidden(row, row >= len(logs.curves))
            if row < len(logs.curves):
                curve = logs.curves[row]
                is_depth = curve.role is Role.DEPTH
                role.show_options({curve.role: "Depth"} if is_depth else _ROLES, curve.role)
                role.setEnabled(not is_depth)
                unit.show_options(
                    {x: x for x in UNITS[curve.role]} if curve.role else {}, curve.read_as
                )
                unit.setEnabled(curve.role is not None)
                self._describe(row, curve, any(curve is each for each in used))

    def _add_row(self) -> None:
        row, choosers = self.rowCount(), (Chooser("Role"), Chooser("Unit"))
        self.insertRow(row)
        for place, chooser, width in zip((_ROLE, _UNIT), choosers, (15, 6), strict=True):
            chooser.setMinimumContentsLength(width)
            self.setCellWidget(row, place, chooser)
        choosers[0].chosen.connect(lambda role: self.corrected.emit(row, role, ""))
        choosers[1].chosen.connect(partial(self._set_unit, row))
        self.choosers.append(choosers)

    def _describe(self, row: int, curve: Curve, used: bool) -> None:
        known = curve.values[np.isfinite(curve.values)]
        ends = np.quantile(known, [0.01, 0.99]).tolist() if known.size else ()
        state = "Yes" if used else "Use" if curve.role and known.size else ""
        texts = {
            0: curve.name,
            _USED: state,
            4: curve.unit,
            5: " to ".join(map(short_number, ends)),
        }
        tips = {
            0: curve.description,
            _USED: "Click to use this curve for its role" * (state == "Use"),
        }
        for place, text in texts.items():
            cell = QTableWidgetItem(text)
            cell.setToolTip(tooltip(tips.get(place, "")))
            font = cell.font()
            font.setUnderline(place == _USED and state == "Use")
            cell.setFont(font)
            self.setItem(row, place, cell)

    def _set_unit(self, row: int, unit: str) -> None:
        if self._logs:
            self.corrected.emit(row, self._logs.curves[row].role, unit)

    def _prefer(self, row: int, place: int) -> None:
        if self._logs and place == _USED and self._logs.curves[row].role:
            self._set_unit(row, self._logs.curves[row].read_as)
