"""What the well's layers scatter, and how much of an interval's Q that explains."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout

from qdesk.gui.feeds import Feed, LongFeed
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import STRETCH, button, column, label, row, scrolling, set_text
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.table import TextTable
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.scattering import scattering_figure
from qdesk.plots.scattering import EMPTY, flux_plot
from qdesk.project.declaration import Declared
from qdesk.project.items import Interval, Seismic, Well
from qdesk.project.settings.scattering import ScatteringSettings
from qdesk.workflows.wells import scattering_text as words
from qdesk.workflows.wells.budget import Budget, BudgetRequest, ScatteringRequest
from qdesk.workflows.wells.scattering import Permuted, Scattering

_FORM_LETTERS, _TABLES_LETTERS = 50, 148
_NO_INTERVAL = "Choose an interval to split its measured Q into scattering and absorption."


class ScatteringPanel(Panel):
    title = "Scattering"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.feed: Feed[ScatteringRequest, Scattering] = Feed(session, ScatteringRequest.run)
        self.permutations = LongFeed(session, Permuted.of, "Shuffling the layers")
        self.budgets: Feed[BudgetRequest, Budget] = LongFeed(session, BudgetRequest.run)
        self.intervals = Chooser("Interval")
        self.intervals.chosen.connect(self._choose)
        self.form = SettingsForm(ScatteringSettings)
        self.form.edited.connect(self._edit)
        self.form.released.connect(session.finish_drag)
        self.plot = PlotView()
        self.plot.lay_legend_across()
        self.fits, self.table = TextTable(), TextTable()
        self.flux_doubts, self.doubts = (label(role="warning", wrap=True) for _ in range(2))
        self.notes = label(role="muted", wrap=True)
        self.resume_button = button("Shuffle the layers", self.permutations.retry)
        self._lay_out()
        self.follow(self.feed.updated, self.permutations.updated, self.budgets.updated)

    def refresh(self) -> None:
        well = self.session.well
        request = ScatteringRequest.of(self.session.project, well) if well else None
        subject = well and (well.id, well.scattering.interval)
        self.feed.ask(request, subject=subject)
        self.budgets.ask(request.interval if request else None, subject=subject)
        # Each step of a drag would only cancel the shuffling of the one before.
        found = None if self.session.history.drafting else self.feed.result
        self.permutations.ask(found, subject=found)
        if well is None:
            self.show_notice("What a well's layers scatter appears here.", "import-well")
            return
        self._show_controls(well)
        self._show_flux(self.feed.result)
        self._show_budget(well, self.budgets.result)
        self.show_body(well.name)

    def figure(self) -> Figure | None:
        found = self.feed.result
        return scattering_figure(found, self._permuted, self.budgets.result) if found else None

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        wide = self.width() > _TABLES_LETTERS * self.fontMetrics().averageCharWidth()
        ways = QBoxLayout.Direction
        self._tables.setDirection(ways.LeftToRight if wide else ways.TopToBottom)

    @property
    def _permuted(self) -> Permuted | None:
        found, permuted = self.feed.result, self.permutations.result
        return permuted if found and permuted and permuted.request == found.request else None

    def _lay_out(self) -> None:
        self.form.lead_with("Interval", self.intervals)
        controls = scrolling(
            column(self.form, self.resume_button, self.flux_doubts, STRETCH, margin=8)
        )
        controls.setFixedWidth(_FORM_LETTERS * self.fontMetrics().averageCharWidth())
        above = row(self.plot, controls, spacing=0)
        above.setStretchFactor(self.plot, 1)
        self._tables = row(spacing=18)
        for table in (self.table, self.fits):
            self._tables.addWidget(table, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignLeft)
        self._tables.addStretch()
        tables = scrolling(column(self.doubts, self._tables, self.notes, STRETCH, margin=10))
        body = column(above, tables, spacing=0)
        body.setStretchFactor(above, 5)
        body.setStretchFactor(tables, 4)
        self.set_body(body)

    def _show_controls(self, well: Well) -> None:
        project, found = self.session.project, self.feed.result
        several = len(project.all(Seismic)) > 1
        intervals = {
            x.id: project.title(x) + f" · {project.get(Seismic, x.seismic).name}" * several
            for x in project.all(Interval)
        }
        self.intervals.show_options({None: "None", **intervals}, well.scattering.interval)
        used = {"depths": found.depths, "band": found.request.band} if found else {}
        automatic = {name: tuple(map(round, ends)) for name, ends in used.items()}
        self.form.show_settings(well.scattering, automatic=automatic)
        self.resume_button.setVisible(self.permutations.remedy is not None)

    def _show_flux(self, found: Scattering | None) -> None:
        """The controls stay after a failure, since one of them may be its cause."""
        self.plot.show_plot(flux_plot(found, self._permuted) if found else EMPTY)
        self.fits.show_rows(words.decay_rows(found, self._permuted) if found else ())
        if found:
            set_text(self.flux_doubts, " ".join(found.warnings), "warning")
        else:
            problem = self.feed.problem
            set_text(self.flux_doubts, problem or "Working…", "error" if problem else "muted")

    def _show_budget(self, well: Well, budget: Budget | None) -> None:
        said = self.feed.result.warnings if self.feed.result else ()
        self.table.show_rows(words.budget_rows(budget) if budget else ())
        set_text(
            self.doubts, " ".join(x for x in budget.warnings if x not in said) if budget else ""
        )
        if budget:
            set_text(self.notes, f"{words.working(budget)} {words.RANGES}", "muted")
        elif problem := self.budgets.problem:
            set_text(self.notes, "" if problem == self.feed.problem else problem, "error")
        else:
            set_text(self.notes, "Working…" if well.scattering.interval else _NO_INTERVAL, "muted")

    def _choose(self, interval: str | None) -> None:
        self._change("Choose the interval for scattering", False, interval=interval, depths=None)

    def _edit(self, field: Declared, value: object, dragging: bool) -> None:
        self._change(
            f"Change the scattering's {field.setting.label}", dragging, **{field.name: value}
        )

    def _change(self, step: str, dragging: bool, /, **changes: object) -> None:
        if well := self.session.well:
            changed = well.but(scattering=well.scattering.but(**changes))
            self.session.edit(step, changed, dragging=dragging)
