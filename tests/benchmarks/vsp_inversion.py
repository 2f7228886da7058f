"""The inversion of many shots, from SEG-Y: its accuracy, its ranges and its speed.

python -m tests.benchmarks.vsp_inversion [clean] [ranges] [speed] [--trials N]
"""

import argparse
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from tests.support import vsp_surveys
from tests.support.walkaways import NAMES, OFFSETS, TERMS, Walkaway, errors, request_for

NOISY = Walkaway(noise=0.05, coupling=0.25)
CLEAN = {
    "Ricker": Walkaway(),
    "Ricker, dispersion": Walkaway(dispersion=True),
    "Minimum phase": Walkaway("butterworth"),
    "Minimum phase, dispersion": Walkaway("butterworth", dispersion=True),
}
RANGES = {
    "Ricker, noise 5%": (NOISY, OFFSETS),
    "Minimum phase, dispersion, noise 15%": (Walkaway("butterworth", True, 0.15, 0.25), OFFSETS),
    "Ricker, dispersion, reflections": (replace(NOISY, dispersion=True, echoes=0.1), OFFSETS),
    "One near offset": (NOISY, [5.0]),
}


def clean(folder):
    print("Largest error", *NAMES, sep=" | ")
    paths = {name: each.write(folder / f"{name}.sgy") for name, each in CLEAN.items()}
    survey = vsp_surveys.shoot(OFFSETS, loss=vsp_surveys.LOSS)
    paths["qdesk's modeller"] = survey.write(folder / "own.sgy")
    for name, path in paths.items():
        error, _ = errors(request_for(path).run().fit)
        print(name, *(f"{x:.4f}" for x in abs(error).max(axis=1)), sep=" | ", flush=True)


def ranges(folder, trials):
    print("Inside the 90% range", *NAMES, sep=" | ")
    for name, (model, offsets) in RANGES.items():
        found = []
        for seed in range(trials):
            path = replace(model, seed=seed).write(folder / f"{name}{seed}.sgy", offsets)
            found.append(errors(request_for(path).run().fit))
            path.unlink()
        error, reach = np.swapaxes(found, 0, 1)
        shares = (abs(error) <= reach).mean(axis=(0, 2))[np.isfinite(error).any(axis=(0, 2))]
        print(name, *(f"{x:.0%}" for x in shares), sep=" | ", flush=True)


def speed(folder):
    model = replace(NOISY, interval=0.001, samples=2000)
    path = model.write(
        folder / "large.sgy", np.linspace(30, 1500, 250), TERMS * [[1], [1], [0.1], [0.1]]
    )
    request = request_for(path)
    for name, each in {"60,000 traces": request, "Band": replace(request, band=(15, 60))}.items():
        began, used = time.perf_counter(), time.process_time()
        each.run()
        print(
            f"{name}: {time.perf_counter() - began:.1f} s ({time.process_time() - used:.1f} s of CPU)"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["clean", "ranges", "speed"])
    parser.add_argument("--trials", type=int, default=30)
    given = parser.parse_args()
    studies = {"clean": clean, "ranges": lambda x: ranges(x, given.trials), "speed": speed}
    with tempfile.TemporaryDirectory() as scratch:
        for part in given.parts:
            studies[part](Path(scratch))
