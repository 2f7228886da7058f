"""A panel that shows one computed result, or why there is none yet."""

from typing import Any, ClassVar, Generic, TypeVar

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Session
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.plots.figures.figure import Figure
from qdesk.project.items import Interpretation

ItemT = TypeVar("ItemT", bound=Interpretation)
Result = TypeVar("Result")


class ResultPanel(Panel, Generic[ItemT, Result]):
    """The feed is asked only while the panel is in view, so hidden panels cost nothing."""

    absence: ClassVar[tuple[str, str | None]]
    """What to say when there is no item, and the command that makes one."""

    def __init__(
        self, session: Session, actions: Actions, kind: type[ItemT], feed: Feed[Any, Result]
    ) -> None:
        super().__init__(session, actions)
        self._kind, self.feed = kind, feed
        self.follow(feed.updated)
        actions["retry"].triggered.connect(self._retry)

    def request(self, item: ItemT) -> Any:
        """What to compute; or None, having shown a notice."""
        raise NotImplementedError

    def show_result(self, item: ItemT, result: Result) -> None:
        raise NotImplementedError

    def result_figure(self, name: str, result: Result) -> Figure | None:
        raise NotImplementedError

    @property
    def item(self) -> ItemT | None:
        return self.session.active(self._kind)

    def refresh(self) -> None:
        if (item := self.item) is None:
            text, remedy = self.absence
            self.show_notice(text, remedy if self.session.seismic or not remedy else "open")
        elif (request := self.request(item)) is not None:
            self.feed.ask(request, subject=(item.id, request.source))
            if self.feed.problem and self.awaiting:
                self.show_notice(self.awaiting)  # another panel gives the cause
            elif self.feed.problem:
                self.show_notice(self.feed.problem, self.feed.remedy, failure=True)
            elif self.feed.result is None:
                self.show_notice("Measuring…")
            else:
                self.show_result(item, self.feed.result)

    def figure(self) -> Figure | None:
        item, result = self.item, self.feed.result
        return (
            self.result_figure(self.session.project.title(item), result)
            if item and result
            else None
        )

    def _retry(self) -> None:
        if self.feed.remedy:
            self.feed.retry()
