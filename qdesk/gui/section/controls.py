"""Controls in the strip above a section."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtWidgets import QLineEdit, QWidget

from qdesk.gui.feeds import SurveyFeed
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import STRETCH, icon_button, row, tooltip
from qdesk.gui.widgets.inputs import Chooser
from qdesk.plots.frame import vertical_unit
from qdesk.project.declaration import MS, find_declared
from qdesk.project.items import Cut
from qdesk.project.settings.section import DisplaySettings

_CLIPS = (0.9, 0.95, 0.98, 0.99, 0.995, 1.0)
_DIRECTIONS = {"inline": "Inline", "crossline": "Crossline", "time": "Slice"}


class ControlStrip(QWidget):
    """Two groups of controls, on one row if they fit and otherwise on two."""

    def __init__(self, tools: Sequence[QWidget], display: Sequence[QWidget]) -> None:
        super().__init__()
        self.setObjectName("strip")
        self.setAttribute(Qt.WidgetAttribute.WA_StyledBackground)
        self._groups = row(*tools, STRETCH, spacing=4), row(STRETCH, *display, spacing=4)
        self._layout = row(*self._groups, margin=4, spacing=4)
        self.setLayout(self._layout)

    def minimumSizeHint(self) -> QSize:
        width = max(group.minimumSize().width() for group in self._groups) + 8
        return QSize(width, super().minimumSizeHint().height())

    def event(self, event: QEvent) -> bool:
        if event.type() in {QEvent.Type.Show, QEvent.Type.Resize, QEvent.Type.LayoutRequest}:
            fits = sum(group.sizeHint().width() for group in self._groups) + 12 <= self.width()
            ways = self._layout.Direction
            self._layout.setDirection(ways.LeftToRight if fits else ways.TopToBottom)
        return super().event(event)


class DisplayChooser(Chooser):
    """A short cut to one display setting of the seismic in view."""

    def __init__(self, session: Session, name: str) -> None:
        self._session, self._field = session, find_declared(DisplaySettings, name)
        super().__init__(self._field.setting.label)
        self.setToolTip(tooltip(self._field.setting.help))
        self.fit_to_contents()
        self.chosen.connect(self._choose)
        session.settled.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        seismic = self._session.seismic
        value = getattr(seismic.settings if seismic else DisplaySettings(), self._field.name)
        if self._field.choices:
            self.show_options(self._field.choices, value)
        else:
            self.show_options({x: f"Clip {100 * x:g} %" for x in sorted({*_CLIPS, value})}, value)

    def _choose(self, value: object) -> None:
        if seismic := self._session.seismic:
            self._session.edit_setting(seismic, self._field, value)


class CutChooser(QWidget):
    """Which inline, crossline or time slice of a cube is in view. Hidden for a 2D line."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._surveys = session.shared(SurveyFeed)
        self.direction = Chooser("Direction")
        self.direction.fit_to_contents()
        self.direction.chosen.connect(self._turn)
        self.number = QLineEdit()
        self.number.setToolTip("Type a line number or slice time. Z and X step")
        self.number.setAccessibleName("Line number or slice time")
        self.number.setFixedWidth(self.fontMetrics().horizontalAdvance("0000 ms") + 18)
        self.number.editingFinished.connect(self._typed)
        back = icon_button("left", "Previous (Z)", lambda: self._surveys.step(-1), 12)
        onward = icon_button("right", "Next (X)", lambda: self._surveys.step(1), 12)
        self.setLayout(row(self.direction, back, self.number, onward, spacing=0))
        self.hide()
        session.settled.connect(self._refresh)
        self._surveys.updated.connect(self._refresh)
        QTimer.singleShot(0, self, self._refresh)  # with no parent yet, it would open as a window

    def _refresh(self) -> None:
        survey, cut = self._surveys.survey, self._surveys.cut
        self.setVisible(cut is not None)
        if survey and cut and not self.number.isModified():
            self.direction.show_options(
                {"gather": "Gather"} if survey.gathers else _DIRECTIONS, cut.direction
            )
            level = (survey.file.start + cut.number * survey.file.interval) * MS
            on_slice = cut.direction == "time"
            self.number.setText(
                f"{level:g} {vertical_unit(survey)}" if on_slice else str(cut.number)
            )

    def _turn(self, direction: str) -> None:
        survey, cut = self._surveys.survey, self._surveys.cut
        if survey and cut and direction != cut.direction:
            numbering = survey.numbering(direction)
            middle = int(numbering.number(numbering.count // 2))
            self._surveys.go_to(Cut.model_validate({"direction": direction, "number": middle}))

    def _typed(self) -> None:
        survey, cut = self._surveys.survey, self._surveys.cut
        text = self.number.text().rstrip(" ms").replace(",", ".")
        self.number.setModified(False)
        if survey and cut and text.removeprefix("-").replace(".", "", 1).isdecimal():
            number = float(text[:15])
            if cut.direction == "time":
                number = (number / MS - survey.file.start) / survey.file.interval
            self._surveys.go_to(cut.but(number=round(number)))
        self._refresh()
