"""Opening a large VSP and stepping through it: `python -m tests.benchmarks.vsp_shots`.

Needs a display, and 400 MB in the temporary folder.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the window sets it

import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from qdesk.gui.panels.vsp.records import RecordsPanel
from qdesk.io.segy import write_vsp
from tests.benchmarks.tables import print_tables
from tests.benchmarks.timing import PaintWatch, run_events_until
from tests.support.user import User
from tests.support.vsp_surveys import DEPTHS, shoot

SHOTS, DISTINCT, STEPS = 250, 10, 60


def write_survey(path):
    """Shots repeat, to save modelling them. Each is still read and picked on its own."""
    offsets = np.linspace(50, 1500, DISTINCT)
    samples = shoot(offsets, sample_count=1500, noise=0.02, reflections=True).samples
    which, bearings = np.arange(SHOTS) % DISTINCT, 2.4 * np.arange(SHOTS)
    sources = (offsets[which] * [np.sin(bearings), np.cos(bearings)]).T
    write_vsp(path, samples[which], interval=0.002, depths=DEPTHS, sources=sources)


def timed(work):
    """Milliseconds on the clock, and of CPU in all threads."""
    before = np.array([time.perf_counter(), time.process_time()])
    work()
    return 1000 * ([time.perf_counter(), time.process_time()] - before)


def speed(_):
    yield "60,000 traces of 1,500 samples, at 1366 × 768", "Median", "95%", "Median CPU"
    with tempfile.TemporaryDirectory() as folder:
        write_survey(path := Path(folder, "walkaway.sgy"))
        user = User()
        clock, cpu = timed(partial(user.drop, path))
        yield "Drop the file: first shot painted", f"{clock:.0f} ms", "", f"{cpu:.0f} ms"
        panel = user.bring_up(RecordsPanel)
        plot, watch = panel.plot, PaintWatch(panel.plot, panel.plot.pictures)
        panel.shots.look(shot=0)
        user.press("X")
        QTest.qWait(3000)  # the other workspaces are built in the first idle seconds
        for name, key in (("a new shot", Qt.Key.Key_X), ("a shot seen before", Qt.Key.Key_Z)):
            took = []
            for _ in range(STEPS):
                took.append(timed(partial(watch.latency_ms, partial(QTest.keyClick, plot, key))))
                run_events_until(lambda: user.session.jobs.idle)
            clock, cpu = np.transpose(took)
            figures = *np.percentile(clock, [50, 95]), np.median(cpu)
            yield f"Step to {name}: painted", *(f"{x:.0f} ms" for x in figures)
        user.leave()


if __name__ == "__main__":
    application = QApplication([])
    print_tables({"Speed": speed})
