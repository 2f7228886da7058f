"""Accuracy and coverage of the change in 1/Q: `python -m tests.benchmarks.timelapse_q [TRIALS]`."""

import sys

import numpy as np

from qdesk.core.timelapse import reservoir_spectra
from tests.support.lossy_repeats import Repeat

CASES = {
    "Dense beds": Repeat(),
    "No change": Repeat(change=0, shift=0),
    "No noise": Repeat(noise=0),
    "Sparse beds": Repeat(beds="sparse"),
    "Sparse beds, no noise, no change": Repeat(beds="sparse", noise=0, change=0, shift=0),
    "Beds unlike on every trace": Repeat(beds="unlike"),
    "No dispersion, shift -10 ms": Repeat(dispersive=False, shift=-0.01),
    "4 ms, shift 40 ms, phase 90°": Repeat(interval=0.004, shift=0.04, phase=90, peak=36),
    "Noise 10%": Repeat(noise=0.1),
    "Noise 25%": Repeat(noise=0.25),
    "Noise 10%, in the band": Repeat(noise=0.1, noise_kind="wavelet"),
    "Noise 10%, shared by neighbours": Repeat(noise=0.1, noise_kind="smeared"),
    "New reflections 5 times as bright": Repeat(beds="sparse", bright=5, noise=0.01),
    "Dip 2 ms a trace": Repeat(dip=0.002, traces=60),
    "200 ms of record above": Repeat(top=0.2),
    "200 ms of record below": Repeat(top=1.25, shift=0.02),
    "One trace": Repeat(traces=1, noise=0.02),
}


def trial(case, seed):
    """The errors in 1/Q and in ms, the range's half-width, and how often ranges hold."""
    dip = case.dip * np.arange(case.traces)
    spectra = reservoir_spectra(*case.surveys(seed), case.top + dip, case.base + dip)
    found, local = spectra.change(), spectra.local_change(np.arange(case.traces), 5)
    held = [
        1 - np.mean((x.inverse_q_low > case.change) | (x.inverse_q_high < case.change))
        for x in (found, local)
    ]
    error, reach = found.inverse_q - case.change, found.inverse_q_high - found.inverse_q
    return error, 1000 * (found.time_shift - case.shift), reach, *held


def main(trials):
    print(
        "| Case | Bias | RMS error | Within 0.006 | Range ± "
        "| Holds | Holds, 11 traces | Worst shift, ms |"
    )
    print("|---" * 8 + "|")
    for name, case in CASES.items():
        error, shift, reach, held, local = np.array([trial(case, x) for x in range(trials)]).T
        print(
            f"| {name} | {np.nanmean(error):+.4f} | {np.sqrt(np.nanmean(error**2)):.4f} "
            f"| {np.mean(abs(error) < 0.006):.0%} | {np.nanmedian(reach):.4f} | {held.mean():.0%} "
            f"| {local.mean():.0%} | {abs(shift).max():.1f} |"
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 40)
