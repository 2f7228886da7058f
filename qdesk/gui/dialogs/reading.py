"""Previews that settle how an ambiguous file is read. The outcome follows each change."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import (
    QPlainTextEdit,
    QTableWidget,
    QTableWidgetItem,
    QTabWidget,
    QWidget,
)

from qdesk.gui.dialogs.previewing import PreviewDialog
from qdesk.gui.jobs import Job
from qdesk.gui.session import Session, explain
from qdesk.gui.widgets.basics import STRETCH, button, column, label, row, scrolling, set_text
from qdesk.gui.widgets.form import SettingsForm
from qdesk.io.errors import Doubt
from qdesk.io.segy import HeaderPreview, preview_headers
from qdesk.io.wells import WellKind
from qdesk.project.declaration import Declared, Settings
from qdesk.project.settings.reading import HorizonFileSettings, ReadingSettings
from qdesk.project.settings.wells import WellFileSettings
from qdesk.workflows.exchange import PlacedHorizons, first_lines, place_horizons
from qdesk.workflows.summary import horizon_facts, survey_facts
from qdesk.workflows.survey import Survey, open_survey, source_of
from qdesk.workflows.wells.facts import well_facts
from qdesk.workflows.wells.opening import OpenedWell

SettingsT = TypeVar("SettingsT", bound=Settings)
Result = TypeVar("Result")
_OF_TIMES = "time_unit", "travel_time"
_IDLE = {"tops": _OF_TIMES, "deviation": (*_OF_TIMES, "depth_reference")}
"""The settings that mean nothing to a kind of well file."""


@dataclass(frozen=True)
class Outcome:
    """How a file came out, in words, and what its unset settings came out as."""

    facts: Mapping[str, str]
    doubts: Sequence[Doubt]
    automatic: Mapping[str, Any] = field(default_factory=dict)


class ReadingDialog(PreviewDialog[SettingsT, Result]):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        path: Path,
        settings: SettingsT,
        read: Callable[[SettingsT], Result],
        describe: Callable[[Result], Outcome],
        skip: tuple[str, ...] = (),
    ) -> None:
        super().__init__(parent, session, f"Reading {path.name}", lambda x, _: read(x))
        self._settings, self._describe, self._name = settings, describe, path.name
        self.form = SettingsForm(type(settings), skip=skip)
        self.form.edited.connect(self._edit)
        self.facts, self.remarks = label(wrap=True), label(wrap=True)
        self.tabs = QTabWidget()
        self.accept_button = button("Use this reading", self.accept, "primary")
        page = column(self.remarks, self.form, self.facts, STRETCH, margin=10, spacing=12)
        self.build(
            column(scrolling(page)),
            self.tabs,
            row(STRETCH, button("Cancel", self.reject), self.accept_button),
        )
        self.feed.ask(settings, subject=settings)
        self.show_outcome()

    def ask(self, accepted: Callable[[Result], None]) -> None:
        def deliver() -> None:
            if self.feed.result is not None:
                accepted(self.feed.result)

        self.accepted.connect(deliver)
        self.open()

    def preview(self, load: Callable[[], Any], show: Callable[[Any], None]) -> None:
        """Fill the tabs from the file, once a worker has read it."""
        job = Job(lambda _: load(), show, lambda error: self.add_text("Preview", explain(error)))
        self.session.jobs.submit(self, job)

    def preview_headers(self, path: Path) -> None:
        def show(headers: HeaderPreview) -> None:
            self.tabs.addTab(_header_table(headers), "Trace headers")
            self.add_text("Text header", headers.text)

        self.preview(lambda: preview_headers(path), show)

    def add_text(self, title: str, text: str) -> None:
        view = QPlainTextEdit(readOnly=True, lineWrapMode=QPlainTextEdit.LineWrapMode.NoWrap)
        view.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        view.setPlainText(text)
        self.tabs.addTab(view, title)

    def _edit(self, changed: Declared, value: object, _: bool) -> None:
        self._settings = self._settings.but(**{changed.name: value})
        self.feed.ask(self._settings, subject=self._settings)

    def _unnamed(self, message: str) -> str:
        """The title names the file, so each doubt need not."""
        rest = message.removeprefix(f"{self._name}: ")
        return message if rest == message else rest[:1].upper() + rest[1:]

    def show_outcome(self) -> None:
        result = self.feed.result
        outcome = Outcome({}, ()) if result is None else self._describe(result)
        self.form.show_settings(self._settings, automatic=outcome.automatic)
        set_text(self.facts, "\n".join(f"{name}: {text}" for name, text in outcome.facts.items()))
        doubts = "\n\n".join(self._unnamed(doubt.message) for doubt in outcome.doubts)
        set_text(
            self.remarks, self.feed.problem or doubts, "error" if self.feed.problem else "warning"
        )
        self.accept_button.setEnabled(result is not None)


def seismic_dialog(
    parent: QWidget, session: Session, path: Path, settings: ReadingSettings
) -> ReadingDialog[ReadingSettings, Survey]:
    def describe(survey: Survey) -> Outcome:
        interval = survey.file.interval if survey.file.domain == "time" else None
        used = vars(survey.file.options) | {"sample_interval": interval}
        return Outcome(survey_facts(survey), survey.doubts, used)

    dialog = ReadingDialog(
        parent, session, path, settings, lambda x: open_survey(source_of(path, x)), describe
    )
    dialog.preview_headers(path)
    return dialog


def horizon_dialog(
    parent: QWidget, session: Session, path: Path, survey: Survey
) -> ReadingDialog[HorizonFileSettings, PlacedHorizons]:
    def describe(placed: PlacedHorizons) -> Outcome:
        facts = {
            name: "{Picks} picks, {Range}".format(**horizon_facts(picks, "ms"))
            for name, picks in placed.picks
        }
        return Outcome(facts, placed.doubts)

    dialog = ReadingDialog(
        parent,
        session,
        path,
        HorizonFileSettings(),
        lambda x: place_horizons(path, survey, x),
        describe,
    )
    dialog.preview(lambda: first_lines(path), lambda text: dialog.add_text("First lines", text))
    return dialog


def well_dialog(
    parent: QWidget,
    session: Session,
    path: Path,
    kind: WellKind,
    read: Callable[[WellFileSettings], OpenedWell],
) -> ReadingDialog[WellFileSettings, OpenedWell]:
    def describe(opened: OpenedWell) -> Outcome:
        return Outcome({"Well": opened.well.name, **well_facts(opened.well)}, opened.doubts)

    dialog = ReadingDialog(
        parent, session, path, WellFileSettings(), read, describe, _IDLE.get(kind, ())
    )
    dialog.preview(lambda: first_lines(path), lambda text: dialog.add_text("First lines", text))
    return dialog


def _header_table(headers: HeaderPreview) -> QTableWidget:
    titles = ["Byte", "Usual meaning", *(f"Trace {trace + 1}" for trace in headers.traces)]
    table = QTableWidget(len(headers.fields), len(titles))
    table.setHorizontalHeaderLabels(titles)
    table.verticalHeader().hide()
    table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    for line, each in enumerate(headers.fields):
        for place, value in enumerate((each.byte, each.name, *each.values)):
            table.setItem(line, place, QTableWidgetItem(str(value)))
    table.resizeColumnsToContents()
    table.resizeRowsToContents()
    return table
