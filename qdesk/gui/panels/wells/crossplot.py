"""Two logs of the well in view against each other, linked to its tracks."""

import math
from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox

from qdesk.core import FloatArray
from qdesk.gui.feeds import Feed
from qdesk.gui.session import Cursor, Session
from qdesk.gui.shared.wells import DepthSelection, QLogFeed
from qdesk.gui.widgets.basics import button, column, icon_button, label, row, set_text, tooltip
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.gestures import GRIP, Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.lasso import Lasso
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.crossplot import CrossplotDrawing, describe_place, describe_point, nearest_point
from qdesk.plots.figures.crossplot import crossplot_figure
from qdesk.plots.figures.figure import Figure, joined
from qdesk.plots.marks import TAG_INK, Dots, Key, Plot, Polyline
from qdesk.project.declaration import find_declared
from qdesk.project.items import PseudoWell
from qdesk.project.settings.crossplot import CrossplotSettings
from qdesk.project.view import CrossplotZoom, Extent
from qdesk.workflows.wells.crossplot import Crossplot, Spans, crossplot
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.qlogs import QLogs

_SWATCHES = {Key: 23, Polyline: 34}  # points that an entry of the legend needs beside its text
_MODELS = find_declared(CrossplotSettings, "models")


@dataclass(frozen=True)
class _Request:
    logs: QLogs
    settings: CrossplotSettings
    pseudo: PseudoWell | None

    def run(self) -> CrossplotDrawing:
        return CrossplotDrawing.of(crossplot(self.logs, self.settings, self.pseudo))


class CrossplotPanel(Panel):
    title = "Crossplot"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.feed = Feed(session, _Request.run)
        self._logs, self._selection = session.shared(QLogFeed), session.shared(DepthSelection)
        self._lit: tuple[CrossplotDrawing, Spans, Plot] | None = None
        self._axes: tuple[str, tuple[str, str, str | None]] | None = None
        self._depth: float | None = None

        self.y_curve = self._chooser("Vertical axis", "y")
        self.x_curve = self._chooser("Horizontal axis", "x")
        self.zone = self._chooser("Depths plotted", "zone")
        self.models = self._chooser(f"{_MODELS.setting.label}. {_MODELS.setting.help}", "models")
        self.colouring = Chooser("Colour by")
        self.colouring.setToolTip("Colour by")
        self.colouring.chosen.connect(self._colour_by)
        self.inverse = QCheckBox("Inverse: Qs/Qp")
        self.inverse.setToolTip(tooltip("Gas lies low in Qp/Qs, and high in Qs/Qp."))
        self.inverse.clicked.connect(self._invert)
        self.pseudo_button = icon_button("pseudo-well", "Show the pseudo-well", self._toggle_pseudo)
        self.pseudo_button.setCheckable(True)
        self.fit_button = icon_button("fit", "Return to the default limits", self.zoom_to_fit)

        self.plot, self.bar, self._lasso = PlotView(zoomable=True), ColourBarView(), Lasso(self)
        self.plot.lay_legend_across()
        self.plot.tool = self._lasso.gesture
        self.plot.hovered.connect(self._hover)
        self.plot.extent_wanted.connect(self._zoom_to)
        self.plot.resized.connect(self._draw)
        self._lasso.moved.connect(self._draw)
        self._lasso.closed.connect(self._select)
        self._lasso.cleared.connect(lambda: self._selection.select(()))

        self.statement, self.remarks = (
            label(role="muted", wrap=True),
            label("", "warning", wrap=True),
        )
        self.save_button = button("Save as zone", actions["save-zone"].trigger, "primary")
        self.save_button.setToolTip(actions["save-zone"].toolTip())
        self._lay_out()
        self.follow(self._logs.updated, self.feed.updated, self._selection.changed)
        session.cursor_moved.connect(self._follow_cursor)

    def refresh(self) -> None:
        self._logs.update()
        well, logs = self.session.well, self._logs.result
        pseudo = self.session.active(PseudoWell)
        request = _Request(logs, well.crossplot, pseudo) if well and logs else None
        self.feed.ask(request, subject=well and well.id, midway=True)
        if well is None:
            self.show_notice("A well's Qp/Qs against its Vp/Vs appears here.", "import-well")
        elif problem := self._logs.problem or self.feed.problem:
            self.show_notice(problem, failure=True)
        elif (drawing := self.feed.result) is None:
            self.show_notice("Computing the Q logs…")
        else:
            self._show(drawing)

    def zoom_to_fit(self) -> None:
        self._zoom_to(None)

    def figure(self) -> Figure | None:
        drawing = self.feed.result
        return (
            crossplot_figure(drawing.data, self._zoom, self._selection.spans) if drawing else None
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._selection.select(())
        else:
            super().keyPressEvent(event)

    @property
    def _zoom(self) -> Extent | None:
        if self._axes and (zoom := self.session.view.crossplots.get(self._axes[0])):
            return zoom.extent if zoom.plotted == self._axes[1] else None
        return None

    def _chooser(self, name: str, field: str) -> Chooser:
        chooser = Chooser(name.partition(".")[0])
        chooser.setToolTip(tooltip(name))
        chooser.chosen.connect(lambda value: self._change(**{field: value}))
        return chooser

    def _lay_out(self) -> None:
        axes = row(self.y_curve, label("against", "muted"), self.x_curve, self.inverse, None)
        options = row(
            self.colouring, self.zone, self.models, None, self.pseudo_button, self.fit_button
        )
        for chooser in (self.y_curve, self.x_curve, self.colouring, self.zone, self.models):
            chooser.setMaximumWidth(190)
            chooser.setMaxVisibleItems(24)
            for line in (axes, options):
                line.setStretchFactor(chooser, 100)
        controls = column(axes, options, spacing=4)
        controls.setContentsMargins(8, 4, 6, 0)
        foot = row(self.statement, self.save_button)
        foot.setStretch(0, 1)
        notes = column(self.remarks, foot, spacing=2)
        notes.setContentsMargins(10, 0, 8, 4)
        body = column(controls, row(self.plot, self.bar, spacing=0), notes, spacing=0)
        body.setStretch(1, 1)
        self.set_body(body)

    def _show(self, drawing: CrossplotDrawing) -> None:
        data, spans = drawing.data, self._selection.spans
        well = data.well.logs.request.well
        if (
            axes := (well.id, (data.settings.x, data.settings.y, data.settings.zone))
        ) != self._axes:
            self._axes, self._depth = axes, None
        if self._lit is None or self._lit[:2] != (drawing, spans):
            self._lit = drawing, spans, drawing.lit(spans)
            self._show_choices(data)
        self.bar.show_bar(drawing.plot.colour_bar)
        self.bar.setVisible(drawing.plot.colour_bar is not None)
        self.statement.setText(data.statement)
        set_text(self.remarks, data.warning)
        self.pseudo_button.setVisible(self.session.active(PseudoWell) is not None)
        self.save_button.setEnabled(bool(spans))
        self._draw()
        thickness = sum(base - top for top, base in spans)
        self.show_body(joined(well.name, f"{thickness:,.1f} m selected" if spans else ""))

    def _show_choices(self, data: Crossplot) -> None:
        settings, logs = data.settings, data.well.logs
        curves = {name: log.label for name, log in logs.logs.items()}
        self.x_curve.show_options(curves, settings.x)
        self.y_curve.show_options(curves, settings.y)
        self.inverse.setEnabled(settings.has_ratio)
        self.inverse.setChecked(settings.inverse)
        self.pseudo_button.setChecked(settings.with_pseudo_well)
        zones = {zone.id: zone.name for zone in logs.request.zones}
        self.zone.show_options({None: "Whole well", **zones}, data.zone.id if data.zone else None)
        self.models.show_options(_MODELS.choices, settings.models)
        plain = {(x, ""): f"By {x}" for x in ("fluid", "zone", "depth")}
        by_curve = {("curve", name): f"By {text}" for name, text in curves.items()}
        curve = settings.colour_curve if settings.colouring == "curve" else ""
        self.colouring.show_options(plain | by_curve, (settings.colouring, curve))

    def _draw(self) -> None:
        if self._lit is None:
            return
        drawing, _, plot = self._lit
        marks = [*plot.marks, *self._lasso.marks]
        for points in drawing.data.sets:
            if self._depth is not None and (at := points.index_at(self._depth)) is not None:
                marks.append(Dots(points.x[at : at + 1], points.y[at : at + 1], TAG_INK))
        self.plot.show_plot(replace(plot, marks=tuple(marks)), self._zoom or self._home(drawing))
        self.fit_button.setEnabled(self._zoom is not None)

    def _home(self, drawing: CrossplotDrawing) -> Extent:
        """The default limits, with room above the points for the legend."""
        metrics, area = self.plot.fontMetrics(), self.plot.area
        rows, filled = 0, math.inf
        for entry in drawing.legend:
            width = metrics.horizontalAdvance(entry.label) + _SWATCHES[type(entry)]
            filled += width
            if filled > area.width():
                rows, filled = rows + 1, width
        return drawing.home_with_headroom(rows * (metrics.height() + 4) / max(area.height(), 1))

    def _change(self, **changes: Any) -> None:
        if (well := self.session.well) and (new := well.crossplot.but(**changes)) != well.crossplot:
            self.session.edit("Change crossplot", well.but(crossplot=new))

    def _colour_by(self, choice: tuple[str, str]) -> None:
        colouring, curve = choice
        self._change(colouring=colouring, **{"colour_curve": curve} if curve else {})

    def _invert(self) -> None:
        if drawing := self.feed.result:
            inverted = drawing.data.settings.inverted()
            self._change(x=inverted.x, y=inverted.y)

    def _toggle_pseudo(self) -> None:
        self._change(with_pseudo_well=self.pseudo_button.isChecked())

    def _zoom_to(self, extent: Extent | None) -> None:
        if self._axes:
            well, plotted = self._axes
            zoom = CrossplotZoom(plotted=plotted, extent=extent) if extent else None
            self.session.look(self.session.view.at_crossplot(well, zoom))

    def _select(self, x: FloatArray, y: FloatArray, adding: bool) -> None:
        if drawing := self.feed.result:
            kept = self._selection.spans if adding else ()
            self._selection.select(drawing.data.spans_inside(x, y, kept))

    def _hover(self, pointer: Pointer | None, hint: str) -> None:
        self.session.hinted.emit(hint)
        drawing, cursor = self.feed.result, None
        if pointer and drawing:
            data, reach = drawing.data, (GRIP * pointer.x_per_point, GRIP * pointer.y_per_point)
            cursor = Cursor(None, describe_place(data, pointer.x, pointer.y), self)
            found = not self.plot.pressed and nearest_point(data, (pointer.x, pointer.y), reach)
            if found:
                points, index = found
                depth = float(points.logs.depths[points.samples[index]])
                time = float(WellPath.of(points.logs.request.well).time(depth))
                text = describe_point(data, points, index)
                cursor = Cursor(None, text, self, None if math.isnan(time) else time, depth)
        self.session.cursor_moved.emit(cursor)

    def _follow_cursor(self, cursor: Cursor | None) -> None:
        if not self.in_view or (drawing := self.feed.result) is None:
            return
        depth = cursor.depth if cursor else None
        if cursor and depth is None and cursor.time is not None:
            path = WellPath.of(drawing.data.well.logs.request.well)
            depth = float(path.depth_at_time(cursor.time))
        if depth != self._depth:
            self._depth = depth
            self._draw()
