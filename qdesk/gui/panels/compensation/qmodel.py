"""The layers of the active Q model, with a slider for the selected one."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QRadioButton, QWidget

from qdesk.gui.feeds import SurveyFeed
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import (
    STRETCH,
    button,
    column,
    holder,
    icon_button,
    label,
    row,
    scrolling,
    tab_before,
)
from qdesk.gui.widgets.editors import editor_for
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.plots.figures.compensation import model_figure
from qdesk.plots.figures.figure import Figure
from qdesk.project.declaration import Declared, Level, find_declared
from qdesk.project.items import Horizon, QModel, Seismic
from qdesk.project.settings.compensation import Layer, TypedLayer
from qdesk.workflows import qmodels

_Q_WIDTH = 62
_USUAL_LAYERS = 5


class LayerRow(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.choice = QRadioButton()
        self.choice.setToolTip("Put this layer's Q on the slider")
        self.top = editor_for(find_declared(Layer, "top"))
        self.q = editor_for(find_declared(Layer, "q"), slider=False)
        self.q.setFixedWidth(_Q_WIDTH)
        layout = row(self.choice, self.top, self.q, spacing=4)
        layout.setStretch(1, 1)
        self.setLayout(layout)


class QModelPanel(Panel):
    title = "Q model"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._surveys = session.shared(SurveyFeed)
        self.rows: list[LayerRow] = []
        self._choices = QButtonGroup(self)
        self._choices.idClicked.connect(self._choose)
        self._table = column(spacing=4)
        self.slider_form = SettingsForm(TypedLayer, skip=("top",))
        self.slider_form.edited.connect(
            lambda field, value, dragging: self._set(self._selected, field, value, dragging)
        )
        self.slider_form.released.connect(session.finish_drag)
        self.add = icon_button("add", "Split the selected layer", self._split)
        self.remove = icon_button("remove", "Remove the selected layer", self._remove)
        self.fill = button("Fill from intervals", actions["fill-model"].trigger)
        self.fill.setToolTip(actions["fill-model"].toolTip())
        self.files = [
            icon_button(icon, actions[name].toolTip(), actions[name].trigger)
            for icon, name in (("open", "import-model"), ("save", "export-model"))
        ]
        self.source = Chooser("Where Q comes from")
        self.source.setToolTip("These layers, or another file of the project whose samples are Q")
        self.source.chosen.connect(self._set_source)
        self.export = button("Export SEG-Y…", actions["export-segy"].trigger, "primary")

        q_heading = label("Q", "muted")
        q_heading.setFixedWidth(_Q_WIDTH - 6)
        headings = row(label("Top of layer", "muted"), STRETCH, q_heading)
        headings.setContentsMargins(30, 0, 0, 0)
        self._layers = holder(column(headings, self._table, spacing=4))
        table = scrolling(column(self.source, self._layers, STRETCH, margin=10))
        table.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        editing = row(self.add, self.remove, *self.files, STRETCH, self.fill, spacing=2)
        body = column(table, column(self.slider_form, editing, self.export, margin=8), spacing=0)
        body.setStretch(0, 1)
        self.set_body(body)
        self.follow(self._surveys.updated)

    def prepare(self) -> Iterator[QWidget]:
        yield self
        while len(self.rows) < _USUAL_LAYERS:
            self._add_row()
            yield self.rows[-1]

    def refresh(self) -> None:
        model, project = self.session.active(QModel), self.session.project
        if model is None:
            if self.session.seismic is None:
                self.show_notice("A Q model needs seismic to apply to.")
            elif (survey := self._surveys.survey) and survey.file.domain == "depth":
                self.show_notice(survey.not_in_time("compensation"), "reading")
            else:
                self.show_notice(
                    "Compensation needs a Q model. A new one starts from the intervals you have "
                    "measured, or else from Q 100.",
                    "new-model",
                )
            return
        while len(self.rows) < len(model.layers):
            self._add_row()
        horizons = {each.id: each.name for each in project.all(Horizon, model.seismic)}
        for index, line in enumerate(self.rows):
            line.setVisible(index < len(model.layers))
            if index < len(model.layers):
                top = qmodels.top_of(model, index)
                line.top.show_value(top, horizons, project.typical_time(top))
                line.q.show_value(model.layers[index].q, horizons)
        self.rows[self._selected].choice.setChecked(True)
        unused = () if model.settings.wave == "ps" else ("qs", "vp_vs")
        self.slider_form.show_settings(TypedLayer.of(model.layers[self._selected]), without=unused)
        volumes = {x.id: f"Q from {x.name}" for x in project.all(Seismic) if x.id != model.seismic}
        self.source.show_options({None: "Q from layers", **volumes}, model.volume)
        self.source.setVisible(bool(volumes))
        for part in (self._layers, self.slider_form, self.add, self.remove):
            part.setVisible(model.volume is None)
        self.remove.setEnabled(len(model.layers) > 1)
        for each in (self.fill, self.export, self.add, *self.files):
            each.setEnabled(self._surveys.survey is not None)
        self.show_body(model.name)

    def figure(self) -> Figure | None:
        model, survey = self.session.active(QModel), self._surveys.survey
        return model_figure(self.session.project, model, survey.end) if model and survey else None

    @property
    def _selected(self) -> int:
        model = self.session.active(QModel)
        return min(self.session.view.layer, len(model.layers) - 1) if model else 0

    def _add_row(self) -> None:
        index, line = len(self.rows), LayerRow()
        line.top.edited.connect(lambda level, _: self._set_top(index, level))
        line.q.edited.connect(lambda q, dragging: self._set(index, line.q.field, q, dragging))
        for editor in (line.top, line.q):
            editor.refused.connect(lambda message: self.session.announced.emit(message, True))
        self._choices.addButton(line.choice, index)
        line.hide()
        self._table.addWidget(line)
        for stop in (line.choice, line.top, line.q):
            tab_before(stop, self.slider_form.editors["q"])
        self.rows.append(line)

    def _choose(self, index: int) -> None:
        self.session.look(self.session.view.but(layer=index))

    def _commit(self, label: str, model: QModel, index: int, dragging: bool = False) -> None:
        self.session.edit(label, model, dragging=dragging)
        self._choose(index)

    def _set_source(self, volume: str | None) -> None:
        if model := self.session.active(QModel):
            self.session.edit("Change source of Q", model.but(volume=volume))

    def _set(self, index: int, field: Declared, value: float | None, dragging: bool) -> None:
        if (model := self.session.active(QModel)) and index < len(model.layers):
            layer = TypedLayer(**dict(model.layers[index])).but(**{field.name: value}).layer
            changed = qmodels.with_layer(self.session.project, model, index, layer)
            self._commit(f"Change {field.setting.label}", *changed, dragging)

    def _set_top(self, index: int, top: Level) -> None:
        if (model := self.session.active(QModel)) and index < len(model.layers):
            self._commit("Move layer", *qmodels.with_top(self.session.project, model, index, top))

    def _split(self) -> None:
        model, survey = self.session.active(QModel), self._surveys.survey
        if model and survey:
            split = qmodels.split_layer(self.session.project, model, self._selected, survey.end)
            self._commit("Add layer", *split)

    def _remove(self) -> None:
        if (model := self.session.active(QModel)) and len(model.layers) > 1:
            index = self._selected
            self._commit("Remove layer", qmodels.without_layer(model, index), max(index - 1, 0))
