"""How often the ranges of a VSP's interval Q hold: python -m tests.benchmarks.vsp_q [SURVEYS]."""

import sys
import time

import numpy as np

from qdesk.core.vsp import interval_q, measure_direct_loss
from qdesk.project.settings.vsp_q import DEPTH_METHODS
from tests.support.direct_waves import Survey, drawn_survey

CASES = {
    "Clean": {},
    "Noise 2%": {"noise": 0.02},
    "Noise 10%": {"noise": 0.1},
    "Noise 2%, coupling ±25%": {"noise": 0.02, "coupling": 0.25},
    "Reflections of 0.15 at the bases": {"noise": 0.005, "reflection": 0.15},
    "All, and 20 more reflectors": {
        "noise": 0.02,
        "coupling": 0.25,
        "reflection": 0.1,
        "stray_reflectors": 20,
    },
}


def main(count: int) -> None:
    print("| Case |", " | ".join(DEPTH_METHODS.values()), "| Within 0.004 |")
    print("|---" * (len(DEPTH_METHODS) + 2) + "|")
    for case, fixed in CASES.items():
        errors, held = ({name: [] for name in DEPTH_METHODS} for _ in range(2))
        for seed in range(count):
            survey = drawn_survey(seed, **fixed)
            arrivals = measure_direct_loss(survey.vertical_shot(), survey.times)
            for name, found in interval_q(arrivals, survey.bases).items():
                for layer, q in zip(found.layers, survey.qs, strict=True):
                    errors[name].append(abs(layer.inverse_q - 1 / q))
                    held[name].append(layer.inverse_q_low <= 1 / q <= layer.inverse_q_high)
        cells = (
            f"{np.mean(held[x]):.0%}, {np.sqrt(np.nanmean(np.square(errors[x]))):.4f}" for x in held
        )
        close = np.mean(np.array(errors["matching"]) < 0.004)
        print(f"| {case} |", " | ".join(cells), f"| {close:.0%} |", flush=True)


def speed() -> None:
    print("\n| Levels | New shot or window (ms) | New band (ms) | New layers (ms) |")
    print("|---" * 4 + "|")
    for spacing in 14.0, 3.68:
        survey = Survey(spacing=spacing, noise=0.02)
        shot, times, spent = survey.vertical_shot(), survey.times, []
        for _ in range(7):
            start = time.process_time()
            arrivals = measure_direct_loss(shot, times)
            measured = time.process_time()
            arrivals.in_band((15, 70))
            banded = time.process_time()
            interval_q(arrivals, survey.bases)
            spent.append(np.diff([start, measured, banded, time.process_time()]))
        print(f"| {shot.level_count} |", *(f"{x:.0f} |" for x in 1000 * np.median(spent, axis=0)))


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 40)
    speed()
