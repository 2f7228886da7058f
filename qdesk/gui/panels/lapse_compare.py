"""A baseline against its monitor."""

from qdesk.gui.section.controls import CutChooser, DisplayChooser
from qdesk.gui.section.viewer import BROWSING_HINT, Scene, SeismicPanel
from qdesk.gui.session import Session
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.plots.marks import Mark
from qdesk.plots.seismic import Picture


class LapseComparePanel(SeismicPanel):
    title = "Compare"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.build([CutChooser(session)], [DisplayChooser(session, "colours")])

    def draw_line(self, scene: Scene, picture: Picture | None) -> tuple[list[Mark], Picture | None]:
        return [picture.raster] if picture else [], picture

    def gesture_on_line(self, scene: Scene, pointer: Pointer) -> Gesture:
        return Gesture(BROWSING_HINT)
