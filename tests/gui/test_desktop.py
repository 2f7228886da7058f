from PySide6.QtCore import QObject
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from qdesk.gui.desktop import FileRequests


def test_a_file_sent_as_an_event_is_opened(user, line_file):
    receiver = QObject()
    FileRequests(receiver, user.window.importer.open)
    QApplication.sendEvent(receiver, QFileOpenEvent(str(line_file)))
    user.wait()
    assert user.session.seismic.name == line_file.stem
