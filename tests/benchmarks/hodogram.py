"""The accuracy and speed of hodograms: `python -m tests.benchmarks.hodogram`. Needs a display."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the window sets it

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from qdesk.gui.panels.vsp.hodogram import HodogramPanel
from qdesk.project.view import View
from qdesk.workflows.vsp.orientation import orient
from tests.benchmarks.tables import print_tables
from tests.benchmarks.timing import PaintWatch, median_ms
from tests.support.projects import holding
from tests.support.user import LEFT, User, move
from tests.support.vsp_surveys import LOSS, oriented, shoot

FOLDER = Path(tempfile.mkdtemp())
OFFSETS = np.linspace(100, 1000, 10)


def accuracy(_):
    """Ten shots on 80 levels, with the tool turned at random, read and picked from a file."""
    yield "Records", "Azimuth: median, 95%, worst", "Incidence: median, 95%, worst", "No azimuth"
    cases = {
        "Clean": {},
        "Noise at 5% of the weakest peak": {"noise": 0.05},
        "Reflected and converted waves": {"reflections": True, "conversions": True},
    }
    for index, (name, options) in enumerate(cases.items()):
        survey = shoot(OFFSETS, loss=LOSS, **options)
        vsp = holding(survey.write(FOLDER / f"{index}.sgy"))[1]
        found = [oriented(vsp, shot) for shot in range(OFFSETS.size)]
        turn = np.array([x.azimuth for x in found]) - survey.azimuth
        tilt = np.array([x.incidence for x in found]) - survey.incidence
        errors = (np.degrees(abs((x + np.pi) % (2 * np.pi) - np.pi)) for x in (turn, tilt))
        texts = (", ".join(f"{x:.2f}°" for x in np.nanpercentile(e, [50, 95, 100])) for e in errors)
        yield name, *texts, f"{np.isnan(turn).mean():.0%}"


def speed(_):
    yield "80 levels, at 1366 × 768", "Median", "95%"
    project, vsp = holding(shoot([400], sample_count=1500, noise=0.02).write(FOLDER / "one.sgy"))
    user = User()
    user.session.replace(project, View(workspace="vsp", recent=(vsp.id,)), None)
    panel = user.bring_up(HodogramPanel)
    watch, picked = PaintWatch(panel.plan, panel.feed), panel.feed.result.picked

    def step():
        QTest.keyClick(panel.plan, Qt.Key.Key_Down)
        QApplication.processEvents()

    def drag(plot, start, places):
        QTest.mousePress(plot.viewport(), LEFT, pos=plot.position_of(*start))
        for at in places:
            yield watch.latency_ms(partial(move, plot.viewport(), plot.position_of(*at)))
            user.wait()
        QTest.mouseRelease(plot.viewport(), LEFT)

    QTest.qWait(3000)  # the other workspaces are built in the first idle seconds
    user.press("Home")
    turns = np.arange(1, 6, 0.1)
    tasks = {
        "Fit every level": (median_ms(lambda: orient(picked, vsp.hodogram), 1) for _ in range(60)),
        "Step a level: hodogram painted": (median_ms(step, 1) for _ in range(60)),
        "Drag the window: refitted and painted": drag(
            panel.recorded, (0, 1), [(5 + 3 * (x % 8), 1) for x in range(60)]
        ),
        "Drag the axis: painted": drag(panel.plan, (0, 1), np.c_[np.sin(turns), np.cos(turns)]),
    }
    for name, took in tasks.items():
        yield name, *(f"{x:.1f} ms" for x in np.percentile(list(took), [50, 95]))
    user.leave()


if __name__ == "__main__":
    application = QApplication([])
    print_tables({"Accuracy": accuracy, "Speed": speed})
