"""The time-frequency plot of the trace that the mouse was last on."""

from qdesk.gui.feeds import Feed, SurveyFeed
from qdesk.gui.session import Cursor, Session
from qdesk.gui.widgets.basics import row
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.gestures import Pointer
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.attributes import Spectrogram, SpectrogramRequest
from qdesk.plots.figures.attributes import spectrogram_figure
from qdesk.plots.figures.figure import Figure
from qdesk.plots.frame import LineFrame, within

_STRIP_HEIGHT = 38  # of the section's controls, so that the two time axes line up


class SpectrogramPanel(Panel):
    title = "Time and frequency"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._surveys = session.shared(SurveyFeed)
        self.feed: Feed[SpectrogramRequest, Spectrogram] = Feed(session, SpectrogramRequest.run)
        self._x: float | None = None
        self.plot, self._bar = PlotView(x_on_top=True, grid=False), ColourBarView()
        self.plot.hovered.connect(self._hover)
        body = row(self.plot, self._bar, spacing=0)
        body.setContentsMargins(0, _STRIP_HEIGHT, 0, 0)
        self.set_body(body)
        session.cursor_moved.connect(self._follow_cursor)
        self.follow(self._surveys.updated, self.feed.updated, self.plot.resized)

    def refresh(self) -> None:
        seismic, line = self.session.seismic, self._surveys.line
        if seismic is None or line is None:
            self.show_notice("The spectrum of the trace under the mouse appears here, on lines.")
            return
        frame = LineFrame.of(self.session.project, seismic, line)
        times = within(frame.axes, self.session.view.viewpoint(seismic.id).extent).y
        column = line.axis.count // 2 if self._x is None else line.axis.nearest(self._x)
        area = self.plot.area
        size = max(round(area.width() / 2), 8), max(round(area.height()), 8)
        self.feed.ask(
            SpectrogramRequest(frame, column, times, size), subject=line.survey, midway=True
        )
        if found := self.feed.result:
            self.plot.show_plot(found.shown)
            self._bar.show_bar(found.shown.colour_bar)
            self.show_body(found.place)
        else:
            self.show_notice(self.feed.problem, failure=True)

    def figure(self) -> Figure | None:
        seismic, found = self.session.seismic, self.feed.result
        return spectrogram_figure(seismic.name, found) if seismic and found else None

    def _follow_cursor(self, cursor: Cursor | None) -> None:
        if cursor and cursor.x is not None:
            self._x = cursor.x
            self.refresh_if_visible()

    def _hover(self, pointer: Pointer | None, hint: str) -> None:
        text = f"{pointer.x:.1f} Hz   {pointer.y:.0f} ms" if pointer else ""
        self.session.cursor_moved.emit(Cursor(None, text, self))
