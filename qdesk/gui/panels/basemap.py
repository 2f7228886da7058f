"""The survey from above."""

from PySide6.QtCore import Qt

from qdesk.gui.feeds import SurveyFeed
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import column
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.basemap import base_map
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.seismic import map_figure
from qdesk.project.items import Cut, Horizon


class BaseMapPanel(Panel):
    title = "Base map"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._surveys = session.shared(SurveyFeed)
        self._shown_for_cube = False
        self.plot = PlotView(grid=False)
        self.plot.tool = self._gesture
        self.plot.hovered.connect(lambda _, hint: session.hinted.emit(hint))
        self.set_body(column(self.plot))
        self.follow(self._surveys.updated)
        self._surveys.updated.connect(self._appear_for_cubes)

    def refresh(self) -> None:
        survey = self._surveys.survey
        plot = base_map(survey, self._surveys.cut, self.session.active(Horizon)) if survey else None
        if plot is None:
            self.show_notice("The map needs a cube, or a line with coordinates.")
            return
        self.plot.show_plot(plot)
        self.show_body()

    def figure(self) -> Figure | None:
        seismic, survey = self.session.seismic, self._surveys.survey
        if seismic is None or survey is None:
            return None
        return map_figure(seismic, survey, self._surveys.cut, self.session.active(Horizon))

    def after_layout(self) -> None:
        self._appear_for_cubes()

    def _appear_for_cubes(self) -> None:
        """A cube needs the map, and a line needs the room; in between the user decides."""
        survey = self._surveys.survey
        if survey and (survey.grid is not None or self._shown_for_cube):
            self._shown_for_cube = survey.grid is not None
            self.setVisible(self._shown_for_cube)

    def _gesture(self, at: Pointer) -> Gesture:
        cut = self._surveys.cut
        if cut is None:
            return Gesture()
        inline = (cut.direction != "crossline") != at.control

        def go(to: Pointer) -> None:
            direction, number = ("inline", to.y) if inline else ("crossline", to.x)
            self._surveys.go_to(
                Cut.model_validate({"direction": direction, "number": round(number)})
            )

        this, other = ("an inline", "a crossline") if inline else ("a crossline", "an inline")
        hint = f"Click or drag to choose {this}" + ("" if at.control else f" · Ctrl for {other}")
        return Gesture(hint, Qt.CursorShape.CrossCursor, lambda: go(at), go)
