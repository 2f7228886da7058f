"""The validation's fixed cases: one Ricker wavelet, no loss at all, and field data."""

import os
from functools import cache
from itertools import product
from pathlib import Path
from typing import get_args

import numpy as np

from qdesk.core import Section
from qdesk.core.estimation import Shape, estimate_q
from tests.benchmarks.accuracy import noise_of
from tests.benchmarks.validation_trials import METHODS
from tests.support import earths

TIMES = 0.004 * np.arange(450)
SHAPE = (200, TIMES.size)


def gaussian(alike):
    """Weights that leave a correlation of 1/e between traces `alike` apart."""
    return np.exp(-2 * (np.arange(-2 * alike, 2 * alike + 1) / alike) ** 2)


BEDS = [
    lambda rng, alike: earths.beds(rng, *SHAPE, alike),
    lambda rng, alike: earths.smoothed_beds(rng, *SHAPE, gaussian(alike)),
    lambda rng, alike: earths.smoothed_beds(rng, *SHAPE, np.ones(alike)),
    lambda rng, alike: earths.block_beds(rng, *SHAPE, alike),
]


@cache
def responses(q):
    return earths.pulses(TIMES, TIMES / q, count=TIMES.size)


def errors_and_hits(results):
    """Relative errors in 1/Q, and whether each range holds, for pairs of estimate and true Q."""
    errors = np.array([result.inverse_q * q - 1 for result, q in results])
    return errors, [result.inverse_q_low < 1 / q < result.inverse_q_high for result, q in results]


def thin_beds(rng):
    yield "Noise", "Beds alike over", "Q 30", "Q 60", "Q 120", "Bias", "Range holds"
    noises = [("white", "section"), ("band-limited", "section"), ("band-limited", "elastic data")]
    for (colour, basis), alike in product(noises, (3, 8, 20)):
        results = []
        for q, _, beds in product((30, 60, 120), range(15), BEDS):
            samples = beds(rng, alike) @ responses(q)
            level = samples.std() if basis == "section" else np.linalg.norm(responses(np.inf)[200])
            samples += 0.1 * level * noise_of(rng, colour, SHAPE)
            results.append((estimate_q(Section(samples, 0.004), 0.5, 1.3, window=0.4), q))
        errors, hits = errors_and_hits(results)
        medians = (f"{x:.0%}" for x in np.median(abs(errors).reshape(3, -1), axis=1))
        name = f"{colour}, 10% of the {basis}"
        yield name, f"{alike} traces", *medians, f"{errors.mean():+.1%}", f"{np.mean(hits):.0%}"


def isolated_reflections(rng):
    yield "Traces", "Noise, of the upper peak", "Q 10", "Q 30", "Q 100", "Range holds"
    for traces, noise in [(1, 0), (1, 0.002), (1, 0.02), (50, 0.02)]:
        results = []
        for q, _ in product((10, 30, 100), range(30 if noise else 1)):
            trace = earths.pulses([0.5, 0.8], [0, 0.3 / q], count=500, interval=0.002).sum(axis=0)
            section = Section(trace + rng.normal(0, noise, (traces, 500)), 0.002)
            results.append((estimate_q(section, 0.5, 0.8, window=0.2), q))
        errors, hits = errors_and_hits(results)
        medians = (f"{x:.1%}" for x in np.median(abs(errors).reshape(3, -1), axis=1))
        yield traces, f"{noise:.1%}", *medians, f"{np.mean(hits):.0%}"


def two_reflections(q, gap, interval=0.002, traces=1):
    """Rickers of 30 Hz at 0.5 s and `gap` later, with no noise."""
    count = round((1 + gap) / interval)
    trace = earths.pulses([0.5, 0.5 + gap], [0, gap / q], count=count, interval=interval).sum(0)
    return Section(np.tile(trace, (traces, 1)), interval)


def without_noise(_):
    yield "Q", *METHODS.values()
    settings = [{}, {"window": 0.2}, {"band": (10, 60)}, {"window": 0.15, "band": (10, 50)}]
    for q in (10, 30, 100):
        errors = [
            [estimate_q(section, 0.5, 0.8, method=x, **given).q / q - 1 for x in METHODS]
            for interval, traces, given in product((0.001, 0.002, 0.004), (1, 50), settings)
            for section in [two_reflections(q, 0.3, interval, traces)]
        ]
        yield q, *(f"{x:.2%}" for x in np.abs(errors).max(axis=0))


def shape_factors(_):
    yield "Q", *(shape.capitalize() for shape in get_args(Shape))
    for q in (10, 20, 50, 100, 200):
        section = two_reflections(q, 0.5)
        found = [estimate_q(section, 0.5, 1.0, method="sfvqm", shape=x) for x in get_args(Shape)]
        yield q, *(f"{x.inverse_q * q - 1:+.0%}" for x in found)


def false_alarms(rng):
    yield "Data", *METHODS.values()
    for name, make in {
        "Thin beds without loss": lambda: BEDS[0](rng, 8) @ responses(np.inf),
        "Band-limited noise": lambda: noise_of(rng, "band-limited", SHAPE),
        "White noise": lambda: noise_of(rng, "white", SHAPE),
    }.items():
        sections = (Section(make(), 0.004) for _ in range(200))
        resolved = [[estimate_q(x, 0.5, 1.3, method=m).resolved for m in METHODS] for x in sections]
        yield name, *(f"{x:.1%}" for x in np.mean(resolved, axis=0))


def penobscot(_):
    yield "Method", "Band", "1/Q as found", "90% range", "Share recovered of an added Q of 100"
    if "QDESK_FIELD_DATA" not in os.environ:
        yield "Set QDESK_FIELD_DATA to measure this", "", "", "", ""
        return
    import segyio

    path = Path(os.environ["QDESK_FIELD_DATA"], "penobscot/penobscot_xl1155.sgy")
    with segyio.open(path, ignore_geometry=True) as file:
        line = Section(file.trace.raw[100:], 0.004)
    lossy = earths.direct_attenuation(line.samples, line.times / 100, 0.004, reference=30)
    for method, (name, band) in product(METHODS, {"10-60 Hz": (10, 60), "automatic": None}.items()):
        before, after = (
            estimate_q(section, 1.0, 2.5, window=0.5, band=band, method=method)
            for section in (line, Section(lossy, 0.004))
        )
        limits = f"{before.inverse_q_low:.4f} to {before.inverse_q_high:.4f}"
        recovered = 100 * (after.inverse_q - before.inverse_q)
        yield METHODS[method], name, f"{before.inverse_q:.4f}", limits, f"{recovered:.0%}"
