"""The surveys of a time-lapse study, their dates, and which is being compared."""

import datetime
from functools import partial

from PySide6.QtWidgets import QGridLayout, QLineEdit, QRadioButton, QWidget

from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import (
    STRETCH,
    LineLabel,
    button,
    column,
    holder,
    icon_button,
    row,
    scrolling,
    tab_before,
    tooltip,
)
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.project.items import Timelapse, Vintage
from qdesk.workflows.timelapse import studies


class VintageRow:
    def __init__(self, panel: "VintagesPanel", place: int) -> None:
        self.compared, self.name, self.date = QRadioButton(), LineLabel("ink"), QLineEdit()
        self.compared.setAutoExclusive(False)
        self.compared.setAccessibleName("Compare this monitor")
        self.compared.setToolTip("Compare this monitor with the baseline")
        self.compared.clicked.connect(partial(panel.compare, place))
        self.date.setPlaceholderText("No date")
        self.date.setAccessibleName("Date")
        self.date.setToolTip(tooltip("When it was recorded: 2001, 2001-10 or 2001-10-04."))
        self.date.setFixedWidth(panel.fontMetrics().horizontalAdvance("0000-00-00") + 20)
        self.date.editingFinished.connect(partial(panel.redate, place))
        self.promote = icon_button(
            "reset", "Make it the baseline", partial(panel.promote, place), 13
        )
        self.remove = icon_button("close", "Take it out", partial(panel.remove, place), 13)
        self.widgets: tuple[QWidget, ...] = (
            self.compared,
            self.name,
            self.date,
            self.promote,
            self.remove,
        )


class VintagesPanel(Panel):
    title = "Vintages"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.rows: list[VintageRow] = []
        self._grid = QGridLayout()
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setSpacing(4)
        self._grid.setColumnStretch(1, 1)
        self.add_button = button("Add a monitor", actions["add-monitor"].trigger)
        self.add_button.setToolTip("Add another open survey of the same place to the study")
        page = column(holder(self._grid), row(self.add_button, STRETCH), STRETCH, margin=10)
        self.set_body(column(scrolling(page)))

    def refresh(self) -> None:
        if (study := self.session.active(Timelapse)) is None:
            self.show_notice("A study's surveys and their dates appear here.")
            return
        for place in range(len(self.rows), len(study.vintages)):
            self.rows.append(VintageRow(self, place))
            for across, widget in enumerate(self.rows[-1].widgets):
                self._grid.addWidget(widget, place, across)
            for stop in (self.rows[-1].compared, self.rows[-1].date):
                tab_before(stop, self.add_button)
        for place, line in enumerate(self.rows):
            for widget in line.widgets:
                for_all = widget in {line.name, line.date}
                widget.setVisible(place < len(study.vintages) and (place > 0 or for_all))
        for line, vintage in zip(self.rows, study.vintages, strict=False):
            name = studies.vintage_name(self.session.project, study, vintage)
            line.name.setText(f"{name} (baseline)" if vintage == study.baseline else name)
            line.compared.setChecked(vintage == study.monitor)
            if not line.date.isModified():
                line.date.setText(vintage.date.isoformat() if vintage.date else "")
        self.show_body(study.name)

    def compare(self, place: int, *_: object) -> None:
        study, vintage = self._at(place)
        self._edit("Compare another monitor", study.but(compared=vintage.survey))

    def promote(self, place: int) -> None:
        study, vintage = self._at(place)
        changed = studies.with_baseline(self.session.project, study, vintage.survey)
        self._edit("Change baseline", changed)

    def remove(self, place: int) -> None:
        study, vintage = self._at(place)
        self._edit("Remove monitor", study.forgetting(vintage.survey))

    def redate(self, place: int) -> None:
        box = self.rows[place].date
        if not box.isModified():
            return
        box.setModified(False)
        (study, vintage), text = self._at(place), box.text().strip()
        date: datetime.date | None = studies.date_in(text)
        if text and not (date and text.startswith(str(date.year))):
            self.session.announced.emit("Give the date year first, as in 2001-10-04.", True)
            self.refresh()
        else:
            self._edit("Change date", studies.with_date(study, vintage.survey, date))

    def _at(self, place: int) -> tuple[Timelapse, Vintage]:
        study = self.session.active(Timelapse)
        assert study is not None
        return study, study.vintages[place]

    def _edit(self, label: str, study: Timelapse) -> None:
        self.session.select(study)
        self.session.edit(label, study)
