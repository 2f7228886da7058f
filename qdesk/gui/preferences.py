"""What is remembered between runs, apart from any project."""

from pathlib import Path

import platformdirs
from PySide6.QtCore import QByteArray, QSettings

from qdesk.gui.theme import THEMES

_MOST_RECENT = 6


class Preferences:
    def __init__(self) -> None:
        path = platformdirs.user_config_path("qdesk", appauthor=False) / "preferences.ini"
        self._store = QSettings(str(path), QSettings.Format.IniFormat)

    @property
    def theme(self) -> str:
        name = str(self._store.value("theme"))
        return name if name in THEMES else "dark"

    @theme.setter
    def theme(self, name: str) -> None:
        self._store.setValue("theme", name)

    @property
    def folder(self) -> Path:
        """Where file dialogs open."""
        return Path(str(self._store.value("folder", str(Path.cwd()))))

    @folder.setter
    def folder(self, path: Path) -> None:
        self._store.setValue("folder", str(path))

    @property
    def recent_projects(self) -> list[Path]:
        return [Path(line) for line in str(self._store.value("recent", "")).splitlines()]

    def remember_project(self, path: Path) -> None:
        paths = dict.fromkeys([path.resolve(), *self.recent_projects])
        self._store.setValue("recent", "\n".join(map(str, list(paths)[:_MOST_RECENT])))

    def layout(self, name: str) -> QByteArray | None:
        state = self._store.value(f"layouts/{name}")
        return state if isinstance(state, QByteArray) else None

    def set_layout(self, name: str, state: QByteArray) -> None:
        self._store.setValue(f"layouts/{name}", state)
        self._store.sync()
