"""The program as a whole, in a process of its own where that matters."""

import os
import shutil
import subprocess
import sys

import pytest

from qdesk.gui import preflight
from tests.support import paper

linux_only = pytest.mark.skipif(
    sys.platform != "linux", reason="other systems always have a display"
)


def python(*arguments, home, prefix=()):
    hidden = {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"}
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    environment |= {"XDG_DATA_HOME": str(home), "XDG_CONFIG_HOME": str(home)}
    command = [*prefix, sys.executable, *map(str, arguments)]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=120)


def test_commands_never_import_qt(line_file, tmp_path):
    arguments = ["estimate", line_file, "--top", 500, "--base", 1300]
    run = python("-X", "importtime", "-m", "qdesk", *arguments, home=tmp_path)
    assert run.returncode == 0
    assert "qdesk.core" in run.stderr
    assert "PySide6" not in run.stderr


@linux_only
def test_with_no_display_the_demo_prints_its_results_and_says_why(tmp_path):
    run = python("-m", "qdesk", "--demo", home=tmp_path)
    assert run.returncode == 0
    assert all(words in run.stdout for words in ("no display", "Reservoir", "True Q"))
    (report,) = tmp_path.rglob("*.pdf")
    assert str(report) in run.stdout
    assert "Reservoir" in paper.page_texts(report)[0]


@linux_only
def test_with_no_display_the_window_is_refused_without_a_crash(tmp_path):
    run = python("-m", "qdesk", home=tmp_path)
    assert (run.returncode, "no display" in run.stderr) == (2, True)


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="needs a virtual X server")
def test_the_window_opens_on_an_x_server_and_quits_cleanly(tmp_path):
    script = """if True:
        import sys
        from qdesk.__main__ import main
        from qdesk.gui.documents import Documents
        from PySide6.QtWidgets import QApplication
        open_demo = Documents.open_demo
        def finish():
            print(QApplication.platformName())
            QApplication.closeAllWindows()
        Documents.open_demo = lambda self, _: open_demo(self, finish)
        sys.exit(main(["--demo"]))
    """
    if advice := preflight.advice_on(preflight._QT_LIBRARIES | preflight._X11_LIBRARIES):
        pytest.skip(advice)
    run = python("-c", script, home=tmp_path, prefix=("xvfb-run", "--auto-servernum"))
    assert (run.returncode, run.stdout.strip()) == (0, "xcb")
    assert "Traceback" not in run.stderr


def test_missing_libraries_are_named_as_packages():
    advice = preflight.advice_on({"libnot-there.so.9": ("libnot-there9", "not-there")})
    assert "apt-get install libnot-there9" in advice
    assert "dnf install not-there" in advice


def test_a_mistyped_command_or_file_is_refused(qdesk):
    assert qdesk("estimat").refused("estimat")
    assert qdesk("missing.sgy").refused("no file missing.sgy")


@pytest.mark.parametrize("command", ["", "demo", "info", "track", "estimate", "compensate"])
def test_every_command_has_help(qdesk, command):
    outcome = qdesk(command, "--help")
    assert (outcome.status, "Usage: qdesk" in outcome.out) == (0, True)
