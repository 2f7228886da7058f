"""Velocities from the current shot's first breaks, beside its rays, its misfits or delta."""

from PySide6.QtCore import Qt

from qdesk.core.vsp.internal import Anisotropy
from qdesk.gui.feeds import Feed, LongFeed
from qdesk.gui.section.controls import ControlStrip
from qdesk.gui.section.tools import dragging
from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.processing import ProcessingPanel
from qdesk.gui.widgets.basics import button, row
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.table import TextTable
from qdesk.gui.widgets.wavefield import ShotChooser
from qdesk.plots.figures.figure import Figure
from qdesk.plots.marks import Plot
from qdesk.plots.vsp import velocities as plots
from qdesk.project.declaration import find_declared
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp_processing import LAYERS, ProcessingSettings
from qdesk.workflows.vsp.corridor import Reflector, ReflectorRequest
from qdesk.workflows.vsp.shots import PickedShot
from qdesk.workflows.vsp.velocities import (
    DeltaRequest,
    Velocities,
    VelocityRequest,
    delta_note,
    delta_rows,
)

_ASPECTS = {"rays": "Rays", "residuals": "Residuals", "delta": "Delta by azimuth"}
_ALWAYS = (*LAYERS, "span", "elevation")
_OWN = {"rays": "reflector", "delta": "sectors"}
_REFLECTOR = find_declared(ProcessingSettings, "reflector")


class VelocitiesPanel(ProcessingPanel):
    title = "Velocities"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, (*_ALWAYS, *_OWN.values()))
        self.feed: Feed[VelocityRequest, Velocities] = Feed(session, VelocityRequest.run)
        self.reflectors: Feed[ReflectorRequest, Reflector] = Feed(session, ReflectorRequest.run)
        self.deltas: Feed[DeltaRequest, dict[str, Anisotropy]] = LongFeed(
            session, DeltaRequest.run, "Measuring delta"
        )
        self._drawn: object = None
        self.profile, self.beside = PlotView(x_on_top=True), PlotView(x_on_top=True)
        self.beside.tool = self._gesture
        self.profile.hovered.connect(self._hover)
        self.beside.hovered.connect(self._hover_beside)
        self.aspects, self.table = Chooser("What is shown"), TextTable()
        self.aspects.fit_to_contents()
        self.aspects.chosen.connect(self._show_other)
        self.checkshot = button("Use as checkshot", actions["vsp-checkshot"].trigger, "primary")
        self.checkshot.setToolTip(actions["vsp-checkshot"].toolTip())
        strip = ControlStrip([ShotChooser(session), self.aspects], [self.checkshot])
        self.lay_out(strip, row(self.profile, self.beside, spacing=0), self.table)
        self.follow(self.feed.updated, self.reflectors.updated, self.deltas.updated)

    def show_shot(self, vsp: Vsp, picked: PickedShot) -> None:
        index, aspect = self.shots.point.shot, self.shots.point.velocities
        self.feed.ask(VelocityRequest.of(vsp, index), subject=vsp.id)
        rays = ReflectorRequest.of(vsp, index) if aspect == "rays" else None
        self.reflectors.ask(rays, subject=(vsp.id, index), midway=True)
        self.deltas.ask(DeltaRequest.of(vsp) if aspect == "delta" else None, subject=vsp.id)
        found, reflector, fits = self.feed.result, self.reflectors.result, self.deltas.result
        if found is None and not self.feed.problem:
            self.show_notice("Fitting velocities…")
            return
        automatic = dict(found.automatic if found else {})
        automatic |= {"reflector": reflector.depth} if reflector else {}
        self.show_settings(vsp, automatic, (*_ALWAYS, _OWN.get(aspect, "")))
        self.aspects.show_options(_ASPECTS, aspect)
        self.checkshot.setEnabled(bool(found and vsp.settings.well))
        self.table.show_rows(delta_rows(fits) if fits else ())
        self.remark(self.feed.problem or self.reflectors.problem or self.deltas.problem, self._note)
        self.show_body(found.picked.title if found else picked.title)
        if (wanted := (found, aspect, reflector, fits)) != self._drawn:
            self._drawn = wanted
            for view in (self.profile, self.beside):
                view.setVisible(found is not None)
            if found:
                self.profile.show_plot(plots.velocity_plot(found))
                self.beside.show_plot(self._second_plot(found))

    def figure(self) -> Figure | None:
        vsp, found = self.session.vsp, self.feed.result
        if vsp is None or found is None:
            return None
        if fits := self.deltas.result:
            return plots.delta_figure(vsp.name, fits)
        return plots.velocity_figure(vsp.name, found, self._second_plot(found), self._note)

    @property
    def _note(self) -> str:
        if self.shots.point.velocities == "delta":
            return "Measuring…" if self.deltas.result is None else delta_note(self.deltas.result)
        return " ".join(x.sentence for x in (self.feed.result, self.reflectors.result) if x)

    def _second_plot(self, found: Velocities) -> Plot:
        match self.shots.point.velocities:
            case "rays":
                return plots.ray_plot(found, self.reflectors.result)
            case "residuals":
                return plots.residual_plot(found)
            case "delta":
                return plots.delta_plot(self.deltas.result or {})

    def _show_other(self, aspect: str) -> None:
        self.shots.look(velocities=aspect)

    def _gesture(self, at: Pointer) -> Gesture:
        if self.shots.point.velocities != "rays" or (found := self.feed.result) is None:
            return Gesture()

        def move(to: Pointer, *, held: bool = True) -> None:
            self.edit(_REFLECTOR, found.reflector_near(to.y), held)

        hint, cursor = "Click or drag to move the reflector", Qt.CursorShape.SizeVerCursor
        return dragging(self.session, hint, cursor, move, lambda: move(at, held=False))

    def _hover_beside(self, at: Pointer | None, hint: str) -> None:
        self._hover(None if self.shots.point.velocities == "delta" else at, hint)

    def _hover(self, at: Pointer | None, hint: str) -> None:
        found, cursor = self.feed.result, None
        if at and found:
            cursor = Cursor(None, plots.describe_level(found, at.y), self, depth=at.y)
        self.profile.show_cursor(None, at.y if at else None)
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(cursor)
