"""A VSP's shots from above, where a click chooses one."""

import numpy as np
from PySide6.QtCore import Qt

from qdesk.gui.session import Session
from qdesk.gui.shared.vsp import VspPanel
from qdesk.gui.widgets.basics import column
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.figure import Figure
from qdesk.plots.vsp.geometry import geometry_figure, shot_map, shot_places
from qdesk.project.items import Vsp
from qdesk.workflows.vsp.shots import PickedShot


class ShotMapPanel(VspPanel):
    title = "Shot map"
    awaiting = "The shots around the well appear here."

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.plot = PlotView(grid=False)
        self.plot.tool = self._gesture
        self.plot.hovered.connect(lambda _, hint: session.hinted.emit(hint))
        self.set_body(column(self.plot))
        self._drawn: object = None
        self.follow(self.shots.files.updated)

    def show_shot(self, vsp: Vsp, picked: PickedShot) -> None:
        if (files := self.shots.files.result) is None:
            return
        if picked.geometry is not self._drawn:
            self._drawn = picked.geometry
            self.plot.show_plot(shot_map(files.shots, picked.index))
        self.show_body(f"{len(files.shots):,} shots" if len(files.shots) > 1 else "")

    def figure(self) -> Figure | None:
        vsp, files, picked = self.session.vsp, self.shots.files.result, self.shots.result
        if vsp is None or files is None or picked is None:
            return None
        return geometry_figure(vsp.name, files.shots, picked.index)

    def _gesture(self, at: Pointer) -> Gesture:
        if (files := self.shots.files.result) is None:
            return Gesture()
        places = shot_places(files.shots)

        def nearest(to: Pointer) -> int:
            return int(np.hypot(*(places - (to.x, to.y)).T).argmin())

        def choose(to: Pointer) -> None:
            self.shots.look(shot=nearest(to))

        shot = files.shots[nearest(at)]
        hint = f"Click to show shot {shot.number}, at {shot.offset:,.0f} m · Z and X step"
        return Gesture(hint, Qt.CursorShape.PointingHandCursor, lambda: choose(at), choose)
