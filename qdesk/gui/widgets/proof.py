"""A preview of a figure or a page."""

from PySide6.QtCore import QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from qdesk.gui import theme
from qdesk.gui.widgets.painting import to_image
from qdesk.plots.marks import Pixels

_MARGIN = 12


class ProofView(QWidget):
    """Paper on the desk, or words in its place."""

    resized = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setMinimumSize(360, 280)
        self._image: QImage | None = None
        self._words = ""

    @property
    def room(self) -> tuple[int, int]:
        """The pixels that there are for the paper."""
        size = self._area.size() * self.devicePixelRatioF()
        return int(size.width()), int(size.height())

    def show_proof(self, pixels: Pixels | None, words: str) -> None:
        self._image, self._words = None if pixels is None else to_image(pixels), words
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.resized.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("border"))
            if self._image is None:
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self._area, flags, self._words)
                return
            size = QSizeF(self._image.size()) / self.devicePixelRatioF()
            fitted = size.scaled(self._area.size(), Qt.AspectRatioMode.KeepAspectRatio)
            # While a new one is drawn for a new size, the old one stretches.
            paper = QRectF(
                self._area.topLeft(), size if abs(fitted.width() - size.width()) < 3 else fitted
            )
            paper.moveCenter(self._area.center())
            paper.moveTopLeft(paper.topLeft().toPoint())
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.drawImage(paper, self._image)

    @property
    def _area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
