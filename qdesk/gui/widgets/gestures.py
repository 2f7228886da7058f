"""What the left mouse button does on a plot."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import Qt

GRIP = 6.0
"""How near the mouse must be to take hold of something, in points."""


@dataclass(frozen=True)
class Pointer:
    """The mouse, in the units of a plot's axes."""

    x: float
    y: float
    x_per_point: float
    y_per_point: float
    control: bool = False
    shift: bool = False

    def near_x(self, x: float) -> bool:
        return abs(x - self.x) <= GRIP * self.x_per_point

    def near_y(self, y: float) -> bool:
        return abs(y - self.y) <= GRIP * self.y_per_point


def _nothing() -> None:
    pass


@dataclass(frozen=True)
class Gesture:
    """What pressing the button at one place would do. Without `drag`, dragging pans."""

    hint: str = ""
    cursor: Qt.CursorShape = Qt.CursorShape.ArrowCursor
    click: Callable[[], None] | None = None
    drag: Callable[[Pointer], None] | None = None
    finish: Callable[[], None] = _nothing
    cancel: Callable[[], None] = _nothing


Tool = Callable[[Pointer], Gesture]
