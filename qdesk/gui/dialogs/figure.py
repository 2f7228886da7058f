"""A panel as a figure: its preview, and the ways to send it on."""

from collections.abc import Mapping
from typing import get_args

from PySide6.QtWidgets import QWidget

from qdesk.export.output import Proof
from qdesk.export.rendering import proof_figure, render_figure
from qdesk.export.tables import render_table
from qdesk.gui.dialogs.previewing import PreviewDialog
from qdesk.gui.exporting import Exporter
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import STRETCH, button, column, label, row, set_text
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.proof import ProofView
from qdesk.plots.figures.figure import Figure
from qdesk.project.declaration import Declared
from qdesk.project.settings.export import FigureFormat, FigureSettings

_Request = tuple[Figure, FigureSettings, tuple[int, int]]


class FigureDialog(PreviewDialog[_Request, Proof]):
    def __init__(
        self,
        parent: QWidget,
        session: Session,
        exporter: Exporter,
        figures: Mapping[str, Figure],
        chosen: str,
    ) -> None:
        """`figures` are by the title of their panel."""
        super().__init__(parent, session, "Export figure", lambda x, _: proof_figure(*x))
        self._exporter, self._figures, self._chosen = exporter, figures, chosen
        self.panels = Chooser("Panel")
        self.panels.chosen.connect(self._choose)
        self.form = SettingsForm(FigureSettings)
        self.form.edited.connect(self._edit)
        self.facts, self.remarks = label(role="muted", wrap=True), label(role="warning", wrap=True)
        self.proof = ProofView()
        self.proof.resized.connect(self._ask)
        self.data_button = button("Save data…", self._save_data)
        self.data_button.setToolTip("The numbers plotted, as CSV")
        self.copy_button = button("Copy", self._copy)
        self.save_button = button("Save figure…", self._save, "primary")
        close = button("Close", self.reject)
        self.build(
            column(self.panels, self.form, self.facts, self.remarks, STRETCH, spacing=12),
            self.proof,
            row(self.data_button, STRETCH, close, self.copy_button, self.save_button),
        )
        self.show_outcome()

    def show_outcome(self) -> None:
        proof, settings = self.feed.result, self.session.view.figure
        automatic: dict[str, float] = {"resolution": settings.dpi}
        if proof:
            automatic |= {"width": round(proof.size[0], 3), "height": round(proof.size[1], 3)}
        self.panels.show_options({title: title for title in self._figures}, self._chosen)
        self.form.show_settings(settings, automatic=automatic)
        self.proof.show_proof(proof.pixels if proof else None, self.feed.problem or "Drawing…")
        set_text(self.facts, _describe(proof, settings) if proof else "")
        set_text(self.remarks, "\n".join(proof.warnings) if proof else "")
        self.data_button.setEnabled(bool(self._figure.tables))
        for each in (self.copy_button, self.save_button):
            each.setEnabled(not self.feed.problem)

    @property
    def _figure(self) -> Figure:
        return self._figures[self._chosen]

    def _ask(self) -> None:
        self.feed.ask(
            (self._figure, self.session.view.figure, self.proof.room), subject=self._chosen
        )

    def _choose(self, title: str) -> None:
        self._chosen = title
        self._ask()

    def _edit(self, field: Declared, value: object, _: bool) -> None:
        view = self.session.view
        self.session.look(view.but(figure=view.figure.but(**{field.name: value})))
        self._ask()
        self.show_outcome()

    def _copy(self) -> None:
        self._exporter.copy(self._figure)
        self.accept()

    def _save(self) -> None:
        figure, settings = self._figure, self.session.view.figure
        kinds = {settings.format.upper(): f".{settings.format}"}
        if chosen := self._exporter.choose("Save figure", figure.title, kinds, self):
            path = chosen[0]
            # A name that asks for another of the formats gets it.
            if (named := path.suffix[1:].lower()) in get_args(FigureFormat):
                settings = settings.but(format=named)
            self._exporter.save(path, lambda _: render_figure(figure, settings))
            self.accept()

    def _save_data(self) -> None:
        figure = self._figure
        kinds = dict.fromkeys(figure.tables, ".csv")
        if chosen := self._exporter.choose("Save data", figure.title, kinds, self):
            columns = figure.tables[chosen[1]]
            self._exporter.save(chosen[0], lambda progress: render_table(columns(), progress))
            self.accept()


def _describe(proof: Proof, settings: FigureSettings) -> str:
    size = "{:.0f} × {:.0f} mm".format(*(1000 * side for side in proof.size))
    pixels = ", {:,.0f} × {:,.0f} pixels".format(*(x / 0.0254 * settings.dpi for x in proof.size))
    return size + pixels * (settings.format == "png")
