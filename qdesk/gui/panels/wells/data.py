"""What the well in view was read as, and where it stands."""

from qdesk.core import InputError
from qdesk.gui.feeds import SurveyFeed
from qdesk.gui.session import Session
from qdesk.gui.widgets.basics import STRETCH, button, column, label, row, scrolling
from qdesk.gui.widgets.curves import CurveTable
from qdesk.gui.widgets.form import SettingsForm
from qdesk.gui.widgets.panel import Actions, Panel
from qdesk.project.declaration import Declared
from qdesk.project.logs import Role
from qdesk.project.settings.wells import WellDisplay, WellSite
from qdesk.workflows.wells.curves import with_role
from qdesk.workflows.wells.facts import well_facts
from qdesk.workflows.wells.paths import WellPath

_PARTS = {"tops": "tops", "deviation": "survey", "checkshot": "checkshot"}


class WellDataPanel(Panel):
    title = "Well data"

    def __init__(self, session: Session, actions: Actions) -> None:
        super().__init__(session, actions)
        self.curves = CurveTable()
        self.curves.corrected.connect(self._correct)
        self.forms = {"site": SettingsForm(WellSite), "display": SettingsForm(WellDisplay)}
        for name, form in self.forms.items():
            form.edited.connect(lambda field, value, _, name=name: self._edit(name, field, value))
        self.forms["site"].line_up_with(self.forms["display"])
        self.facts = label(role="muted", wrap=True)
        self.removals = {
            name: button(f"Remove {noun}", lambda name=name: self._remove(name))  # type: ignore[misc]
            for name, noun in _PARTS.items()
        }
        add = button("Add tops, survey or checkshot…", actions["import-well"].trigger)
        files = column(self.facts, add, *self.removals.values(), STRETCH)
        below = row(column(*self.forms.values(), STRETCH), files, margin=10, spacing=20)
        below.setStretch(0, 1)
        below.setStretch(1, 1)
        body = column(self.curves, scrolling(below), spacing=0)
        body.setStretch(0, 5)
        body.setStretch(1, 4)
        self.set_body(body)
        self._surveys = session.shared(SurveyFeed)
        self.follow(self._surveys.updated)

    def refresh(self) -> None:
        if (well := self.session.well) is None:
            self.show_notice(
                "A well's curves, their roles and its site appear here.", "import-well"
            )
            return
        self.curves.show_logs(well.logs)
        automatic = {"replacement_velocity": WellPath.of(well).replacement_velocity}
        idle = [x for x in self._unnumbered() if getattr(well.site, x) is None]
        for name, form in self.forms.items():
            form.show_settings(getattr(well, name), automatic=automatic, without=idle)
        facts = well_facts(well).items()
        self.facts.setText("\n".join(f"{name}: {text}" for name, text in facts if name != "Curves"))
        for name, removal in self.removals.items():
            removal.setVisible(bool(getattr(well, name)))
        self.show_body(well.name)

    def _unnumbered(self) -> tuple[str, ...]:
        """The ways of placing a well that the seismic in view has no use for."""
        if (survey := self._surveys.survey) is None:
            return "trace", "inline", "crossline"
        if survey.grid:
            return ("trace",)
        numbers = {"inline": survey.geometry.inlines, "crossline": survey.geometry.crosslines}
        return tuple(name for name, x in numbers.items() if x is None or x.min() == x.max())

    def _correct(self, index: int, role: str | None, unit: str) -> None:
        if well := self.session.well:
            try:
                self.session.edit(
                    "Correct curve", with_role(well, index, (role and Role(role)) or None, unit)
                )
            except InputError as error:
                self.session.complain(error)

    def _edit(self, part: str, field: Declared, value: object) -> None:
        if well := self.session.well:
            changed = getattr(well, part).but(**{field.name: value})
            self.session.edit(f"Change {field.setting.label.lower()}", well.but(**{part: changed}))

    def _remove(self, part: str) -> None:
        if well := self.session.well:
            nothing = () if part == "tops" else None
            self.session.edit(f"Remove {_PARTS[part]}", well.but(**{part: nothing}))
