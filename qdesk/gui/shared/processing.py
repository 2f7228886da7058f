"""What the panels that process a VSP's shot share: a column of settings beside their plots."""

from collections.abc import Collection, Mapping
from typing import Any

from PySide6.QtWidgets import QLayout, QWidget

from qdesk.gui.session import Session
from qdesk.gui.shared.vsp import VspPanel
from qdesk.gui.widgets.basics import STRETCH, column, label, row, scrolling, set_text
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.figure import Room
from qdesk.project.declaration import Declared, declared
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp_processing import ProcessingSettings

_SIDE_LETTERS = 36


class ProcessingPanel(VspPanel):
    """The settings stay after a failure, since one of them may be its cause."""

    def __init__(self, session: Session, actions: Actions, settings: Collection[str]) -> None:
        super().__init__(session, actions)
        others = tuple(x.name for x in declared(ProcessingSettings) if x.name not in settings)
        self.form = SettingsForm(ProcessingSettings, skip=others)
        self.form.edited.connect(self.edit)
        self.form.released.connect(session.finish_drag)
        self.remarks = label(wrap=True)

    def lay_out(self, strip: QWidget, plots: QLayout, *below_form: QWidget) -> None:
        side = scrolling(column(self.form, *below_form, self.remarks, STRETCH, margin=8, spacing=8))
        side.setFixedWidth(_SIDE_LETTERS * self.fontMetrics().averageCharWidth())
        beside = row(plots, side, spacing=0)
        beside.setStretch(0, 1)
        body = column(strip, beside, spacing=0)
        body.setStretch(1, 1)
        self.set_body(body)

    def show_settings(
        self, vsp: Vsp, automatic: Mapping[str, Any], used: Collection[str] | None = None
    ) -> None:
        idle = () if used is None else self.form.editors.keys() - set(used)
        self.form.show_settings(vsp.processing, automatic=automatic, without=idle)

    def remark(self, problem: str, otherwise: str = "") -> None:
        set_text(self.remarks, problem or otherwise, "error" if problem else "muted")

    def edit(self, field: Declared, value: object, dragging: bool) -> None:
        if vsp := self.session.vsp:
            changed = vsp.but(processing=vsp.processing.but(**{field.name: value}))
            self.session.edit(f"Change {field.setting.label.lower()}", changed, dragging=dragging)


def room_of(view: PlotView) -> Room:
    ratio, size = view.devicePixelRatioF(), view.area.size()
    width, height = (max(round(x * ratio), 2) for x in (size.width(), size.height()))
    return Room(width, height, ratio)
