"""The active interval's Q over a cube."""

from dataclasses import replace

from qdesk.gui.section.controls import ControlStrip
from qdesk.gui.section.tools import choosing_line
from qdesk.gui.session import Cursor, Session
from qdesk.gui.widgets.basics import column, label, row, set_remarks
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.editors import editor_for
from qdesk.gui.widgets.gestures import Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.lateral_panel import LateralPanel
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.basemap import cut_marks
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.figures.lateral import q_map_figure
from qdesk.plots.lateral import describe_trace, map_plot
from qdesk.plots.marks import Plot
from qdesk.project.declaration import find_declared
from qdesk.project.items import Interval
from qdesk.project.settings.estimation import IntervalSettings
from qdesk.workflows.mapping import LateralQ
from qdesk.workflows.summary import map_facts

_RADIUS = find_declared(IntervalSettings, "radius")
_LAYERS = {"loss": "1/Q", "uncertainty": "Uncertainty"}


class QMapPanel(LateralPanel):
    title = "Q map"
    absence = "An interval's Q over the cube appears here.", "new-interval"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._drawn: tuple[LateralQ, str, Plot] | None = None
        self.layer = Chooser("What the map shows")
        self.layer.fit_to_contents()
        self.layer.chosen.connect(lambda x: session.look(session.view.but(map_layer=x)))
        self.radius = editor_for(_RADIUS, inline=True)
        self.radius.setFixedWidth(270)
        self.radius.edited.connect(self._set_radius)
        self.radius.released.connect(session.finish_drag)
        self.radius.refused.connect(lambda message: session.announced.emit(message, True))
        self.plot, self._bar = PlotView(grid=False), ColourBarView()
        self.plot.tool = lambda at: choosing_line(self.surveys, at)
        self.plot.hovered.connect(self._hover)
        self.remarks = label(role="warning", wrap=True)
        self.remarks.setContentsMargins(10, 0, 10, 6)
        body = column(ControlStrip([self.layer], [label("Radius"), self.radius]), spacing=0)
        body.addLayout(row(self.plot, self._bar, spacing=0), 1)
        body.addWidget(self.remarks)
        self.set_body(body)

    def refresh(self) -> None:
        if self.surveys.survey and self.surveys.survey.grid is None:
            otherwise = None if self.item else "new-interval"
            self.show_notice(
                "A map needs a cube. For a line, the histogram and Mapped Q show Q along it.",
                "to-cube" if self.commands["to-cube"].isEnabled() else otherwise,
            )
        else:
            super().refresh()

    def explain_lack_of_area(self) -> None:
        self.show_notice(
            "This interval's horizons are picked on single lines only.", "track-levels"
        )

    def show_result(self, item: Interval, result: LateralQ) -> None:
        layer = self.session.view.map_layer
        if self._drawn is None or self._drawn[0] is not result or self._drawn[1] != layer:
            self._drawn = result, layer, map_plot(result, layer)
        plot = self._drawn[2]
        self.plot.show_plot(replace(plot, marks=(*plot.marks, *cut_marks(self.surveys.cut))))
        self._bar.show_bar(plot.colour_bar)
        self.layer.show_options(_LAYERS, layer)
        self.radius.show_value(item.settings.radius, {}, result.radius)
        set_remarks(self.remarks, result.warnings)
        self.show_body(joined(self.session.project.title(item), *map_facts(result)[1:]))

    def result_figure(self, name: str, result: LateralQ) -> Figure:
        return q_map_figure(name, result, self.session.view.map_layer)

    def _set_radius(self, radius: float | None, dragging: bool) -> None:
        if item := self.item:
            self.session.edit_setting(item, _RADIUS, radius, dragging=dragging)

    def _hover(self, pointer: Pointer | None, hint: str) -> None:
        result, text = self.feed.result, ""
        if pointer and result and (grid := result.survey.grid):
            row = result.survey.numbering("inline").nearest(pointer.y)
            place = result.survey.numbering("crossline").nearest(pointer.x)
            found = describe_trace(result, int(grid.traces[row, place]))
            text = f"IL {grid.inlines[row]}   XL {grid.crosslines[place]}   {found}"
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(Cursor(None, text, self))
