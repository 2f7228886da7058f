"""The screen shown while there is no project."""

import os
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from qdesk.gui import theme
from qdesk.gui.autosave import Leftover, leftovers
from qdesk.gui.documents import Documents
from qdesk.gui.preferences import Preferences
from qdesk.gui.widgets.basics import STRETCH, LineLabel, button, column, holder, label, row, tooltip
from qdesk.gui.widgets.panel import Actions

_WIDTH = 460
_ENTER = Qt.Key.Key_Return, Qt.Key.Key_Enter
_MOST_LEFTOVERS = 3  # older ones move up as these are dealt with


class StartScreen(QWidget):
    def __init__(self, actions: Actions, preferences: Preferences, documents: Documents) -> None:
        super().__init__()
        self.setObjectName("start")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self._preferences, self._documents = preferences, documents
        logo = label()
        logo.setPixmap(theme.application_icon().pixmap(60, 60))
        words = column(
            label("qdesk", "headline"),
            label("Measure seismic attenuation and compensate for it, live.", "muted"),
            spacing=0,
        )
        self.open_button = button("Open data or a project…", actions["open"].trigger, "primary")
        self.demo_button = button("Explore the demo", actions["demo"].trigger)
        for each in (self.open_button, self.demo_button):
            each.setMinimumHeight(38)
        self.recent: list[QPushButton] = []
        self._recent_heading = label("Recent projects", "heading")
        self._recent_list = column(spacing=0)
        self.recover_buttons: list[QPushButton] = []
        self.discard_buttons: list[QPushButton] = []
        self._leftover_rows: list[QWidget] = []
        self._leftover_list = column(
            label("Unsaved work", "heading"),
            label("qdesk did not close properly, and kept these changes.", "warning"),
        )
        self._leftovers = holder(self._leftover_list)
        card = holder(
            column(
                row(logo, words, STRETCH, spacing=16),
                row(self.open_button, self.demo_button, spacing=10),
                label("Or drop seismic, well logs, horizons or a project on this window.", "muted"),
                self._leftovers,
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
        self._list_leftovers()
        self._list_recent()
        self.open_button.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Outside a dialog, Qt presses a button only with the space bar."""
        focused = self.focusWidget()
        if event.key() in _ENTER and isinstance(focused, QPushButton):
            focused.click()
        else:
            super().keyPressEvent(event)

    def _list_leftovers(self) -> None:
        for old in self._leftover_rows:
            old.hide()
            old.deleteLater()
        self._leftover_rows, self.recover_buttons, self.discard_buttons = [], [], []
        for each in leftovers()[:_MOST_LEFTOVERS]:
            name = LineLabel()
            name.setText(f"{each.when}   ·   {each.name}")
            name.setToolTip(tooltip(str(each.origin or each.name)))
            recover = button("Recover", partial(self._documents.recover, each))
            discard = button("Discard", partial(self._discard, each))
            layout = row(name, recover, discard)
            layout.setStretch(0, 1)
            self._leftover_list.addWidget(line := holder(layout))
            self._leftover_rows.append(line)
            self.recover_buttons.append(recover)
            self.discard_buttons.append(discard)
        self._leftovers.setVisible(bool(self._leftover_rows))

    def _discard(self, leftover: Leftover) -> None:
        self._documents.discard(leftover)
        self._list_leftovers()

    def _list_recent(self) -> None:
        for old in self.recent:
            old.deleteLater()
        self.recent = []
        # Unlike Path.exists, this does not raise for a folder that may no longer be entered.
        for path in filter(os.path.exists, self._preferences.recent_projects):
            text = self.fontMetrics().elidedText(
                f"{path.stem}   ·   {path.parent}", Qt.TextElideMode.ElideRight, _WIDTH - 30
            )
            link = button(text, partial(self._documents.open, path), "link")
            link.setToolTip(tooltip(str(path)))
            self._recent_list.addWidget(link)
            self.recent.append(link)
        self._recent_heading.setVisible(bool(self.recent))
