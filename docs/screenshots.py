"""Retake the manual's screenshots from the demo: `python -m docs.screenshots`."""

import tempfile
from pathlib import Path

import platformdirs
from PySide6.QtWidgets import QApplication

from qdesk.gui.dialogs.report import ReportDialog
from tests.support.user import User

IMAGES = Path(__file__).parent / "images"


def main():
    QApplication(["qdesk"])
    with tempfile.TemporaryDirectory() as home:
        platformdirs.user_config_path = platformdirs.user_data_path = lambda *_, **__: Path(home)
        user = User(size=(1500, 900))
        user.menu("demo")
        user.hover(user.section.plot, 200, 1130)
        user.window.grab().save(str(IMAGES / "attenuation.png"))
        user.menu("workspace-compensation")
        user.hover(user.compensated.plot, 500, 1500)
        user.window.grab().save(str(IMAGES / "compensation.png"))
        user.menu("report")
        dialog = user.window.findChild(ReportDialog)
        for _ in range(3):
            user.push(dialog.forward)
        dialog.grab().save(str(IMAGES / "report.png"))
        user.leave()


if __name__ == "__main__":
    main()
