"""The saturations that each monitor's change in 1/Q allows."""

from dataclasses import replace

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Session
from qdesk.gui.shared.timelapse import StudyPanel
from qdesk.gui.widgets.basics import STRETCH, column, label, row, scrolling, set_remarks, set_text
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.table import TextTable
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.timelapse_loss import saturation_figure
from qdesk.plots.timelapse.saturation import curve_plot, history_plot
from qdesk.project.declaration import Declared
from qdesk.project.items import Timelapse, Well, Zone
from qdesk.project.settings.timelapse_loss import SaturationSettings
from qdesk.workflows.timelapse.loss_text import history_rows
from qdesk.workflows.timelapse.saturation import History, SaturationRequest

_FORM_LETTERS = 42


class LapseSaturationPanel(StudyPanel[History | str]):
    title = "Saturation"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, Feed(session, SaturationRequest.outcome))
        self._drawn: History | str | None = None
        self.zones = Chooser("The zone whose rock is used")
        self.zones.chosen.connect(lambda key: self._change("Choose the rock", False, zone=key))
        self.form = SettingsForm(SaturationSettings)
        self.form.edited.connect(self._edit)
        self.form.released.connect(session.finish_drag)
        self.curve, self.dates, self.table = PlotView(), PlotView(), TextTable()
        self.dates.lay_legend_across()
        self.remarks = label(role="warning", wrap=True)
        self.form.lead_with("Rock", self.zones)
        controls = scrolling(column(self.form, STRETCH, margin=8))
        controls.setFixedWidth(_FORM_LETTERS * self.fontMetrics().averageCharWidth())
        plots = column(spacing=0)
        for plot in (self.curve, self.dates):
            plots.addWidget(plot, 1)
        upper = row(plots, controls, spacing=0)
        upper.setStretchFactor(plots, 1)
        body = column(spacing=0)
        body.addLayout(upper, 4)
        body.addWidget(scrolling(column(self.table, self.remarks, STRETCH, margin=10)), 1)
        self.set_body(body)

    def request(self, study: Timelapse) -> SaturationRequest:
        shot = self.session.view.vsp_point(study.baseline.survey).shot
        return SaturationRequest.of(self.session.project, study, shot)

    def show_result(self, study: Timelapse, result: History | str) -> None:
        """The controls stay after a failure, since one of them may be its cause."""
        project, history = self.session.project, None if isinstance(result, str) else result
        several = len(project.all(Well)) > 1
        zones = {
            x.id: x.name + f" · {project.get(Well, x.well).name}" * several
            for x in project.all(Zone)
        }
        chosen = study.saturation.zone if study.saturation.zone in zones else None
        self.zones.show_options({None: "Typed", **zones}, chosen)
        in_use, idle = history.curve.in_use if history else None, () if chosen else ("fluid",)
        self.form.show_settings(study.saturation, automatic=in_use, without=idle)
        if result is not self._drawn:
            self._drawn = result
            self._draw(history)
        if history:
            set_remarks(self.remarks, history.warnings, "warning")
        else:
            set_text(self.remarks, str(result), "error")
        self.show_body(history.used if history else "")

    def result_figure(self, study: Timelapse, result: History | str) -> Figure | None:
        return None if isinstance(result, str) else saturation_figure(study.name, result)

    def _draw(self, history: History | None) -> None:
        self.table.show_rows(history_rows(history) if history else ())
        for view, describe in ((self.curve, curve_plot), (self.dates, history_plot)):
            if history:
                view.show_plot(describe(history))
            elif view.plot:
                view.show_plot(replace(view.plot, marks=()))

    def _edit(self, field: Declared, value: object, midway: bool) -> None:
        self._change(f"Change the rock's {field.setting.label}", midway, **{field.name: value})

    def _change(self, step: str, midway: bool, /, **changes: object) -> None:
        if study := self.study:
            changed = study.but(saturation=study.saturation.but(**changes))
            self.session.edit(step, changed, dragging=midway)
