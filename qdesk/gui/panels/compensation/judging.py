"""What the compensation gained and left, and what a wrong Q would do to an event."""

from qdesk.gui.feeds import LongFeed, SurveyFeed
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import STRETCH, column, holder, label, row, set_remarks, set_text
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.table import TextTable
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.figures.judging import judgement_figure
from qdesk.plots.judging import event_plot, quality_plot
from qdesk.project.declaration import Declared
from qdesk.project.items import QModel
from qdesk.project.settings.compensation import JudgingSettings
from qdesk.workflows.judging import Judgement, JudgeRequest, judge, judged_levels

_FORM_WIDTH = 250


class JudgingPanel(Panel):
    """The levels stay in reach when the measurement fails, since moving them is the remedy."""

    title = "Judge"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._surveys = session.shared(SurveyFeed)
        self.feed: LongFeed[JudgeRequest, Judgement] = LongFeed(session, judge)
        self.form = SettingsForm(JudgingSettings)
        self.form.setFixedWidth(_FORM_WIDTH)
        self.form.edited.connect(self._edit)
        self.verdict, self._remarks = label(wrap=True), label(role="warning", wrap=True)
        self.gains, self.errors = TextTable(), TextTable()
        self.waveforms, self.spectra = PlotView(), PlotView()
        tables = row(self.gains, STRETCH, column(self.errors, STRETCH), margin=10, spacing=12)
        results = column(tables, row(self.spectra, self.waveforms, spacing=0), spacing=0)
        results.setStretch(1, 1)
        self._results = holder(results)
        heading = row(self.form, self.verdict, spacing=20)
        page = column(column(heading, self._remarks, margin=10), self._results, STRETCH, spacing=0)
        page.setStretch(1, 100)
        self.set_body(page)
        self.follow(self.feed.updated, self._surveys.updated)

    def refresh(self) -> None:
        project, model, line = self.session.project, self.session.active(QModel), self._surveys.line
        if model is None or line is None:
            self.feed.ask(None)
            text = "What a Q model's compensation gains and leaves on a line appears here."
            self.show_notice(text, "to-inline" if model else "new-model")
            return
        self.form.show_settings(judged_levels(project, model, line), project, model.seismic)
        self.feed.ask(JudgeRequest.of(project, model, line), subject=(model.id, line.survey))
        result, problem = self.feed.result, self.feed.problem
        self._results.setVisible(result is not None)
        text = result.verdict if result else problem or "Measuring…"
        set_text(self.verdict, text, "error" if problem else "")
        set_remarks(self._remarks, result.warnings if result else ())
        if result:
            self.gains.show_rows(result.gains)
            self.errors.show_rows(result.errors)
            self.waveforms.show_plot(event_plot(result))
            self.spectra.show_plot(quality_plot(result))
        self.show_body(joined(model.name, line.name))

    def figure(self) -> Figure | None:
        model, result = self.session.active(QModel), self.feed.result
        return judgement_figure(model.name, result) if model and result else None

    def _edit(self, field: Declared, value: object, _: bool) -> None:
        if (model := self.session.active(QModel)) and (line := self._surveys.line):
            levels = judged_levels(self.session.project, model, line).but(**{field.name: value})
            self.session.edit("Move judged level", model.but(judging=levels))
