"""Gradient against intercept, linked to the AVA maps by the cursor and a lasso."""

from dataclasses import replace

import numpy as np

from qdesk.core import FloatArray
from qdesk.gui.session import Session
from qdesk.gui.shared.ava import AvaPanel
from qdesk.gui.widgets.basics import column
from qdesk.gui.widgets.gestures import GRIP, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.marks import TAG_INK, Dots, Plot
from qdesk.plots.timelapse.ava import crossplot, crossplot_figure
from qdesk.project.items import Timelapse
from qdesk.project.view import Extent
from qdesk.workflows.timelapse.ava_result import Ava


class AvaCrossplotPanel(AvaPanel):
    title = "AVA crossplot"
    awaiting = "A study's intercepts and gradients appear here."
    leads = False

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._drawn: tuple[Ava, object, int, Plot] | None = None
        self._zoom: Extent | None = None
        self.plot = PlotView(zoomable=True)
        self.plot.lay_legend_across()
        self.plot.hovered.connect(self._hover)
        self.plot.extent_wanted.connect(self._zoom_to)
        self._lasso = self.lasso_on(self.plot, self._positions)
        self.set_body(column(self.plot))

    def show_result(self, study: Timelapse, result: Ava) -> None:
        vintage, chosen, drawn = self.vintage(study, result), self.shared.chosen, self._drawn
        if drawn and drawn[0] is not result:
            self._zoom = None
        if not drawn or drawn[0] is not result or drawn[1] is not chosen or drawn[2] != vintage:
            drawn = self._drawn = result, chosen, vintage, crossplot(result, vintage, chosen)
        own, plot, at = result.vintages[vintage], drawn[3], np.array([self.shared.point])
        at = at[own.kept[at]]
        marks = (
            *plot.marks,
            Dots(own.intercept[at], own.gradient[at], TAG_INK),
            *self._lasso.marks,
        )
        self.plot.show_plot(replace(plot, marks=marks), self._zoom)
        self.show_body(joined(own.name, "" if chosen is None else f"{chosen.sum():,} selected"))

    def result_figure(self, study: Timelapse, result: Ava) -> Figure:
        return crossplot_figure(study.name, result, self.vintage(study, result), self.shared.chosen)

    def zoom_to_fit(self) -> None:
        self._zoom_to(None)

    def _zoom_to(self, extent: Extent | None) -> None:
        self._zoom = extent
        self.refresh_if_visible()

    def _positions(self) -> tuple[FloatArray, FloatArray]:
        assert self._drawn is not None
        own = self._drawn[0].vintages[self._drawn[2]]
        return own.intercept, own.gradient

    def _hover(self, pointer: Pointer | None, hint: str) -> None:
        point = None
        if pointer and not self.plot.pressed and self._drawn and self._drawn[0] is self.feed.result:
            x, y = self._positions()
            away = np.hypot(
                (x - pointer.x) / pointer.x_per_point, (y - pointer.y) / pointer.y_per_point
            )
            point = int(np.nanargmin(away)) if (away <= GRIP).any() else None
        self.hover(point, hint)
