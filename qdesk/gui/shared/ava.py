"""What the AVA panels share: the result, the point under the cursor, and the lassoed points."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent

from qdesk.core import BoolArray, FloatArray
from qdesk.gui.feeds import LongFeed
from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.timelapse import StudyPanel
from qdesk.gui.widgets.lasso import Lasso
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.project.items import Timelapse
from qdesk.workflows.timelapse import ava_text as words
from qdesk.workflows.timelapse.ava import AvaRequest
from qdesk.workflows.timelapse.ava_result import Ava
from qdesk.workflows.wells.crossplot import enclosed


class AvaFeed(LongFeed[AvaRequest, Ava]):
    """The selection lasts while the points stay the same, through changes of date and settings."""

    pointed = Signal()
    selected = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session, AvaRequest.run, "Measuring amplitudes")
        self.chosen: BoolArray | None = None
        self.point = 0
        self._points: object = None
        self.updated.connect(self._check_points)

    def point_at(self, point: int) -> None:
        if point != self.point:
            self.point = point
            self.pointed.emit()

    def select(self, chosen: BoolArray | None, *, adding: bool = False) -> None:
        if chosen is not None and adding and self.chosen is not None:
            chosen = chosen | self.chosen
        self.chosen = chosen if chosen is not None and chosen.any() else None
        self.selected.emit()

    def _check_points(self) -> None:
        if (ava := self.result) is None:
            return
        places = ava.places
        if (points := (places.across, places.up, places.count)) != self._points:
            self._points, self.chosen, self.point = points, None, ava.loudest(-1)


class AvaPanel(StudyPanel[Ava]):
    needs_monitor = False

    def __init__(self, session: Session, actions: Actions) -> None:
        self.shared = session.shared(AvaFeed)
        super().__init__(session, actions, self.shared)
        self.follow(self.shared.pointed, self.shared.selected)

    def request(self, study: Timelapse) -> AvaRequest:
        return AvaRequest.of(self.session.project, study)

    def vintage(self, study: Timelapse, ava: Ava) -> int:
        """The one being compared, which a result from before an edit may lack."""
        return min(study.in_view, len(ava.vintages) - 1)

    def lasso_on(
        self, view: PlotView, positions: Callable[[], tuple[FloatArray, FloatArray]]
    ) -> Lasso:
        """`positions` gives those of the points on the plot, NaN for any that is not there."""

        def close(around_x: FloatArray, around_y: FloatArray, adding: bool) -> None:
            if self.feed.result:
                x, y = positions()
                inside = enclosed(np.nan_to_num(x), np.nan_to_num(y), around_x, around_y)
                self.shared.select(inside & np.isfinite(x + y), adding=adding)

        lasso = Lasso(self)
        view.tool = lasso.gesture
        lasso.closed.connect(close)
        lasso.cleared.connect(lambda: self.shared.select(None))
        lasso.moved.connect(self.refresh_if_visible)
        return lasso

    def hover(self, point: int | None, hint: str) -> None:
        study, ava, cursor = self.study, self.feed.result, None
        if study and ava and point is not None:
            self.shared.point_at(point)
            own = ava.vintages[self.vintage(study, ava)]
            i, g = (words.number(ava, x[point]) for x in (own.intercept, own.gradient))
            cursor = Cursor(None, f"{ava.places.name(point)}   I {i}   G {g}", self)
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(cursor)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.shared.select(None)
        else:
            super().keyPressEvent(event)
