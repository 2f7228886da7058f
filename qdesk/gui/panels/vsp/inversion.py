"""Gamma and kappa of a VSP's layers, from all its shots together."""

from functools import partial

from PySide6.QtCore import Qt

from qdesk.gui.feeds import LongFeed
from qdesk.gui.section.controls import ControlStrip
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import STRETCH, button, column, label, row, scrolling, set_text
from qdesk.gui.widgets.colourbar import ColourBarView
from qdesk.gui.widgets.editors import editor_for
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.plot import PlotView
from qdesk.gui.widgets.table import TextTable
from qdesk.plots.figures.figure import Figure
from qdesk.plots.figures.vsp_inversion import inversion_figure
from qdesk.plots.vsp.inversion import aspect_plots
from qdesk.project.declaration import Declared, find_declared
from qdesk.project.items import Vsp
from qdesk.project.settings.vsp_inversion import ASPECTS, VspInversionSettings
from qdesk.workflows.vsp import inversion_text as words
from qdesk.workflows.vsp.loss_causes import Causes, CausesRequest

_FIELDS = [find_declared(VspInversionSettings, x) for x in ("band", "window", "anisotropic")]
_BOX_LETTERS = 19


class VspInversionPanel(Panel):
    title = "Inversion"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.feed = LongFeed(session, CausesRequest.run, "Inverting the VSP")
        self._drawn: object = None
        self.aspects, self.layers = Chooser("What is shown"), Chooser("Layer")
        for name, chooser in {"aspect": self.aspects, "layer": self.layers}.items():
            chooser.fit_to_contents()
            chooser.chosen.connect(partial(self._show_other, name))
        self.editors = {x.name: editor_for(x) for x in _FIELDS}
        controls = []
        for field in _FIELDS:
            editor = self.editors[field.name]
            editor.edited.connect(partial(self._edit, field))
            editor.refused.connect(lambda message: session.announced.emit(message, True))
            if field.kind != "switch":
                editor.setFixedWidth(_BOX_LETTERS * self.fontMetrics().averageCharWidth())
            controls += [label(field.setting.label, "muted"), editor]
        self.plots, self._bars = (PlotView(), PlotView()), (ColourBarView(), ColourBarView())
        self.table = TextTable()
        self.doubts, self.notes = label(role="warning", wrap=True), label(role="muted", wrap=True)
        self._make_model = actions["use-vsp"]
        self.use = button("Use as Q model", self._use, "primary")
        self.use.setToolTip("Make a Q model for the seismic from these layers")
        footer = row(self.notes, self.use)
        footer.setStretchFactor(self.notes, 1)
        footer.setContentsMargins(10, 0, 10, 6)
        below = column(self.doubts, self.table, STRETCH, margin=10)
        below.setAlignment(self.table, Qt.AlignmentFlag.AlignLeft)
        body = column(ControlStrip([self.aspects, self.layers], controls), spacing=0)
        pairs = zip(self.plots, self._bars, strict=True)
        body.addLayout(row(*(x for pair in pairs for x in pair), spacing=0), 5)
        body.addWidget(scrolling(below), 2)
        body.addLayout(footer)
        self.set_body(body)
        self.follow(self.feed.updated)
        actions["retry"].triggered.connect(self._retry)

    def refresh(self) -> None:
        if (vsp := self.session.active(Vsp)) is None:
            self.feed.ask(None)
            self.show_notice(
                "Loss with frequency and angle comes from a VSP's shots.", "import-vsp"
            )
            return
        self.feed.ask(CausesRequest.of(self.session.project, vsp), subject=vsp.id)
        causes, problem = self.feed.result, self.feed.problem
        if self.feed.remedy:
            self.show_notice(problem, self.feed.remedy)
        elif causes is None and not problem:
            self.show_notice("Inverting the direct arrivals of all shots…")
        else:
            # The controls stay after a failure, since one of them may be its cause.
            self._show_controls(vsp.inversion, causes)
            self._show_plots(vsp.inversion, causes)
            self._show_words(vsp.inversion, causes)
            self.show_body(words.summary(causes.found) if causes else vsp.name)

    def figure(self) -> Figure | None:
        vsp, causes = self.session.active(Vsp), self.feed.result
        if vsp is None or causes is None:
            return None
        return inversion_figure(vsp.name, causes, vsp.inversion.aspect, vsp.inversion.layer)

    def _show_controls(self, settings: VspInversionSettings, causes: Causes | None) -> None:
        self.aspects.show_options(ASPECTS, settings.aspect)
        self.layers.setVisible(settings.aspect == "trade-off" and causes is not None)
        self.use.setEnabled(causes is not None and self.session.seismic is not None)
        used: dict[str, object] = {}
        if causes:
            names = words.layer_names(causes.found)
            self.layers.show_options(dict(enumerate(names)), min(settings.layer, len(names) - 1))
            band = tuple(map(round, causes.found.fit.band))
            used = {"band": band, "window": round(causes.found.window, 3)}
        for name, editor in self.editors.items():
            editor.show_value(getattr(settings, name), {}, used.get(name))

    def _show_plots(self, settings: VspInversionSettings, causes: Causes | None) -> None:
        if (wanted := (causes, settings.aspect, settings.layer)) == self._drawn:
            return
        self._drawn = wanted
        plots = aspect_plots(causes, settings.aspect, settings.layer) if causes else ()
        for index, (view, bar) in enumerate(zip(self.plots, self._bars, strict=True)):
            plot = plots[index] if index < len(plots) else None
            view.setVisible(plot is not None)
            bar.setVisible(bool(plot and plot.colour_bar))
            if plot:
                view.show_plot(plot)
                bar.show_bar(plot.colour_bar)

    def _show_words(self, settings: VspInversionSettings, causes: Causes | None) -> None:
        if causes is None:
            self.table.show_rows(())
            set_text(self.doubts, self.feed.problem, "error")
            set_text(self.notes, "")
            return
        found = causes.found
        set_text(self.doubts, " ".join(words.warnings(found)), "warning")
        if settings.aspect == "causes":
            self.table.show_rows(words.cause_rows(causes))
            set_text(self.notes, f"{words.spreading_text(found)} {words.causes_note(causes)}")
        else:
            self.table.show_rows(words.term_rows(found))
            set_text(self.notes, words.ranges_note(found))

    def _edit(self, field: Declared, value: object, dragging: bool) -> None:
        self._change(f"Change the inversion's {field.setting.label}", dragging, field.name, value)

    def _show_other(self, name: str, value: object) -> None:
        self._change("Change what the inversion shows", False, name, value)

    def _change(self, step: str, dragging: bool, name: str, value: object) -> None:
        if vsp := self.session.active(Vsp):
            changed = vsp.but(inversion=vsp.inversion.but(**{name: value}))
            self.session.edit(step, changed, dragging=dragging)

    def _use(self) -> None:
        if (vsp := self.session.active(Vsp)) and vsp.q.result != "inversion":
            self.session.edit("Take Q from the inversion", vsp.but(q=vsp.q.but(result="inversion")))
        self._make_model.trigger()

    def _retry(self) -> None:
        if self.feed.remedy:
            self.feed.retry()
