"""What the panels of a well share: its Q logs, and the depths that are lit up."""

from PySide6.QtCore import QObject, Signal

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Session
from qdesk.project.items import PseudoWell, Well, Zone
from qdesk.workflows.wells.facts import zone_facts
from qdesk.workflows.wells.qlogs import QLogRequest, QLogs, compute_q_logs

Spans = tuple[tuple[float, float], ...]


class QLogFeed(Feed[QLogRequest, QLogs]):
    """Those of the well in view. They are computed only while a panel calls `update`."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, compute_q_logs)

    def update(self) -> None:
        item = self._item()
        request = QLogRequest.of(self.session.project, item) if item else None
        self.ask(request, subject=item.id if item else None, midway=True)

    def _item(self) -> Well | PseudoWell | None:
        return self.session.well


class PseudoFeed(QLogFeed):
    """Those of its pseudo-well that was selected last."""

    def _item(self) -> PseudoWell | None:
        return self.session.active(PseudoWell)


class ZoneFactsFeed(Feed[tuple[QLogs, Zone], dict[str, str]]):
    """The rock of the selected zone, in words."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, lambda request: zone_facts(*request))
        self._logs = session.shared(QLogFeed)
        self._logs.updated.connect(self.updated)  # so that whoever shows the facts asks again

    def update(self) -> None:
        self._logs.update()
        logs, zone = self._logs.result, self.session.active(Zone)
        self.ask((logs, zone) if logs and zone else None, subject=zone and zone.id, midway=True)


class DepthSelection(QObject):
    """Stretches of the well in view, in measured depth, m. Saving them as a zone is the edit."""

    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._well = session, session.well
        self.spans: Spans = ()
        session.changed.connect(self._follow_well)

    def select(self, spans: Spans) -> None:
        if spans != self.spans:
            self.spans = spans
            self.changed.emit()

    def _follow_well(self) -> None:
        before, self._well = self._well, self._session.well
        if not (before and self._well and before.id == self._well.id):
            self.select(())
