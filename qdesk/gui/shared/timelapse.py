"""What the panels of the time-lapse workspace share: the study, and its matched pair."""

from typing import Any, ClassVar, Generic, TypeVar

from PySide6.QtGui import QAction

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Session
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.plots.figures.figure import Figure
from qdesk.project.items import Seismic, Timelapse
from qdesk.workflows.survey import Source
from qdesk.workflows.timelapse.ava_gathers import StackError
from qdesk.workflows.timelapse.pairs import Pair, PairRequest
from qdesk.workflows.timelapse.shot_pairs import ShotPair, ShotPairRequest
from qdesk.workflows.timelapse.studies import request_in_view, with_angles

Result = TypeVar("Result")
NO_STUDY = "Open or drop two surveys of one place, then make a study of them."


def pair_request(session: Session, study: Timelapse) -> PairRequest | ShotPairRequest:
    """For the monitor being compared and, in a VSP, the shot in view."""
    return request_in_view(session.project, session.view, study)


class PairFeed(Feed[PairRequest | ShotPairRequest, Pair | ShotPair]):
    """The active study's baseline and the monitor being compared, matched."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, lambda request: request.run())

    def update(self) -> None:
        study = self.session.active(Timelapse)
        request = pair_request(self.session, study) if study and study.monitor else None
        self.ask(request, subject=study and request and (study.id, request.source))


class AngleStudyFeed(Feed[tuple[tuple[str, Source | None], ...], list[str]]):
    """The studies of gathers or VSPs, and an action that goes to the first."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, with_angles)
        self.visit = QAction(self)
        self.visit.triggered.connect(self._visit)

    @property
    def study(self) -> Timelapse | None:
        return self.session.project.find(Timelapse, self.result[0]) if self.result else None

    def update(self) -> None:
        project = self.session.project
        found = {x.id: project.find(Seismic, x.baseline.survey) for x in project.all(Timelapse)}
        self.ask(tuple((key, Source.of(x) if x else None) for key, x in found.items()))
        self.visit.setText(f"Go to {self.study.name}".replace("&", "&&") if self.study else "")

    def _visit(self) -> None:
        if self.study:
            self.session.select(self.study)


class StudyPanel(Panel, Generic[Result]):
    """Shows one result of the active study, computed only while the panel is in view."""

    needs_monitor: ClassVar[bool] = True
    leads: ClassVar[bool] = True
    """False for a panel beside another, which explains for both why there is no result."""

    def __init__(self, session: Session, actions: Actions, feed: Feed[Any, Result]) -> None:
        self._angles = session.shared(AngleStudyFeed)
        super().__init__(session, {**actions, "visit-angles": self._angles.visit})
        self.feed = feed
        self.follow(feed.updated, self._angles.updated)
        actions["retry"].triggered.connect(self._retry)

    def request(self, study: Timelapse) -> Any:
        """What to compute; or None, having shown a notice."""
        raise NotImplementedError

    def show_result(self, study: Timelapse, result: Result) -> None:
        raise NotImplementedError

    def result_figure(self, study: Timelapse, result: Result) -> Figure | None:
        raise NotImplementedError

    @property
    def study(self) -> Timelapse | None:
        return self.session.active(Timelapse)

    def refresh(self) -> None:
        if (study := self.study) is None:
            self.show_way_in(NO_STUDY, "new-timelapse" if self.session.project.items else "open")
        elif self.needs_monitor and study.monitor is None:
            self.show_notice("This needs a monitor survey.", "add-monitor")
        elif (request := self.request(study)) is not None:
            self.feed.ask(request, subject=(study.id, study.baseline.survey, study.monitor))
            if isinstance(self.feed.error, StackError):
                self._show_stacked(study)
            elif self.feed.problem:
                self.show_notice(self.feed.problem, self.feed.remedy, failure=True)
            elif self.feed.result is None:
                self.show_notice("Measuring…")
            else:
                self.show_result(study, self.feed.result)

    def figure(self) -> Figure | None:
        study, result = self.study, self.feed.result
        return self.result_figure(study, result) if study and result is not None else None

    def _show_stacked(self, study: Timelapse) -> None:
        """Nothing is wrong with a study of stacks; it only has no angles."""
        self._angles.update()
        if not self.leads:
            self.show_notice("This needs gathers or a VSP.")
        elif self._angles.study:
            text = f"This needs gathers or a VSP, and {study.name} is a study of stacks."
            self.show_notice(text, "visit-angles")
        else:
            self.show_notice(self.feed.problem, "open")

    def _retry(self) -> None:
        if self.feed.remedy:
            self.feed.retry()
