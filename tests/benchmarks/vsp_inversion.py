"""The inversion of many shots, from SEG-Y: its accuracy, its ranges and its speed.

python -m tests.benchmarks.vsp_inversion [clean] [ranges] [speed] [--trials N]
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from tests.support import vsp_surveys
from tests.support.walkaways import BASES, NAMES, OFFSETS, TERMS, Walkaway, errors, request_for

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
    "Ricker, dispersion, no noise": (replace(NOISY, dispersion=True, noise=0), OFFSETS),
    "Thin beds": (Walkaway(dispersion=True, noise=0.03, coupling=0.1, beds=0.03), OFFSETS[::3]),
    "One near offset": (NOISY, [5.0]),
}


def command(path):
    """The four terms of each layer, as `qdesk vsp` gives them."""
    words = [sys.executable, "-m", "qdesk", "vsp", path, "--json", "--layers", *map(str, BASES)]
    layers = json.loads(subprocess.run(words, capture_output=True, check=True).stdout)["layers"]
    keys = {"gamma_per_s": 1, "inverse_q": np.pi, "gamma3_per_s": 1, "kappa3": 1}
    return np.array([[scale * x[key] for x in layers] for key, scale in keys.items()])


def clean(folder):
    print("Largest error", *NAMES, sep=" | ")
    paths = {name: each.write(folder / f"{name}.sgy") for name, each in CLEAN.items()}
    survey = vsp_surveys.shoot(OFFSETS, loss=vsp_surveys.LOSS)
    paths["qdesk's modeller"] = survey.write(folder / "own.sgy")
    for name, path in paths.items():
        error = command(path) - TERMS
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
    steps = {
        "60,000 traces, read and inverted": request.run,
        "Another band": replace(request, band=(15, 60)).run,
        "The whole command": lambda: command(path),
    }
    for name, step in steps.items():
        began, used = time.perf_counter(), sum(os.times()[:4])
        step()
        cpu = sum(os.times()[:4]) - used
        print(f"{name}: {time.perf_counter() - began:.1f} s ({cpu:.1f} s of CPU)")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=["clean", "ranges", "speed"])
    parser.add_argument("--trials", type=int, default=30)
    given = parser.parse_args()
    studies = {"clean": clean, "ranges": lambda x: ranges(x, given.trials), "speed": speed}
    with tempfile.TemporaryDirectory() as scratch:
        for part in given.parts:
            studies[part](Path(scratch))
