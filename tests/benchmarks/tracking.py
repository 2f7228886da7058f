"""Accuracy of tracking through cubes: `python -m tests.benchmarks.tracking`."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the window sets it

import time
from itertools import product
from pathlib import Path

import numpy as np

from qdesk.core import Section
from qdesk.core.horizons import track
from qdesk.io.segy import write_segy
from qdesk.project.picks import Origin, Picks
from qdesk.project.settings.reading import ReadingSettings
from qdesk.project.settings.section import TrackingSettings
from qdesk.workflows.cube_tracking import track_through_cube
from qdesk.workflows.survey import open_survey, source_of
from tests.benchmarks.tables import print_tables
from tests.support import cubes

SIDE = 400
FIELD_SEEDS = {
    "Penobscot": ("penobscot/penobscot_xl1155.sgy", (0.2, 1.0, 1.5, 2.02, 2.5)),
    "F3": ("f3/f3_il362.sgy", (0.48, 0.75, 1.08, 1.5)),
}


def rows(folder):
    """Track a cube in a file from one seed, and yield what, target and measured."""
    rng = np.random.default_rng(0)
    truth = cubes.folds((SIDE, SIDE), level=0.5) + cubes.fault((SIDE, SIDE), 1.5, tip=0.3)
    samples = cubes.layered(rng, truth, "thin", noise=0.15, count=250)
    inlines, crosslines = np.indices(truth.shape).reshape(2, -1) + 1
    path = Path(folder, "folds.sgy")
    section = Section(samples.reshape(truth.size, -1), cubes.INTERVAL)
    write_segy(path, section, inlines=inlines, crosslines=crosslines)
    survey = open_survey(source_of(path, ReadingSettings()))
    seed = np.array([300 * SIDE + 80])
    picks = Picks.none().updated(seed, truth.flat[seed], Origin.SEED)

    beats = [time.perf_counter()]
    picks = track_through_cube(
        survey, picks, TrackingSettings(), lambda _: beats.append(time.perf_counter())
    )
    beats.append(time.perf_counter())
    score = cubes.score(picks.times_at(np.arange(truth.size)), truth.ravel())
    what = f"Track a horizon through a {SIDE} × {SIDE} cube"
    yield what, "5 s", f"{beats[-1] - beats[0]:.1f} s"
    yield (
        "Its RMS error",
        "1 ms",
        f"{1e3 * score.rms:.2f} ms ({score.covered:.1%} covered, {score.wrong:.2%} wrong)",
    )
    yield "Its longest wait for progress", "50 ms", f"{1e3 * np.diff(beats).max():.0f} ms"


def noise(rng):
    yield "Noise, of the peak", "15 Hz", "30 Hz", "50 Hz", "Covered", "Wrong cycle"
    for colour, level in product(("white", "band-limited"), (0.1, 0.2, 0.35)):
        picks, truths, peaks = [], [], (15, 30, 50)
        for peak, (interval, dip) in product(peaks, ((0.002, 1), (0.004, 0.3), (0.004, 1))):
            wavelet = {"interval": interval, "peak": peak, "count": round(0.6 / interval)}
            truths.append(cubes.folds((70, 70), dip * interval, phase=rng.uniform(0, 7)))
            samples = cubes.layered(rng, truths[-1], "single", level, colour, **wavelet)
            picks.append(cubes.tracked(samples, truths[-1], (35, 35), interval))
        groups = np.reshape([picks, truths], (2, 3, -1))
        scores = [cubes.score(*groups[:, k], peak) for k, peak in enumerate(peaks)]
        _, covered, wrong = np.mean(scores, axis=0)
        errors = (f"{1e3 * score.rms:.2f} ms" for score in scores)
        yield f"{colour}, {level:.0%}", *errors, f"{covered:.1%}", f"{wrong:.2%}"


def faults(rng, tip):
    yield "Beds", "Noise, of the peak", "RMS error", "Covered", "Wrong cycle", "Worst cube"
    shape = (90, 70)
    for beds, level in product(("single", "thin", "ringing"), (0.1, 0.25)):
        scores = []
        for throw, colour in product((0.5, -1, 1, -1.3, 2, -3), ("white", "band-limited")):
            thrown = cubes.fault(shape, throw, tip=tip)
            truth = cubes.folds(shape, phase=rng.uniform(0, 7)) + thrown
            picks = cubes.tracked(cubes.layered(rng, truth, beds, level, colour), truth, (70, 12))
            score = cubes.score(picks, truth)
            reachable = np.isfinite(picks if tip else picks[thrown == 0])
            scores.append(score._replace(covered=reachable.mean()))
        rms, covered, wrong = np.transpose(scores)
        error = f"{1e3 * np.sqrt(np.mean(rms**2)):.2f} ms"
        shares = f"{covered.mean():.1%}", f"{wrong.mean():.2%}", f"{wrong.max():.1%}"
        yield beds, f"{level:.0%}", error, *shares


def field(rng):
    yield "Line", "Seed", "Line covers", "Cube covers", "Median difference", "Over 10 ms"
    if "QDESK_FIELD_DATA" not in os.environ:
        yield "Set QDESK_FIELD_DATA to measure this", "", "", "", "", ""
        return
    for name, (file, times) in FIELD_SEEDS.items():
        path = Path(os.environ["QDESK_FIELD_DATA"], file)
        survey = open_survey(source_of(path, ReadingSettings()))
        line = survey.read(np.arange(survey.file.trace_count))
        samples, columns, shifts = cubes.swept(rng, line.samples[:, :750], 50, noise=0.3)
        for clicked in times:
            picks = track(line, [(200, clicked)])
            expected = np.interp(columns, np.arange(picks.size), picks) - line.start
            expected += shifts * line.interval
            found = cubes.tracked(samples, expected, (0, 200 - round(columns[0, 0])), line.interval)
            apart = 1e3 * abs(found - expected)[np.isfinite(found - expected)]
            covers = (f"{np.isfinite(horizon).mean():.0%}" for horizon in (expected, found))
            differences = f"{np.median(apart):.2f} ms", f"{np.mean(apart > 10):.1%}"
            yield name, f"{1e3 * picks[200]:.0f} ms", *covers, *differences


TABLES = {
    "Cubes: RMS error": noise,
    "Cubes with a fault that dies out": lambda rng: faults(rng, 0.25),
    "Cubes cut in two by a fault": lambda rng: faults(rng, None),
    "Cubes made from field lines": field,
}


if __name__ == "__main__":
    print_tables(TABLES)
