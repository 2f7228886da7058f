"""The section with its wells, their tops and a curve."""

from functools import partial

import numpy as np

from qdesk.gui.section.controls import CutChooser
from qdesk.gui.section.viewer import BROWSING_HINT, Scene, SeismicPanel
from qdesk.gui.section.wells import WellOverlay
from qdesk.gui.session import Session
from qdesk.gui.shared.wells import QLogFeed
from qdesk.gui.widgets.basics import button, label, set_text, tooltip
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions
from qdesk.plots.marks import Mark, Tag
from qdesk.plots.overlays import horizon_marks
from qdesk.plots.seismic import Picture
from qdesk.project.items import Horizon


class WellSectionPanel(SeismicPanel):
    title = "Wells on seismic"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.wells, self._logs = session.shared(WellOverlay), session.shared(QLogFeed)
        self.curve = Chooser("Curve")
        self.curve.setToolTip(tooltip("The curve that is drawn beside the well in view."))
        self.curve.setMinimumContentsLength(10)
        self.curve.chosen.connect(self._choose)
        self.remarks = label(role="warning", wrap=True)
        self.remarks.setContentsMargins(10, 2, 10, 4)
        self.place = button("Place the well…", actions["place-well"].trigger)
        self.build([self.curve, CutChooser(session)], [self.place], self.remarks)
        self.follow(self.wells.updated, self._logs.updated)

    def refresh(self) -> None:
        super().refresh()
        self._logs.update()
        well, logs, wells = self.session.well, self._logs.result, self.wells.result
        options = {name: log.label for name, log in logs.logs.items()} if logs else {}
        self.curve.show_options({"": "No curve", **options}, well.display.curve if well else "")
        self.curve.setEnabled(logs is not None)
        on_line = wells if self.scene else None  # on a time slice, they are of the last line
        set_text(self.remarks, on_line.absent.get(well.id, "") if well and on_line else "")
        self.place.setVisible(bool(self.remarks.text()))

    def draw_line(self, scene: Scene, picture: Picture | None) -> tuple[list[Mark], Picture | None]:
        horizons = self.session.project.all(Horizon, scene.seismic.id)
        lines = horizon_marks(scene.frame, horizons, None, scene.extent)
        marks = [picture.raster, *lines] if picture else lines
        # The tops have the names here.
        marks = [each for each in marks if not isinstance(each, Tag)]
        return marks + self.wells.marks(scene, named_tops=True), picture

    def gesture_on_line(self, scene: Scene, pointer: Pointer) -> Gesture:
        for each in self.wells.result.shown if self.wells.result else ():
            well, placed = each.well, each.placement
            at = float(
                np.interp(scene.frame.locate(pointer.x, pointer.y)[1], placed.level, placed.number)
            )
            if pointer.near_x(at) and well != self.session.well:
                return Gesture(
                    f"Click to show {well.name}", click=partial(self.session.select, well)
                )
        return Gesture(BROWSING_HINT)

    def _choose(self, curve: str) -> None:
        if well := self.session.well:
            self.session.edit("Change curve", well.but(display=well.display.but(curve=curve)))
