"""Two synthetics side by side: without and with Q, with two fluids, and as wedges."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.modelling import ModellingPanel
from qdesk.gui.widgets.basics import (
    STRETCH,
    action_button,
    column,
    icon_button,
    label,
    row,
    tab_before,
    tooltip,
)
from qdesk.gui.widgets.colourbar import WIDTH, ColourBarView
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.strips import StripHeader
from qdesk.io.files import Progress
from qdesk.plots import synthetics
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.synthetics import comparison_figure
from qdesk.plots.marks import Plot, Range
from qdesk.project.declaration import MS, find_declared
from qdesk.project.items import PseudoWell, Synthetic
from qdesk.project.settings.modelling import SyntheticDisplay, SyntheticSettings
from qdesk.project.view import Extent
from qdesk.workflows.modelling import comparisons
from qdesk.workflows.modelling.comparisons import Comparison
from qdesk.workflows.modelling.plans import SyntheticRequest

_BACKDROP, _LEVELLED = (find_declared(SyntheticDisplay, x) for x in ("backdrop", "levelled"))
_TARGET = find_declared(SyntheticSettings, "target")
_STRIPS = "P impedance (km/s × g/cm3) of each side in its colour", "1/Qp of each side in its colour"


class _ComparisonPanel(ModellingPanel[Comparison]):
    def __init__(
        self,
        session: Session,
        actions: Actions,
        compare: Callable[[SyntheticRequest, Progress], Comparison],
        doing: str = "Modelling",
    ) -> None:
        super().__init__(session, actions, compare, doing)
        self._pictures: Feed[synthetics.ComparisonPicture, Plot] = Feed(
            session, synthetics.ComparisonPicture.plot
        )
        self.plot = PlotView(zoomable=True)
        self.plot.tool = self._tool
        self.plot.extent_wanted.connect(self._zoom)
        self.plot.hovered.connect(self._hovered)
        self._header, self._bar = StripHeader(self.plot, self._explain), ColourBarView()
        self._header.unsetCursor()
        self.backdrop, self.levelled = Chooser("Backdrop"), QCheckBox(_LEVELLED.setting.label)
        self.backdrop.fit_to_contents()
        self.backdrop.setToolTip(tooltip(_BACKDROP.setting.help))
        self.levelled.setToolTip(tooltip(_LEVELLED.setting.help))
        self.backdrop.chosen.connect(lambda value: self._draw_with(backdrop=value))
        self.levelled.clicked.connect(lambda on: self._draw_with(levelled=on))
        self.fit_button = icon_button("fit", "Zoom to fit", partial(self._zoom, None))
        self.summary = label(wrap=True)
        # Room is kept for the words, or the plot would jump under a drag as they wrap anew.
        self.summary.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 2)
        self.summary.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._tools = row(
            self.backdrop, self.levelled, STRETCH, self.fit_button, margin=6, spacing=10
        )
        picture = row(column(self._header, self.plot, spacing=0), self._bar, spacing=0)
        self._body = column(self._tools, picture, column(self.summary, margin=6), spacing=0)
        self._body.setStretchFactor(picture, 3)
        self.set_body(self._body)
        self.follow(self._pictures.updated, self.plot.resized)
        session.cursor_moved.connect(self._show_cursor)

    def show_result(self, item: Synthetic, result: Comparison) -> None:
        ratio, area = self.devicePixelRatioF(), self.plot.area
        size = round(area.width() * ratio), round(area.height() * ratio)
        picture = synthetics.ComparisonPicture(
            result, item.display, self._times(item, result), size, ratio
        )
        self._pictures.ask(picture, subject=(item.id, item.well), midway=True)
        if self._pictures.problem:
            self.show_notice(self._pictures.problem, failure=True)
            return
        if (plot := self._pictures.result) is None:
            self.show_notice("Modelling…")
            return
        whole = Plot(plot.x, synthetics.time_axis(result), plot.marks, headings=plot.headings)
        self.plot.show_plot(whole, Extent(x=plot.x.limits, y=plot.y.limits))
        self._header.show_headings(plot.headings)
        self._bar.show_bar(plot.colour_bar)
        self.backdrop.show_options(_BACKDROP.choices, item.display.backdrop)
        self.levelled.setChecked(item.display.levelled)
        self.summary.setText(result.summary)
        self.show_body(item.name)

    def figure(self) -> Figure | None:
        item, found = self.item, self.feed.result
        return comparison_figure(item, found, self._times(item, found)) if item and found else None

    def _view_key(self, item: Synthetic) -> str:
        return item.id

    def _times(self, item: Synthetic, found: Comparison) -> Range:
        """The zoom, unless it was of times that the traces no longer have."""
        low, high = whole = synthetics.time_axis(found).limits
        extent = self.session.view.viewpoint(self._view_key(item)).extent
        if extent is None or extent.y[1] <= low or extent.y[0] >= high:
            return whole
        return max(extent.y[0], low), min(extent.y[1], high)

    def _zoom(self, extent: Extent | None) -> None:
        if (item := self.item) and (found := self.feed.result):
            low, high = synthetics.time_axis(found).limits
            whole = extent is None or extent.y[1] - extent.y[0] > 0.999 * (high - low)
            self.session.look(
                self.session.view.at_extent(self._view_key(item), None, None if whole else extent)
            )

    def _draw_with(self, **changes: object) -> None:
        if item := self.item:
            self.session.edit("Change display", item.but(display=item.display.but(**changes)))

    def _explain(self, strip: int, _: int) -> str:
        logged = self.feed.result is not None and self.feed.result.tuning is None
        return _STRIPS[strip] if logged and strip < len(_STRIPS) else "Peaks are filled"

    def _tool(self, at: Pointer) -> Gesture:
        if (found := self.feed.result) is None:
            return Gesture()
        plan = found.plan
        times = plan.bed_times * MS
        edge = int(abs(times - at.y).argmin())

        def depth(pointer: Pointer) -> float:
            return round(
                max(float(plan.model.shown_depth(plan.model.depth_at(pointer.y / MS))), 0), 1
            )

        def move_edge(to: Pointer) -> None:
            top, base = sorted([depth(to), plan.target[1 - edge]])
            self._aim(top, base, dragging=True)

        def move_whole() -> None:
            self._aim(depth(at), round(depth(at) + plan.target[1] - plan.target[0], 1))

        if at.near_y(times[edge]):
            hint = f"Drag to move the target's {('top', 'base')[edge]}"
            return Gesture(
                hint,
                Qt.CursorShape.SizeVerCursor,
                None,
                move_edge,
                self.session.finish_drag,
                self.session.cancel_drag,
            )
        return Gesture("Click to put the target here · wheel zooms, drag pans", click=move_whole)

    def _aim(self, top: float, base: float, dragging: bool = False) -> None:
        """Kept within the earth, so that a drag past its end fails nothing."""
        if (item := self.item) and (found := self.feed.result):
            model = found.plan.model
            first, last = model.shown_depth(model.earth.tops[[1, -1]]).round(1).tolist()
            top = max(min(top, last - 1), first)
            self.session.edit_setting(item, _TARGET, (top, max(base, top + 1)), dragging=dragging)

    def _hovered(self, at: Pointer | None, hint: str) -> None:
        self.session.hinted.emit(hint)
        if at is None or (found := self.feed.result) is None:
            self.session.cursor_moved.emit(None)
            return
        text = f"{at.y:,.0f} ms"
        if found.tuning is None and found.plan.shot.wave == "pp":
            model = found.plan.model
            depth = model.depth_at(at.y / MS)
            layer, earth = model.earth.layer_at(depth), model.earth
            text += f" · {model.shown_depth(depth):,.0f} m · Vp {earth.vp[layer]:,.0f} m/s"
            text += f" · 1/Qp {earth.inverse_qp[layer]:.4f}"
        self.session.cursor_moved.emit(Cursor(None, text, self, time=at.y / MS))

    def _show_cursor(self, cursor: Cursor | None) -> None:
        if self.in_view:
            time = cursor.time if cursor and cursor.source is not self else None
            self.plot.show_cursor(None, None if time is None else time * MS)


class SyntheticPanel(_ComparisonPanel):
    title = "Elastic and Q"
    absence = "A synthetic shows what Q does to the reflections of a well or of typed layers."

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, comparisons.against_elastic)
        for name in ("synthetic-as-seismic", "export-synthetic"):
            self._tools.addWidget(action_button(actions[name]))


class FluidPanel(_ComparisonPanel):
    title = "Fluids"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, comparisons.against_in_situ)
        self.pseudo = Chooser("Pseudo-well")
        self.pseudo.fit_to_contents()
        self.pseudo.setToolTip("The pseudo-well that is set beside the well itself")
        self.pseudo.chosen.connect(self._compare_with)
        self._tools.insertWidget(0, self.pseudo)
        tab_before(self.pseudo, self.backdrop)

    def request(self, item: Synthetic) -> SyntheticRequest | None:
        project = self.session.project
        if pseudo := comparisons.compared_pseudo_well(project, item):
            self.pseudo.show_options(
                {x.id: x.name for x in project.all(PseudoWell, item.well)}, pseudo.id
            )
            return SyntheticRequest.of(project, item.but(pseudo=pseudo.id))
        if item.well:
            self.show_notice(
                "This sets the well beside itself with another fluid.", "substitute-target"
            )
        else:
            remedy = "new-synthetic" if self.session.well else "import-well"
            self.show_notice("Changing the fluid needs a well's logs, not typed layers.", remedy)
        return None

    def _compare_with(self, pseudo: str) -> None:
        if item := self.item:
            self.session.edit(
                "Compare fluids", item.but(compared=pseudo, pseudo=item.pseudo and pseudo)
            )


class WedgePanel(_ComparisonPanel):
    title = "Wedge"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions, comparisons.wedge, "")
        self.tuning = PlotView()
        self.tuning.lay_legend_across()
        self.tuning.set_right_margin(WIDTH + 6)
        self._body.insertWidget(2, self.tuning, 1)

    def show_result(self, item: Synthetic, result: Comparison) -> None:
        self.tuning.show_plot(synthetics.tuning_plot(result))
        super().show_result(item, result)

    def _view_key(self, item: Synthetic) -> str:
        return f"{item.id} wedge"

    def _tool(self, at: Pointer) -> Gesture:
        return Gesture("Wheel zooms, drag pans")
