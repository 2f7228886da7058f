"""Bringing in the files that were chosen or dropped, whatever they are."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, TypeVar, get_args

from PySide6.QtWidgets import QWidget

from qdesk.core import InputError
from qdesk.gui import table_imports
from qdesk.gui.dialogs import prompts
from qdesk.gui.dialogs.reading import ReadingDialog, horizon_dialog, seismic_dialog, well_dialog
from qdesk.gui.dialogs.vsp import breaks_dialog, vsp_dialog
from qdesk.gui.documents import Documents, Then
from qdesk.gui.jobs import Job
from qdesk.gui.preferences import Preferences
from qdesk.gui.section.tools import ToolChoice
from qdesk.gui.session import Session, explain
from qdesk.io.errors import NeedsSettingError
from qdesk.io.kinds import file_kind
from qdesk.io.vsp import is_vsp
from qdesk.io.wells import WellKind
from qdesk.project.items import Horizon, Item, Seismic, Timelapse, Vsp
from qdesk.project.settings.reading import HorizonFileSettings, ReadingSettings
from qdesk.project.settings.vsp import BreakFileSettings, VspReadingSettings
from qdesk.project.settings.wells import WellFileSettings
from qdesk.workflows import exchange
from qdesk.workflows.seeding import with_first_interval
from qdesk.workflows.survey import Source, Survey, open_survey, source_of
from qdesk.workflows.vsp.break_files import ImportedBreaks, import_breaks
from qdesk.workflows.vsp.opening import OpenedVsp, relocated, surveys_among
from qdesk.workflows.wells.opening import OpenedWell, open_well_file

Read = TypeVar("Read", Survey, exchange.PlacedHorizons, OpenedWell, OpenedVsp, ImportedBreaks)
_Queue = list[tuple[Path, str]]
_ORDER = (
    *("project", "seismic", "horizon", "q-model", "well", "deviation", "checkshot", "tops"),
    *("layers", "stress-curve", "wavelet", "vsp", "first-breaks"),
)
"""Later kinds may need earlier ones."""
_WITHOUT_SECTION = "modelling", "vsp"
_IF_NOT = (
    "If it is another kind of table, head its columns, or use that kind's own command, such as "
    "Import first breaks in the VSP menu."
)
_NEEDS: dict[str, tuple[Callable[[Session], object], str]] = {
    "horizon": (
        lambda x: x.seismic,
        f"A horizon is placed on seismic. Open the seismic first. {_IF_NOT}",
    ),
    "q-model": (lambda x: x.seismic, "A Q model belongs to seismic. Open the seismic first."),
    **dict.fromkeys(
        ("deviation", "checkshot", "tops"),
        (
            lambda x: x.well,
            f"Such a table belongs to a well. Open the well's logs first. {_IF_NOT}",
        ),
    ),
    "first-breaks": (lambda x: x.vsp, "First breaks belong to a VSP. Open the VSP first."),
    "stress-curve": (
        lambda x: x.active(Timelapse),
        "A stress curve belongs to a time-lapse study. Make the study first.",
    ),
    "wavelet": (
        lambda _: None,
        "The window designs its wavelets, or extracts them in a tie. To model with this one, give "
        "it to qdesk synthetic --wavelet-file.",
    ),
}
"""What a kind of file is added to, and what to do if the project has none."""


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

    def import_vsp(self, paths: Sequence[Path]) -> None:
        """Take the files as one VSP, whatever they look like, after a preview."""
        self._preferences.folder = paths[0].absolute().parent
        vsp_dialog(self._window, self._session, paths, VspReadingSettings()).ask(self._add_vsp)

    def import_breaks(self, path: Path, then: Then = lambda: None) -> None:
        """Onto the VSP in view."""
        if (vsp := self._session.vsp) is None:
            return

        def add(breaks: ImportedBreaks) -> None:
            if current := self._session.project.find(Vsp, vsp.id):
                self._session.edit("Import first breaks", breaks.onto(current))
                self._session.announced.emit(f"{path.name} was added to {vsp.name}.", False)

        read = partial(import_breaks, vsp, path, BreakFileSettings())
        preview = partial(breaks_dialog, self._window, self._session, path, vsp)
        self._bring_in(path, read, preview, add, then)

    def reread(self, item: Seismic | Vsp) -> None:
        """Show the header preview of an item in the project, and apply what is chosen."""
        repoint = partial(self._repoint, "Change reading", item.id)
        if isinstance(item, Vsp):
            paths = [file.path for file in item.files]
            vsp_dialog(self._window, self._session, paths, item.reading).ask(repoint)
        else:
            seismic_dialog(self._window, self._session, item.path, item.reading).ask(repoint)

    def locate(self, item: Seismic | Vsp, path: Path, *others: Path) -> None:
        def reopen() -> Survey | OpenedVsp:
            if isinstance(item, Vsp):
                return relocated(item, [path, *others])
            return open_survey(source_of(path, item.reading))

        def found(opened: Survey | OpenedVsp) -> None:
            question = f"Use {path.name}, although it is not the same data?"
            detail = (
                f"Its content differs from that of {item.data_files[0].path.name}. Picks stay on "
                "the same trace numbers, which suits only another version of the same survey."
            )
            pairs = zip(item.data_files, opened.source.files, strict=True)
            if all(old.fingerprint == new.fingerprint for old, new in pairs) or prompts.confirm(
                self._window, question, detail
            ):
                self._repoint("Locate file", item.id, opened)

        self._run(path.name, reopen, found)

    def _take(self, queue: _Queue) -> None:
        if not queue:
            return
        path, kind = queue[0]
        alike = [each for each, other in queue if other == kind]
        next_file, next_kind = (partial(self._take, queue[count:]) for count in (1, len(alike)))
        if kind in _NEEDS and not _NEEDS[kind][0](self._session):
            subject = f"{len(alike)} files were" if alike[1:] else f"{path.name} was"
            prompts.show_failure(self._window, f"{subject} not opened.", _NEEDS[kind][1])
            next_kind()
        elif kind == "vsp":
            self._run(path.name, lambda: surveys_among(alike), partial(self._vsps, next_kind))
        else:
            takers: dict[str, Callable[[Path, Then], None]] = {
                "project": self._documents.open,
                "seismic": self._seismic,
                "horizon": self._horizon,
                **{each: partial(self._well, each) for each in get_args(WellKind)},
                "first-breaks": self.import_breaks,
                "q-model": partial(self._table, table_imports.import_q_model),
                "layers": partial(self._table, table_imports.import_layers),
                "stress-curve": partial(self._table, table_imports.import_stress_curve),
            }
            takers[kind](path, next_file)

    def _table(self, add: Callable[[Session, Path], None], path: Path, then: Then) -> None:
        add(self._session, path)
        then()

    def _seismic(self, path: Path, then: Then) -> None:
        session, settings = self._session, ReadingSettings()

        def add(survey: Survey) -> None:
            self._documents.leave_demo()
            session.shared(ToolChoice).current = "pick"
            if session.view.workspace in _WITHOUT_SECTION:
                session.look(session.view.but(workspace="attenuation"))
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
        assert seismic is not None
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

        preview = partial(well_dialog, self._window, session, path, kind, read)
        self._bring_in(path, lambda: read(WellFileSettings()), preview, add, then)

    def _vsps(self, last: Then, surveys: list[list[Path]]) -> None:
        if not surveys:
            last()
            return
        paths, then = surveys[0], partial(self._vsps, last, surveys[1:])
        preview = partial(vsp_dialog, self._window, self._session, paths, VspReadingSettings())
        self._bring_in(paths[0], lambda: OpenedVsp.of(paths), preview, self._add_vsp, then)

    def _add_vsp(self, opened: OpenedVsp) -> None:
        session = self._session
        session.look(session.view.but(workspace="vsp"))
        session.add(opened.item(session.project))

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

    def _repoint(self, label: str, item_id: str, opened: Survey | OpenedVsp) -> None:
        if item := self._session.project.find(Item, item_id):
            source = opened.source
            changed = item.with_data_files(source.files).but(reading=source.reading)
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
        kind = file_kind(path)
    except InputError as error:
        return error
    return "vsp" if kind == "seismic" and is_vsp(path) else kind
