"""The accuracy and speed of well ties: `python -m tests.benchmarks.tie`.

The drag needs a display, and the field wells QDESK_FIELD_DATA.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the window sets it

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from qdesk.core import Section
from qdesk.core.tie import extract_wavelet
from qdesk.gui.panels.tie.traces import TieTracesPanel
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.view import View
from qdesk.workflows.survey import open_survey, source_of
from qdesk.workflows.tie.tying import TieRequest
from qdesk.workflows.tie.verdict import verdict_of
from qdesk.workflows.wells.importing import read_well
from tests.benchmarks.tables import print_tables
from tests.benchmarks.timing import PaintWatch
from tests.support import ties
from tests.support.user import LEFT, User, move

TRIALS, FOLDER = 200, Path(tempfile.mkdtemp())


def accuracy(rng):
    """Phase 60 degrees and shift 37 ms; an 800 ms window and a 128 ms wavelet."""
    yield (
        "Noise",
        "P",
        "NMSE stated (true)",
        "Phase error stated (true)",
        "Within 1.645 errors: phase, shift",
    )
    for level, white in [(0.3, False), (0.7, False), (0.7, True), (1.2, False)]:
        rows = []
        for _ in range(TRIALS):
            series = ties.spikes(rng)
            clean = ties.filtered(series, 60, 0.037)
            section = Section([ties.noisy(rng, clean, level, white=white)], ties.INTERVAL)
            fit = extract_wavelet(series, section, (0.6, 1.4), length=0.128, max_shift=0.1)
            true = ties.filtered(series, 60, 0.037 - fit.shift)[150:351]
            error = np.convolve(series, fit.wavelet, "same")[150:351] - true
            phase = np.angle(np.exp(1j * (fit.phase - np.radians(60))))
            inside = abs(phase) / fit.intercept_error, abs(fit.shift - 0.037) / fit.shift_error
            nmse = error @ error / (true @ true)
            rows.append(
                [
                    fit.predictability,
                    fit.nmse,
                    nmse,
                    fit.intercept_error,
                    phase**2,
                    *np.less(inside, 1.645),
                ]
            )
        share, stated, nmse, error, square, phases, shifts = np.mean(rows, axis=0)
        yield (
            f"{level:.0%}, {'white' if white else 'in band'}",
            f"{share:.2f}",
            f"{stated:.3f} ({nmse:.3f})",
            f"{np.degrees(error):.0f}° ({np.degrees(square**0.5):.0f}°)",
            f"{phases:.0%}, {shifts:.0%}",
        )


def false_alarms(rng):
    yield "Unrelated seismic", "Window", "Traces searched", "Ties", "Better than chance"
    cases = {"Random": (ties.Earth().well(), ties.filtered(rng.laplace(size=(2100, 750))))}
    if folder := os.environ.get("QDESK_FIELD_DATA"):
        wells = [
            Path(folder, x)
            for x in ("poseidon/Torosa1_TZV_DEPTH_CS_CALIBRATED_LOGS.LAS", "penobscot/L-30.las")
        ]
        lines = [
            Path(folder, x)
            for x in ("penobscot/penobscot_xl1155.sgy", "volve/volve10r12-full-twt-arb.sgy")
        ]
        for well, line in zip(wells, lines, strict=True):
            survey = open_survey(source_of(line, ReadingSettings()))
            cases[f"{line.parent.name}, {well.parent.name} well"] = (
                read_well(well)[0],
                survey.read(np.arange(survey.file.trace_count)).samples,
            )
    for name, (well, samples) in cases.items():
        for fixed, count in [(True, 1), (False, 1), (True, 21), (False, 21)]:
            beaten = []
            for trial in range(100 if count == 1 else 40):
                first = rng.integers(len(samples) // 6, len(samples) - count)
                moved = np.roll(samples[first : first + count], -rng.integers(100), axis=1)
                path = ties.write_line(FOLDER / f"{trial}.sgy", moved, placed=False)
                window = (0.8, 1.4) if name == "Random" else (2.2, 2.8)
                result = TieRequest.of(
                    *ties.tied(path, well, window=window if fixed else None)
                ).run()
                beaten.append(verdict_of(result).grade != "chance")
            yield (
                name,
                "Given" if fixed else "Automatic",
                f"{count}",
                f"{len(beaten)}",
                f"{np.mean(beaten):.0%}",
            )


def drag(_):
    yield "Drag the window's base: new tie painted", "Target, 95%", "Median", "95%"
    earth, user = ties.Earth(), User()
    path = ties.write_line(FOLDER / "line.sgy", ties.around(earth.trace(), np.arange(61) - 30))
    for name, settings in {"At the well": {}, "Off the well": {"trace": 33}}.items():
        project, tie = ties.tied(path, earth.well(at=30), window=(0.7, 1.2), **settings)
        user.session.replace(project, View(workspace="tie", recent=(tie.id,)), None)
        panel = user.bring_up(TieTracesPanel)
        view, watch = panel.plot.viewport(), PaintWatch(panel.plot, panel.ties)
        QTest.mousePress(view, LEFT, pos=panel.plot.position_of(0.5, 1200))
        steps = (panel.plot.position_of(0.5, time) for time in range(1220, 1600, 6))
        took = []
        for at in steps:
            took.append(watch.latency_ms(partial(move, view, at)))
            user.wait()
        QTest.mouseRelease(view, LEFT)
        yield name, "33 ms", *(f"{x:.0f} ms" for x in np.percentile(took, [50, 95]))
    user.leave()


if __name__ == "__main__":
    application = QApplication([])
    print_tables({"Accuracy": accuracy, "False alarms": false_alarms, "Speed": drag})
