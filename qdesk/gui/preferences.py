"""What is remembered between runs, apart from any project."""

import zlib
from contextlib import suppress
from pathlib import Path

import platformdirs
from PySide6.QtCore import QByteArray, QSettings

from qdesk.gui.theme import THEMES

_MOST_RECENT = 6


class Preferences:
    def __init__(self) -> None:
        path = platformdirs.user_config_path("qdesk", appauthor=False) / "preferences.ini"
        self._store = QSettings(str(path), QSettings.Format.IniFormat)
        self.problem = ""
        """What to tell the user, if the file could not be read."""
        self._store.allKeys()  # Qt parses a section only when it is asked for
        if self._store.status() == QSettings.Status.FormatError:
            damaged = path.with_name("preferences-damaged.ini")
            with suppress(OSError):
                path.replace(damaged)
            self._store.clear()
            self.problem = f"The preferences were damaged, and are reset. The old file is {damaged}"

    @property
    def theme(self) -> str:
        name = self._text("theme")
        return name if name in THEMES else "dark"

    @theme.setter
    def theme(self, name: str) -> None:
        self._store.setValue("theme", name)

    @property
    def folder(self) -> Path:
        """Where file dialogs open."""
        return Path(self._text("folder") or Path.cwd())

    @folder.setter
    def folder(self, path: Path) -> None:
        self._store.setValue("folder", str(path))

    @property
    def recent_projects(self) -> list[Path]:
        return [Path(line) for line in self._text("recent").splitlines()]

    def remember_project(self, path: Path) -> None:
        paths = dict.fromkeys([path.resolve(), *self.recent_projects])
        self._store.setValue("recent", "\n".join(map(str, list(paths)[:_MOST_RECENT])))

    def layout(self, name: str) -> QByteArray | None:
        """None unless it is whole, since Qt trusts the bytes that it restores."""
        state = self._value(f"layouts/{name}")
        if isinstance(state, QByteArray) and self._text(f"checksums/{name}") == _checksum(state):
            return state
        return None

    def set_layout(self, name: str, state: QByteArray) -> None:
        self._store.setValue(f"layouts/{name}", state)
        self._store.setValue(f"checksums/{name}", _checksum(state))
        self._store.sync()

    def _value(self, key: str) -> object:
        try:
            return self._store.value(key)
        except (RuntimeError, TypeError):  # a Qt type that Python has no name for
            return None

    def _text(self, key: str) -> str:
        value = self._value(key)
        return value if isinstance(value, str) and "\0" not in value else ""


def _checksum(state: QByteArray) -> str:
    return f"{zlib.crc32(state.data()):08x}"
