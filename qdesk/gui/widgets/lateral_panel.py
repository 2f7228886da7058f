"""The base of the panels that show an interval's Q from place to place."""

from dataclasses import replace

from qdesk.gui.feeds import LateralFeed, SurveyFeed
from qdesk.gui.session import Session
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.result_panel import ResultPanel
from qdesk.project.items import Interval
from qdesk.workflows.estimation import EstimateRequest
from qdesk.workflows.mapping import LateralQ, covers_an_area


class LateralPanel(ResultPanel[Interval, LateralQ]):
    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, Interval, session.shared(LateralFeed))
        self.surveys = session.shared(SurveyFeed)
        self.follow(self.surveys.updated)

    def explain_lack_of_area(self) -> None:
        self.show_notice(self.absence[0])

    def request(self, item: Interval) -> EstimateRequest | None:
        request, survey = EstimateRequest.of(self.session.project, item), self.surveys.survey
        if survey is None:
            self.show_notice(self.surveys.problem or "Opening…", failure=bool(self.surveys.problem))
        elif survey.grid and not covers_an_area(request, survey):
            self.feed.ask(None)
            self.explain_lack_of_area()
        else:
            return replace(request, cut=None)
        return None
