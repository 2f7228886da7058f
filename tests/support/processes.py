"""qdesk in a process of its own, which a test can kill, starve or make faulty."""

import errno
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs signals and XDG folders")

_PROGRAM = """
import os, signal, sys
from qdesk.__main__ import main
{}
sys.exit(main(sys.argv[1:]))
"""
_WINDOW = """
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from qdesk.gui import application
from qdesk.gui.window import MainWindow

def steps(window, session):
{}

class Scripted(MainWindow):
    def __init__(self):
        super().__init__()
        self.steps, self.until = steps(self, self.session), lambda: self.session.project.items
        self.clock = QTimer(self, interval=20, timeout=self.advance)
        self.clock.start()

    def advance(self):
        if self.session.jobs.idle and self.until():
            try:
                self.until = next(self.steps, lambda: False) or (lambda: True)
            except Exception:
                import traceback
                traceback.print_exc()
                os._exit(99)

application.MainWindow = Scripted
"""


def run_qdesk(*arguments, home, before=""):
    """Run the program, after the statements `before`, with `home` for the user's folders."""
    environment = os.environ | {"XDG_DATA_HOME": str(home), "XDG_CONFIG_HOME": str(home)}
    environment["QT_QPA_PLATFORM"] = "offscreen"
    command = [sys.executable, "-c", _PROGRAM.format(textwrap.dedent(before)), *map(str, arguments)]
    root = Path(__file__).parents[2]
    return subprocess.run(
        command, env=environment, cwd=root, capture_output=True, text=True, timeout=90
    )


def run_window(file, steps, *, home):
    """Open the window on a file and take `steps`, which may yield a condition to wait for."""
    body = textwrap.indent(textwrap.dedent(steps) + "\nyield lambda: False", "    ")
    return run_qdesk(file, home=home, before=_WINDOW.format(body))


def refuse_new_files(monkeypatch, folder):
    """Make a folder read-only, also for root, whom permissions do not stop."""
    really_open = Path.open

    def guarded(path, mode="r", *arguments, **keywords):
        if path.parent == folder.resolve() and mode[0] in "wxa":
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        return really_open(path, mode, *arguments, **keywords)

    monkeypatch.setattr(Path, "open", guarded)
