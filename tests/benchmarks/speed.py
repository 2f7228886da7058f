"""The speed targets, measured on the real window: `python -m tests.benchmarks.speed`.

It needs a display (`xvfb-run -s "-screen 0 1600x1000x24"` will do) and 2.2 GB of temporary space.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the window sets it

import shutil
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np
import platformdirs
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

from qdesk.core import Section
from qdesk.core.horizons import track
from qdesk.gui.application import share_the_interpreter
from qdesk.gui.dialogs.figure import FigureDialog
from qdesk.gui.dialogs.report import ReportDialog
from qdesk.gui.feeds import EstimateFeed, PreviewFeed
from qdesk.gui.panels.attributes.attribute import AttributePanel
from qdesk.workflows.attributes import NAME
from tests.benchmarks import (
    attributes,
    compensation,
    hodogram,
    modelling,
    space,
    tracking,
    volumes,
    wells,
)
from tests.benchmarks.timing import PaintWatch, median_ms, run_events_until, stalls
from tests.support import files, surveys
from tests.support.user import LEFT, PLAIN, User, move, wheel

TRACES, SAMPLES, MOVES = 2000, 1500, 150
TOP, BASE = (1000 * times for times in surveys.marker_times(TRACES))
# The program as it starts, made to exit at the paint that counts.
_LAUNCH = """
import gc, os
from qdesk.__main__ import main
gc.disable()  # as main does before it imports the window
from qdesk.gui.{module} import {widget}
{widget}.{method} = lambda self, *_: os._exit(0) if {ready} else None
main({arguments})
"""


def row(what, target, measured):
    print(f"| {what} | {target} | {measured} |", flush=True)


def computation(samples):
    for each in compensation.rows():
        row(*each)
    section = Section(samples, surveys.INTERVAL)
    seeds = iter(range(200, TRACES, 200))  # each has its own period, so no cache helps
    took = median_ms(lambda: track(section, [(seed := next(seeds), TOP[seed] / 1000)]))
    row("Track a horizon along the line", "50 ms", f"{took:.0f} ms")
    for each in wells.rows():
        row(*each)
    name, synthetic = next(iter(modelling.cases().items()))
    row(f"Synthetic of {name}", "100 ms", f"{median_ms(synthetic):.0f} ms")


def on_disk(folder):
    """The file is small, so starting Python weighs on it. `volumes` also tries a large one."""
    folder.mkdir()
    for size, what, *_, writing, whole, heap in volumes.rows(
        folder, 1, volumes.FORMATS["ieee"], []
    ):
        if what.startswith("`compensate`"):
            measured = f"{writing} × that while writing, {whole} × in all; {heap} MB"
            row(f"{what}, {size} on disk", "2 × (copy + floor); 500 MB", measured)
    shutil.rmtree(folder)


def hodograms():
    _, _, *gestures = hodogram.speed(None)
    for what, median, most in gestures:
        row(f"Hodogram. {what}", "16 ms", f"{most} (median {median.split()[0]})")


def launch(home):
    environment = os.environ | {"XDG_CONFIG_HOME": str(home), "XDG_DATA_HOME": str(home)}
    start = {"module": "start", "widget": "StartScreen", "method": "paintEvent", "ready": "True"}
    demo = {
        "module": "widgets.painting",
        "widget": "MarksItem",
        "method": "paint",
        "ready": "self._images",
    }
    for what, hook, arguments in (
        ("the start screen", start, []),
        ("the demo's section", demo, ["--demo"]),
    ):
        command = [sys.executable, "-c", _LAUNCH.format(**hook, arguments=arguments)]
        took = median_ms(lambda c=command: subprocess.run(c, env=environment, check=True), 5)
        row(f"Launch to {what}", "2 s", f"{took / 1000:.2f} s")


def report(folder):
    program = [sys.executable, "-m", "qdesk"]
    took = median_ms(
        lambda: subprocess.run(
            [*program, "demo", folder / "demo"], check=True, capture_output=True
        ),
        1,
    )
    row("Generate the demo, once", "", f"{took / 1000:.1f} s")
    for kind in ("pdf", "html"):
        target = folder / f"report.{kind}"
        command = [*program, "report", folder / "demo/demo.qdesk", target, "--force"]
        took = median_ms(lambda c=command: subprocess.run(c, check=True, capture_output=True), 3)
        size = target.stat().st_size / 1e6
        row(
            f"`qdesk report` on the demo, {kind.upper()}",
            "10 s",
            f"{took / 1000:.1f} s ({size:.1f} MB)",
        )


def drag(user, what, target, watch, widget, start, step):
    """Back and forth, each move as soon as the one before has been painted."""
    QTest.mousePress(widget, LEFT, PLAIN, start)
    offsets = [4 + abs(index % 24 - 12) for index in range(MOVES)]
    took = [watch.latency_ms(lambda n=n: move(widget, start + step * n)) for n in offsets]
    move(widget, start)
    QTest.mouseRelease(widget, LEFT, PLAIN, start)
    user.wait()
    median, most = np.percentile(took, [50, 95])
    row(what, f"95% within {target} ms", f"{most:.0f} ms (median {median:.0f})")


def live(user, path, longest):
    with stalls(longest, "opening the line"):
        user.drop(path)
    plot = user.section.plot
    with stalls(longest, "tracking"):
        for times in (TOP, BASE):
            user.click(plot, 1001, times[1000])
    assert user.session.shared(EstimateFeed).result.estimate.traces.size == TRACES

    down, right = QPoint(0, 1), QPoint(2, 0)
    watch = PaintWatch(user.spectrum.ratio, user.session.shared(EstimateFeed))
    with stalls(longest, "dragging"):
        user.press("V")
        place = plot.position_of(600, BASE[599] + 100)
        drag(user, "Drag a window: new Q painted", 33, watch, plot.viewport(), place, down * 2)
        spectra, band = (
            user.spectrum.spectra,
            user.session.shared(EstimateFeed).result.estimate.band,
        )
        place = spectra.position_of(band[1], -20)
        drag(user, "Drag the band", 33, watch, spectra.viewport(), place, -right)
        user.press("M")
        place = plot.position_of(600, BASE[599])
        drag(user, "Drag a horizon", 33, watch, plot.viewport(), place, down)
    with stalls(longest, "zooming"):
        for notches in (1,) * 12 + (-1,) * 12:
            wheel(plot.viewport(), plot.position_of(900, 900), notches)
            user.wait()

    with stalls(longest, "changing workspace"):
        user.push(user.spectrum.use)
    watch = PaintWatch(user.compensated.plot, user.session.shared(PreviewFeed))
    slider = user.model.slider_form.editors["q"].slider
    with stalls(longest, "sliding Q"):
        place = QPoint(slider.width() // 3, slider.height() // 2)
        drag(
            user,
            "Move the Q slider: compensated view painted",
            100,
            watch,
            slider,
            place,
            right * 2,
        )


def overlay(user, longest):
    with stalls(longest, "entering Attributes and computing each"):
        user.press("Ctrl+4")
        panel = user.window.desk.panel(AttributePanel)
        watch, chooser = PaintWatch(panel.plot, panel.overlays), panel.chooser
        took = [watch.latency_ms(partial(chooser.chosen.emit, name)) for name in NAME.choices]
    row("Choose an attribute: overlay painted", "300 ms", f"{min(took):.0f} to {max(took):.0f} ms")


def exporting(user, longest):
    with stalls(longest, "previewing and writing a figure"):
        user.press("Ctrl+Shift+E")
        user.push(user.window.findChild(FigureDialog).save_button)
    with stalls(longest, "previewing and writing the report"):
        user.press("Ctrl+R")
        user.push(user.window.findChild(ReportDialog).pdf_button)


def write_cube(path, samples, side=410):
    with path.open("wb") as stream:
        for inline in range(side):
            headers = {189: inline + 1, 193: np.arange(1, side + 1)}
            data = files.segy_bytes(samples[inline : inline + side], headers=headers)
            stream.write(data[3600 * (inline > 0) :])
    return path


def large_cube(user, path, longest):
    user.press("Ctrl+1")
    watch = PaintWatch(user.section.plot, user.section.pictures)
    with path.open("rb") as stream:  # the system may have dropped it from its cache by now
        os.fsync(stream.fileno())
        while stream.read(2**24):
            pass
    with stalls(longest, "opening the cube"):
        took = watch.latency_ms(lambda: user.window.importer.open([path]))
    size = path.stat().st_size / 1e9
    row(
        f"Open a {size:.2f} GB cube to its first section, file cached",
        "1 s",
        f"{took / 1000:.2f} s",
    )
    user.menu("new-model")
    with stalls(longest, "exporting the cube while stepping through it"):
        start = time.perf_counter()
        user.window.menus.actions["export-segy"].trigger()
        for _ in range(40):
            watch.latency_ms(user.window.menus.actions["next"].trigger)
        run_events_until(lambda: user.session.jobs.idle)
    row("Compensate and export that cube", "", f"{time.perf_counter() - start:.1f} s")
    with stalls(longest, "saving"):
        user.press("Ctrl+S")


def main():
    application = QApplication(["benchmark"])
    samples = surveys.marked_line(0, TRACES, SAMPLES)
    with tempfile.TemporaryDirectory() as name:
        folder, longest = Path(name), {}
        platformdirs.user_config_path = platformdirs.user_data_path = lambda *_, **__: folder
        QFileDialog.getSaveFileName = lambda *_: (str(folder / "output"), "")
        print(f"Qt platform: {application.platformName()}\n")
        row("What", "Target", "Measured")
        row("---", "---", "---")
        computation(samples)
        for each in (*tracking.rows(folder), *attributes.rows(samples), *space.rows()):
            row(*each)
        on_disk(folder / "volume")
        launch(folder)
        report(folder)
        line, cube = (
            surveys.write(folder / "line.sgy", samples),
            write_cube(folder / "cube.sgy", samples),
        )
        share_the_interpreter(application)
        user = User(size=(1500, 900))
        QTest.qWait(
            3000
        )  # a person takes this long to choose a file; the panels are built meanwhile
        live(user, line, longest)
        overlay(user, longest)
        exporting(user, longest)
        large_cube(user, cube, longest)
        user.leave()
        hodograms()
    for what, took in longest.items():
        row(f"Longest stall of the GUI thread: {what}", "50 ms", f"{took:.0f} ms")


if __name__ == "__main__":
    main()
