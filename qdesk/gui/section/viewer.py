"""The base of every panel that shows seismic: image, axes, zoom, cursor and read-out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtWidgets import QWidget

from qdesk.gui.feeds import Feed, SurveyFeed
from qdesk.gui.section.controls import ControlStrip
from qdesk.gui.session import Cursor, Session
from qdesk.gui.widgets import colourbar
from qdesk.gui.widgets.basics import action_button, column, row
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.figures.seismic import section_figure, slice_figure
from qdesk.plots.frame import LineFrame, map_axes, slice_name, within
from qdesk.plots.marks import Axis, Mark, Plot
from qdesk.plots.readout import describe_position
from qdesk.plots.seismic import Canvas, Picture, SectionPainter, SlicePainter
from qdesk.project.declaration import MS
from qdesk.project.items import Cut, Seismic
from qdesk.project.view import Extent
from qdesk.workflows.survey import MissingFileError, Survey

RIGHT_MARGIN = 6 + colourbar.WIDTH
"""Points between a section and the edge of its panel, for plots that line up with it."""
BROWSING_HINT = "Drag to pan · wheel zooms, one way with Shift or Ctrl"


@dataclass(frozen=True)
class Scene:
    """What a section panel is showing at this moment."""

    seismic: Seismic
    painter: SectionPainter

    @property
    def frame(self) -> LineFrame:
        return self.painter.frame

    @property
    def extent(self) -> Extent:
        return self.painter.canvas.extent


class SeismicPanel(Panel):
    """Subclasses say what is drawn on a line, and what the mouse does there."""

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.surveys = session.shared(SurveyFeed)
        self.pictures: Feed[SectionPainter | SlicePainter, Picture] = Feed(session, _paint)
        self.scene: Scene | None = None
        self.plot = PlotView(x_on_top=True, grid=False, zoomable=True)
        self.plot.set_right_margin(RIGHT_MARGIN - colourbar.WIDTH)
        self.plot.tool = self._gesture
        self.plot.extent_wanted.connect(self._zoom)
        self.plot.hovered.connect(self._hover)
        self._colour_bar = colourbar.ColourBarView()
        self._picture: Picture | None = None
        session.cursor_moved.connect(self._follow_cursor)
        self.follow(self.surveys.updated, self.pictures.updated, self.plot.resized)

    def build(
        self,
        tools: Sequence[QWidget],
        display: Sequence[QWidget],
        *below: QWidget,
        instead: Sequence[QWidget] = (),
    ) -> None:
        """Lay the panel out under a strip of controls. `instead` may take the section's place."""
        body = column(
            ControlStrip(tools, [*display, action_button(self.commands["fit"])]), spacing=0
        )
        body.addLayout(row(self.plot, self._colour_bar, *instead, spacing=0), 1)
        for widget in below:
            body.addWidget(widget)
        self.set_body(body)

    def draw_line(self, scene: Scene, picture: Picture | None) -> tuple[list[Mark], Picture | None]:
        """The marks to show, and the picture whose amplitudes are read out."""
        raise NotImplementedError

    def draw_slice(
        self, painter: SlicePainter, picture: Picture | None
    ) -> tuple[list[Mark], Picture | None]:
        return [picture.raster] if picture else [], picture

    def gesture_on_line(self, scene: Scene, pointer: Pointer) -> Gesture:
        raise NotImplementedError

    def line_figure(self, scene: Scene) -> Figure:
        return section_figure(self.session.project, scene.seismic, scene.frame, scene.extent)

    def figure(self) -> Figure | None:
        if self.scene:
            return self.line_figure(self.scene)
        seismic, survey, cut = self.session.seismic, self.surveys.survey, self.surveys.cut
        return (
            slice_figure(seismic, survey, cut, self.plot.extent)
            if seismic and survey and cut
            else None
        )

    def amplitudes_at(self, x: float) -> Picture | None:
        return self._picture

    def refresh(self) -> None:
        seismic, survey, cut = self.session.seismic, self.surveys.survey, self.surveys.cut
        before, self.scene = self.scene, None
        if seismic is None or survey is None:
            self.pictures.ask(None)
            self._explain_absence(seismic)
        elif cut and cut.direction == "time":
            self._show_slice(seismic, survey, cut)
        else:
            frame = LineFrame.of(self.session.project, seismic, survey.line(cut))
            frame = before.frame if before and before.frame == frame else frame  # keeps its caches
            self._show_line(seismic, frame)
        if self.pictures.problem:
            self.show_notice(self.pictures.problem, "locate", failure=True)

    def _show_line(self, seismic: Seismic, frame: LineFrame) -> None:
        canvas, line = self._canvas(seismic, frame.axes), frame.line
        scene = self.scene = Scene(seismic, SectionPainter(frame, canvas, seismic.settings))
        self.pictures.ask(scene.painter, subject=(line.survey, line.axis.label), midway=True)
        marks, picture = self.draw_line(scene, self.pictures.result)
        self._present(Plot(*frame.axes, tuple(marks)), canvas, picture, seismic.name, line.name)

    def _show_slice(self, seismic: Seismic, survey: Survey, cut: Cut) -> None:
        axes = map_axes(survey)
        canvas = self._canvas(seismic, axes)
        painter = SlicePainter(survey, cut.number, canvas, seismic.settings)
        self.pictures.ask(painter, subject=(survey, "slice"), midway=True)
        marks, picture = self.draw_slice(painter, self.pictures.result)
        plot = Plot(*axes, tuple(marks))
        self._present(plot, canvas, picture, seismic.name, slice_name(survey, cut))

    def _present(self, plot: Plot, canvas: Canvas, picture: Picture | None, *names: str) -> None:
        self._picture = picture
        self.plot.show_plot(plot, canvas.extent)
        self._colour_bar.show_bar(picture.colour_bar if picture else None)
        self.show_body(joined(*names))
        self.plot.hover_again()

    def _canvas(self, seismic: Seismic, axes: tuple[Axis, Axis]) -> Canvas:
        extent = within(axes, self.session.view.viewpoint(seismic.id).extent)
        area, ratio = self.plot.area, self.devicePixelRatioF()
        width, height = (max(int(np.ceil(x * ratio)), 8) for x in (area.width(), area.height()))
        return Canvas(extent, width, height, ratio)

    def _explain_absence(self, seismic: Seismic | None) -> None:
        if seismic is None:
            self.show_notice("Open a SEG-Y or SU file, or drop one on the window.", "open")
        elif self.surveys.error:
            remedy = "locate" if isinstance(self.surveys.error, MissingFileError) else "reading"
            self.show_notice(self.surveys.problem, remedy, failure=True)
        else:
            self.show_notice(f"Opening {seismic.path.name}…")

    def _gesture(self, pointer: Pointer) -> Gesture:
        return self.gesture_on_line(self.scene, pointer) if self.scene else Gesture(BROWSING_HINT)

    def _zoom(self, extent: Extent) -> None:
        if seismic := self.session.seismic:
            self.session.look(self.session.view.at_extent(seismic.id, self.surveys.cut, extent))

    def _hover(self, pointer: Pointer | None, hint: str) -> None:
        self.session.hinted.emit(hint)
        survey, cursor = self.surveys.survey, None
        if pointer and survey:
            frame = self.scene.frame if self.scene else None
            picture = self.amplitudes_at(pointer.x)
            text = describe_position(survey, frame, picture, pointer.x, pointer.y)
            time = frame.locate(pointer.x, pointer.y)[1] if frame else None
            cursor = Cursor(pointer.x if frame else None, text, self, time)
        self.session.cursor_moved.emit(cursor)

    def _follow_cursor(self, cursor: Cursor | None) -> None:
        if cursor is None or cursor.source is self or self.scene is None:
            self.plot.show_cursor(None)
        elif cursor.time is None:
            self.plot.show_cursor(cursor.x)
        else:
            self.plot.show_cursor(cursor.x, cursor.time * MS)


def _paint(painter: SectionPainter | SlicePainter) -> Picture:
    return painter.paint_line() if isinstance(painter, SectionPainter) else painter.paint_slice()
