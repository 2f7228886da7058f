"""The wheel, and the desktop entry."""

import os
import shutil
import subprocess
import sys
import tarfile
import zipfile
from pathlib import Path

import platformdirs
import pytest

from qdesk.gui import preflight

ROOT = Path(__file__).resolve().parents[2]
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are Linux's")
SHOW_HELP = """if True:
    from PySide6.QtWidgets import QApplication
    import qdesk
    from qdesk.gui.help.viewer import HelpWindow
    from qdesk.gui.window import MainWindow
    application = QApplication([])
    window = MainWindow()
    window.menus.actions["manual"].trigger()
    print(qdesk.__file__, window.findChild(HelpWindow).page.toPlainText()[:10], sep="\\n")
    window.close()
"""


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    """The wheel's content, built from the source distribution as an index's would be."""
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "hatchling", "build", "--directory", folder, "--target"]
    subprocess.run([*build, "sdist"], cwd=ROOT, check=True)
    with tarfile.open(next(folder.glob("*.tar.gz"))) as archive:
        archive.extractall(folder / "source", filter="data")
    subprocess.run([*build, "wheel"], cwd=next((folder / "source").iterdir()), check=True)
    with zipfile.ZipFile(next(folder.glob("*.whl"))) as wheel:
        wheel.extractall(folder / "site")
    return folder / "site"


@pytest.fixture
def home(monkeypatch, tmp_path):
    monkeypatch.setattr(platformdirs, "user_data_path", lambda *_, **__: tmp_path / "share")
    return tmp_path / "share"


def files_in(folder):
    paths = (x for x in folder.rglob("*") if x.is_file() and "__pycache__" not in x.parts)
    return {path.relative_to(folder).as_posix() for path in paths}


def test_the_wheel_holds_the_package_the_manual_and_the_desktop_files(unpacked):
    manual = {x for x in files_in(ROOT / "docs") if not x.endswith(".py")}
    assert files_in(unpacked / "qdesk") == (
        files_in(ROOT / "qdesk")
        | {f"resources/manual/{name}" for name in manual}
        | {f"resources/desktop/{name}" for name in files_in(ROOT / "packaging" / "desktop")}
    )
    assert {x.name for x in unpacked.iterdir() if x.suffix != ".dist-info"} == {"qdesk"}


def test_the_window_and_its_manual_open_from_the_wheel(unpacked, tmp_path):
    if advice := preflight.advice_on():
        pytest.skip(advice)
    places = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME"), str(tmp_path))
    environment = (
        os.environ | places | {"PYTHONPATH": str(unpacked), "QT_QPA_PLATFORM": "offscreen"}
    )
    command = [sys.executable, "-c", SHOW_HELP]
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert run.stdout.splitlines() == [str(unpacked / "qdesk" / "__init__.py"), "The window"], run
    assert "Traceback" not in run.stderr


@linux_only
def test_the_desktop_files_are_added_and_removed(qdesk, home):
    written = [Path(name) for name in qdesk("desktop --json").json["files"]]
    assert sorted(path.suffix for path in written) == [".desktop", ".svg", ".xml"]
    entry = (home / "applications" / "qdesk.desktop").read_text()
    assert sys.executable in entry
    assert "MimeType=application/x-qdesk;" in entry
    if shutil.which("update-mime-database"):
        assert "application/x-qdesk:*.qdesk" in (home / "mime" / "globs2").read_text()
    assert qdesk("desktop --remove").status == 0
    assert not any(b"qdesk" in (home / name).read_bytes() for name in files_in(home))
    assert qdesk("desktop --remove --json").json["files"] == []


@linux_only
def test_an_awkward_folder_is_quoted_as_desktop_entries_want(qdesk, home, monkeypatch):
    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr(sys, "executable", "/opt/my $5 tools/qdesk")
    assert qdesk("desktop").status == 0
    entry = home / "applications" / "qdesk.desktop"
    assert r'Exec="/opt/my \\$5 tools/qdesk" %F' in entry.read_text().splitlines()
    if shutil.which("desktop-file-validate"):
        subprocess.run(["desktop-file-validate", entry], check=True)


@linux_only
def test_missing_desktop_tools_are_named(qdesk, home, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "update-mime-database is missing" in qdesk("desktop --json").json["warnings"][0]
