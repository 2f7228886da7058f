"""What the panels of a synthetic share."""

from collections.abc import Callable
from typing import Generic, TypeVar

from qdesk.gui.feeds import Feed, LongFeed
from qdesk.gui.session import Session
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.io.files import Progress
from qdesk.project.items import Synthetic
from qdesk.workflows.modelling.plans import Plan, SyntheticRequest

Result = TypeVar("Result")


class PlanFeed(Feed[SyntheticRequest, Plan]):
    """That of the active synthetic. It is worked out only while a panel calls `update`."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, _settled)

    def update(self) -> None:
        item = self.session.active(Synthetic)
        request = SyntheticRequest.of(self.session.project, item) if item else None
        self.ask(request, subject=item and (item.id, item.well))


def _settled(request: SyntheticRequest) -> Plan:
    plan = request.plan()
    _ = plan.shot  # so that its work, and any failure, stay off the window's thread
    return plan


class ModellingPanel(Panel, Generic[Result]):
    """Shows something that is computed from the active synthetic, or why there is nothing."""

    absence = "This needs a synthetic, of a well or of typed layers."

    def __init__(
        self,
        session: Session,
        actions: Actions,
        compute: Callable[[SyntheticRequest, Progress], Result],
        doing: str = "",
    ) -> None:
        super().__init__(session, actions)
        self.feed = LongFeed(session, compute, doing)
        self.follow(self.feed.updated)
        actions["retry"].triggered.connect(self._retry)

    @property
    def item(self) -> Synthetic | None:
        return self.session.active(Synthetic)

    def request(self, item: Synthetic) -> SyntheticRequest | None:
        """What to compute; or None, having shown a notice."""
        return SyntheticRequest.of(self.session.project, item)

    def show_result(self, item: Synthetic, result: Result) -> None:
        raise NotImplementedError

    def show_absence(self) -> None:
        self.show_way_in(self.absence, "new-synthetic" if self.session.well else "new-layers")

    def refresh(self) -> None:
        item = self.item
        request = self.request(item) if item else None
        self.feed.ask(request, subject=item and (item.id, item.well))
        if item is None:
            self.show_absence()
        elif self.feed.problem:
            self.show_notice(self.feed.problem, self.feed.remedy, failure=True)
        elif self.feed.result is not None:
            self.show_result(item, self.feed.result)
        elif request:
            self.show_notice("Modelling…")

    def _retry(self) -> None:
        if self.feed.remedy:
            self.feed.retry()
