"""The report's title, notes and sections, beside its pages as they will print."""

from functools import partial

from PySide6.QtWidgets import QCheckBox, QWidget

from qdesk.export.output import Proof
from qdesk.export.rendering import proof_report, render_report
from qdesk.export.report.composing import default_title, reportable
from qdesk.gui.dialogs.previewing import PreviewDialog
from qdesk.gui.exporting import Exporter
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import (
    STRETCH,
    button,
    column,
    icon_button,
    label,
    row,
    scrolling,
    set_text,
)
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.proof import ProofView
from qdesk.project.declaration import Declared
from qdesk.project.document import Project
from qdesk.project.settings.export import ReportSettings
from qdesk.project.view import View

_Request = tuple[Project, View, int, tuple[int, int]]
_INDENT = 22  # points, for the sections that follow their seismic


class ReportDialog(PreviewDialog[_Request, tuple[Proof, int]]):
    """Its changes are edits of the project, so they are saved and can be undone."""

    def __init__(self, parent: QWidget, session: Session, exporter: Exporter) -> None:
        super().__init__(parent, session, "Report", lambda x, progress: proof_report(*x, progress))
        self._exporter, self._page, self._pages = exporter, 0, 1
        self.form = SettingsForm(ReportSettings)
        self.form.edited.connect(self._edit)
        project = session.project
        self.sections: dict[str, QCheckBox] = {}
        listing = column(margin=8)
        for item in reportable(project):
            kind = item.noun[0].upper() + item.noun[1:]
            name = ": ".join(dict.fromkeys([kind, project.title(item)]))
            box = self.sections[item.id] = QCheckBox(name.replace("&", "&&"))
            box.clicked.connect(self._choose_sections)
            line = row(box)
            line.setContentsMargins(0 if item.owner == item.id else _INDENT, 0, 0, 0)
            listing.addLayout(line)
        listing.addStretch()
        self.remarks = label(role="warning", wrap=True)
        self.proof = ProofView()
        self.proof.resized.connect(self._ask)
        self.page_number = label(role="muted")
        self.back = icon_button("left", "Previous page", partial(self._turn, -1))
        self.forward = icon_button("right", "Next page", partial(self._turn, 1))
        self.html_button = button("Save HTML…", partial(self._save, "HTML", ".html"))
        self.pdf_button = button("Save PDF…", partial(self._save, "PDF", ".pdf"), "primary")
        sections = scrolling(listing)
        side = column(self.form, label("Sections"), sections, self.remarks, spacing=8)
        side.setStretch(2, 1)
        pager = (self.back, self.page_number, self.forward)
        saving = (button("Close", self.reject), self.html_button, self.pdf_button)
        self.build(side, self.proof, row(STRETCH, *pager, STRETCH, *saving))
        session.changed.connect(self._ask)
        self.show_outcome()

    def show_outcome(self) -> None:
        project, proof = self.session.project, None
        if self.feed.result:
            proof, self._pages = self.feed.result
            self._page = min(self._page, self._pages - 1)
        self.form.show_settings(project.report, automatic={"title": default_title(project)})
        for item_id, box in self.sections.items():
            box.setChecked(item_id not in project.omitted)
        self.proof.show_proof(proof.pixels if proof else None, self.feed.problem or "Composing…")
        set_text(self.remarks, "\n".join(proof.warnings) if proof else "")
        self.page_number.setText(f"Page {self._page + 1} of {self._pages}" if proof else "")
        self.back.setEnabled(bool(proof) and self._page > 0)
        self.forward.setEnabled(bool(proof) and self._page < self._pages - 1)
        for each in (self.html_button, self.pdf_button):
            each.setEnabled(not self.feed.problem)

    def done(self, result: int) -> None:
        self.session.changed.disconnect(self._ask)
        self.session.finish_drag()
        super().done(result)

    def _ask(self) -> None:
        self.feed.ask((self.session.project, self.session.view, self._page, self.proof.room))

    def _turn(self, pages: int) -> None:
        self._page = min(max(self._page + pages, 0), self._pages - 1)
        self._ask()

    def _edit(self, field: Declared, value: object, typing: bool) -> None:
        project = self.session.project
        changed = project.but(report=project.report.but(**{field.name: value}))
        name = f"Change the report's {field.setting.label.lower()}"
        if name != self.session.history.undo_label:
            self.session.finish_drag()
        self.session.edit(name, changed, dragging=typing)

    def _choose_sections(self) -> None:
        omitted = tuple(key for key, box in self.sections.items() if not box.isChecked())
        self.session.edit("Choose the report's sections", self.session.project.but(omitted=omitted))

    def _save(self, kind: str, suffix: str) -> None:
        project, view = self.session.project, self.session.view
        name = project.report.title or default_title(project)
        if chosen := self._exporter.choose("Save report", name, {kind: suffix}, self):
            path = chosen[0]
            self._exporter.save(
                path, lambda progress: render_report(project, view, path, progress)[1]
            )
            self.accept()
