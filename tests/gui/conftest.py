import logging
import threading

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from tests.support import surveys
from tests.support.user import User


@pytest.fixture
def launch(qtbot, caplog):
    """Opens windows, and afterwards fails on a leaked thread or an error that was only logged."""
    users = []

    def start(**arguments):
        users.append(User(**arguments))
        users[-1].window.desk._builder.stop()  # a test needs few of the panels; the soak has all
        return users[-1]

    yield start
    for user in users:
        user.leave()
    assert [each.name for each in threading.enumerate() if each.name.startswith("qdesk")] == []
    assert [x.exc_text for x in caplog.get_records("call") if x.levelno >= logging.ERROR] == []


@pytest.fixture
def user(launch):
    return launch()


@pytest.fixture
def on_line(user, line_file):
    user.drop(line_file)
    return user


@pytest.fixture
def on_cube(user, cube_file):
    user.drop(cube_file)
    return user


@pytest.fixture
def picked(on_line):
    """Both markers picked, with the Select tool in hand."""
    for times in surveys.marker_times():
        on_line.click(on_line.section.plot, 121, times[120] * 1000)
    on_line.press("V")
    return on_line


@pytest.fixture
def file_dialog(monkeypatch):
    """Answers the next file dialogs, which belong to the platform, with the given path."""

    def answer(path, kind=""):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), kind))
        monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: ([str(path)], kind))

    return answer


@pytest.fixture
def reply():
    """Presses a button of the question that is about to be asked, and keeps its text."""
    asked = []

    def arrange(button):
        def press():
            box = QApplication.activeModalWidget()
            asked.append(box.text())
            box.button(QMessageBox.StandardButton[button]).click()

        QTimer.singleShot(0, press)
        return asked

    return arrange
