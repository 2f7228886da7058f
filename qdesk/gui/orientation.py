"""What the panels of a VSP's particle motion share."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Session
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.project.items import Vsp
from qdesk.workflows.vsp.orientation import Orientation, OrientationRequest


class OrientationFeed(Feed[OrientationRequest, Orientation]):
    """The current shot's angles. They are computed only while a panel calls `update`."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, OrientationRequest.run)

    def update(self) -> None:
        view = self.session.view
        vsp = view.vsp(self.session.project)
        request = vsp and OrientationRequest.of(vsp, view.vsp_point(vsp.id).shot)
        self.ask(request, subject=vsp and request and (vsp.id, request.shot.recording.source))
