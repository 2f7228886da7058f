"""What the panels of a VSP's particle motion share."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Session
from qdesk.gui.shared.vsp import VspPanel
from qdesk.gui.widgets.panel import Actions
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp_hodogram import HodogramSettings
from qdesk.workflows.vsp.orientation import ONE_COMPONENT, Orientation, orient
from qdesk.workflows.vsp.shots import PickedShot

_Key = Qt.Key
_ALL = 10**6
_LEVEL_STEPS: dict[int, int] = {
    _Key.Key_Up: -1,
    _Key.Key_Down: 1,
    _Key.Key_PageUp: -10,
    _Key.Key_PageDown: 10,
    _Key.Key_Home: -_ALL,
    _Key.Key_End: _ALL,
}
_SHOT_STEPS: dict[int, int] = {_Key.Key_Left: -1, _Key.Key_Right: 1}


class OrientationFeed(Feed[tuple[PickedShot, HodogramSettings], Orientation]):
    """The angles of the shot in view, while a panel asks for them."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, lambda request: orient(*request))


class OrientationPanel(VspPanel):
    """Shows the current level. All levels are fitted at once, so a step only draws."""

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.feed = session.shared(OrientationFeed)
        self.follow(self.feed.updated)

    def show_level(self, vsp: Vsp, orientation: Orientation, level: int) -> None:
        raise NotImplementedError

    def show_shot(self, vsp: Vsp, picked: PickedShot) -> None:
        if picked.shot.component_count != 3:
            self.show_notice(ONE_COMPONENT, "reading")
            return
        self.feed.ask((picked, vsp.hodogram), subject=vsp.id)
        if self.feed.problem:
            self.show_notice(self.feed.problem, failure=True)
        elif (orientation := self.feed.result) is None:
            self.show_notice("Fitting…")
        else:
            self.show_body(orientation.picked.title)
            self.show_level(vsp, orientation, orientation.picked.level_at(self.shots.point.depth))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, free = event.key(), not self.session.history.drafting
        if free and key in _LEVEL_STEPS:
            self.shots.step_level(_LEVEL_STEPS[key])
        elif free and key in _SHOT_STEPS:
            self.shots.step(_SHOT_STEPS[key])
        else:
            super().keyPressEvent(event)
