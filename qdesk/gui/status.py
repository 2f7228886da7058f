"""The status bar: what the mouse will do, what just happened, long work, and the read-out."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from qdesk.gui.session import Cursor, Session
from qdesk.gui.widgets.basics import LineLabel, holder, icon_button, label, row, set_style_property

_MESSAGE_MS = 6000
_PROGRESS_MS = 150  # also how long work must take before it shows


class StatusBar(QStatusBar):
    def __init__(self, session: Session) -> None:
        super().__init__(sizeGripEnabled=False)
        self._session, self._hint = session, ""
        self.message, self.readout = LineLabel(), LineLabel()
        self.readout.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._task, self._bar = label(), QProgressBar(textVisible=False)
        self._bar.setFixedWidth(140)
        self.cancel_button = icon_button("close", "Cancel", self._cancel, 12)
        self._progress = holder(row(self._task, self._bar, self.cancel_button))
        self._progress.hide()
        layout = row(self.message, self._progress, self.readout, spacing=12)
        layout.setContentsMargins(8, 0, 8, 0)
        layout.setStretch(0, 3)
        layout.setStretch(2, 2)
        self.addPermanentWidget(holder(layout), 1)
        self.setFixedHeight(self.fontMetrics().height() + 14)

        self._message_timer = QTimer(self, singleShot=True, interval=_MESSAGE_MS)
        self._message_timer.timeout.connect(lambda: self._show_hint(self._hint))
        self._progress_timer = QTimer(self, interval=_PROGRESS_MS)
        self._progress_timer.timeout.connect(self._show_progress)
        session.hinted.connect(self._show_hint)
        session.announced.connect(self._announce)
        session.cursor_moved.connect(self._read_out)
        session.jobs.labelled_changed.connect(self._progress_timer.start)

    def _show_hint(self, hint: str) -> None:
        self._hint = hint
        if not self._message_timer.isActive():
            self.message.setText(hint)
            set_style_property(self.message, "role", "")

    def _announce(self, text: str, failure: bool) -> None:
        self.message.setText(text)
        set_style_property(self.message, "role", "warning" if failure else "good")
        self._message_timer.start(_MESSAGE_MS if failure else _MESSAGE_MS // 2)

    def _read_out(self, cursor: Cursor | None) -> None:
        self.readout.setText(cursor.text if cursor else "")

    def _show_progress(self) -> None:
        jobs = self._session.jobs.labelled
        self._progress.setVisible(bool(jobs))
        if not jobs:
            self._progress_timer.stop()
            return
        self._task.setText(jobs[0].label + (f" (+{len(jobs) - 1})" if len(jobs) > 1 else ""))
        self._bar.setRange(0, 100 if jobs[0].fraction else 0)
        self._bar.setValue(round(100 * jobs[0].fraction))

    def _cancel(self) -> None:
        for job in self._session.jobs.labelled[:1]:
            job.cancel()
            job.given_up()
            self._announce(f"{job.label} was cancelled.", False)
        self._show_progress()
