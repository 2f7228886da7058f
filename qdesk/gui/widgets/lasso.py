"""Drawing a loop round some points of a plot."""

import math

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal

from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.plots.marks import INK, Polyline

_STEP = 3.0  # points between the corners of the loop


class Lasso(QObject):
    """A plot's tool. Its owner draws `marks` over the plot, and decides what the loop holds."""

    moved = Signal()
    closed = Signal(object, object, bool)
    """The loop's x and y in the units of the axes, and whether it adds to a selection."""
    cleared = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._corners: list[tuple[float, float]] = []

    @property
    def marks(self) -> tuple[Polyline, ...]:
        if not self._corners:
            return ()
        x, y = np.transpose(self._corners)
        return (Polyline(x, y, INK, 1, fill=0.12),)

    def gesture(self, start: Pointer) -> Gesture:
        if start.control:
            return Gesture("Drag to pan", Qt.CursorShape.OpenHandCursor)
        return Gesture(
            "Drag round points to select them · Shift adds · Ctrl+drag pans · Esc clears",
            Qt.CursorShape.CrossCursor,
            click=None if start.shift else self.cleared.emit,
            drag=lambda to: self._extend(start, to),
            finish=lambda: self._close(adding=start.shift),
            cancel=self._drop,
        )

    def _extend(self, start: Pointer, to: Pointer) -> None:
        self._corners = self._corners or [(start.x, start.y)]
        x, y = self._corners[-1]
        if math.hypot((to.x - x) / to.x_per_point, (to.y - y) / to.y_per_point) >= _STEP:
            self._corners.append((to.x, to.y))
            self.moved.emit()

    def _close(self, *, adding: bool) -> None:
        x, y = np.transpose(self._corners)
        self._drop()
        self.closed.emit(x, y, adding)

    def _drop(self) -> None:
        self._corners = []
        self.moved.emit()
