"""What a synthetic is made from: a well's logs, or a table of layers to type in."""

from collections.abc import Callable

from qdesk.core import InputError
from qdesk.gui.session import Session
from qdesk.gui.shared.modelling import PlanFeed
from qdesk.gui.widgets.basics import STRETCH, column, icon_button, label, row, scrolling, set_text
from qdesk.gui.widgets.inputs import Chooser
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.gui.widgets.sheet import SettingsSheet
from qdesk.project.items import PseudoWell, Synthetic, Tie, Well
from qdesk.project.settings.modelling import EarthLayer
from qdesk.workflows.modelling import items
from qdesk.workflows.modelling.facts import earth_facts
from qdesk.workflows.modelling.plans import wavelet_tie


class EarthPanel(Panel):
    title = "Earth"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._plans = session.shared(PlanFeed)
        self.notes, self.refusal = label(role="warning", wrap=True), label(role="error", wrap=True)
        self.refusal.hide()
        self.tie = Chooser("The tie that gives the wavelet")
        self.tie.chosen.connect(lambda key: self._edit("Change wavelet", lambda x: x.but(tie=key)))
        self.source = Chooser("What the synthetic is made from")
        self.source.chosen.connect(self._set_source)
        self.sheet = SettingsSheet(EarthLayer, "Layers")
        self.sheet.edited.connect(self._set_layer)
        self.sheet.refused.connect(lambda message: set_text(self.refusal, message))
        self.add = icon_button(
            "add", "Split the selected layer", lambda: self._on_row("Add layer", items.split_layer)
        )
        self.remove = icon_button(
            "remove",
            "Remove the selected layer",
            lambda: self._on_row("Remove layer", items.without_layer),
        )
        self._import = icon_button(
            "open", actions["import-layers"].toolTip(), actions["import-layers"].trigger
        )
        self.facts = label(role="muted", wrap=True)
        self._about = scrolling(column(self.facts, STRETCH))
        top = row(label("From"), self.source, self.add, self.remove, self._import)
        top.setStretch(1, 1)
        body = column(top, self.tie, self.sheet, self._about, self.refusal, self.notes, margin=8)
        for part in (self.sheet, self._about):
            body.setStretchFactor(part, 1)
        self.set_body(body)
        self.follow(self._plans.updated)

    def refresh(self) -> None:
        self._plans.update()
        if (item := self.session.active(Synthetic)) is None:
            self.show_notice("Layers can be typed here, without any well.", "new-layers")
            return
        project, plan = self.session.project, self._plans.result
        sources: dict[str | None, str] = {None: "Typed layers"}
        for well in project.all(Well):
            sources[well.id] = well.name
            sources |= {x.id: f"{well.name}: {x.name}" for x in project.all(PseudoWell, well.id)}
        self.source.show_options(sources, item.pseudo or item.well)
        for part in (self.sheet, self.add, self.remove):
            part.setVisible(item.well is None)
        self._about.setVisible(item.well is not None)
        self.sheet.show_rows(item.layers, {(len(item.layers) - 1, 0): "∞"})
        facts = earth_facts(plan) if plan else {}
        self.facts.setText("\n".join(f"{name}: {text}" for name, text in facts.items()))
        if tie := wavelet_tie(project, item):
            self.tie.show_options({x.id: f"Wavelet of {x.name}" for x in project.all(Tie)}, tie.id)
        self.tie.setVisible(tie is not None)
        set_text(self.notes, " ".join(plan.warnings) if plan else "")
        self.show_body(item.name)

    def _edit(self, step: str, change: Callable[[Synthetic], Synthetic]) -> None:
        if item := self.session.active(Synthetic):
            try:
                self.session.edit(step, change(item))
            except InputError as error:
                set_text(self.refusal, str(error))
            else:
                set_text(self.refusal, "")

    def _set_source(self, key: str | None) -> None:
        project = self.session.project
        source = project.find(PseudoWell, key) or project.find(Well, key)
        self._edit("Change earth", lambda item: items.with_source(item, source))

    def _set_layer(self, index: int, layer: EarthLayer) -> None:
        self._edit("Change layer", lambda item: items.with_layer(item, index, layer))

    def _on_row(self, step: str, change: Callable[[Synthetic, int], Synthetic]) -> None:
        """On the last layer, if none is selected."""
        self._edit(
            step, lambda item: change(item, self.sheet.currentIndex().row() % len(item.layers))
        )
