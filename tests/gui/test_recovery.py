"""Unsaved work outlives whatever ends the window."""

import errno
import os
import signal
import time

import numpy as np
import platformdirs
import pytest
from PySide6.QtCore import QObject, Signal
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from qdesk.gui import application, autosave
from qdesk.project.items import Horizon
from qdesk.project.storage import load_project, save_project
from qdesk.project.view import View
from tests.support.processes import linux_only, run_window
from tests.support.user import pixels

RENAME = """
session.edit("Rename", session.project.items[1].but(name="Unsaved"))
"""


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch, private_home):
    """Shared with the processes that the test starts."""
    monkeypatch.setattr(platformdirs, "user_data_path", lambda *_, **__: tmp_path / "home/qdesk")
    monkeypatch.setattr(autosave, "_DELAY_MS", 30)
    return tmp_path / "home"


@pytest.fixture
def saved(project, tmp_path):
    save_project(tmp_path / "work.qdesk", project, View())
    return tmp_path / "work.qdesk"


@pytest.fixture
def left_behind(project, saved):
    """The project with a horizon renamed, as a window that died would leave it."""
    changed = project.with_item(project.items[1].but(name="Unsaved"))
    slot = autosave._new_slot()
    slot.write(changed, View(), saved)
    slot.release()
    return changed


def copies(home):
    return sorted((home / "qdesk/autosave").glob("*.qdesk"))


def files(home):
    return list((home / "qdesk/autosave").glob("*"))


def answer_with(monkeypatch, button):
    asked = []

    def answer(box):
        asked.append(box.text())
        return QMessageBox.StandardButton[button]

    monkeypatch.setattr(QMessageBox, "exec", answer)
    return asked


@linux_only
def test_untitled_work_is_recovered_from_the_start_screen_after_a_kill(launch, home, line_file):
    steps = """
        session.add(session.project.new_horizon("seismic-1", "Unsaved"))
        from qdesk.io.files import user_folder
        from qdesk.project.storage import load_project
        copies = lambda: user_folder().glob("autosave/*.qdesk")
        yield lambda: any(load_project(path)[0] == session.project for path in copies())
        os.kill(os.getpid(), signal.SIGKILL)
    """
    assert run_window(line_file, steps, home=home).returncode == -signal.SIGKILL
    user = launch()
    user.push(*user.window.start.recover_buttons)
    assert [each.name for each in user.project.items] == ["line", "Unsaved"]
    assert (user.window.isWindowModified(), user.session.path) == (True, None)
    assert pixels(user.section.plot).std() > 25
    assert (len(copies(home)), autosave.leftovers()) == (1, [])


@linux_only
def test_a_kill_during_a_save_leaves_the_file_whole_and_the_changes_on_offer(
    launch, home, saved, monkeypatch
):
    before = saved.read_bytes()
    dying = """
window.documents.autosave.flush()
import numpy
numpy.save = lambda *_, **__: os.kill(os.getpid(), signal.SIGKILL)
window.documents.save()
"""
    assert run_window(saved, RENAME + dying, home=home).returncode == -signal.SIGKILL
    assert saved.read_bytes() == before
    assert len(list(saved.parent.glob(".qdesk-*"))) == 1

    user, asked = launch(), answer_with(monkeypatch, "Yes")
    user.drop(saved)
    assert "Recover the unsaved changes to work.qdesk" in asked[0]
    assert saved.read_bytes() == before
    user.press("Ctrl+S")
    user.window.documents.autosave.flush()
    assert load_project(saved)[0].items[1].name == "Unsaved"
    assert list(saved.parent.glob(".qdesk-*")) == files(home) == []


@linux_only
def test_termination_keeps_the_very_last_edit_even_behind_a_question(home, saved):
    ending = """
QTimer.singleShot(100, lambda: os.kill(os.getpid(), signal.SIGTERM))
QTimer.singleShot(0, window.close)
"""
    run = run_window(saved, RENAME + ending, home=home)
    assert (run.returncode, "Traceback" in run.stderr) == (128 + signal.SIGTERM, False)
    (left,) = autosave.leftovers()
    assert (left.origin, load_project(left.path)[0].items[1].name) == (saved, "Unsaved")


def test_a_logout_keeps_the_very_last_edit(on_line, home, monkeypatch):
    class Desktop(QObject):
        commitDataRequest = Signal(object)  # noqa: N815 - only Qt can emit the real one

    monkeypatch.setattr(signal, "signal", lambda *_: None)
    application._heed_the_system(desktop := Desktop(), on_line.window)
    on_line.session.edit("Rename", on_line.session.seismic.but(name="Last"))
    desktop.commitDataRequest.emit(None)
    assert load_project(*copies(home))[0].items[0].name == "Last"


@linux_only
def test_faults_anywhere_give_one_dialog_from_which_the_project_is_saved(home, saved):
    faulty = """
import threading
from PySide6.QtWidgets import QDialog, QWidget
from qdesk.gui.jobs import Job

def fail(place):
    raise type(f"In{place}", (Exception,), {})("on purpose")

class Broken(QWidget):
    def paintEvent(self, event):
        fail("Paint")

def dialogs():
    return [x for x in window.findChildren(QDialog) if x.isVisible()]

failed = window.documents._failure("It failed.")
session.jobs.submit("fault", Job(lambda _: fail("Worker"), print, failed))
yield dialogs
broken = Broken(window)
broken.show()
storm = QTimer(window, interval=1, timeout=lambda: (broken.update(), fail("Slot")))
storm.start()
threading.Thread(target=fail, args=["Thread"]).start()
for _ in range(10):
    yield
(dialog,) = dialogs()
dialog.copy_button.click()
print(QApplication.clipboard().text())
dialog.save_button.click()
yield lambda: not session.history.modified
for _ in range(5):
    yield
assert not dialogs()
window.close()
"""
    run = run_window(saved, RENAME + faulty, home=home)
    assert run.returncode == 0, run.stderr
    log = (home / "qdesk/logs/qdesk.log").read_text()
    for place in ("Worker", "Paint", "Slot", "Thread"):
        assert run.stdout.count(f"In{place}: on purpose") == 1
        assert 1 <= log.count(f"In{place}: on purpose") <= 3
    assert load_project(saved)[0].items[1].name == "Unsaved"
    assert files(home) == []


def test_an_edit_is_kept_soon_but_not_during_its_drag(picked, home, qtbot):
    def kept():
        return [load_project(path)[0] for path in copies(home)]

    qtbot.waitUntil(lambda: kept() == [picked.project])
    before = picked.project
    picked.session.edit("Drag", before.all(Horizon)[0].but(name="Moved"), dragging=True)
    QTest.qWait(150)
    assert kept() == [before]
    picked.session.finish_drag()
    qtbot.waitUntil(lambda: kept() == [picked.project])


@pytest.mark.parametrize("command", ["quit", "new"])
def test_discarding_removes_the_copy(on_line, home, monkeypatch, qtbot, command):
    qtbot.waitUntil(lambda: bool(copies(home)))
    answer_with(monkeypatch, "Discard")
    on_line.menu(command)
    qtbot.waitUntil(lambda: files(home) == [])


def test_windows_leave_each_others_copies_alone(launch, line_file, cube_file, home, qtbot):
    first = launch()
    first.drop(line_file)
    qtbot.waitUntil(lambda: bool(copies(home)))
    for path in files(home):
        os.utime(path, (time.time() - 86_400,) * 2)  # a window that has been open for a day
    second = launch()
    assert second.window.start.recover_buttons == []
    second.drop(cube_file)
    qtbot.waitUntil(lambda: len(copies(home)) == 2)
    second.session.history.saved = second.project
    second.window.close()
    assert [load_project(path)[0] for path in copies(home)] == [first.project]


def test_what_one_window_has_recovered_another_cannot_discard(
    left_behind, launch, home, monkeypatch
):
    first, second = launch(), launch()
    first.push(*first.window.start.recover_buttons)
    answer_with(monkeypatch, "Yes")
    second.push(*second.window.start.discard_buttons)
    assert [load_project(path)[0] for path in copies(home)] == [left_behind]


@pytest.mark.parametrize(("button", "remaining"), [("No", 1), ("Discard", 0)])
def test_recovery_can_be_put_off_or_refused(
    left_behind, launch, saved, project, monkeypatch, button, remaining
):
    user = launch()
    answer_with(monkeypatch, button)
    user.drop(saved)
    assert (user.project, len(autosave.leftovers())) == (project, remaining)


def test_recovered_work_does_not_take_the_place_of_a_later_save(left_behind, launch, saved):
    os.utime(saved, (time.time() + 60,) * 2)
    user = launch()
    user.push(*user.window.start.recover_buttons)
    assert (user.project, user.session.path) == (left_behind, None)


def test_a_failing_autosave_says_so_and_is_tried_again(user, line_file, home, monkeypatch, qtbot):
    def full_disk(*_, **__):
        raise OSError(errno.ENOSPC, "No space left on device")

    user.drop(line_file)
    monkeypatch.setattr(autosave, "_RETRY_MS", 30)
    with monkeypatch.context() as disk:
        disk.setattr(np, "save", full_disk)
        user.click(user.section.plot, 121, 518)
        message = user.window.status.message
        qtbot.waitUntil(lambda: "Autosave failed: the disk is full" in message.text())
    qtbot.waitUntil(lambda: [load_project(x)[0] for x in copies(home)] == [user.project])
