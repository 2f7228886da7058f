"""Copies of unsaved work, which outlive a crash. They never touch the user's own file."""

import json
import secrets
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Qt, QTimer, Signal

from qdesk.core import InputError
from qdesk.gui.session import Session, explain
from qdesk.io.files import atomic_write, make_folder, user_folder
from qdesk.project.document import Project
from qdesk.project.storage import SUFFIX, save_project
from qdesk.project.view import View

_DELAY_MS, _RETRY_MS = 1500, 30_000


class Slot:
    """One autosave: a project file, a note of whose it is, and a lock while a window has it.

    The system frees the lock when its process dies, which is what marks the copy as left behind.
    """

    def __init__(self, path: Path) -> None:
        self.path, self.note = path, path.with_suffix(".json")
        self._lock = QLockFile(str(path.with_suffix(".lock")))

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, project: Project, view: View, origin: Path | None) -> None:
        make_folder(self.path.parent)
        if not self.claim():
            raise InputError(f"{self.path.parent} is full or read-only.")
        name = origin.stem if origin else f"Untitled ({project.title(project.items[0])})"
        with atomic_write(self.note) as stream:
            note = {"name": name, "origin": origin and str(origin.resolve())}
            stream.write(json.dumps(note).encode())
        save_project(self.path, project, view)

    def remove(self) -> None:
        if self._lock.isLocked():
            with suppress(OSError):
                self.path.unlink(missing_ok=True)
                self.note.unlink(missing_ok=True)
            self.release()


@dataclass(frozen=True)
class Leftover:
    """Unsaved work of a window that is gone."""

    path: Path
    name: str
    origin: Path | None
    """The project file that it was opened from or saved to."""
    written: float

    @property
    def when(self) -> str:
        moment = datetime.fromtimestamp(self.written)
        return f"{moment.day} {moment:%b %Y, %H:%M}"

    @property
    def superseded(self) -> bool:
        """Whether its project has been saved since, so that saving over that would lose work."""
        with suppress(OSError):
            return self.origin is not None and self.origin.stat().st_mtime > self.written
        return False

    def claim(self) -> Slot | None:
        """None if another window was quicker."""
        slot = Slot(self.path)
        if slot.claim() and self.path.exists():
            return slot
        slot.release()
        return None

    def discard(self) -> None:
        if slot := self.claim():
            slot.remove()


def leftovers() -> list[Leftover]:
    """The latest first."""
    found = []
    with suppress(OSError):
        for slot in map(Slot, _folder().glob(f"*{SUFFIX}")):
            if slot.claim():
                with suppress(OSError):
                    found.append(_leftover(slot))
                slot.release()
    return sorted(found, key=lambda each: -each.written)


class Autosave(QObject):
    """Keeps a copy of the session's project for as long as that has unsaved changes.

    It has its own thread, so that copies and removals happen in order and wait for no long job.
    """

    _failed = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._slot = session, _new_slot()
        self._kept: tuple[Project, Path | None] | None = None
        self._worker = ThreadPoolExecutor(1, "qdesk-autosave")
        self._latest: Future[None] | None = None
        self._used = self._closed = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._catch_up)
        self._failed.connect(self._warn, Qt.ConnectionType.QueuedConnection)
        session.settled.connect(self._follow)

    def adopt(self, slot: Slot) -> None:
        """Go on in the slot whose work the session has just recovered."""
        self._worker.submit(self._slot.remove)
        self._slot, self._used = slot, True
        self._kept = self._session.project, self._session.path

    def flush(self) -> None:
        """Return once the copy is up to date."""
        if not self._closed:
            self._update()
            wait(filter(None, [self._latest]))

    def close(self, *, keep: bool) -> None:
        if keep:
            self.flush()
        if not self._closed:
            self._closed = True
            self._timer.stop()
            self._worker.submit(self._slot.release if keep else self._slot.remove)
            self._worker.shutdown()

    def _follow(self) -> None:
        if self._closed:
            return
        if not self._session.history.modified:
            self._update()  # saved or given up: at once, lest a crash bring it back
        elif not self._timer.isActive():  # not restarted, or steady work would never be kept
            self._timer.start(_DELAY_MS)

    def _catch_up(self) -> None:
        if self._session.history.drafting or (self._latest and not self._latest.done()):
            self._timer.start(_DELAY_MS)
        else:
            self._update()

    def _update(self) -> None:
        session = self._session
        unsaved = session.project.items and session.history.modified
        wanted = (session.project, session.path) if unsaved else None
        if wanted is None and self._used:
            self._latest = self._worker.submit(self._slot.remove)
        elif wanted != self._kept:
            state = session.project, session.view, session.path
            self._latest = self._worker.submit(self._write, self._slot, *state)
        self._kept, self._used = wanted, wanted is not None

    def _write(self, slot: Slot, project: Project, view: View, origin: Path | None) -> None:
        try:
            slot.write(project, view, origin)
        except Exception as error:  # noqa: BLE001 - whatever it is, the user must hear of it
            cause = explain(error)
            for path in (slot.path, slot.note):  # names that mean nothing to the user
                cause = cause.removeprefix(f"{path.name}: ")
            self._failed.emit(cause)

    def _warn(self, cause: str) -> None:
        if not self._closed:
            self._kept = None
            self._timer.start(_RETRY_MS)
            self._session.announced.emit(f"Save your work. Autosave failed: {cause}", True)


def _folder() -> Path:
    return user_folder() / "autosave"


def _new_slot() -> Slot:
    return Slot(_folder() / f"{secrets.token_hex(8)}{SUFFIX}")


def _leftover(slot: Slot) -> Leftover:
    written = slot.path.stat().st_mtime
    try:
        note = json.loads(slot.note.read_bytes())
        origin = Path(note["origin"]) if note["origin"] else None
        return Leftover(slot.path, str(note["name"]), origin, written)
    except (OSError, ValueError, KeyError, TypeError):
        return Leftover(slot.path, "Untitled", None, written)
