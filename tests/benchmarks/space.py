"""Maps, layers and gathers against known answers: `python -m tests.benchmarks.space`."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the window sets it

import time
from itertools import product
from pathlib import Path

import numpy as np

from qdesk.core.estimation import estimate_q
from qdesk.core.inversion import invert_intervals, q_versus_offset, sliding_levels
from qdesk.core.mapping import measure_surface
from tests.benchmarks.tables import print_tables
from tests.support import space

SCORES = ("Bias", "Median error", "Range holds")
TOPS, LAYER_Q = (0.0, 0.9, 1.5, 2.0), (100, 40, 80, 60)
LEVELS = (0.3, 0.9, 1.5, 2.0, 2.5)
OFFSETS = tuple(np.arange(50, 1550, 50.0))
ANGLES = tuple(np.radians(np.arange(2, 42, 2.0)))
PICKS = {"all": np.s_[:], "every 8th inline": np.s_[::8], "every 13th crossline": np.s_[:, ::13]}
VELOCITIES = tuple(space.rms_velocity([0.8, 1.6]))


def scores(results):
    """Of pairs of a result and the true 1/Q, over all the values that are not NaN."""
    errors, hits = [], []
    for result, truth in results:
        found = np.isfinite(result.inverse_q)
        errors.append(np.asarray(result.inverse_q / truth - 1)[found])
        holds = (result.inverse_q_low <= truth) & (truth <= result.inverse_q_high)
        hits.append(np.asarray(holds)[found])
    errors, hits = np.concatenate(errors), np.concatenate(hits)
    return f"{errors.mean():+.1%}", f"{np.median(abs(errors)):.1%}", f"{hits.mean():.0%}"


def maps(rng):
    yield "Beds alike over", "Noise", "Picks", "Radius", *SCORES, "Mapped"
    shape, radii = (40, 40), (2, 5, 15)
    for alike, noise, picks in [
        ((3, 3), 0.1, "all"),
        ((12, 12), 0.1, "all"),
        ((30, 2), 0.1, "all"),
        ((5, 5), 0.3, "all"),
        ((5, 5), 0.1, "every 8th inline"),
        ((5, 5), 0.1, "every 13th crossline"),
    ]:
        top = np.full(shape, np.nan)
        top[PICKS[picks]] = 0.35
        results = {radius: [] for radius in radii}
        for q, _ in product((30, 60, 120), range(16)):
            lines = space.inlines(space.cube(rng, q, shape=shape, alike=alike, noise=noise))
            surface = measure_surface(lines, top, top + 0.75)
            for radius in radii:
                results[radius].append((surface.q_map(radius), 1 / q))
        for radius, each in results.items():
            mapped = np.mean([np.isfinite(found.inverse_q[top > 0]) for found, _ in each])
            beds = "{} × {}".format(*alike)
            yield beds, f"{noise:.0%}", picks, radius, *scores(each), f"{mapped:.0%}"


def layers(rng):
    yield "Levels", "Beds alike over", "Noise", *SCORES
    # One set of beds scatters widely, so it takes many short lines to see its bias.
    for alike, noise, traces, trials in [
        (3, 0.05, 200, 80),
        (8, 0.05, 200, 80),
        (20, 0.05, 200, 80),
        (8, 0.2, 200, 80),
        (np.inf, 0.05, 30, 800),
    ]:
        results = []
        for _ in range(trials):
            line = space.layered_line(rng, TOPS, LAYER_Q, traces=traces, alike=alike, noise=noise)
            result = invert_intervals(line, LEVELS)
            results.append((result, space.mean_inverse_q(result.times, TOPS, LAYER_Q)))
        yield (
            "5 horizons, four layers",
            alike if alike < 200 else "the line",
            f"{noise:.0%}",
            *scores(results),
        )
    for name, tops, q in [("Q 60", (0,), (60,)), ("four layers", TOPS, LAYER_Q)]:
        lines = [space.layered_line(rng, tops, q) for _ in range(40)]
        for smoothing in (0, 0.5, 1):
            found = [
                invert_intervals(line, sliding_levels(line), window=0.4, smoothing=smoothing)
                for line in lines
            ]
            results = [(x, space.mean_inverse_q(x.times, tops, q)) for x in found]
            yield f"sliding, {name}, smoothing {smoothing}", 8, "5%", *scores(results)


def gathers(rng):
    yield "Beds", "Gathers", "Stretch", *SCORES, "Bias of the stack"
    ways = {
        "undone": (OFFSETS, {"velocities": VELOCITIES}),
        "absorbed": (OFFSETS, {}),
        "from the angle": (ANGLES, {"kind": "angle"}),
    }
    cases = [("isolated", 1, 40), ("thin", 1, 200), ("thin", 12, 60)]
    for (beds, count, trials), (name, (offsets, options)) in product(cases, ways.items()):
        results, stacked = [], []
        for q, _ in product((40, 80), range(trials)):
            pulses = space.gather_responses(
                (0, 0.6), (120, q), offsets, options.get("kind", "offset")
            )
            reflectivity = rng.standard_normal((count, 500))
            if beds == "isolated":
                reflectivity[:] = np.isin(np.arange(500), [200, 400])
            section = space.gathers(rng, reflectivity, pulses)
            found = q_versus_offset(section, np.tile(offsets, count), 0.8, 1.6, **options)
            results.append((found, 1 / q))
            stack = space.stack(section, count)
            stacked.append(estimate_q(stack, 0.8, 1.6).inverse_q * q - 1)
        yield beds, count, name, *scores(results), f"{np.nanmean(stacked):+.0%}"


def field(_):
    yield (
        "Data",
        "Levels, ms",
        "1/Q as found",
        "90% range",
        "Share recovered of an added Q of 200",
        "The same, in the automatic band",
    )
    if "QDESK_FIELD_DATA" not in os.environ:
        yield "Set QDESK_FIELD_DATA to measure this", "", "", "", "", ""
        return
    for name, (path, kind, levels) in space.FIELD_CASES.items():
        section, offsets = space.field_section(Path(os.environ["QDESK_FIELD_DATA"], path), kind)
        before, after, free, free_after = (
            q_versus_offset(x, offsets, *levels, kind=kind, band=band)
            if kind
            else invert_intervals(x, levels, band=band)
            for band in ((10, 50), None)
            for x in (section, space.with_added_loss(section, 200))
        )
        values = before.inverse_q, before.inverse_q_low, before.inverse_q_high
        changes = after.inverse_q - before.inverse_q, free_after.inverse_q - free.inverse_q
        for k, (value, low, high, *added) in enumerate(np.column_stack([*values, *changes])):
            where = f"{1e3 * levels[k]:.0f} to {1e3 * levels[k + 1]:.0f}"
            recovered = (f"{200 * each:.0%}" for each in added)
            yield name, where, f"{value:.4f}", f"{low:.4f} to {high:.4f}", *recovered


def cpu_ms(work, repeats=5):
    durations = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        durations.append(time.process_time() - start)
    return 1000 * np.median(durations)


def rows():
    """(what, target, measured) for the table of speeds."""
    rng = np.random.default_rng(0)
    some = space.cube(rng, 60, shape=(20, 400))
    top = 0.35 + 0.01 * np.sin(np.add.outer(np.arange(400), np.arange(400)) / 50)
    start = time.process_time()
    surface = measure_surface(space.inlines(some[i % 20] for i in range(400)), top, top + 0.75)
    yield "Measure an interval of a 400 × 400 cube", "5 s", f"{time.process_time() - start:.1f} s"
    for radius in (2, 10, 50):
        took = cpu_ms(lambda radius=radius: surface.q_map(radius))
        yield f"Map it at a radius of {radius} traces", "200 ms", f"{took:.0f} ms"

    line = space.layered_line(rng, (0,), (150,), traces=2000, count=1500)
    took = cpu_ms(lambda: invert_intervals(line, list(0.3 + 0.45 * np.arange(12))))
    yield "Invert 12 levels of the line", "150 ms", f"{took:.0f} ms"

    pulses = space.gather_responses((0, 0.6), (120, 40), OFFSETS)
    section = space.gathers(rng, rng.standard_normal((10, 500)), pulses)
    tops = iter(0.8 + 0.004 * np.arange(5))  # as in a drag, so that nothing is remembered
    offsets = np.tile(OFFSETS, 10)
    took = cpu_ms(lambda: q_versus_offset(section, offsets, (at := next(tops)), at + 0.8))
    yield "Q versus offset on 300 traces", "30 ms", f"{took:.0f} ms"


TABLES = {
    "Accuracy of maps": maps,
    "Accuracy of layers": layers,
    "Accuracy of gathers": gathers,
    "Field data": field,
}


if __name__ == "__main__":
    print_tables(TABLES)
