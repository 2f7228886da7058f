"""Whether each estimator's 90% range holds. Run with `python -m tests.benchmarks.validation`."""

import argparse
from itertools import product

import numpy as np

from tests.benchmarks import validation_cases as cases
from tests.benchmarks import validation_wells as wells
from tests.benchmarks.tables import print_table
from tests.benchmarks.validation_trials import (
    ASSUMED,
    DEFAULT,
    METHODS,
    NOT_ASSUMED,
    WHITE,
    run,
    score,
)
from tests.support.drawn_earths import AMPLITUDES, PHASES, QS, Kind

# Earths of each kind: for every method, more for the default alone, and where assumptions fail.
EARTHS, MORE_EARTHS, UNASSUMED_EARTHS = 300, 700, 150
EARTHS_PER_CELL = 40
MEASURES = {
    "How often the 90% range holds": "{0.holds:.0%}",
    "Bias in 1/Q": "{0.bias:+.1%}",
    "Median error in 1/Q": "{0.median_error:.1%}",
    "No estimate": "{0.no_estimate:.0%}",
}
CASES = {
    "Two reflections without noise: largest error in Q": cases.without_noise,
    "SFVQM: bias in 1/Q of each shape": cases.shape_factors,
    "Spectral ratio on thin beds: median error in 1/Q": cases.thin_beds,
    "Spectral ratio on isolated reflections: median error in 1/Q": cases.isolated_reflections,
    "No attenuation to find: called resolved": cases.false_alarms,
    "Penobscot crossline 1155": cases.penobscot,
    **wells.TABLES,
}


def table(heading, groups, cell):
    yield heading, *METHODS.values()
    for name, trials in groups.items():
        yield name, *(cell.format(score(trials, method)) for method in METHODS)


def by_q_and_wavelet(trials):
    groups = {f"Q {q}": [x for x in trials if x.q == q] for q in QS}
    groups |= {name: [x for x in trials if x.wavelet == name] for name in AMPLITUDES}
    return groups | {f"All, {y} phase": [x for x in trials if x.phase == y] for y in PHASES}


def by_noise_and_traces(rng, reflectivity, noises):
    fixed = {"alike": (8,), "colours": WHITE, "wavelets": ("Ricker 30 Hz",), "qs": (54,)}
    return {
        f"{traces}, {noise:.0%}": run(
            rng, Kind(reflectivity, traces=(traces,), noise=(noise,), **fixed), EARTHS_PER_CELL
        )
        for traces, noise in product((1, 20, 200), noises)
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0, help="another seed draws other earths")
    seed = parser.parse_args().seed
    rng = np.random.default_rng(seed)

    kinds = {
        name: run(rng, kind, EARTHS) + run(rng, kind, MORE_EARTHS, [DEFAULT])
        for name, kind in ASSUMED.items()
    }
    pooled = by_q_and_wavelet([trial for trials in kinds.values() for trial in trials])
    kinds |= {f"*{name}*": run(rng, kind, UNASSUMED_EARTHS) for name, kind in NOT_ASSUMED.items()}
    for title, cell in MEASURES.items():
        print_table(title, table("Earth", kinds, cell))
    both = "{0.holds:.0%}, {0.bias:+.0%}"
    print_table("By Q and wavelet: range holds, and bias", table("Earths", pooled, both))

    for name, reflectivity, noises in [
        ("Thin beds", "thin", (0.05, 0.2, 1)),
        ("Isolated reflections", "isolated", (0.01, 0.05, 0.2)),
    ]:
        cells = by_noise_and_traces(rng, reflectivity, noises)
        title = f"{name}: median error in 1/Q against traces and noise"
        print_table(title, table("Traces, noise", cells, "{0.median_error:.1%}"))
    for title, case in CASES.items():
        print_table(title, case(np.random.default_rng(seed)))


if __name__ == "__main__":
    main()
