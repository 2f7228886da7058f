"""The screen shown while there is no project."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from qdesk.gui import theme
from qdesk.gui.preferences import Preferences
from qdesk.gui.widgets.basics import STRETCH, button, column, holder, label, row, tooltip
from qdesk.gui.widgets.panel import Actions

_WIDTH = 460


class StartScreen(QWidget):
    def __init__(
        self, actions: Actions, preferences: Preferences, open_project: Callable[[Path], None]
    ) -> None:
        super().__init__()
        self.setObjectName("start")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self._preferences, self._open_project = preferences, open_project
        logo = label()
        logo.setPixmap(theme.application_icon().pixmap(60, 60))
        words = column(
            label("qdesk", "headline"),
            label("Measure seismic attenuation and compensate for it, live.", "muted"),
            spacing=0,
        )
        self.open_button = button("Open seismic or a project…", actions["open"].trigger, "primary")
        self.demo_button = button("Explore the demo", actions["demo"].trigger)
        for each in (self.open_button, self.demo_button):
            each.setMinimumHeight(38)
        self.recent: list[QPushButton] = []
        self._recent_heading = label("Recent projects", "heading")
        self._recent_list = column(spacing=0)
        card = holder(
            column(
                row(logo, words, STRETCH, spacing=16),
                row(self.open_button, self.demo_button, spacing=10),
                label("Or drop SEG-Y, SU, horizon or project files on this window.", "muted"),
                column(self._recent_heading, self._recent_list),
                spacing=22,
            )
        )
        card.setMinimumWidth(_WIDTH)
        layout = column(STRETCH, row(STRETCH, card, STRETCH), STRETCH)
        layout.setStretch(0, 2)
        layout.setStretch(2, 3)
        self.setLayout(layout)

    def showEvent(self, event: QShowEvent) -> None:
        for old in self.recent:
            old.deleteLater()
        self.recent = []
        for path in filter(Path.exists, self._preferences.recent_projects):
            text = self.fontMetrics().elidedText(
                f"{path.stem}   ·   {path.parent}", Qt.TextElideMode.ElideRight, _WIDTH - 30
            )
            link = button(text, partial(self._open_project, path), "link")
            link.setToolTip(tooltip(str(path)))
            self._recent_list.addWidget(link)
            self.recent.append(link)
        self._recent_heading.setVisible(bool(self.recent))
