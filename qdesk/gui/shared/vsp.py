"""What the panels of the VSP workspace share: the VSP, the shot and the level in view."""

import numpy as np

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Session
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.io.vsp import VspFiles
from qdesk.project.items import Vsp
from qdesk.project.view import VspPoint
from qdesk.workflows.survey import MissingFileError
from qdesk.workflows.vsp.shots import (
    PickedShot,
    Recording,
    ShotRequest,
    VspSource,
    load_shot,
    open_source,
)


class VspFilesFeed(Feed[VspSource, VspFiles]):
    """The VSP in view, opened."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, open_source)

    def update(self) -> None:
        source = VspSource.of(vsp) if (vsp := self.session.vsp) else None
        self.ask(source, subject=source)


class ShotFeed(Feed[ShotRequest, PickedShot]):
    """The shot in view. While the user steps to another, the result is still the last one."""

    def __init__(self, session: Session) -> None:
        super().__init__(session, load_shot)
        self.files = session.shared(VspFilesFeed)

    @property
    def point(self) -> VspPoint:
        vsp = self.session.vsp
        return self.session.view.vsp_point(vsp.id) if vsp else VspPoint()

    @property
    def level(self) -> int:
        """The current level's place in the shot."""
        return self.result.level_at(self.point.depth) if self.result else 0

    def update(self) -> None:
        self.files.update()
        vsp = self.session.vsp
        request = ShotRequest(Recording.of(vsp), self.point.shot) if vsp else None
        self.ask(request, subject=vsp and (vsp.id, VspSource.of(vsp)))

    def look(self, **changes: object) -> None:
        """Change some fields of the `VspPoint`."""
        if vsp := self.session.vsp:
            self.session.look(self.session.view.in_vsp(vsp.id, **changes))

    def step(self, shots: int) -> None:
        if self.result and self.files.result:
            now = self.result.index if self.point.shot is None else self.point.shot
            self.look(shot=int(np.clip(now + shots, 0, len(self.files.result.shots) - 1)))

    def step_level(self, levels: int) -> None:
        if self.result:
            depths = self.result.shot.depths
            self.look(depth=float(depths.take(self.level + levels, mode="clip")))


class VspPanel(Panel):
    """A subclass implements `show_shot`, and is spared the ways in which there may be none."""

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.shots = session.shared(ShotFeed)
        self.follow(self.shots.updated)

    def show_shot(self, vsp: Vsp, picked: PickedShot) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        self.shots.update()
        if (vsp := self.session.vsp) is None:
            self.show_way_in("This needs a VSP. Drop its SEG-Y files here.", "import-vsp")
        elif self.shots.problem:
            remedy = "locate" if isinstance(self.shots.error, MissingFileError) else "reading"
            self.show_notice(self.shots.problem, remedy, failure=True)
        elif self.shots.result is None:
            self.show_notice("Reading…")
        else:
            self.show_shot(vsp, self.shots.result)
