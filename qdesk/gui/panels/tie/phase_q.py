"""What Q did to the wavelet between two windows of the active tie."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from qdesk.core import InputError
from qdesk.gui import theme
from qdesk.gui.feeds import Feed
from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.ties import TiePanel
from qdesk.gui.widgets.basics import STRETCH, button, column, label, row, scrolling
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.finding import FindingView
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.phase_q import phase_q_figure
from qdesk.plots.marks import RESULT, Curve, Plot
from qdesk.plots.tie import phase_q as plots
from qdesk.project.declaration import MS, Declared
from qdesk.project.items import Tie
from qdesk.project.settings.phase_q import PhaseMap, PhaseQSettings
from qdesk.workflows.tie.phase_q import (
    AMBIGUITY,
    PhaseQRequest,
    PhaseQResult,
    model_from_phase,
    phase_q_warnings,
    residual_rows,
)
from qdesk.workflows.tie.tying import TieResult

_SIDE_WIDTH = 262


class PhaseQPanel(TiePanel):
    title = "Phase Q"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.feed: Feed[PhaseQRequest, PhaseQResult] = Feed(session, PhaseQRequest.run)
        self._map: PhaseMap = "mismatch"
        self._drawn: object = None
        self.wavelets, self.spectra, self.difference = PlotView(), PlotView(), PlotView()
        self.scan, self._bar = PlotView(grid=False), ColourBarView()
        self.scan.tool = self._gesture
        self.scan.hovered.connect(self._hover)
        self.shown = Chooser("Colour the scan by")
        self.shown.chosen.connect(self._show_map)
        self.finding, self.form = FindingView(), SettingsForm(PhaseQSettings)
        self.form.edited.connect(self._edit)
        self.form.released.connect(session.finish_drag)
        self.residuals = QLabel(textFormat=Qt.TextFormat.RichText)
        self.key = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.key.setContentsMargins(8, 4, 0, 0)
        self.send = button("Use as Q model", self._send, "primary")
        self.send.setToolTip("Make a phase-only Q model of this Q and reference frequency")
        self.best = button("Best", self._back_to_best)
        self.best.setToolTip("Go back to the best Q and reference frequency")
        self._lay_out()
        self.feed.updated.connect(self._arrived)

    def show_result(self, tie: Tie, result: TieResult) -> None:
        self._ask(tie)
        self._show(tie)

    def refresh(self) -> None:
        # The tie itself stays as it is during a drag on the scan.
        if self.session.history.drafting and self.has_content and (tie := self._tie):
            self._ask(tie)
        super().refresh()

    def figure(self) -> Figure | None:
        tie, result = self._tie, self.feed.result
        return phase_q_figure(tie.name, result, self._map) if tie and result else None

    @property
    def _tie(self) -> Tie | None:
        return self.session.active(Tie)

    def _lay_out(self) -> None:
        compared = column(self.key, spacing=0)
        for plot, share in ((self.wavelets, 4), (self.spectra, 3), (self.difference, 5)):
            compared.addWidget(plot, share)
        scan = column(row(self.shown, margin=6), row(self.scan, self._bar, spacing=0), spacing=0)
        both = row(compared, scan, spacing=0)
        both.setStretch(0, 11)
        both.setStretch(1, 10)
        parts = self.finding, self.finding.remarks, self.form, row(self.send, self.best)
        words = self.residuals, label(AMBIGUITY, "muted", wrap=True)
        side = scrolling(column(*parts, *words, STRETCH, margin=8, spacing=5))
        side.setFixedWidth(_SIDE_WIDTH)
        self.set_body(row(both, side, spacing=0))

    def _ask(self, tie: Tie) -> None:
        request = PhaseQRequest.of(self.session.project, tie)
        self.feed.ask(request, subject=(tie.id, tie.well, request.tie.source))

    def _arrived(self) -> None:
        if self.in_view and self.ties.result and (tie := self._tie):
            self._show(tie)

    def _show(self, tie: Tie) -> None:
        """The settings stay after a failure, since one of them may be its cause."""
        result, settings = self.feed.result, tie.phase_q
        idle = () if settings.undo_q else ("undo_reference", "undo_gain_limit")
        automatic = result.automatic if result else None
        self.form.show_settings(settings, automatic=automatic, without=idle)
        self.send.setEnabled(bool(result and result.q))
        self.best.setEnabled(bool(settings.q or settings.reference_frequency))
        self.shown.show_options({key: kind.name for key, kind in plots.MAPS.items()}, self._map)
        self.show_body(tie.name)
        if result is None:
            self._drawn = None
            self.finding.show_problem(self.feed.problem)
            self.residuals.setText("")
            for view in (self.wavelets, self.spectra, self.difference, self.scan):
                if view.plot:
                    view.show_plot(replace(view.plot, marks=()))
        elif (result, self._map, theme.colour(RESULT)) != self._drawn:
            self._drawn = result, self._map, theme.colour(RESULT)
            self._draw(result)

    def _draw(self, result: PhaseQResult) -> None:
        found, (top, base) = result.estimate, (time * MS for time in result.estimate.times)
        remarks = [found.reason, *phase_q_warnings(result)]
        self.finding.show_estimate(found, [f"Between {top:,.0f} and {base:,.0f} ms"], remarks)
        self.residuals.setText(_table([["", "Shallow", "Deep"], *residual_rows(result)]))
        spectra, scan = plots.spectra_plot(result), plots.scan_plot(result, self._map)
        wavelets, difference = plots.wavelets_plot(result), plots.difference_plot(result)
        self.key.setText(_key(wavelets, predicted=bool(result.q)))
        self.wavelets.show_plot(_unlabelled(wavelets))
        self.spectra.show_plot(replace(spectra, x=replace(spectra.x, label="")))
        self.difference.show_plot(_unlabelled(difference))
        self.scan.show_plot(scan)
        self._bar.show_bar(scan.colour_bar)

    def _show_map(self, shown: PhaseMap) -> None:
        self._map = shown
        self.refresh()

    def _pair_at(self, at: Pointer) -> tuple[float, float]:
        """Q and the reference frequency."""
        extent = self.scan.extent
        q, reference = (
            10 ** min(max(value, low), high)
            for value, (low, high) in ((at.y, extent.y), (at.x, extent.x))
        )
        return min(max(round(q), 5), 100_000), max(float(f"{reference:.2g}"), 1)

    def _gesture(self, at: Pointer) -> Gesture:
        def choose(where: Pointer, dragging: bool) -> None:
            q, reference = self._pair_at(where)
            self._change("Choose Q and reference", dragging, q=q, reference_frequency=reference)

        if self.feed.result is None:
            return Gesture()
        return Gesture(
            "Click or drag to choose Q and the reference frequency",
            Qt.CursorShape.CrossCursor,
            lambda: choose(at, False),
            lambda to: choose(to, True),
            self.session.finish_drag,
            self.session.cancel_drag,
        )

    def _hover(self, at: Pointer | None, hint: str) -> None:
        cursor = None
        if at and (result := self.feed.result):
            cursor = Cursor(None, plots.scan_readout(result, *self._pair_at(at)), self)
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(cursor)

    def _edit(self, field: Declared, value: object, dragging: bool) -> None:
        self._change(f"Change {field.setting.label}", dragging, **{field.name: value})

    def _back_to_best(self) -> None:
        self._change("Go back to the best Q", False, q=None, reference_frequency=None)

    def _change(self, step: str, dragging: bool, /, **changes: object) -> None:
        if tie := self._tie:
            self.session.edit(step, tie.but(phase_q=tie.phase_q.but(**changes)), dragging=dragging)

    def _send(self) -> None:
        session, tie, result = self.session, self._tie, self.feed.result
        if tie and result:
            try:
                session.add(model_from_phase(session.project, tie, result))
            except InputError as error:
                session.complain(error)
            else:
                session.look(session.view.but(workspace="compensation"))


def _table(rows: list[list[str]]) -> str:
    lines = (
        f"<tr><td>{a}</td><td align=right>{b}</td><td align=right>{c}</td></tr>" for a, b, c in rows
    )
    return f"<table width=100%>{''.join(lines)}</table>"


def _key(plot: Plot, *, predicted: bool) -> str:
    """One serves all three plots, which are too small for a legend each."""
    entries = [
        f"<span style='color: {theme.colour(x.colour).name()}'>■</span>&nbsp;{x.label}"
        for x in plot.marks
        if isinstance(x, Curve)
    ]
    return " &nbsp;".join([*entries, *["<nobr>- - Predicted</nobr>"] * predicted])


def _unlabelled(plot: Plot) -> Plot:
    marks = (replace(x, label="") if isinstance(x, Curve) else x for x in plot.marks)
    return replace(plot, marks=tuple(marks))
