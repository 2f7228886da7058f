"""A zone's rock under the sliders, and the saturations that a measured Q allows."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout

from qdesk.gui.feeds import Feed
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import STRETCH, button, column, label, row, scrolling, set_text
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.gestures import Gesture, Pointer
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.plots import explorer
from qdesk.plots.figures.explorer import explorer_figure
from qdesk.plots.figures.figure import Figure
from qdesk.project.declaration import Declared, Settings, find_declared
from qdesk.project.items import Interval, Seismic, Zone
from qdesk.project.settings.explorer import (
    EXPLORER_GROUPS,
    ExploredFlow,
    ExploredRock,
    ExplorerSettings,
)
from qdesk.workflows.wells.explorer import Exploration, ExplorerRequest
from qdesk.workflows.wells.zones import new_zone

_TYPED_Q = "q", "q_range"
_CONTROL_LINES = 13  # of text, in the height of the controls


class ExplorerPanel(Panel):
    title = "Rock physics"

    def __init__(self, session: Session, actions: Actions) -> None:
        whole_well = QAction("Make a zone of the whole well")
        super().__init__(session, {**actions, "whole-well": whole_well})
        whole_well.triggered.connect(self._zone_whole_well)
        self.feed: Feed[ExplorerRequest, Exploration] = Feed(session, ExplorerRequest.run)
        self.zones, self.intervals = Chooser("Zone"), Chooser("Measured Q")
        self.zones.chosen.connect(lambda key: session.select(session.project.get(Zone, key)))
        self.intervals.chosen.connect(lambda key: self._change("Choose measured Q", interval=key))
        self.reset_button = button("Back to the logs", self._reset)
        self.reset_button.setToolTip("Put the rock and its fluids back to the zone's own values")
        self.verdict, self.doubts = label(wrap=True), label(role="warning", wrap=True)
        self.notes = label(role="muted", wrap=True)
        self.loss, self.modulus = self._plot(self._on_saturation), self._plot(self._on_saturation)
        self.spectrum = self._plot(self._on_frequency)
        self.dispersion = self._plot(self._on_frequency)
        self._forms = {key: self._form(model) for key, model in EXPLORER_GROUPS.items()}
        self.editors = {
            name: x for form in self._forms.values() for name, x in form.editors.items()
        }
        self._lay_out()
        self.follow(self.feed.updated)

    def refresh(self) -> None:
        if (zone := self._zone) is None:
            self.feed.ask(None)
            self._ask_for_zone()
            return
        request = ExplorerRequest.of(self.session.project, zone)
        self.feed.ask(request, subject=(zone.well, zone.id))
        self._show_controls(zone)
        self._show_result(self.feed.result)
        self.show_body(zone.name)

    def figure(self) -> Figure | None:
        zone, found = self._zone, self.feed.result
        return explorer_figure(zone.name, found) if zone and found else None

    @property
    def _zone(self) -> Zone | None:
        return self.session.active(Zone)

    def _plot(self, tool: Callable[[Pointer], Gesture]) -> PlotView:
        plot = PlotView()
        plot.tool = tool
        plot.lay_legend_across()
        plot.hovered.connect(lambda _, hint: self.session.hinted.emit(hint))
        return plot

    def _form(self, model: type[Settings]) -> SettingsForm:
        form = SettingsForm(model)
        form.edited.connect(self._edit)
        form.released.connect(self.session.finish_drag)
        return form

    def _lay_out(self) -> None:
        plots = QGridLayout()
        plots.setSpacing(0)
        for index, plot in enumerate((self.loss, self.spectrum, self.modulus, self.dispersion)):
            plots.addWidget(plot, *divmod(index, 2))
        for index, share in enumerate((3, 2)):
            plots.setRowStretch(index, share)
            plots.setColumnStretch(index, share)
        choices = row(label("Zone"), self.zones, label("Measured Q"), self.intervals, margin=8)
        choices.addWidget(self.reset_button)
        choices.setStretchFactor(self.zones, 2)
        choices.setStretchFactor(self.intervals, 3)
        forms = row(margin=8, spacing=12)
        for form in self._forms.values():
            forms.addLayout(column(form, STRETCH), 1)
        controls = scrolling(forms)
        controls.setFixedHeight(_CONTROL_LINES * self.fontMetrics().height())
        # Room is kept for the words, or the plots would jump under a drag as they wrap anew.
        self.notes.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        words = column(self.verdict, self.doubts, self.notes, spacing=2)
        words.setContentsMargins(8, 2, 8, 0)
        body = column(choices, plots, words, controls, spacing=0)
        body.setStretchFactor(plots, 1)
        self.set_body(body)

    def _ask_for_zone(self) -> None:
        if self.session.well:
            text = "Drag a zone in the log tracks to see how its rock attenuates."
            self.show_notice(text, "whole-well")
        else:
            self.show_notice("How a well's rock attenuates appears here.", "import-well")

    def _show_controls(self, zone: Zone) -> None:
        project, settings, found = self.session.project, zone.explorer, self.feed.result
        self.zones.show_options({x.id: x.name for x in project.all(Zone, zone.well)}, zone.id)
        several = len(project.all(Seismic)) > 1
        intervals = {
            x.id: project.title(x) + f" · {project.get(Seismic, x.seismic).name}" * several
            for x in project.all(Interval)
        }
        chosen = settings.interval if settings.interval in intervals else None
        self.intervals.show_options({None: "Typed below", **intervals}, chosen)
        in_use, idle = found.in_use if found else None, _TYPED_Q if chosen else ()
        for key, form in self._forms.items():
            form.show_settings(getattr(settings, key), automatic=in_use, without=idle)
        self.reset_button.setEnabled(settings != _as_logged(settings))

    def _show_result(self, found: Exploration | None) -> None:
        """The controls stay after a failure, since one of them may be its cause."""
        plots = {
            self.loss: explorer.loss_by_saturation,
            self.modulus: explorer.modulus_by_saturation,
            self.spectrum: explorer.loss_by_frequency,
            self.dispersion: explorer.modulus_by_frequency,
        }
        for view, describe in plots.items():
            if found and view in {self.loss, self.spectrum}:  # the plots below name their axes
                plot = describe(found)
                view.show_plot(replace(plot, x=replace(plot.x, label="")))
            elif found:
                view.show_plot(describe(found))
            elif view.plot:
                view.show_plot(replace(view.plot, marks=()))
        if found is None:
            problem = self.feed.problem
            set_text(self.verdict, problem or "Working…", "error" if problem else "muted")
        elif found.verdict:
            set_text(self.verdict, found.verdict, "" if found.solutions else "warning")
        else:
            set_text(self.verdict, "Choose an interval or type a Q to find its saturations.", "")
        set_text(self.doubts, " ".join(found.measured.warnings) if found and found.measured else "")
        notes = (found.working, found.scales, found.effects) if found else ()
        self.notes.setText("\n".join(filter(None, notes)))

    def _on_saturation(self, at: Pointer) -> Gesture:
        field = find_declared(ExploredRock, "water_saturation")
        return self._moving(field, at, lambda x: round(min(max(x, 0), 1), 3))

    def _on_frequency(self, at: Pointer) -> Gesture:
        field = find_declared(ExploredFlow, "frequency")
        return self._moving(field, at, lambda x: float(f"{10 ** min(max(x, -1), 5):.2g}"))

    def _moving(self, field: Declared, at: Pointer, value_at: Callable[[float], float]) -> Gesture:
        return Gesture(
            f"{field.setting.label} {field.text(value_at(at.x))} · click or drag to set it",
            Qt.CursorShape.SizeHorCursor,
            partial(self._edit, field, value_at(at.x), False),
            lambda to: self._edit(field, value_at(to.x), True),
            self.session.finish_drag,
            self.session.cancel_drag,
        )

    def _edit(self, field: Declared, value: object, dragging: bool) -> None:
        self._change(
            f"Change the explorer's {field.setting.label}", dragging, **{field.name: value}
        )

    def _change(self, step: str, dragging: bool = False, /, **changes: object) -> None:
        if zone := self._zone:
            changed = zone.but(explorer=zone.explorer.setting(**changes))
            self.session.edit(step, changed, dragging=dragging)

    def _reset(self) -> None:
        if zone := self._zone:
            self.session.edit("Go back to the logs", zone.but(explorer=_as_logged(zone.explorer)))

    def _zone_whole_well(self) -> None:
        if well := self.session.well:
            span = float(well.logs.depth.min()), float(well.logs.depth.max())
            self.session.add(new_zone(self.session.project, well, [span], "Whole well"))


def _as_logged(settings: ExplorerSettings) -> ExplorerSettings:
    """What describes the survey is kept."""
    kept = *_TYPED_Q, "scattering", "frequency", "read_at"
    return ExplorerSettings(interval=settings.interval).setting(
        **{x: settings.values[x] for x in kept}
    )
