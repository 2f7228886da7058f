"""The change in 1/Q across the reservoir: where it is, and the fit behind it."""

from dataclasses import replace
from functools import partial
from typing import cast

from PySide6.QtCore import Qt

from qdesk.gui.feeds import Feed
from qdesk.gui.section.controls import ControlStrip
from qdesk.gui.section.tools import dragging
from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.timelapse import StudyPanel
from qdesk.gui.widgets.bands import band_gesture
from qdesk.gui.widgets.basics import LineLabel, button, column, label, row, set_text
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.editors import editor_for
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.figures.timelapse_loss import change_figure
from qdesk.plots.timelapse.loss import LAYERS, describe_place, lateral_plot, ratio_plot
from qdesk.project.declaration import Declared, find_declared
from qdesk.project.items import Timelapse
from qdesk.project.settings.timelapse_loss import AREA, ChangeSettings
from qdesk.workflows.numerals import signed
from qdesk.workflows.timelapse import loss_text as words
from qdesk.workflows.timelapse.loss import ChangeRequest, Outcome

_FIELDS = [find_declared(ChangeSettings, x) for x in ("window", "band", "radius")]
_BOX_LETTERS = 26
_NARROWEST_BAND = 5  # bins


class LapseLossPanel(StudyPanel[Outcome]):
    title = "Change in Q"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, Feed(session, ChangeRequest.outcome))
        self._drawn: object = None
        self.editors = {x.name: editor_for(x) for x in _FIELDS}
        self._names = {x.name: label(x.setting.label, "muted") for x in _FIELDS}
        for field in _FIELDS:
            editor = self.editors[field.name]
            editor.edited.connect(partial(self._edit, field))
            editor.refused.connect(lambda message: session.announced.emit(message, True))
            editor.setFixedWidth(_BOX_LETTERS * self.fontMetrics().averageCharWidth())
        self.layer = Chooser("What the profile or map shows")
        self.layer.fit_to_contents()
        self.layer.chosen.connect(lambda x: self._change("Change what is mapped", layer=x))
        self.whole = button("All traces", self._use_all)
        self.whole.setToolTip("Measure over the whole survey, not the chosen part")
        self.headline, self.range = label(role="headline"), LineLabel()
        self.verdict, self.facts = LineLabel("good"), LineLabel("muted")
        self.remarks = label(role="warning", wrap=True)
        self.lateral, self._bar, self.ratio = PlotView(), ColourBarView(), PlotView()
        self.lateral.tool, self.ratio.tool = self._choose_traces, self._choose_band
        self.lateral.hovered.connect(self._hover)
        self.ratio.hovered.connect(lambda _, hint: session.hinted.emit(hint))
        for plot in (self.lateral, self.ratio):
            plot.lay_legend_across()
        self._lay_out()

    def request(self, study: Timelapse) -> ChangeRequest:
        shot = self.session.view.vsp_point(study.baseline.survey).shot
        return ChangeRequest.of(self.session.project, study, shot)

    def show_result(self, study: Timelapse, result: Outcome) -> None:
        """The controls stay after a failure, since one of them may be its cause."""
        settings = study.loss
        self._show_controls(settings, result)
        self._show_words(result)
        if (wanted := (result, settings)) != self._drawn:
            self._drawn = wanted
            self._show_plots(settings, result)
        self.show_body(words.monitor_name(self.session.project, study))

    def result_figure(self, study: Timelapse, result: Outcome) -> Figure | None:
        name = words.monitor_name(self.session.project, study)
        return change_figure(name, result.chosen, result.map, study.loss) if result.chosen else None

    def _lay_out(self) -> None:
        self.headline.setFixedHeight(40)
        controls = [x for name in self.editors for x in (self._names[name], self.editors[name])]
        top = row(self.headline, column(self.range, self.verdict, spacing=0), spacing=12)
        top.setStretch(1, 1)
        top.addWidget(self.layer)
        top.addWidget(self.whole)
        header = column(top, self.facts, spacing=2)
        header.setContentsMargins(12, 4, 8, 0)
        self.remarks.setContentsMargins(10, 0, 10, 6)
        for name in self._names.values():
            name.setIndent(6)
        body = column(ControlStrip(controls, []), header, spacing=0)
        body.addLayout(row(self.lateral, self._bar, spacing=0), 5)
        body.addWidget(self.ratio, 4)
        body.addWidget(self.remarks)
        self.set_body(body)

    def _show_controls(self, settings: ChangeSettings, outcome: Outcome) -> None:
        result, found = outcome.chosen, outcome.map
        used = {
            "window": result and round(max(result.windows), 3),
            "band": result and result.change.band,
            "radius": found and found.radius,
        }
        for name, editor in self.editors.items():
            editor.show_value(getattr(settings, name), {}, used[name])
        self.layer.show_options(cast(dict[object, str], LAYERS), settings.layer)
        for widget in (self.layer, self.lateral, self._names["radius"], self.editors["radius"]):
            widget.setVisible(found is not None)
        self.whole.setVisible(any(getattr(settings, name) for name in AREA))

    def _show_words(self, outcome: Outcome) -> None:
        if (result := outcome.chosen) is None:
            for line in (self.headline, self.range, self.verdict, self.facts):
                line.setText("")
            set_text(self.remarks, outcome.problem, "error")
            return
        change, facts = result.change, words.change_facts(result)
        self.headline.setText(f"1/Q {signed(change.inverse_q, 4)}")
        # Every digit is given the same room, so that the layout seldom changes.
        self.headline.setFixedWidth(
            self.headline.fontMetrics().horizontalAdvance("1/Q +0.0000") + 4
        )
        limits = words.range_text(change)
        self.range.setText(f"{limits}  (90% range)" if limits else "No estimate")
        verdict = ("● Resolved", "good") if change.resolved else ("○ Not resolved", "warning")
        set_text(self.verdict, *verdict)
        shift = facts["Time shift"] and f"Shift {facts['Time shift']}"
        self.facts.setText(joined(shift, result.used, facts["Reservoir"], facts["Windows"]))
        doubts = filter(None, [change.reason, *result.warnings])
        set_text(self.remarks, " ".join(doubts), "warning")

    def _show_plots(self, settings: ChangeSettings, outcome: Outcome) -> None:
        if outcome.map:
            plot = lateral_plot(outcome.map, settings)
            self.lateral.show_plot(plot)
            self._bar.show_bar(plot.colour_bar)
        self._bar.setVisible(bool(outcome.map and outcome.map.layout.up))
        if result := outcome.chosen:
            self.ratio.show_plot(ratio_plot(result.change, settings.band or result.change.band))
        elif self.ratio.plot:
            self.ratio.show_plot(replace(self.ratio.plot, marks=()))

    def _choose_band(self, at: Pointer) -> Gesture:
        study, result = self.study, self.feed.result.chosen if self.feed.result else None
        if study is None or result is None:
            return Gesture()
        f, band = result.change.frequencies, study.loss.band or result.change.band
        narrowest = _NARROWEST_BAND * float(f[-1]) / f.size

        def edit(limits: object) -> None:
            self._change("Change band", True, band=limits)

        return band_gesture(self.session, at, band, narrowest, round(float(f[-1]) + 1), edit)

    def _choose_traces(self, at: Pointer) -> Gesture:
        found = self.feed.result.map if self.feed.result else None
        if found is None or not found.layout.can_choose:
            return Gesture()

        def choose(to: Pointer) -> None:
            area = dict.fromkeys(AREA) | found.layout.area((at.x, to.x), (at.y, to.y))
            self._change("Choose traces", True, **area)

        hint = "Drag over the traces to measure"
        return dragging(self.session, hint, Qt.CursorShape.CrossCursor, choose)

    def _hover(self, pointer: Pointer | None, hint: str) -> None:
        found = self.feed.result.map if self.feed.result else None
        text = describe_place(found, pointer.x, pointer.y) if pointer and found else ""
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(Cursor(None, text, self))

    def _use_all(self) -> None:
        self._change("Use all traces", False, **dict.fromkeys(AREA))

    def _edit(self, field: Declared, value: object, midway: bool) -> None:
        self._change(f"Change {field.setting.label.lower()}", midway, **{field.name: value})

    def _change(self, step: str, midway: bool = False, /, **changes: object) -> None:
        if study := self.study:
            self.session.edit(step, study.but(loss=study.loss.but(**changes)), dragging=midway)
