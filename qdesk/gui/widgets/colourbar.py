"""The scale that accompanies a coloured image."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from qdesk.gui import theme
from qdesk.gui.widgets.painting import to_image
from qdesk.plots.marks import ColourBar
from qdesk.plots.readout import short_number

WIDTH = 38
_TALLEST = 260


class ColourBarView(QWidget):
    """A slim upright bar, with its limits and label written along it."""

    def __init__(self) -> None:
        super().__init__()
        self.setFixedWidth(WIDTH)
        self._bar: ColourBar | None = None

    def show_bar(self, bar: ColourBar | None) -> None:
        if bar is not self._bar:
            self._bar = bar
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if (bar := self._bar) is None:
            return
        with QPainter(self) as painter:
            length = min(self.height() - 60, _TALLEST)
            painter.translate(0, (self.height() + length) / 2 + 15)
            painter.rotate(-90)
            strip, words = QRectF(0, 2, length, 10), QRectF(0, 14, length, WIDTH - 16)
            painter.drawImage(strip, to_image(bar.colours[None]))
            painter.setPen(theme.colour("disabled"))
            painter.drawRect(strip)
            painter.setPen(theme.colour("muted"))
            low, high = map(short_number, bar.limits)
            painter.drawText(words, Qt.AlignmentFlag.AlignLeft, low)
            painter.drawText(words, Qt.AlignmentFlag.AlignRight, high)
            if painter.fontMetrics().horizontalAdvance(f"{low} {bar.label} {low}") < length:
                painter.drawText(words, Qt.AlignmentFlag.AlignHCenter, bar.label)
