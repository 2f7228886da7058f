"""Telling the user when a data file changes under the open project."""

from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, QTimer
from PySide6.QtWidgets import QWidget

from qdesk.core import InputError
from qdesk.gui.dialogs import prompts
from qdesk.gui.jobs import Job
from qdesk.gui.session import Session
from qdesk.io.files import fingerprint
from qdesk.project.items import DataFile

_SETTLE_MS = 500  # a file that is being copied over changes many times
_MOST_NAMED = 5


class DataWatch(QObject):
    """Results in memory would otherwise go on standing for data that are no longer there."""

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(session)
        self._window, self._session = window, session
        self._files: set[DataFile] = set()
        self._touched: set[Path] = set()
        self._told: set[DataFile] = set()
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(self._note)
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._look)
        session.settled.connect(self._follow)

    def _follow(self) -> None:
        files = {file for item in self._session.project.items for file in item.data_files}
        if files != self._files:
            self._files, self._told = files, self._told & files
            self._watch()

    def _watch(self) -> None:
        if watched := self._watcher.files():
            self._watcher.removePaths(watched)
        if self._files:
            self._watcher.addPaths(sorted({str(file.path) for file in self._files}))

    def _note(self, name: str) -> None:
        self._touched.add(Path(name))
        self._settle.start()

    def _look(self) -> None:
        self._watch()  # a file that was replaced is no longer watched
        files = [file for file in self._files - self._told if file.path in self._touched]
        job = Job(lambda _: {x: _change(x) for x in files}, self._tell, self._session.complain)
        self._session.jobs.submit(job, job)
        self._touched.clear()

    def _tell(self, changes: dict[DataFile, str]) -> None:
        news = {x: text for x, text in changes.items() if text and x in self._files - self._told}
        if news:
            self._told |= news.keys()
            advice = (
                "Your picks and settings are kept, but results may be those of the earlier data. "
                "Select the survey and use File > Locate file to read it again."
            )
            listed = "\n".join(sorted(news.values())[:_MOST_NAMED])
            prompts.show_failure(self._window, listed, advice)


def _change(file: DataFile) -> str:
    if not file.path.exists():
        return f"{file.path.name} is no longer in {file.path.parent}."
    try:
        same = fingerprint(file.path) == file.fingerprint
    except InputError:
        same = False
    return "" if same else f"{file.path.name} has changed on disk."
