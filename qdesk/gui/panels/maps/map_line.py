"""The map's values along the line in view, under the section."""

from dataclasses import replace

from qdesk.gui.section.viewer import RIGHT_MARGIN
from qdesk.gui.session import Cursor, Session
from qdesk.gui.widgets.basics import column
from qdesk.gui.widgets.gestures import Pointer
from qdesk.gui.widgets.lateral_panel import LateralPanel
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.lateral import map_line_figure
from qdesk.plots.frame import within
from qdesk.plots.lateral import describe_trace, line_plot
from qdesk.project.items import Interval
from qdesk.project.view import Extent
from qdesk.workflows.mapping import LateralQ


class MapLinePanel(LateralPanel):
    title = "Mapped Q"
    awaiting = "The map's values along the line in view appear here."
    absence = awaiting, None

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.plot = PlotView()
        self.plot.set_right_margin(RIGHT_MARGIN)
        self.plot.lay_legend_across()
        self.plot.hovered.connect(self._hover)
        self.set_body(column(self.plot))
        session.cursor_moved.connect(lambda at: self.plot.show_cursor(at.x if at else None))

    def show_result(self, item: Interval, result: LateralQ) -> None:
        line = self.surveys.line
        if line is None or (plot := line_plot(result, line)) is None:
            self.show_notice("The map has no values on this line." if line else self.absence[0])
            return
        zoom = within((plot.x, plot.y), self.session.view.viewpoint(item.seismic).extent)
        unnamed = replace(plot.x, label="")  # the section above names the axis
        self.plot.show_plot(replace(plot, x=unnamed), Extent(x=zoom.x, y=plot.y.limits))
        self.show_body(line.name)

    def result_figure(self, name: str, result: LateralQ) -> Figure | None:
        line = self.surveys.line
        return map_line_figure(name, result, line, self.plot.extent.x) if line else None

    def _hover(self, pointer: Pointer | None, hint: str) -> None:
        line, result, cursor = self.surveys.line, self.feed.result, None
        if pointer and line and result:
            found = describe_trace(result, int(line.traces[line.axis.nearest(pointer.x)]))
            cursor = Cursor(pointer.x, f"{line.axis.label} {pointer.x:.0f}   {found}", self)
        self.session.cursor_moved.emit(cursor)
