"""The wells that lie on the line in view."""

from qdesk.gui.feeds import Feed
from qdesk.gui.section.viewer import Scene
from qdesk.gui.session import Session
from qdesk.plots.marks import Mark
from qdesk.plots.wells import well_marks
from qdesk.workflows.wells.on_seismic import WellsOnLine, WellsRequest


class WellOverlay(Feed[WellsRequest, WellsOnLine]):
    def __init__(self, session: Session) -> None:
        super().__init__(session, WellsRequest.run)
        self._drawn: tuple[object, list[Mark]] = None, []

    def marks(self, scene: Scene, *, named_tops: bool) -> list[Mark]:
        line = scene.frame.line
        request = WellsRequest.of(self.session.project, line)
        self.ask(request if request.wells else None, subject=line, midway=True)
        # Dragging a window redraws the section at every move, and the wells stay as they are.
        if (key := (self.result, scene.frame, scene.extent, named_tops)) != self._drawn[0]:
            shown = self.result.shown if self.result else ()
            self._drawn = key, well_marks(scene.frame, shown, scene.extent, named_tops=named_tops)
        return self._drawn[1]
