"""What the user sees of an unexpected error."""

import textwrap
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from qdesk.gui.widgets.basics import STRETCH, button, column, label, row

_LONGEST_SUMMARY = 240


class FaultDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        headline: str,
        summary: str,
        log: Path | None,
        save: Callable[[], None] | None,
    ) -> None:
        super().__init__(parent, modal=True)
        self.setWindowTitle("qdesk")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._save = save
        self.details = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.details.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.details.setAccessibleName("Details")
        self.copy_button = button("Copy details", self._copy)
        self.close_button = button("Carry on", self.reject)
        self.save_button = button("Save project", self._close_and_save, "primary")
        self.save_button.setEnabled(save is not None)
        self.close_button.setDefault(True)  # it may open under an Enter meant for a field
        advice = " Your project is still open, and can be saved." if save else ""
        where = f"They are also in {log}" if log else "The log could not be written."
        footnote = label(
            f"Please send these details with a bug report. {where}", "muted", wrap=True
        )
        footnote.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setLayout(
            column(
                label("qdesk ran into a fault of its own", "heading"),
                label(headline + advice, wrap=True),
                label(textwrap.shorten(summary, _LONGEST_SUMMARY), "warning", wrap=True),
                self.details,
                footnote,
                row(self.copy_button, STRETCH, self.close_button, self.save_button),
                margin=16,
                spacing=10,
            )
        )
        self.resize(680, 420)

    def add(self, details: str) -> None:
        self.details.appendPlainText(details)

    def _copy(self) -> None:
        QGuiApplication.clipboard().setText(self.details.toPlainText())
        self.copy_button.setText("Copied")

    def _close_and_save(self) -> None:
        self.accept()
        if self._save:
            self._save()
