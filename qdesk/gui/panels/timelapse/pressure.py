"""The template and its discriminator, over maps of pressure and of CO2."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import Qt

from qdesk.core import InputError
from qdesk.gui.feeds import LongFeed
from qdesk.gui.section.controls import ControlStrip
from qdesk.gui.session import Session
from qdesk.gui.shared.timelapse import StudyPanel
from qdesk.gui.widgets.basics import STRETCH, button, column, label, row, scrolling, set_text
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.gestures import GRIP, Gesture, Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.pressure import separation_figure, template_figure
from qdesk.plots.timelapse.pressure import separated_maps, template_plot
from qdesk.project.declaration import Declared
from qdesk.project.items import Timelapse, Zone
from qdesk.project.settings.timelapse_pressure import SEPARATIONS, PressureSettings
from qdesk.workflows.timelapse import pressure_text as words
from qdesk.workflows.timelapse.pressure import PressureRequest, Separated

_FORM_LETTERS = 42


class PressurePanel(StudyPanel[Separated]):
    title = "Pressure or CO2"
    needs_monitor = False

    def __init__(self, session: Session, actions: Actions) -> None:
        feed = LongFeed(session, PressureRequest.run, "Parting pressure from CO2")
        super().__init__(session, actions, feed)
        self._drawn: Separated | None = None
        self._over_template = False
        self.shown, self.zones = Chooser("What is mapped"), Chooser("Reservoir zone")
        self.curves = Chooser("Stress curve")
        self.curves.setToolTip("Dry bulk and shear moduli against differential pressure")
        self.shown.chosen.connect(lambda key: self._change("Change what is mapped", shown=key))
        self.zones.chosen.connect(lambda key: self._change("Choose the reservoir", zone=key))
        self.curves.chosen.connect(self._choose_curve)
        self.reset_button = button("Reset line", lambda: self._change("Reset the line", line=None))
        self.reset_button.setToolTip("Lay the discriminator along the template's brine edge")
        self.form = SettingsForm(PressureSettings)
        self.form.edited.connect(self._edit)
        self.template, self.maps = PlotView(), (PlotView(grid=False), PlotView(grid=False))
        self._bars = ColourBarView(), ColourBarView()
        self.template.tool = self._on_template
        self.template.lay_legend_across()
        self.template.hovered.connect(self._hover_template)
        for view in self.maps:
            view.lay_legend_across()
            view.hovered.connect(self._hover_map)
        self.verdict, self.doubts = label(wrap=True), label(role="warning", wrap=True)
        self.notes = label(role="muted", wrap=True)
        self._lay_out()

    def request(self, study: Timelapse) -> PressureRequest:
        return PressureRequest.of(self.session.project, study)

    def show_result(self, study: Timelapse, result: Separated) -> None:
        self._show_controls(study.pressure, result)
        if result is not self._drawn:
            self._drawn = result
            self.template.show_plot(template_plot(result))
            plots = separated_maps(result, result.settings.shown)
            for view, bar, plot in zip(self.maps, self._bars, plots, strict=True):
                view.show_plot(plot)
                bar.show_bar(plot.colour_bar)
            inverted = result.inverted
            set_text(self.verdict, words.summary(inverted) if inverted else "")
            set_text(self.notes, words.limits(inverted) if inverted else "")
            set_text(self.doubts, " ".join(words.warnings(result)))
        self.show_body(words.subject(result))

    def result_figure(self, study: Timelapse, result: Separated) -> Figure:
        """The template or the maps, whichever the mouse was last over."""
        if self._over_template:
            return template_figure(study.name, result)
        return separation_figure(study.name, result, study.pressure.shown)

    def _lay_out(self) -> None:
        for chooser in (self.shown, self.zones, self.curves):
            chooser.fit_to_contents()
        settings = scrolling(column(self.form, STRETCH, margin=8))
        settings.setFixedWidth(_FORM_LETTERS * self.fontMetrics().averageCharWidth())
        text = column(self.verdict, self.notes, self.doubts, spacing=2)
        text.setContentsMargins(10, 2, 10, 6)
        strip = ControlStrip([self.shown, self.reset_button], [self.zones, self.curves])
        body = column(strip, spacing=0)
        body.addLayout(row(self.template, settings, spacing=0), 3)
        pairs = zip(self.maps, self._bars, strict=True)
        body.addLayout(row(*(x for pair in pairs for x in pair), spacing=0), 2)
        body.addLayout(text)
        self.set_body(body)

    def _show_controls(self, settings: PressureSettings, found: Separated) -> None:
        self.shown.show_options(SEPARATIONS, settings.shown if found.inverted else "proxies")
        self.shown.setEnabled(found.inverted is not None)
        self.reset_button.setEnabled(settings.line is not None)
        zones = {each.id: each.name for each in self.session.project.all(Zone)}
        chosen = found.modelled.zone if found.modelled and not settings.zone else "zone"
        self.zones.show_options({None: f"Auto · {chosen}", **zones}, settings.zone)
        curve = settings.curve
        curves = {"law": "Power law", **({"core": curve.name} if curve else {})}
        self.curves.show_options(curves | {"import": "Import…"}, "core" if curve else "law")
        idle = ["exponent"] * bool(curve) + ["oblique"] * (found.modelled is None)
        self.form.show_settings(settings, automatic=found.automatic, without=idle)

    def _on_template(self, at: Pointer) -> Gesture:
        """An end of the discriminator turns it, and its length moves it whole."""
        if (found := self._drawn) is None:
            return Gesture()
        line, mouse = np.array(found.line), np.array([at.x, at.y])
        start, end = ends = (line - mouse) / [at.x_per_point, at.y_per_point]
        way, distances = end - start, np.hypot(*ends.T)
        nearest = start + way * np.clip(-start @ way / (way @ way), 0, 1)

        def moved(shares: list[float], to: Pointer) -> None:
            self._draw_line(line + np.outer(shares, [to.x, to.y] - mouse))

        if distances.min() <= GRIP + 2:
            shares = np.eye(2)[distances.argmin()].tolist()
            return self._dragging("Drag to turn the discriminator", partial(moved, shares))
        if np.hypot(*nearest) <= GRIP:
            return self._dragging("Drag to move the discriminator", partial(moved, [1, 1]))
        return self._dragging(
            "Drag the way that pressure rises to draw a new discriminator",
            lambda to: self._draw_line(np.array([mouse, [to.x, to.y]])),
            Qt.CursorShape.CrossCursor,
        )

    def _dragging(
        self,
        hint: str,
        drag: Callable[[Pointer], None],
        cursor: Qt.CursorShape = Qt.CursorShape.SizeAllCursor,
    ) -> Gesture:
        return Gesture(hint, cursor, None, drag, self.session.finish_drag, self.session.cancel_drag)

    def _draw_line(self, ends: np.ndarray) -> None:
        line = tuple(map(tuple, ends.tolist()))
        if line[0] != line[1]:
            self._change("Move the discriminator", True, line=line, shown="proxies")

    def _hover_template(self, at: Pointer | None, hint: str) -> None:
        self._over_template |= at is not None
        self.session.hinted.emit(hint)

    def _hover_map(self, at: Pointer | None, _: str) -> None:
        if at is None or (found := self._drawn) is None:
            self.template.show_cursor(None)
            self.session.hinted.emit("")
            return
        self._over_template, points = False, found.points
        point = points.ava.places.nearest(at.x, at.y)
        place = float(points.intercept[point]), float(points.gradient[point])
        self.template.show_cursor(*(place if np.isfinite(place).all() else (None, None)))
        self.session.hinted.emit(words.describe_point(found, point))

    def _choose_curve(self, key: object) -> None:
        if key == "law":
            self._change("Use a power law", curve=None)
        elif key == "import":
            self.commands["import-stress-curve"].trigger()
        self.refresh()

    def _edit(self, field: Declared, value: object, dragging: bool) -> None:
        self._change(f"Change {field.setting.label}", dragging, **{field.name: value})

    def _change(self, step: str, dragging: bool = False, /, **changes: object) -> None:
        if study := self.study:
            try:
                changed = study.but(pressure=study.pressure.but(**changes))
            except InputError as error:
                self.session.complain(error)
            else:
                self.session.edit(step, changed, dragging=dragging)
