"""What a command is."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from qdesk.gui.documents import Documents
from qdesk.gui.exporting import Exporter
from qdesk.gui.feeds import SurveyFeed
from qdesk.gui.importing import Importer
from qdesk.gui.preferences import Preferences
from qdesk.gui.session import Session
from qdesk.project.items import Seismic, Timelapse, Vsp


@dataclass(frozen=True)
class Context:
    """All that a command may use."""

    window: QWidget
    session: Session
    preferences: Preferences
    documents: Documents
    importer: Importer
    exporter: Exporter

    @property
    def surveys(self) -> SurveyFeed:
        return self.session.shared(SurveyFeed)

    @property
    def data(self) -> Seismic | Vsp | None:
        """The item whose traces are in view."""
        session = self.session
        study = session.active(Timelapse) if session.view.workspace == "timelapse" else None
        on_vsp = session.view.workspace == "vsp" or (study and study.settings.data == "vsp")
        return session.vsp if on_vsp else session.seismic


@dataclass(frozen=True)
class Command:
    name: str
    text: str
    run: Callable[[Context], object] | None
    """None where a panel listens to the action itself."""
    enabled: Callable[[Context], object] = lambda _: True
    checked: Callable[[Context], bool] | None = None
    keys: tuple[str, ...] = ()
    icon: str = ""
    tip: str = ""
    live_text: Callable[[Context], str] | None = None
