"""The speed of the log tracks: `python -m tests.benchmarks.tracks`. It needs a display."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the window sets it

import itertools

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication
from scipy import fft

from qdesk.gui.panels.wells.tracks import TrackPanel
from qdesk.plots.tracks.drawing import tracks_plot
from qdesk.plots.tracks.scene import TrackScene
from tests.benchmarks.tables import print_tables
from tests.benchmarks.timing import median_ms
from tests.support import rocks
from tests.support.user import User, move, wheel

DEPTHS, REPEATS = 500 + 0.03 * np.arange(100_000), 21


def rows():
    """What was timed, its target and the time taken."""
    user, well = User(), rocks.well_of(DEPTHS, rocks.sand_and_shale(DEPTHS))
    user.session.look(user.session.view.but(workspace="wells"))
    user.session.add(well)
    panel = user.bring_up(TrackPanel)
    plot, scene, turns = panel.plot, panel.scene, itertools.cycle([1, -1])

    def painted(act):
        def step():
            act(next(turns))
            QApplication.processEvents()

        return median_ms(step, REPEATS)

    def zoom(turn):
        wheel(plot.viewport(), plot.position_of(0.5, 2000), turn)

    def hover(turn):
        move(plot.viewport(), plot.position_of(0.5, 2000 + 50 * turn), Qt.MouseButton.NoButton)

    timings = {
        "Lay out the tracks of 100,000 samples": median_ms(lambda: TrackScene(well, scene.q_logs)),
        "Thin them all to 500 rows": median_ms(lambda: tracks_plot(scene, scene.axis.limits, 500)),
        "Move the cursor: tracks painted": painted(hover),
        "Zoom with the whole well in view: tracks painted": painted(zoom),
    }
    user.scroll(plot, 0.5, 2000, 10)
    timings["The same with a tenth in view"] = painted(zoom)
    user.leave()
    for what, took in timings.items():
        yield what, "33 ms", f"{took:.0f} ms"


def speeds(rng):
    line = rng.normal(size=(2000, 1500)).astype(np.float32)
    floor = median_ms(lambda: fft.irfft(fft.rfft(line, 2000), 2000))
    yield "What", "Target", "Measured"
    yield "Floor: a line's forward and inverse transform", "", f"{floor:.0f} ms"
    yield from rows()


if __name__ == "__main__":
    application = QApplication([])
    print_tables({"Log tracks": speeds})
