"""Compensation of a line beside its baselines: `python -m tests.benchmarks.compensation`."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the window sets it

import time

import numpy as np
from scipy import fft

from qdesk.core import Section
from qdesk.core.compensation import attenuate, compensate, layered_t_star
from tests.support import earths, surveys

TRACES, SAMPLES, INTERVAL = 2000, 1500, 0.004
SUMMED = [0, 700, 1999]  # the traces on which the direct sum is run
SETTINGS = {"reference": 30, "gain_db": 20}
INVERSE_Q = [1 / 120, 1 / 60, 1 / 100]
ROUNDS = 15


def took(work):
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def rows():
    """Each round times the floor and then every method, so that drift of the machine cancels."""
    rng, times = np.random.default_rng(0), INTERVAL * np.arange(SAMPLES)
    flat, horizons = [0.1, 0.5, 1.3], [0.1, *surveys.marker_times(TRACES)]
    one = layered_t_star(times, flat, INVERSE_Q)[0]
    elastic = Section(earths.band_limited_noise(rng, (TRACES, SAMPLES)), INTERVAL)
    noise = 0.01 * rng.standard_normal((TRACES, SAMPLES))
    line = Section(attenuate(elastic, one, reference_frequency=30).samples + noise, INTERVAL)
    building, matrix = took(lambda: earths.compensation_matrix(one, INTERVAL, **SETTINGS))
    matrix = matrix.astype(np.float32)

    def product(tops):
        t_star = layered_t_star(times, tops, INVERSE_Q)
        return compensate(line, t_star, reference_frequency=30).samples

    def direct(tops):
        t_star = np.broadcast_to(layered_t_star(times, tops, INVERSE_Q), line.samples.shape)
        pairs = zip(line.samples[SUMMED], t_star[SUMMED], strict=True)
        return np.array([earths.direct_compensation(*x, INTERVAL, **SETTINGS) for x in pairs])

    summing, for_one = took(lambda: direct(flat))
    methods = {
        "Dense float32 matrix, one Q(t), already built": (
            "",
            lambda: line.samples @ matrix.T,
            for_one,
        ),
        "Compensate the line, one Q(t), operator already built": (
            "1.5 × floor",
            lambda: product(flat),
            for_one,
        ),
        "Compensate the line, Q varies by trace, design included": (
            "10 × floor",
            lambda: product(horizons),
            direct(horizons),
        ),
    }
    floors, rounds = [], {name: [] for name in methods}
    for _ in range(ROUNDS):
        floors.append(took(lambda: fft.irfft(fft.rfft(line.samples, 2000), 2000))[0])
        for name, (_, work, _) in methods.items():
            rounds[name].append(took(work)[0])
    floor, whole = np.median(floors), summing / len(SUMMED) * TRACES
    yield "Floor: forward and inverse FFT of the line", "", f"{1000 * floor:.0f} ms"
    yield (
        f"Direct sum, scaled up from {len(SUMMED)} traces",
        "",
        f"{whole / floor:,.0f} × ({whole:.0f} s)",
    )
    yield "Building the dense matrix", "", f"{building / floor:.0f} × ({1000 * building:.0f} ms)"
    for name, (target, work, expected) in methods.items():
        ratio, misfit = (
            np.median(np.divide(rounds[name], floors)),
            earths.misfit(work()[SUMMED], expected),
        )
        spent = 1000 * np.median(rounds[name])
        yield name, target, f"{ratio:.1f} × ({spent:.0f} ms), {misfit:.2%} from the direct sum"


if __name__ == "__main__":
    print("| What | Target | Measured |\n| --- | --- | --- |")
    for each in rows():
        print("| " + " | ".join(each) + " |")
