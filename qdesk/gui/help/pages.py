"""The pages of the help window, in Markdown: the manual's files, and three made on the spot."""

import platform
import re
from collections.abc import Mapping, Sequence

from PySide6.QtCore import qVersion
from PySide6.QtGui import QAction, QKeySequence

from qdesk import __version__
from qdesk.resources import shipped_folder

CONTENTS, SHORTCUTS, ABOUT, NOTICES = "README.md", "shortcuts.md", "about.md", "notices.md"

_OTHER_KEYS = (
    ("Cancel a drag, or what was typed", "Esc"),
    ("Step a number in a field", "Up, Down"),
    ("Step through a VSP's levels", "Up, Down"),
    ("In a hodogram: ten levels; the first or last", "Page Up, Page Down; Home, End"),
    ("In a hodogram: previous, next shot", "Left, Right"),
    ("In this window: back, forward, search", "Alt+Left, Alt+Right, Ctrl+F"),
)
_GESTURES = (
    ("Zoom", "Wheel"),
    ("Zoom across only", "Shift+wheel, or wheel over the horizontal axis"),
    ("Zoom up and down only", "Ctrl+wheel, or wheel over the vertical axis"),
    ("Pan, with any tool", "Middle-drag"),
    ("Track a horizon, or draw it freehand", "Click, or drag, with the Pick tool"),
    ("Erase picks", "Ctrl+drag with the Pick tool"),
    ("Move or resize a window or a band", "Drag it, or its edge"),
    ("Add to a selection in log tracks or a crossplot", "Shift+drag"),
    ("Draw another tie window", "Shift+drag"),
    ("Rename an item", "Double-click it in the project tree"),
    ("Move or float a panel", "Drag its title"),
    ("Open files", "Drop them on the window"),
)


def read_manual() -> dict[str, str]:
    """Each page's text, by its file name."""
    return {x.name: x.read_text(encoding="utf-8") for x in shipped_folder("manual").glob("*.md")}


def title_of(text: str) -> str:
    return text.partition("\n")[0].lstrip("# ").replace("`", "")


def outline(pages: Mapping[str, str]) -> dict[str, list[str]]:
    """Every page once, under the first heading of the contents that links to it, or else ahead."""
    left, groups = list(pages), {}
    for section in pages[CONTENTS].split("\n## ")[1:]:
        linked = dict.fromkeys(re.findall(r"\]\(([\w-]+\.md)", section))
        if names := [name for name in linked if name in left]:
            groups[title_of(section)] = names
            left = [name for name in left if name not in names]
    return {"qdesk": left, **groups}


def shortcuts_page(menus: Mapping[str, Sequence[QAction]]) -> str:
    """Every key of the commands, under their menus' titles, and what the mouse does."""
    parts = ["# Keyboard shortcuts", "The status bar says what the mouse will do where it is."]
    for title, actions in menus.items():
        if rows := [(x.iconText().rstrip("…"), _keys(x)) for x in actions if x.shortcuts()]:
            parts.append(_table(title, "Key", rows))
    parts += [_table("Other keys", "Key", _OTHER_KEYS), _table("Mouse", "Gesture", _GESTURES)]
    return "\n\n".join(parts)


def about_page() -> str:
    return f"""# About qdesk

**Version {__version__}**

Measures seismic attenuation (Q), checks it against wells, and compensates for it.

Running on Python {platform.python_version()} and Qt {qVersion()}, on {platform.system()}
{platform.machine()}.

qdesk uses Qt and Qt for Python, copyright The Qt Company Ltd and others, under the GNU Lesser
General Public License, version 3. The [third-party notices]({NOTICES}) list the packages that
qdesk is built on, with their licences.
"""


def _keys(action: QAction) -> str:
    native = QKeySequence.SequenceFormat.NativeText
    return " or ".join(each.toString(native) for each in action.shortcuts())


def _table(title: str, heading: str, rows: Sequence[tuple[str, str]]) -> str:
    lines = [f"| {title} | {heading} |", "|---|---|"]
    return "\n".join(lines + [f"| {action} | {keys} |" for action, keys in rows])
