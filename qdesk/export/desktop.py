"""qdesk in the applications menu of a Linux desktop, and as the opener of its projects."""

import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import platformdirs

from qdesk.export.output import Output, write_outputs
from qdesk.io.files import make_folder
from qdesk.resources import read_text, shipped_folder

_ENTRY = "applications/qdesk.desktop"
_FILE_TYPE = "mime/packages/qdesk.xml"
_ICON = "icons/hicolor/scalable/apps/qdesk.svg"
_INDEXERS = {"update-mime-database": "mime", "update-desktop-database": "applications"}


def add_to_desktop() -> tuple[list[Path], list[str]]:
    """Write the current user's files for this copy of qdesk. Returns them, and any warnings."""
    home, shipped = platformdirs.user_data_path(), shipped_folder("desktop")
    entry = (shipped / "qdesk.desktop").read_text(encoding="utf-8")
    texts = {
        home / _ENTRY: entry.replace("Exec=qdesk", f"Exec={_exec_line(_this_program())}"),
        home / _FILE_TYPE: (shipped / "qdesk.xml").read_text(encoding="utf-8"),
        home / _ICON: read_text("icon.svg"),
    }
    for path in texts:
        make_folder(path.parent)
    write_outputs({path: Output(text.encode()) for path, text in texts.items()})
    return list(texts), _index(home)


def remove_from_desktop() -> tuple[list[Path], list[str]]:
    home = platformdirs.user_data_path()
    paths = [home / name for name in (_ENTRY, _FILE_TYPE, _ICON) if (home / name).exists()]
    for path in paths:
        path.unlink()
    return paths, _index(home) if paths else []


def _this_program() -> list[str]:
    if getattr(sys, "frozen", False):
        return [sys.executable]
    return [sys.executable, "-P", "-m", "qdesk"]  # -P: never a `qdesk` in the working folder


def _exec_line(words: Sequence[str]) -> str:
    """Quoted as a desktop entry wants: once as arguments, and again as a string."""
    quoted = (
        word
        if re.fullmatch(r"[\w/.-]+", word)
        else '"' + re.sub(r'["`$\\]', r"\\\g<0>", word) + '"'
        for word in words
    )
    return " ".join(quoted).replace("\\", "\\\\").replace("%", "%%")


def _index(home: Path) -> list[str]:
    """Have the desktop read its folders again, and say which tools could not."""
    return [
        f"{tool} is missing or failed, so the desktop may not know which program opens projects."
        for tool, folder in _INDEXERS.items()
        if not shutil.which(tool)
        or subprocess.run([tool, home / folder], capture_output=True).returncode
    ]
