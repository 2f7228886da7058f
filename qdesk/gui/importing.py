"""Bringing in the files that were chosen or dropped, whatever they are."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, get_args

from PySide6.QtWidgets import QWidget

from qdesk.core import InputError
from qdesk.gui.dialogs import prompts
from qdesk.gui.dialogs.reading import ReadingDialog, horizon_dialog, seismic_dialog, well_dialog
from qdesk.gui.documents import Documents, Then
from qdesk.gui.jobs import Job
from qdesk.gui.preferences import Preferences
from qdesk.gui.section.tools import ToolChoice
from qdesk.gui.session import Session, explain
from qdesk.io.errors import NeedsSettingError
from qdesk.io.kinds import file_kind
from qdesk.io.wells import WellKind
from qdesk.project.items import Horizon, Seismic
from qdesk.project.settings.reading import HorizonFileSettings, ReadingSettings
from qdesk.project.settings.wells import WellFileSettings
from qdesk.workflows import exchange
from qdesk.workflows.seeding import with_first_interval
from qdesk.workflows.survey import Source, Survey, open_survey, source_of
from qdesk.workflows.wells.opening import OpenedWell, open_well_file

Read = TypeVar("Read", Survey, exchange.PlacedHorizons, OpenedWell)
_ORDER = ("project", "seismic", "horizon", "well", "deviation", "checkshot", "tops")
"""Later kinds may need earlier ones."""


class Importer:
    """Takes files one at a time, and asks only about those that leave a doubt."""

    def __init__(
        self, window: QWidget, session: Session, documents: Documents, preferences: Preferences
    ) -> None:
        self._window, self._session, self._documents = window, session, documents
        self._preferences = preferences

    def open(self, paths: Sequence[Path]) -> None:
        def begin(kinds: list[tuple[Path, str | InputError]]) -> None:
            if refusals := [str(kind) for _, kind in kinds if isinstance(kind, InputError)]:
                title = (
                    "A file was not opened."
                    if len(refusals) == 1
                    else "Some files were not opened."
                )
                prompts.show_failure(self._window, title, "\n\n".join(refusals))
            self._take([(path, kind) for each in _ORDER for path, kind in kinds if kind == each])

        if paths:
            self._preferences.folder = paths[0].absolute().parent
            self._run("files", lambda: [(path, _kind(path)) for path in paths], begin)

    def reread(self, seismic: Seismic) -> None:
        """Show the header preview of a seismic in the project, and apply what is chosen."""
        dialog = seismic_dialog(self._window, self._session, seismic.path, seismic.reading)
        dialog.ask(partial(self._repoint, "Change reading", seismic.id))

    def locate(self, seismic: Seismic, path: Path) -> None:
        def found(survey: Survey) -> None:
            question = f"Use {path.name}, although it is not the same data?"
            detail = (
                f"Its content differs from that of {seismic.path.name}. Picks stay on the same "
                "trace numbers, which suits only another version of the same survey."
            )
            if survey.source.fingerprint == seismic.fingerprint or prompts.confirm(
                self._window, question, detail
            ):
                self._repoint("Locate file", seismic.id, survey)

        self._run(path.name, lambda: open_survey(source_of(path, seismic.reading)), found)

    def _take(self, queue: list[tuple[Path, str]]) -> None:
        if queue:
            (path, kind), then = queue[0], partial(self._take, queue[1:])
            takers: dict[str, Callable[[Path, Then], None]] = {
                "project": self._documents.open,
                "seismic": self._seismic,
                "horizon": self._horizon,
                **{each: partial(self._well, each) for each in get_args(WellKind)},
            }
            takers[kind](path, then)

    def _seismic(self, path: Path, then: Then) -> None:
        session, settings = self._session, ReadingSettings()

        def add(survey: Survey) -> None:
            session.shared(ToolChoice).current = "pick"
            session.add(exchange.seismic_item(session.project, survey.source))

        self._bring_in(
            path,
            lambda: open_survey(source_of(path, settings)),
            lambda: seismic_dialog(self._window, session, path, settings),
            add,
            then,
        )

    def _horizon(self, path: Path, then: Then) -> None:
        session, seismic = self._session, self._session.seismic
        if seismic is None:
            advice = "A horizon is placed on seismic. Open the seismic first."
            prompts.show_failure(self._window, f"{path.name} was not opened.", advice)
            return
        source = Source.of(seismic)

        def add(placed: exchange.PlacedHorizons) -> None:
            if session.project.find(Seismic, seismic.id) is None:
                return
            survey = open_survey(source)
            project = exchange.with_horizons(session.project, seismic.id, placed)
            cut = survey.settle(session.view.viewpoint(seismic.id).cut)
            if cut is None or cut.direction != "time":
                project = with_first_interval(project, seismic.id, survey.line(cut))
            session.edit("Import horizon", project)
            session.select(project.all(Horizon)[-1])

        self._bring_in(
            path,
            lambda: exchange.place_horizons(path, open_survey(source), HorizonFileSettings()),
            lambda: horizon_dialog(self._window, session, path, open_survey(source)),
            add,
            then,
        )

    def _well(self, kind: WellKind, path: Path, then: Then) -> None:
        session = self._session
        read = partial(open_well_file, session.project, session.well, path, kind)

        def add(opened: OpenedWell) -> None:
            session.look(session.view.selecting(opened.well).but(workspace="wells"))
            session.edit(f"Import {kind}", opened.well)
            if kind != "well":
                session.announced.emit(f"{path.name} was added to {opened.well.name}.", False)

        preview = partial(well_dialog, self._window, session, path, read)
        self._bring_in(path, lambda: read(WellFileSettings()), preview, add, then)

    def _bring_in(
        self,
        path: Path,
        read: Callable[[], Read],
        preview: Callable[[], ReadingDialog[Any, Read]],
        add: Callable[[Read], None],
        then: Then,
    ) -> None:
        """Read with the best guess. If that leaves doubts, show the preview before adding."""

        def accept(result: Read) -> None:
            add(result)
            then()

        def ask() -> None:
            dialog = preview()
            dialog.rejected.connect(then)
            dialog.ask(accept)

        def failed(error: Exception) -> None:
            if isinstance(error, NeedsSettingError):
                ask()
            else:
                self._refuse(path.name, error)
                then()

        self._run(
            path.name, read, lambda result: ask() if result.doubts else accept(result), failed
        )

    def _repoint(self, label: str, item_id: str, survey: Survey) -> None:
        if seismic := self._session.project.find(Seismic, item_id):
            source = survey.source
            changes = {"path": source.path, "reading": source.reading}
            changed = seismic.but(**changes, fingerprint=source.fingerprint)
            self._session.edit(label, changed)

    def _run(
        self,
        name: str,
        work: Callable[[], Any],
        done: Callable[[Any], None],
        failed: Callable[[Exception], None] | None = None,
    ) -> None:
        job = Job(lambda _: work(), done, failed or partial(self._refuse, name), f"Opening {name}")
        self._session.jobs.submit(job, job)

    def _refuse(self, name: str, error: Exception) -> None:
        prompts.show_failure(self._window, f"Could not open {name}.", explain(error))


def _kind(path: Path) -> str | InputError:
    try:
        return file_kind(path)
    except InputError as error:
        return error
