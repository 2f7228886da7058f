"""What goes wrong on disk is explained in the window, and costs no work."""

import errno
import os
import shutil

import platformdirs
import pytest
from PySide6.QtWidgets import QMessageBox

from qdesk.gui.preferences import Preferences
from qdesk.project import storage
from qdesk.project.items import Horizon
from qdesk.project.storage import load_project, save_project
from qdesk.project.view import View
from tests.support.processes import linux_only, refuse_new_files
from tests.support.user import pixels


def notices(user):
    return [box.text() for box in user.window.findChildren(QMessageBox) if box.isVisible()]


def fill_the_disk(monkeypatch, _):
    def fail(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fail)


@pytest.mark.parametrize(
    ("mishap", "cause"), [(fill_the_disk, "disk is full"), (refuse_new_files, "permission")]
)
def test_a_failed_save_keeps_both_the_file_and_the_work(
    user, project, tmp_path, monkeypatch, mishap, cause
):
    save_project(path := tmp_path / "work.qdesk", project, View())
    user.drop(path)
    user.session.edit("Rename", project.items[1].but(name="New"))
    with monkeypatch.context() as disk:
        mishap(disk, tmp_path)
        user.menu("save")
    assert cause in notices(user)[0]
    assert (list(tmp_path.iterdir()), load_project(path)[0]) == ([path], project)
    user.menu("save")
    assert load_project(path)[0].items[1].name == "New"


def test_saving_does_not_silently_replace_what_another_window_saved(
    user, project, tmp_path, file_dialog
):
    save_project(path := tmp_path / "work.qdesk", project, View())
    user.drop(path)
    save_project(path, theirs := project.with_item(project.items[1].but(name="Theirs")), View())
    user.session.edit("Rename", project.items[1].but(name="Mine"))
    user.menu("save")
    assert ("Another window" in notices(user)[0], load_project(path)[0]) == (True, theirs)
    file_dialog(path)
    user.menu("save-as")
    assert load_project(path)[0] == user.project


def test_a_project_from_a_newer_version_leaves_the_open_one(user, project, tmp_path, monkeypatch):
    with monkeypatch.context() as future:
        future.setattr(storage, "FORMAT_VERSION", 999)
        save_project(tmp_path / "new.qdesk", project.without(project.items[1]), View())
    user.session.replace(project, View(), None)
    user.drop(tmp_path / "new.qdesk")
    assert "newer qdesk" in notices(user)[0]
    assert (user.project, user.session.path) == (project, None)


@linux_only
@pytest.mark.parametrize(
    ("mishap", "told"),
    [
        (lambda path: os.truncate(path, 4000), "line.sgy has changed"),
        (lambda path: path.rename(path.with_name("moved.sgy")), "line.sgy is no longer in"),
    ],
    ids=["shrunk", "moved"],
)
def test_seismic_that_goes_while_open_is_named_and_can_be_located(
    user, line_file, tmp_path, file_dialog, qtbot, mishap, told
):
    user.drop(path := shutil.copy(line_file, tmp_path / "line.sgy"))
    user.click(user.section.plot, 121, 518)
    mishap(path)
    user.scroll(user.section.plot, 121, 518, 2)
    qtbot.waitUntil(lambda: bool(notices(user)))
    assert told in notices(user)[0]
    user.window.findChild(QMessageBox).close()
    file_dialog(line_file)
    user.menu("locate")
    assert user.session.active(Horizon).picks.count == 240
    assert pixels(user.section.plot).std() > 25


@linux_only
@pytest.mark.parametrize("workspace", ["vsp", "timelapse"])
def test_a_workspace_outlives_the_shrinking_of_all_its_files(
    user, demo_folder, tmp_path, qtbot, workspace
):
    folder = shutil.copytree(demo_folder, tmp_path / "demo")
    project, view = load_project(folder / "demo.qdesk")
    user.session.replace(project, view.but(workspace=workspace), folder / "demo.qdesk")
    user.wait()
    for path in project.data_paths:
        os.truncate(path, 3700)
    qtbot.waitUntil(lambda: bool(notices(user)))
    assert "has changed on disk" in notices(user)[0]
    for panel in user.window.desk.panels:
        user.bring_up(panel)
    user.menu("save")
    assert load_project(folder / "demo.qdesk")[0] == project


@pytest.mark.parametrize(
    "content",
    [
        bytes(range(256)) * 8,
        b"[General]\ntheme=@Point(1 2)\nrecent=a\\0b, c\nfolder=@Invalid()\n",
        b"[General]\nrecent=" + b"x" * 5000 + b"\n",
        b"[layouts]\nattenuation=@ByteArray(\\0\\0\\0\\xff\\0\\0\\0\\x3\\xfd\\x7f)\nwindow=3\n",
    ],
    ids=["junk", "wrong types", "impossible path", "cut layout"],
)
def test_damaged_preferences_give_the_defaults(launch, line_file, content):
    (platformdirs.user_config_path() / "preferences.ini").write_bytes(content)
    user = launch()
    user.drop(line_file)
    assert pixels(user.section.plot).std() > 25
    assert bool(user.window.preferences.problem) == content.startswith(b"\0")
    user.window.preferences.theme = "light"
    assert Preferences().theme == "light"
