"""Q of the active interval, with the spectra and the fit behind it."""

from dataclasses import replace

from qdesk.gui.feeds import EstimateFeed, SurveyFeed
from qdesk.gui.session import Cursor, Session
from qdesk.gui.widgets.bands import band_gesture
from qdesk.gui.widgets.basics import LineLabel, button, column, label, row, set_remarks, set_text
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.diagnostics import diagnostic_plot
from qdesk.plots.estimate import spectra_plot
from qdesk.plots.figures.estimate import spectrum_figure
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.marks import Axis, Range
from qdesk.plots.overlays import window_colours
from qdesk.project.declaration import find_declared
from qdesk.project.items import Interval
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.workflows.estimation import IntervalResult
from qdesk.workflows.summary import estimate_facts, q_text, range_text, truth_text

_BAND = find_declared(IntervalSettings, "band")
_NARROWEST_BAND = 3.0  # resolution cells, 1 / window length


class SpectrumPanel(Panel):
    title = "Spectrum"
    subject = Interval

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._estimates, self._surveys = session.shared(EstimateFeed), session.shared(SurveyFeed)
        self._band: Range | None = None
        self._shown: IntervalResult | None = None
        self.headline = LineLabel("headline")
        self.headline.setFixedHeight(40)
        self.range, self.verdict = LineLabel(), LineLabel("good")
        self.facts = (LineLabel("muted"), LineLabel("muted"))
        self.remarks = label(role="warning", wrap=True)
        self.spectra, self.ratio = PlotView(), PlotView()
        for plot in (self.spectra, self.ratio):
            plot.tool = self._gesture
            plot.hovered.connect(self._hover)
        self.use = button("Use in Q model", actions["use-interval"].trigger, "primary")
        self.use.setToolTip(actions["use-interval"].toolTip())

        top = row(self.headline, column(self.range, self.verdict, spacing=0), spacing=12)
        header = column(top, *self.facts, spacing=2)
        header.setContentsMargins(12, 6, 8, 0)
        body = column(header, spacing=0)
        body.addWidget(self.spectra, 1)
        body.addWidget(self.ratio, 1)
        body.addLayout(column(self.remarks, self.use, margin=8))
        self.set_body(body)
        self.follow(self._estimates.updated, self._surveys.updated)

    def refresh(self) -> None:
        interval, result = self.session.active(Interval), self._estimates.result
        if interval is None:
            self._explain_absence()
        elif self._estimates.problem:
            self.show_notice(self._estimates.problem, failure=True)
        elif result is None:
            self.show_notice("Measuring…")
        elif not (self.session.history.drafting and result is self._shown):
            # Mid-drag, only a new result is drawn: painting twice a move would halve the pace.
            self._shown = result
            self._show_result(interval, result)

    def figure(self) -> Figure | None:
        interval, result = self.session.active(Interval), self._estimates.result
        return (
            spectrum_figure(self.session.project, interval, result) if interval and result else None
        )

    def _explain_absence(self) -> None:
        if self.session.seismic is None:
            self.show_notice("Q appears here once seismic is open.")
            return
        survey = self._surveys.survey
        if survey and survey.file.domain == "depth":
            self.show_notice(survey.not_in_time("measuring Q"), "reading")
            return
        self.show_notice(
            "Click two reflectors with the Pick tool, and Q between them appears here. "
            "Or start from constant times:",
            "new-interval",
        )

    def _show_result(self, interval: Interval, result: IntervalResult) -> None:
        estimate, project = result.estimate, self.session.project
        self.headline.setText(f"Q {q_text(estimate.q)}")
        # Every digit is given the same room, so that the layout seldom changes.
        widest = "Q " + "0" * len(q_text(estimate.q))
        self.headline.setFixedWidth(self.headline.fontMetrics().horizontalAdvance(widest) + 4)
        self.range.setText(
            f"{range_text(estimate)}  (90% range)" if range_text(estimate) else "No estimate"
        )
        verdict = "● Resolved" if estimate.resolved else "○ Not resolved"
        verdict = joined(verdict, truth_text(result))
        set_text(self.verdict, verdict, "good" if estimate.resolved else "warning")
        facts = estimate_facts(estimate)
        for line, part in zip(self.facts, (facts[:2], facts[2:]), strict=True):
            line.setText(" · ".join(part))
        set_remarks(self.remarks, [estimate.reason, *result.warnings])
        self.use.setEnabled(estimate.resolved)

        self._band = interval.settings.band or estimate.band
        colours = window_colours(project, interval)
        plots = [draw(estimate, colours, self._band) for draw in (spectra_plot, diagnostic_plot)]
        for view, plot in zip((self.spectra, self.ratio), plots, strict=True):
            # An axis that rescaled under the band's edge would run away from the mouse.
            limits = view.extent.x if self._holding_band else plot.x.limits
            view.show_plot(
                replace(plot, x=Axis(plot.x.label if view is self.ratio else "", limits))
            )
        self.show_body(joined(result.line.name if interval.line else "", project.title(interval)))

    @property
    def _holding_band(self) -> bool:
        return self.spectra.pressed or self.ratio.pressed

    def _gesture(self, at: Pointer) -> Gesture:
        interval, result, band = self.session.active(Interval), self._estimates.result, self._band
        if interval is None or result is None:
            return Gesture()
        narrowest = _NARROWEST_BAND / result.estimate.window
        highest = 0.5 / result.line.survey.file.interval

        def edit(limits: Range) -> None:
            self.session.edit_setting(interval, _BAND, limits, dragging=True)

        return band_gesture(self.session, at, band, narrowest, highest, edit)

    def _hover(self, pointer: Pointer | None, hint: str) -> None:
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(pointer and Cursor(None, f"{pointer.x:.1f} Hz", self))
