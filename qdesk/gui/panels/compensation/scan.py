"""The traces in view, compensated for several values of Q side by side."""

import math

from PySide6.QtCore import Qt

from qdesk.gui.feeds import LongFeed, SurveyFeed
from qdesk.gui.section.controls import ControlStrip, CutChooser, DisplayChooser
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import action_button, column, row
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.result_panel import ResultPanel
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.figures.judging import scan_figure
from qdesk.plots.frame import LineFrame, within
from qdesk.plots.judging import SCAN, Scan, ScanRequest
from qdesk.plots.seismic import Canvas, SectionPainter
from qdesk.project.items import QModel
from qdesk.project.view import Extent
from qdesk.workflows import qmodels
from qdesk.workflows.compensation import CompensationRequest


class ScanPanel(ResultPanel[QModel, Scan]):
    title = "Q scan"
    absence = "The section appears here once for each of several values of Q.", "new-model"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, QModel, LongFeed(session, ScanRequest.run))
        self._surveys = session.shared(SurveyFeed)
        self.plot, self._bar = PlotView(x_on_top=True, grid=False, zoomable=True), ColourBarView()
        self.plot.tool = self._gesture
        self.plot.hovered.connect(lambda _, hint: session.hinted.emit(hint))
        self.plot.extent_wanted.connect(self._zoom)
        display = [
            action_button(actions["match-level"]),
            *(DisplayChooser(session, name) for name in ("colours", "clip")),
            action_button(actions["fit"]),
        ]
        strip = ControlStrip([CutChooser(session)], display)
        self.set_body(column(strip, row(self.plot, self._bar, spacing=0), spacing=0))
        self.follow(self._surveys.updated, self.plot.resized)

    def request(self, item: QModel) -> ScanRequest | None:
        session, line, seismic = self.session, self._surveys.line, self.session.seismic
        if line is None or seismic is None:
            self.show_notice("The scan needs a line in view.", "to-inline")
            return None
        frame = LineFrame.of(session.project, seismic, line)
        extent = within(frame.axes, session.view.viewpoint(seismic.id).extent)
        area, ratio = self.plot.area, self.devicePixelRatioF()
        width, height = (max(math.ceil(x * ratio), 60) for x in (area.width(), area.height()))
        painter = SectionPainter(frame, Canvas(extent, width, height, ratio), seismic.settings)
        compensation = CompensationRequest.of(session.project, item)
        return ScanRequest(compensation, painter, session.view.matched)

    def show_result(self, item: QModel, result: Scan) -> None:
        plot = result.plot
        self.plot.show_plot(plot, Extent(x=plot.x.limits, y=result.request.painter.canvas.extent.y))
        self._bar.show_bar(plot.colour_bar)
        self.show_body(joined(item.name, result.request.painter.frame.line.name))

    def result_figure(self, name: str, result: Scan) -> Figure:
        return scan_figure(name, result.request)

    def _zoom(self, wanted: Extent) -> None:
        """In time only. The traces are those that the section shows."""
        if (seismic := self.session.seismic) and (result := self.feed.result):
            extent = result.request.painter.canvas.extent.but(y=wanted.y)
            self.session.look(self.session.view.at_extent(seismic.id, self._surveys.cut, extent))

    def _gesture(self, at: Pointer) -> Gesture:
        model, result = self.item, self.feed.result
        factor = SCAN[min(max(round(at.x), 0), len(SCAN) - 1)]
        if model is None or result is None or factor is None or factor == 1:
            return Gesture("Wheel zooms in time · zoom the section to choose the traces")
        return Gesture(
            f"Click to use {result.request.name(factor)}",
            Qt.CursorShape.PointingHandCursor,
            lambda: self.session.edit("Change Q", qmodels.scaled(model, factor)),
        )
