"""What the panels of a tie share."""

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Session
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.project.items import Tie, Well
from qdesk.project.settings.tie import TieSettings
from qdesk.workflows.tie.tying import TieRequest, TieResult
from qdesk.workflows.tie.views import tie_traces


def _tie(request: TieRequest) -> TieResult:
    result = request.run()
    tie_traces(result)  # so that the window's thread reads no file
    return result


class TieFeed(Feed[TieRequest, TieResult]):
    """The active tie. It is computed only while a panel calls `update`."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, _tie)

    def update(self) -> None:
        tie = self.session.active(Tie)
        request = TieRequest.of(self.session.project, tie) if tie else None
        self.ask(request, subject=tie and request and (tie.id, tie.well, request.source))


class TiePanel(Panel):
    """A panel that shows the active tie, or why there is none."""

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.ties = session.shared(TieFeed)
        self._shown: TieResult | None = None
        self.follow(self.ties.updated)

    def show_result(self, tie: Tie, result: TieResult) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        self.ties.update()
        session, tie, result = self.session, self.session.active(Tie), self.ties.result
        if tie is None:
            self._explain_absence()
        elif session.history.drafting and self.has_content and result in {None, self._shown}:
            return  # mid-drag only a new result is drawn, and a failure must not take the plot away
        elif self.ties.problem:
            remedy = None if tie.settings == TieSettings() else "reset-tie"
            self.show_notice(self.ties.problem, remedy, failure=True)
        elif result is None:
            self.show_notice("Tying…")
        else:
            self._shown = result
            self.show_result(tie, result)

    def _explain_absence(self) -> None:
        if self.session.seismic is None:
            self.show_way_in("A tie needs seismic and a well.", "open")
        elif not self.session.project.all(Well):
            self.show_way_in("A tie needs a well with a sonic log.", "import-well")
        else:
            self.show_way_in("Match the well in view to this seismic.", "new-tie")
