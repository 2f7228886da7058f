"""The crossplot of 100,000 samples: `xvfb-run -a python -m tests.benchmarks.crossplot`."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the window sets it

import tempfile
import time

import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from qdesk.gui.panels.wells.crossplot import CrossplotPanel
from qdesk.plots.crossplot import CrossplotDrawing
from qdesk.workflows.wells.crossplot import crossplot
from tests.benchmarks.tables import print_tables
from tests.benchmarks.timing import median_ms
from tests.support import rocks
from tests.support.user import LEFT, PLAIN, User, move, wheel

DEPTHS, STEPS = 500 + 0.03 * np.arange(100_000), 60


def painted_ms(act):
    start = time.perf_counter()
    act()
    QApplication.processEvents()
    return 1000 * (time.perf_counter() - start)


def speeds(_):
    user = User()
    user.session.add(rocks.well_of(DEPTHS, rocks.sand_and_shale(DEPTHS), floor=0.002))
    user.session.look(user.session.view.but(workspace="wells"))
    user.wait()
    panel = user.bring_up(CrossplotPanel)
    QTest.qWait(3000)  # while the window builds its other panels
    data, view = panel.feed.result.data, panel.plot.viewport()
    # The loop cuts through the densest cloud, which gives the most spans.
    middle = panel.plot.position_of(np.median(data.well.x), np.median(data.well.y))
    angles = np.linspace(0, 2 * np.pi, STEPS)
    loop = [middle + QPoint(round(40 * np.cos(x)) - 40, round(40 * np.sin(x))) for x in angles]
    times = {
        "Hover": [painted_ms(lambda x=x: move(view, x, Qt.MouseButton.NoButton)) for x in loop],
        "Zoom": [painted_ms(lambda n=n: wheel(view, middle, (-1) ** n)) for n in range(STEPS)],
        "Draw the lasso": [],
        "Close the lasso": [],
    }
    for _ in range(9):
        user.press("Esc")
        QTest.mousePress(view, LEFT, PLAIN, loop[0])
        times["Draw the lasso"] += [painted_ms(lambda x=x: move(view, x)) for x in loop]
        times["Close the lasso"].append(painted_ms(lambda: QTest.mouseRelease(view, LEFT)))
    yield "What", "Median", "95th percentile"
    for what, took in times.items():
        yield what, *(f"{x:.0f} ms" for x in np.percentile(took, [50, 95]))
    took = median_ms(lambda: CrossplotDrawing.of(crossplot(data.well.logs, data.settings)))
    yield "Points, colours and model curves, off the GUI thread", f"{took:.0f} ms", ""
    user.leave()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_CONFIG_HOME"] = folder
        application = QApplication([])
        print_tables({"Crossplot of 100,000 samples": speeds})
