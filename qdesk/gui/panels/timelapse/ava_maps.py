"""Intercept, gradient and their sums on a map or along a line, with the settings of the fit."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QGridLayout

from qdesk.core import FloatArray
from qdesk.gui.section.controls import ControlStrip
from qdesk.gui.session import Session
from qdesk.gui.shared.ava import AvaPanel
from qdesk.gui.widgets.basics import (
    STRETCH,
    button,
    column,
    holder,
    label,
    row,
    scrolling,
    set_text,
)
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.gestures import Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.marks import Plot
from qdesk.plots.timelapse.ava import attribute_plot, attributes_figure, point_marks, shown_values
from qdesk.project.declaration import Declared
from qdesk.project.items import Timelapse
from qdesk.project.settings.timelapse_ava import (
    ATTRIBUTES,
    FOR_GATHERS,
    FOR_VSPS,
    AvaAttribute,
    AvaSettings,
)
from qdesk.workflows.timelapse import ava_text as words
from qdesk.workflows.timelapse.ava_result import Ava

_OPTIONS = {
    None: "All four",
    "intercept": "Intercept, I",
    "gradient": "Gradient, G",
    "shear": "(I − G)/2: follows pressure",
    "fluid": "I + G: follows saturation",
}
_FORM_LETTERS = 42


class AvaMapsPanel(AvaPanel):
    title = "AVA maps"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._drawn: tuple[Ava, object, object, dict[AvaAttribute, Plot]] | None = None
        self.shown = Chooser("What is mapped")
        self.shown.fit_to_contents()
        self.shown.chosen.connect(lambda x: self._change("Change the AVA map", shown=x))
        self.change = QCheckBox("Change since the baseline")
        self.change.clicked.connect(lambda x: self._change("Change the AVA map", change=x))
        self.settings_button = button("Settings", self.refresh)
        self.settings_button.setCheckable(True)
        self.form = SettingsForm(AvaSettings)
        self.form.edited.connect(self._edit)
        self.form.released.connect(session.finish_drag)
        self._side = scrolling(column(self.form, STRETCH, margin=8))
        self._side.setFixedWidth(_FORM_LETTERS * self.fontMetrics().averageCharWidth())

        self.plots = {name: PlotView(grid=False) for name in ATTRIBUTES}
        self._bars = {name: ColourBarView() for name in ATTRIBUTES}
        self._lassos, self._cells, grid = {}, {}, QGridLayout()
        for index, (name, view) in enumerate(self.plots.items()):
            self._lassos[name] = self.lasso_on(view, partial(self._positions, name))
            view.hovered.connect(partial(self._hover, view))
            view.lay_legend_across()
            self._cells[name] = holder(row(view, self._bars[name], spacing=0))
            grid.addWidget(self._cells[name], *divmod(index, 2))
        grid.setSpacing(0)
        self.remarks, self.note = label(role="warning", wrap=True), label(role="muted", wrap=True)
        middle = row(holder(grid), self._side, spacing=0)
        middle.setStretch(0, 1)
        foot = column(self.remarks, self.note, spacing=2)
        foot.setContentsMargins(10, 2, 10, 6)
        strip = ControlStrip([self.shown, self.change], [self.settings_button])
        body = column(strip, middle, foot, spacing=0)
        body.setStretch(1, 1)
        self.set_body(body)

    def show_notice(self, text: str, remedy: str | None = None, *, failure: bool = False) -> None:
        """The settings stay after a failure, since one of them may be its cause."""
        if not failure or remedy or (study := self.study) is None:
            super().show_notice(text, remedy, failure=failure)
            return
        self._show_controls(study, None)
        for cell in self._cells.values():
            cell.hide()
        set_text(self.remarks, text, "error")
        set_text(self.note, "")
        self.show_body(study.name)

    def show_result(self, study: Timelapse, result: Ava) -> None:
        vintage, chosen, names = self.vintage(study, result), self.shared.chosen, _names(study)
        looks, drawn = (vintage, study.ava.change, names), self._drawn
        if not drawn or drawn[0] is not result or drawn[1] is not chosen or drawn[2] != looks:
            plots = {x: attribute_plot(result, x, vintage, study.ava.change, chosen) for x in names}
            drawn = self._drawn = result, chosen, looks, plots
        for name, view in self.plots.items():
            self._cells[name].setVisible(name in names)
            if plot := drawn[3].get(name):
                over = (*point_marks(result.places, self.shared.point), *self._lassos[name].marks)
                view.show_plot(replace(plot, marks=(*plot.marks, *over)))
                self._bars[name].show_bar(plot.colour_bar)
                self._bars[name].setVisible(plot.colour_bar is not None)
        self._show_controls(study, result)
        set_text(self.remarks, " ".join(result.warnings), "warning")
        set_text(self.note, words.scale_note(result), "muted")
        self.show_body(joined(result.vintages[vintage].name, *words.summary(result)))

    def result_figure(self, study: Timelapse, result: Ava) -> Figure:
        vintage = self.vintage(study, result)
        return attributes_figure(study.name, result, vintage, study.ava.change, *_names(study))

    def _show_controls(self, study: Timelapse, result: Ava | None) -> None:
        self.shown.show_options(_OPTIONS, study.ava.shown)
        self.change.setChecked(study.ava.change)
        self.change.setVisible(study.monitor is not None)
        self._side.setVisible(self.settings_button.isChecked() or result is None)
        idle: tuple[str, ...] = FOR_VSPS
        if study.settings.data == "vsp":
            idle = FOR_GATHERS if study.settings.depths else (*FOR_GATHERS, "level")
        automatic = result.automatic if result else {}
        self.form.show_settings(study.ava, self.session.project, None, automatic, without=idle)

    def _positions(self, name: AvaAttribute) -> tuple[FloatArray, FloatArray]:
        study, ava = self.study, self.feed.result
        assert study is not None
        assert ava is not None
        if ava.places.up:
            return ava.places.x, ava.places.y
        return ava.places.x, shown_values(ava, name, self.vintage(study, ava), study.ava.change)

    def _hover(self, view: PlotView, pointer: Pointer | None, hint: str) -> None:
        ava, point = self.feed.result, None
        if ava and pointer and not view.pressed:
            point = ava.places.nearest(pointer.x, pointer.y)
        self.hover(point, hint)

    def _edit(self, field: Declared, value: object, dragging: bool) -> None:
        self._change(f"Change {field.setting.label}", dragging, **{field.name: value})

    def _change(self, step: str, dragging: bool = False, **changes: object) -> None:
        if study := self.study:
            self.session.edit(step, study.but(ava=study.ava.but(**changes)), dragging=dragging)


def _names(study: Timelapse) -> tuple[AvaAttribute, ...]:
    return (study.ava.shown,) if study.ava.shown else tuple(ATTRIBUTES)
