"""A small table of text."""

from collections.abc import Sequence

from PySide6.QtWidgets import QGridLayout, QLabel, QWidget

from qdesk.gui.widgets.basics import label


class TextTable(QWidget):
    """The first row and the first column are headings."""

    def __init__(self) -> None:
        super().__init__()
        self._cells: dict[tuple[int, int], QLabel] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setHorizontalSpacing(16)
        self._grid.setVerticalSpacing(4)
        self.rows: Sequence[Sequence[str]] = ()

    def show_rows(self, rows: Sequence[Sequence[str]]) -> None:
        self.rows = rows
        texts = {(i, j): text for i, cells in enumerate(rows) for j, text in enumerate(cells)}
        for place in texts.keys() - self._cells.keys():
            self._cells[place] = label(role="" if all(place) else "muted")
            self._grid.addWidget(self._cells[place], *place)
        for place, cell in self._cells.items():
            cell.setText(texts.get(place, ""))
            cell.setVisible(place in texts)
