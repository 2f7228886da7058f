"""The settings of the selected item."""

from collections.abc import Iterator
from typing import Any, cast

from PySide6.QtWidgets import QWidget

from qdesk.gui.feeds import EstimateFeed, Feed, InversionFeed, OverlayFeed, PreviewFeed, SurveyFeed
from qdesk.gui.session import Session
from qdesk.gui.ties import TieFeed
from qdesk.gui.wells import QLogFeed
from qdesk.gui.widgets.basics import STRETCH, column, label, scrolling, set_text
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.plots.frame import vertical_unit
from qdesk.project.declaration import Declared, Settings
from qdesk.project.items import (
    ITEM_TYPES,
    AnyItem,
    Attribute,
    Horizon,
    Interval,
    Inversion,
    QModel,
    Seismic,
    Tie,
    Well,
    Zone,
)
from qdesk.workflows.summary import horizon_facts, survey_facts
from qdesk.workflows.wells.facts import zone_facts
from qdesk.workflows.wells.qlogs import QLogs


class InspectorPanel(Panel):
    title = "Inspector"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._surveys = session.shared(SurveyFeed)
        self._estimates, self._previews = session.shared(EstimateFeed), session.shared(PreviewFeed)
        self._inversions, self._overlays = (
            session.shared(InversionFeed),
            session.shared(OverlayFeed),
        )
        self._logs, self._ties = session.shared(QLogFeed), session.shared(TieFeed)
        self._zones: Feed[tuple[QLogs, Zone], dict[str, str]] = Feed(
            session, lambda x: zone_facts(*x)
        )
        self._forms: dict[type[Settings], SettingsForm] = {}
        self.form: SettingsForm | None = None
        self._facts, self._doubts = label(role="muted", wrap=True), label(role="warning", wrap=True)
        self._page = column(self._doubts, self._facts, STRETCH, margin=10, spacing=8)
        self.set_body(column(scrolling(self._page)))
        feeds = self._surveys, self._estimates, self._previews, self._inversions, self._overlays
        self.follow(*(feed.updated for feed in (*feeds, self._logs, self._zones, self._ties)))

    def prepare(self) -> Iterator[QWidget]:
        yield self
        for kind in ITEM_TYPES:
            yield self._form(cast(type[Settings], kind.model_fields["settings"].annotation))

    def refresh(self) -> None:
        item: Any = self.session.selected
        survey = self._surveys.survey
        if item is None:
            self.show_notice("Select an item to see its settings.")
            return
        if isinstance(item, Well | Zone):
            self._logs.update()
        form = self._form(type(item.settings))
        if form is not self.form:
            self.form = form
            for each in self._forms.values():
                each.setVisible(each is form)
        shape = survey.shape if survey else "line"
        form.show_settings(
            item.settings, self.session.project, item.owner, self._automatic(item), shape
        )
        facts: dict[str, str] = {}
        doubts: list[str] = []
        if isinstance(item, Seismic) and survey:
            facts, doubts = survey_facts(survey), [each.message for each in survey.doubts]
        elif isinstance(item, Horizon) and survey:
            facts = horizon_facts(item.picks, vertical_unit(survey))
        elif isinstance(item, Well) and self._logs.result:
            doubts = list(self._logs.result.warnings)
        elif isinstance(item, Zone) and (logs := self._logs.result):
            self._zones.ask((logs, item), subject=item.id, midway=True)
            facts = self._zones.result or {}
        set_text(self._facts, "\n".join(f"{name}: {text}" for name, text in facts.items()))
        set_text(self._doubts, "\n\n".join(doubts))
        self.show_body(self.session.project.title(item), title=item.noun[0].upper() + item.noun[1:])

    def _form(self, model: type[Settings]) -> SettingsForm:
        if model not in self._forms:
            form = self._forms[model] = SettingsForm(model)
            form.edited.connect(self._edit)
            form.released.connect(self.session.finish_drag)
            form.hide()
            self._page.insertWidget(0, form)
        return self._forms[model]

    def _automatic(self, item: AnyItem) -> dict[str, Any]:
        """What the item's unset settings came out as."""
        result, preview = self._estimates.result, self._previews.result
        if isinstance(item, Interval) and result:
            return result.automatic
        if isinstance(item, QModel) and preview:
            return preview.compensator.automatic
        if isinstance(item, Inversion) and self._inversions.result:
            return self._inversions.result.automatic
        if isinstance(item, Attribute) and self._overlays.result:
            return self._overlays.result.automatic
        if isinstance(item, Well) and self._logs.result:
            return dict(self._logs.result.automatic)
        if isinstance(item, Tie) and self._ties.result:
            return self._ties.result.automatic
        return {}

    def _edit(self, field: Declared, value: object, dragging: bool) -> None:
        # A field that loses focus reports late, when another kind of item may be selected.
        if (item := self.session.selected) and self.sender() is self.form:
            self.session.edit_setting(item, field, value, dragging=dragging)
