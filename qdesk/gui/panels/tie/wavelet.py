"""The active tie's verdict and wavelet."""

from dataclasses import replace

from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.ties import TiePanel
from qdesk.gui.widgets.basics import (
    LineLabel,
    button,
    column,
    label,
    row,
    set_remarks,
    set_text,
    tooltip,
)
from qdesk.gui.widgets.gestures import Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.figures.tie import wavelet_figure
from qdesk.plots.tie.wavelet import spectrum_plots, wavelet_plot
from qdesk.project.declaration import MS
from qdesk.project.items import Tie
from qdesk.workflows.numerals import signed
from qdesk.workflows.tie.tying import TieResult
from qdesk.workflows.tie.using import has_shift
from qdesk.workflows.tie.verdict import tie_facts, tie_warnings, verdict_of

_LINES = {
    ("Phase", "Shift"): "The intercept and slope of the phase, with their standard errors. A "
    "positive shift means that the seismic is later than the well.",
    ("NMSE", "Phase error", "bT"): "The synthetic's expected error, the phase error at one "
    "frequency, and the window's length times the smoothing. Good is NMSE under 0.1 and bT over 5.",
    ("Bandwidth", "Trace"): "The trace's statistical bandwidth in the window.",
}
_MARKS = {"good": ("●", "good"), "fair": ("◐", "warning"), "poor": ("○", "warning")}


class WaveletPanel(TiePanel):
    title = "Wavelet"
    awaiting = "The tie's verdict and its wavelet appear here."

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._drawn: TieResult | None = None
        self.headline, self.chance, self.verdict = LineLabel("headline"), LineLabel(), LineLabel()
        self.headline.setFixedHeight(40)
        self.headline.setToolTip(
            tooltip("Predictability: the share of the trace's energy explained.")
        )
        self.chance.setToolTip(
            tooltip("What unrelated seismic passes one time in 20, given the same search.")
        )
        self.facts = [LineLabel("muted" if index else "") for index in range(len(_LINES))]
        for line, tip in zip(self.facts, _LINES.values(), strict=True):
            line.setToolTip(tooltip(tip))
        self.remarks = label(role="warning", wrap=True)
        self.wavelet, self.amplitude, self.phase = plots = PlotView(), PlotView(), PlotView()
        self.amplitude.lay_legend_across()
        for plot, unit in zip(plots, ("ms", "Hz", "Hz"), strict=True):
            plot.hovered.connect(lambda at, _, unit=unit: self._hover(at, unit))
        self.take = button("Take shift", actions["take-shift"].trigger, "primary")
        self.take.setToolTip(actions["take-shift"].toolTip())
        self.export = button("Export…", actions["export-wavelet"].trigger)
        self.export.setToolTip(actions["export-wavelet"].toolTip())
        self.place = button("Place the well…", actions["place-well"].trigger)
        self.place.setToolTip(actions["place-well"].toolTip())

        top = row(self.headline, column(self.chance, self.verdict, spacing=0), spacing=12)
        header = column(top, *self.facts, spacing=2)
        header.setContentsMargins(12, 6, 8, 0)
        body = column(header, spacing=0)
        for plot, share in zip(plots, (6, 5, 6), strict=True):
            body.addWidget(plot, share)
        buttons = row(self.take, self.export)
        buttons.setStretchFactor(self.take, 1)
        body.addLayout(column(self.remarks, self.place, buttons, margin=8))
        self.set_body(body)

    def show_result(self, tie: Tie, result: TieResult) -> None:
        self.show_body(tie.name)
        facts, verdict, held = tie_facts(result), verdict_of(result), self.session.history.drafting
        if not held:  # text that comes and goes would move the plots at every step of a drag
            set_remarks(self.remarks, [verdict.reason, *tie_warnings(result)])
            shift = f" of {signed(result.fit.shift * MS, 1)} ms" * has_shift(result)
            self.take.setText(f"Take shift{shift}")
            self.take.setEnabled(has_shift(result))
            self.place.setVisible(result.course.home is None)
        if result is self._drawn:
            return
        self._drawn = result
        self.headline.setText(f"P {facts['Predictability']}")
        self.headline.setFixedWidth(self.headline.fontMetrics().horizontalAdvance("P 0.00") + 4)
        self.chance.setText(f"{facts['By chance']} by chance")
        mark, role = _MARKS.get(verdict.grade, ("○", "error"))
        set_text(self.verdict, f"{mark} {verdict.label}", role)
        for line, names in zip(self.facts, _LINES, strict=True):
            line.setText(joined(*(f"{name} {facts[name]}" for name in names)))
        amplitude, phase = spectrum_plots(result)
        self.wavelet.show_plot(wavelet_plot(result))
        self.amplitude.show_plot(replace(amplitude, x=replace(amplitude.x, label="")))
        self.phase.show_plot(phase)

    def figure(self) -> Figure | None:
        tie, result = self.session.active(Tie), self.ties.result
        return wavelet_figure(tie.name, result) if tie and result else None

    def _hover(self, at: Pointer | None, unit: str) -> None:
        self.session.cursor_moved.emit(at and Cursor(None, f"{at.x:.1f} {unit}   {at.y:.2f}", self))
