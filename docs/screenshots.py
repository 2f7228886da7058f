"""Retake the manual's screenshots from the demo: `python -m docs.screenshots`."""

import tempfile
from pathlib import Path

import platformdirs
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from qdesk.gui.dialogs.report import ReportDialog
from qdesk.gui.panels.attribute import AttributePanel
from qdesk.project.items import Seismic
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
        user.menu("workspace-attributes")
        user.hover(user.window.desk.panel(AttributePanel).plot, 250, 1600)
        QTest.qWait(400)  # for the progress bar to go
        user.window.grab().save(str(IMAGES / "attributes.png"))
        for key in ("wells", "modelling", "tie"):
            user.menu(f"workspace-{key}")
            QTest.qWait(400)
            user.window.grab().save(str(IMAGES / f"{key}.png"))
        user.select(user.project.all(Seismic)[1])
        user.menu("workspace-maps")
        QTest.qWait(400)
        user.window.grab().save(str(IMAGES / "maps.png"))
        user.menu("report")
        dialog = user.window.findChild(ReportDialog)
        for _ in range(3):
            user.push(dialog.forward)
        dialog.grab().save(str(IMAGES / "report.png"))
        user.leave()


if __name__ == "__main__":
    main()
