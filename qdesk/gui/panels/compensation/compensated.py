"""The section before and after compensation."""

from typing import get_args

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QToolButton

from qdesk.gui.feeds import Feed, PreviewFeed
from qdesk.gui.section.controls import CutChooser, DisplayChooser
from qdesk.gui.section.interval_tools import dragged_level
from qdesk.gui.section.tools import dragging, wiping
from qdesk.gui.section.viewer import BROWSING_HINT, Scene, SeismicPanel
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import action_button, label, set_remarks
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.plots.comparison import PreviewRequest, comparison_images, wipe_position
from qdesk.plots.figures.compensation import compensated_figure
from qdesk.plots.figures.figure import Figure
from qdesk.plots.marks import Mark
from qdesk.plots.overlays import layer_tops, model_marks
from qdesk.plots.qmodel import ModelOverlayRequest
from qdesk.plots.seismic import Picture
from qdesk.project.items import QModel
from qdesk.project.view import Comparison
from qdesk.workflows import qmodels
from qdesk.workflows.compensation import CompensationRequest


class CompensatedPanel(SeismicPanel):
    title = "Compensated section"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._previews = session.shared(PreviewFeed)
        self.overlays: Feed[ModelOverlayRequest, Picture] = Feed(session, ModelOverlayRequest.run)
        self.remarks = label(role="warning", wrap=True)
        self.remarks.setContentsMargins(10, 4, 10, 6)
        self.comparisons: dict[str, QToolButton] = {}
        group = QButtonGroup(self)
        for name in get_args(Comparison):
            choice = self.comparisons[name] = QToolButton()
            choice.setCheckable(True)
            choice.setText(name.capitalize())
            choice.clicked.connect(lambda _, name=name: self._look(comparison=name))
            group.addButton(choice)
        self.build(
            [*self.comparisons.values(), CutChooser(session)],
            [
                action_button(actions["show-model"]),
                action_button(actions["match-level"]),
                *(DisplayChooser(session, name) for name in ("colours", "clip")),
            ],
            self.remarks,
        )
        self.follow(self._previews.updated, self.overlays.updated)

    @property
    def needs_refreshing(self) -> bool:
        """Also behind a tab, as the spectra beside it come from its preview."""
        return self.isVisible() and not self.is_paused

    def refresh(self) -> None:
        super().refresh()
        self.comparisons[self.session.view.comparison].setChecked(True)
        preview = self._previews.result
        set_remarks(self.remarks, preview.compensator.warnings if preview else ())
        if self.scene is None:
            self._previews.ask(None)
            if self.surveys.survey:
                self.show_notice("Compensation is shown on lines, not on slices.", "to-inline")
        elif self._previews.problem:
            self.show_notice(self._previews.problem, failure=True)

    def draw_line(self, scene: Scene, picture: Picture | None) -> tuple[list[Mark], Picture | None]:
        session, view, line = self.session, self.session.view, scene.frame.line
        model, difference = session.active(QModel), view.comparison == "difference"
        if model is None:
            self._previews.ask(None)
            return [picture.raster] if picture else [], picture
        compensation = CompensationRequest.of(session.project, model)
        request = PreviewRequest(compensation, scene.painter, difference, view.matched)
        subject = model.id, line.survey, line.axis.label, difference
        self._previews.ask(request, subject=subject, midway=True)
        shown = ModelOverlayRequest(compensation, scene.painter) if view.model_shown else None
        self.overlays.ask(shown, subject=subject[:3], midway=True)
        preview, overlay, marks = self._previews.result, self.overlays.result, []
        if picture and preview:
            marks = comparison_images(picture, preview.picture, view, scene.extent, overlay)
        tops = layer_tops(scene.frame, session.project, model)
        marks += model_marks(scene.frame, tops, model, view.layer, scene.extent)
        after = preview.picture if preview and view.comparison != "before" else picture
        return marks, overlay or after

    def line_figure(self, scene: Scene) -> Figure:
        session = self.session
        if model := session.active(QModel):
            return compensated_figure(
                session.project, model, scene.frame, scene.extent, session.view
            )
        return super().line_figure(scene)

    def amplitudes_at(self, x: float) -> Picture | None:
        view = self.session.view
        if (
            self.scene
            and not view.model_shown
            and view.comparison == "wipe"
            and x < wipe_position(self.scene.extent, view.wipe)
        ):
            return self.pictures.result
        return super().amplitudes_at(x)

    def gesture_on_line(self, scene: Scene, pointer: Pointer) -> Gesture:
        session, view, model = self.session, self.session.view, self.session.active(QModel)
        if model is None:
            return Gesture(BROWSING_HINT)
        wipe = wiping(session, scene.extent, pointer, "Drag to wipe between before and after")
        if wipe and view.comparison == "wipe":
            return wipe
        tops = layer_tops(scene.frame, session.project, model)[
            :, scene.frame.line.axis.nearest(pointer.x)
        ]
        for index, y in enumerate(tops):
            if pointer.near_y(y):
                return self._move_top(model, index, pointer)
        if model.volume:
            return Gesture(BROWSING_HINT)
        under = max(int((tops < pointer.y).sum()) - 1, 0)
        hint = "Click a layer to put its Q on the slider · drag a boundary to move it"
        return Gesture(hint, click=lambda: self._look(layer=under))

    def _move_top(self, model: QModel, index: int, at: Pointer) -> Gesture:
        session = self.session

        def drag(to: Pointer) -> None:
            level = dragged_level(qmodels.top_of(model, index), at, to)
            moved, position = qmodels.with_top(session.project, model, index, level)
            self._look(layer=position)
            session.edit("Move layer", moved, dragging=True)

        hint = "Drag to move the " + ("top of this layer" if index else "start level")
        return dragging(
            session, hint, Qt.CursorShape.SplitVCursor, drag, lambda: self._look(layer=index)
        )

    def _look(self, **changes: object) -> None:
        self.session.look(self.session.view.but(**changes))
