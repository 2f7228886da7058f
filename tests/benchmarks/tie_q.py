"""How often the ranges of drift Q and phase Q hold: `python -m tests.benchmarks.tie_q`."""

import numpy as np

from qdesk.core.tie import estimate_phase_q
from qdesk.core.wells import DriftFit
from tests.benchmarks.tables import print_tables
from tests.support.drifts import drawn_drift, true_inverse_q
from tests.support.phase_q import DEEP, SHALLOW, TIE, tied_trace


def scores(found, truths):
    """Of the trials that give a range, the share that hold; and of all, the share resolved."""
    pairs = [(x, true) for x, true in zip(found, truths, strict=True) if np.isfinite(x.inverse_q)]
    holds = np.mean([x.inverse_q_low <= true <= x.inverse_q_high for x, true in pairs])
    error = np.median([abs(x.inverse_q - true) for x, true in pairs])
    return f"{holds:.0%}", f"{np.mean([x.resolved for x in found]):.0%}", f"{error:.4f}"


def drift_table(random):
    yield "Levels", "Pick error", "Over", "Range holds", "Resolved", "Median error of 1/Q"
    for count, error in ((4, 1), (12, 1), (40, 0.3), (40, 2), (150, 1)):
        wells = [drawn_drift(random, count, error / 1000) for _ in range(400)]
        fits = [DriftFit(time, drift) for time, drift, _ in wells]
        for name, ends in {
            "All": (0, count - 1),
            "A quarter": (count // 2, 3 * count // 4),
        }.items():
            true = [true_inverse_q(truth, *ends) for *_, truth in wells]
            yield count, f"{error} ms", name, *scores([x.q(*ends) for x in fits], true)


def phase_table(_):
    yield "Case", "Deep P", "Range holds", "Resolved", "Median error of 1/Q"
    cases = {
        "Q 50, noise 10%": (50, 0.1, {}),
        "Q 50, noise 20%": (50, 0.2, {}),
        "Q 50, noise 50%": (50, 0.5, {}),
        "Q 120, noise 20%": (120, 0.2, {}),
        "Q 30, noise 20%, source phase 60°, times 0.5% out": (
            30,
            0.2,
            {"phase": np.pi / 3, "stretch": 0.005},
        ),
        "No loss, noise 20%": (np.inf, 0.2, {}),
    }
    for number, (name, (q, noise, more)) in enumerate(cases.items(), 1):
        seeds = range(1000 * number, 1000 * number + 150)
        traces = (tied_trace(seed, q, noise=noise, unlogged=noise, **more) for seed in seeds)
        found = [estimate_phase_q(*each, SHALLOW, DEEP, **TIE) for each in traces]
        share = np.median([x.measured.deep.predictability for x in found])
        yield name, f"{share:.2f}", *scores(found, [1 / q] * len(found))


if __name__ == "__main__":
    print_tables({"Drift Q": drift_table, "Phase Q": phase_table})
