"""Q with depth from the current shot, over layers that are dragged on the plots."""

from PySide6.QtCore import Qt

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.vsp import VspPanel
from qdesk.gui.widgets.basics import (
    STRETCH,
    button,
    column,
    label,
    row,
    scrolling,
    set_remarks,
    set_text,
)
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.table import TextTable
from qdesk.gui.widgets.wavefield import ShotChooser
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.vsp.depth_q import (
    NO_PLOTS,
    depth_q_figure,
    depth_q_plot,
    describe_depth,
    t_star_plot,
)
from qdesk.project.declaration import Declared
from qdesk.project.items import Vsp, Well
from qdesk.project.settings.vsp_q import VspQSettings
from qdesk.workflows.vsp.depth_q import DepthQRequest, DepthQResult, layer_rows
from qdesk.workflows.vsp.layers import moved_base, with_bases
from qdesk.workflows.vsp.shots import PickedShot

_SIDE_LETTERS = 44


class DepthQPanel(VspPanel):
    title = "Q with depth"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.feed: Feed[DepthQRequest, DepthQResult] = Feed(session, DepthQRequest.run)
        self.t_star, self.losses = self.plots = PlotView(x_on_top=True), PlotView(x_on_top=True)
        for plot in self.plots:
            plot.tool = self._gesture
            plot.hovered.connect(self._hover)
        self.form = SettingsForm(VspQSettings)
        self.form.edited.connect(self._edit)
        self.form.released.connect(session.finish_drag)
        self.from_tops = button("From tops", actions["vsp-tops"].trigger)
        self.from_tops.setToolTip(actions["vsp-tops"].toolTip())
        self.automatic = button("Automatic", lambda: self._set_bases("Choose layers", ()))
        self.automatic.setToolTip("Go back to the layers chosen from the data")
        self.use = button("Use as Q model", actions["use-vsp"].trigger, "primary")
        self.use.setToolTip(actions["use-vsp"].toolTip())
        self.remarks = label(role="warning", wrap=True)
        self.table = TextTable()
        self._lay_out()
        self.follow(self.feed.updated)

    def show_shot(self, vsp: Vsp, picked: PickedShot) -> None:
        self.feed.ask(DepthQRequest.of(vsp, self.shots.point.shot), subject=vsp.id)
        found = self.feed.result
        if found is None and not self.feed.problem:
            self.show_notice("Measuring…")
            return
        self._show_controls(vsp, found)
        self._show_result(found)
        self.show_body(joined(vsp.name, found.shot if found else picked.title))

    def figure(self) -> Figure | None:
        vsp, found = self.session.vsp, self.feed.result
        return depth_q_figure(vsp.name, found) if vsp and found else None

    def _lay_out(self) -> None:
        layers = row(label("Layers"), self.from_tops, self.automatic, spacing=6)
        parts = row(ShotChooser(self.session), STRETCH), self.form, layers, self.use, self.remarks
        side = scrolling(column(*parts, STRETCH, margin=8, spacing=8))
        side.setFixedWidth(_SIDE_LETTERS * self.fontMetrics().averageCharWidth())
        above = row(*self.plots, side, spacing=0)
        tables = scrolling(column(row(self.table, STRETCH), STRETCH, margin=8))
        tables.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        body = column(above, tables, spacing=0)
        body.setStretch(0, 3)
        body.setStretch(1, 1)
        self.set_body(body)

    def _show_controls(self, vsp: Vsp, found: DepthQResult | None) -> None:
        well = self.session.project.find(Well, vsp.settings.well)
        self.form.show_settings(vsp.q, automatic=found.automatic if found else {})
        self.from_tops.setEnabled(bool(well and well.tops))
        self.automatic.setEnabled(vsp.q.bases is not None)
        self.use.setEnabled(bool(found and self.session.seismic))

    def _show_result(self, found: DepthQResult | None) -> None:
        """The controls stay after a failure, since one of them may be its cause."""
        plots = (t_star_plot(found), depth_q_plot(found)) if found else NO_PLOTS
        for view, plot in zip(self.plots, plots, strict=True):
            view.show_plot(plot)
            view.hover_again()
        rows = (
            zip(layer_rows(found.chosen.layers), found.method_rows(), strict=True) if found else ()
        )
        self.table.show_rows([(*chosen, *methods[1:]) for chosen, methods in rows])
        if found:
            set_remarks(self.remarks, found.warnings, "warning")
        else:
            set_text(self.remarks, self.feed.problem, "error")

    def _gesture(self, at: Pointer) -> Gesture:
        vsp, found = self.session.vsp, self.feed.result
        if not (vsp and found):
            return Gesture()
        bases = vsp.q.bases or found.bases
        index = min(range(len(bases)), key=lambda i: abs(bases[i] - at.y))
        if not at.near_y(bases[index]):
            added = *bases, round(at.y)
            return Gesture(
                "Click to add a boundary",
                Qt.CursorShape.CrossCursor,
                lambda: self._set_bases("Add a boundary", added),
            )
        if at.control and len(bases) > 1:
            rest = *bases[:index], *bases[index + 1 :]
            return Gesture(
                "Click to remove this boundary",
                Qt.CursorShape.PointingHandCursor,
                lambda: self._set_bases("Remove a boundary", rest),
            )

        def move(to: Pointer) -> None:
            self._set_bases("Move a boundary", moved_base(bases, index, to.y), dragging=True)

        hint = "Drag to move this boundary · Ctrl+click removes it"
        ends = self.session.finish_drag, self.session.cancel_drag
        return Gesture(hint, Qt.CursorShape.SizeVerCursor, None, move, *ends)

    def _set_bases(self, step: str, bases: tuple[float, ...], dragging: bool = False) -> None:
        if vsp := self.session.vsp:
            self.session.edit(step, with_bases(vsp, bases), dragging=dragging)

    def _edit(self, field: Declared, value: object, dragging: bool) -> None:
        if vsp := self.session.vsp:
            changed = vsp.but(q=vsp.q.but(**{field.name: value}))
            self.session.edit(f"Change {field.setting.label}", changed, dragging=dragging)

    def _hover(self, at: Pointer | None, hint: str) -> None:
        found = self.feed.result
        for plot in self.plots:
            plot.show_cursor(None, at.y if at else None)
        text = describe_depth(found.chosen.layers, at.y) if at and found else ""
        self.session.hinted.emit(hint)
        self.session.cursor_moved.emit(Cursor(None, text, self) if at else None)
