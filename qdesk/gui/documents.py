"""Opening and saving projects, without losing work."""

from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QMessageBox, QWidget

from qdesk.core import InputError
from qdesk.demo.field import open_demo
from qdesk.gui.autosave import Autosave, Leftover, leftovers
from qdesk.gui.dialogs import prompts
from qdesk.gui.jobs import Job
from qdesk.gui.preferences import Preferences
from qdesk.gui.section.tools import ToolChoice
from qdesk.gui.session import Session, explain
from qdesk.gui.watching import DataWatch
from qdesk.gui.widgets.inputs import finish_typing
from qdesk.io.files import Progress, fingerprint, same_file
from qdesk.project.document import Project
from qdesk.project.history import History
from qdesk.project.storage import SUFFIX, load_project, save_project
from qdesk.project.view import View
from qdesk.workflows.exchange import file_stem

_Button = QMessageBox.StandardButton
Then = Callable[[], Any]


def _nothing() -> None:
    pass


def _fingerprint(path: Path) -> str | None:
    with suppress(InputError):
        return fingerprint(path)
    return None


class Documents:
    """Files are read and written by workers, so each method takes what to do afterwards."""

    def __init__(self, window: QWidget, session: Session, preferences: Preferences) -> None:
        self._window, self._session, self._preferences = window, session, preferences
        self.autosave = Autosave(session)
        self._watch = DataWatch(window, session)
        self._seen: dict[Path, str | None] = {}
        """Each project file's fingerprint when this window last read or wrote it."""
        self._demo: History | None = None

    @property
    def name(self) -> str:
        session = self._session
        if session.path:
            return session.path.stem
        return "Demo" if session.history is self._demo else "Untitled"

    def new(self) -> None:
        self.when_safe(lambda: self._session.replace(Project(), View(), None))

    def open(self, path: Path, then: Then = _nothing) -> None:
        self.when_safe(lambda: self._open_or_recover(path, then))

    def recover(self, leftover: Leftover) -> None:
        self.when_safe(lambda: self._recover(leftover, _nothing))

    def discard(self, leftover: Leftover) -> None:
        question = f"Discard the unsaved work on {leftover.name}?"
        if prompts.confirm(self._window, question, "It cannot be brought back."):
            leftover.discard()

    def open_demo(self, then: Then = _nothing) -> None:
        def opened() -> None:
            self._demo = self._session.history
            self._session.changed.emit()  # its name is now known
            then()

        self.when_safe(lambda: self._load("the demo", open_demo, None, opened))

    def keep_demo(self) -> None:
        """Take the demo as the user's own project, which files are added to."""
        self._demo = None

    def leave_demo(self) -> None:
        """Close the demo if nothing in it has changed, to keep it out of the user's own work."""
        session = self._session
        if session.history is self._demo and not session.path and not session.history.modified:
            session.replace(Project(), View(), None)
            session.announced.emit("This is a new project. The demo is in the File menu.", False)

    def save(self, then: Then = _nothing) -> None:
        if self._session.path is None:
            self.save_as(then)
        else:
            self._write(self._session.path, then)

    def save_as(self, then: Then = _nothing) -> None:
        seismic = self._session.seismic
        name = file_stem(seismic.name if seismic else "") + SUFFIX
        suggested = self._session.path or self._preferences.folder / name
        kinds = {"qdesk project": SUFFIX}
        if chosen := prompts.choose_output(self._window, "Save project", suggested, kinds):
            self._write(chosen[0], then, replacing=True)

    def when_safe(self, then: Then) -> None:
        """Go on once unsaved changes have been saved or given up; not if the user cancels."""
        finish_typing()
        if not self._session.history.modified:
            then()
            return
        name = self._session.path.name if self._session.path else "this project"
        answer = prompts.ask(
            self._window,
            f"Save the changes to {name}?",
            "They are lost if you do not.",
            _Button.Save | _Button.Discard | _Button.Cancel,
        )
        if answer == _Button.Save:
            self.save(then)
        elif answer == _Button.Discard:
            then()

    def _open_or_recover(self, path: Path, then: Then) -> None:
        left = next((x for x in leftovers() if x.origin and same_file(x.origin, path)), None)
        if left:
            later = " The file has been saved since." if left.superseded else ""
            answer = prompts.ask(
                self._window,
                f"Recover the unsaved changes to {path.name}?",
                f"qdesk did not close properly, and kept them on {left.when}.{later} "
                "No opens the file as it was saved, and leaves them on the start screen.",
                _Button.Yes | _Button.No | _Button.Discard,
                default=_Button.Yes,
            )
            if answer == _Button.Yes:
                self._recover(left, then)
                return
            if answer == _Button.Discard:
                left.discard()
        self._load(path.name, lambda: load_project(path), path, then)

    def _recover(self, leftover: Leftover, then: Then) -> None:
        session = self._session
        path = None if leftover.superseded else leftover.origin

        def adopt() -> None:
            # Claimed only now, so that a failure or a change of mind leaves it on offer.
            session.history.saved = Project()
            if slot := leftover.claim():
                self.autosave.adopt(slot)
            session.changed.emit()
            session.announced.emit(
                f"Recovered the work of {leftover.when}. Save to keep it.", False
            )
            then()

        self._load("the recovered work", lambda: load_project(leftover.path), path, adopt)

    def _load(
        self, name: str, load: Callable[[], tuple[Project, View]], path: Path | None, then: Then
    ) -> None:
        session, given_up = self._session, self._session.project
        found: dict[Path, str | None] = {}

        def read(_: Progress) -> tuple[Project, View]:
            if path:
                found[path] = _fingerprint(path)
            return load()

        def show(loaded: tuple[Project, View]) -> None:
            self._seen |= found
            session.shared(ToolChoice).current = "select"
            session.replace(*loaded, path)
            if path:
                self._remember(path)
            then()

        def done(loaded: tuple[Project, View]) -> None:
            finish_typing()
            if session.project == given_up:
                show(loaded)
            else:  # edited while the other was loading
                self.when_safe(lambda: show(loaded))

        job = Job(read, done, self._failure(f"Could not open {name}."), f"Opening {name}")
        session.jobs.submit("open project", job)

    def _write(self, path: Path, then: Then, *, replacing: bool = False) -> None:
        session = self._session
        history, project, view = session.history, session.project, session.view

        def write(_: Progress) -> None:
            seen, found = self._seen.get(path), _fingerprint(path)
            if seen and found and seen != found and not replacing:
                raise InputError(
                    f"Another window or program has saved {path.name} since you opened it. Use "
                    "Save as, to keep both or to replace it."
                )
            save_project(path, project, view)
            self._seen[path] = _fingerprint(path)

        def done(_: None) -> None:
            self._remember(path)
            if session.history is history:
                session.mark_saved(project, path)
            session.announced.emit(f"Saved {path.name}", False)
            if then is not _nothing:
                self.when_safe(then)  # it may have been edited while it was being written

        failed = self._failure("The project was not saved. It is still open, and unchanged.")
        job = Job(write, done, failed)
        session.jobs.submit(("save", path), job, midway=True)

    def _remember(self, path: Path) -> None:
        self._preferences.remember_project(path)
        self._preferences.folder = path.resolve().parent

    def _failure(self, title: str) -> Callable[[Exception], None]:
        return lambda error: prompts.show_failure(self._window, title, explain(error))
