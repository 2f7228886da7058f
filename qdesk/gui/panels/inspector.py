"""The settings of the selected item."""

from collections.abc import Iterator
from typing import Any, cast

from PySide6.QtWidgets import QWidget

from qdesk.gui.feeds import SurveyFeed
from qdesk.gui.item_kinds import ITEM_KINDS, Inspection
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import STRETCH, column, label, scrolling, set_text
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.project.declaration import Declared, Settings
from qdesk.project.items import (
    ITEM_TYPES,
    Item,
)


class InspectorPanel(Panel):
    title = "Inspector"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self._surveys = session.shared(SurveyFeed)
        self._forms: dict[type[Settings], SettingsForm] = {}
        self.form: SettingsForm | None = None
        self._shown = session.project, Inspection()
        self._facts, self._doubts = label(role="muted", wrap=True), label(role="warning", wrap=True)
        self._page = column(self._doubts, self._facts, STRETCH, margin=10, spacing=8)
        self.set_body(column(scrolling(self._page)))
        feeds = dict.fromkeys(kind.feed for kind in ITEM_KINDS.values())
        self.follow(*(session.shared(feed).updated for feed in feeds if feed))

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
        found = self._inspect(item)
        # Mid-drag each move refreshes it twice, and the result seldom changes what it shows.
        shown, self._shown = self._shown, (self.session.project, found)
        if self.session.history.drafting and shown[0] is self.session.project and shown[1] == found:
            return
        form = self._form(type(item.settings))
        if form is not self.form:
            self.form = form
            for each in self._forms.values():
                each.setVisible(each is form)
        shape = survey.shape if survey else "line"
        automatic = dict(found.automatic)
        form.show_settings(item.settings, self.session.project, item.picked_on, automatic, shape)
        set_text(self._facts, "\n".join(f"{name}: {text}" for name, text in found.facts.items()))
        set_text(self._doubts, "\n\n".join(found.doubts))
        self.show_body(self.session.project.title(item), title=item.noun[0].upper() + item.noun[1:])

    def _form(self, model: type[Settings]) -> SettingsForm:
        if model not in self._forms:
            form = self._forms[model] = SettingsForm(model)
            form.edited.connect(self._edit)
            form.released.connect(self.session.finish_drag)
            form.hide()
            self._page.insertWidget(0, form)
        return self._forms[model]

    def _inspect(self, item: Item) -> Inspection:
        kind = ITEM_KINDS[type(item)]
        if kind.feed is None:
            return Inspection()
        feed = self.session.shared(kind.feed)
        feed.update()
        return Inspection() if feed.result is None else kind.inspect(item, feed.result)

    def _edit(self, field: Declared, value: object, dragging: bool) -> None:
        # A field that loses focus reports late, when another kind of item may be selected.
        if (item := self.session.selected) and self.sender() is self.form:
            self.session.edit_setting(item, field, value, dragging=dragging)
