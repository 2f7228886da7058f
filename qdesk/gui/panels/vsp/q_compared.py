"""Q against depth in one well, from seismic, logs, checkshot drift and VSP."""

from PySide6.QtCore import Qt

from qdesk.gui.feeds import LongFeed
from qdesk.gui.session import Cursor, Session
from qdesk.gui.widgets.basics import column, label, set_text
from qdesk.gui.widgets.gestures import Pointer
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.strips import StripHeader
from qdesk.plots.figures.figure import Figure
from qdesk.plots.vsp.compared import compared_figure, compared_plot, describe_sources, key
from qdesk.project.items import Vsp, Well
from qdesk.workflows.vsp.compared import RANGES, ComparisonRequest
from qdesk.workflows.wells.paths import WellPath


class ComparedPanel(Panel):
    title = "Q compared"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.feed = LongFeed(session, ComparisonRequest.run, "Comparing Q")
        self.plot = PlotView()
        self.plot.hovered.connect(self._hover)
        self.header = StripHeader(self.plot, lambda *_: "")
        self.header.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.notes, self.key = label(wrap=True), label(role="muted", wrap=True)
        body = column(self.header, self.plot, column(self.notes, self.key, margin=8), spacing=0)
        body.setStretchFactor(self.plot, 1)
        self.set_body(body)
        self.follow(self.feed.updated)
        session.cursor_moved.connect(self._follow_cursor)
        actions["retry"].triggered.connect(self._retry)

    def refresh(self) -> None:
        subject = self._subject
        request = ComparisonRequest.of(self.session.project, subject) if subject else None
        self.feed.ask(request, subject=subject and subject.id)
        if subject is None:
            self.show_notice("Q from every source in a well is compared here.", "import-well")
        elif self.feed.problem:
            self.show_notice(self.feed.problem, self.feed.remedy, failure=True)
        elif (found := self.feed.result) is None:
            self.show_notice("Measuring…")
        elif not found.readings:
            self.show_notice("\n".join(["No source gives a Q yet.", *found.notes]), "import-vsp")
        else:
            plot = compared_plot(found)
            self.header.show_headings(plot.headings)
            self.plot.show_plot(plot)
            set_text(self.notes, "\n".join(found.notes))
            set_text(self.key, f"{key(found)} {RANGES}")
            self.show_body(found.name)

    def figure(self) -> Figure | None:
        found = self.feed.result
        return compared_figure(found) if found and found.readings else None

    @property
    def _subject(self) -> Well | Vsp | None:
        """A well that is selected; or else the VSP in view, or failing that the well."""
        session = self.session
        if isinstance(session.selected, Well):
            return session.selected
        return session.vsp or session.well

    @property
    def _well(self) -> Well | None:
        subject = self._subject
        if isinstance(subject, Vsp):
            return self.session.project.find(Well, subject.settings.well)
        return subject

    def _retry(self) -> None:
        if self.feed.remedy:
            self.feed.retry()

    def _hover(self, at: Pointer | None, hint: str) -> None:
        cursor, well = None, self._well
        if at and (found := self.feed.result):
            place = (float(WellPath.of(well).time(at.y)), at.y) if well else (None, None)
            cursor = Cursor(None, describe_sources(found, at.y), self, *place)
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(cursor)

    def _follow_cursor(self, cursor: Cursor | None) -> None:
        self.plot.show_cursor(None, cursor.depth if cursor and self.in_view else None)
