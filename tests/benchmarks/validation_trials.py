"""The kinds of earth that the estimators are tried on, and how a trial is scored."""

from dataclasses import dataclass
from itertools import islice

import numpy as np

from qdesk.core import Section
from qdesk.core.estimation import estimate_q
from tests.support.drawn_earths import BASE, INTERVAL, TOP, Kind, draw

DEFAULT = "spectral-ratio"
METHODS = {
    DEFAULT: "Spectral ratio",
    "centroid": "Centroid",
    "sfvqm": "SFVQM",
    "peak": "Peak",
    "matching": "Matching",
    "minimum-phase": "Minimum phase",
}
WHITE = ("white",)
ASSUMED = {
    "Thin beds alike over 3 traces": Kind(alike=(3,)),
    "Thin beds alike over 8 or 20": Kind(alike=(8, 20)),
    "Thin beds alike over 50": Kind(alike=(50,)),
    "Thin beds, unchanging": Kind(alike=(np.inf,)),
    "Thin beds, one trace": Kind(traces=(1,), noise=(0.03, 0.1), colours=WHITE),
    "Thin beds, noise as strong as the base": Kind(noise=(1,)),
    "Isolated, one trace": Kind("isolated", traces=(1,), noise=(0.003, 0.01, 0.03), colours=WHITE),
    "Isolated, 5 to 100 traces": Kind("isolated", traces=(5, 20, 100), noise=(0.01, 0.03, 0.1)),
}
NOT_ASSUMED = {
    "Heavy-tailed beds": Kind("spiky"),
    "Blue beds": Kind("blue"),
    "Beds bluer at the base": Kind("bluer below"),
    "Water-layer multiples": Kind("reverberating"),
    "Interbed multiples": Kind("layered"),
    "One trace in band-limited noise": Kind(traces=(1,), colours=("band-limited",)),
}


@dataclass(frozen=True)
class Trial:
    method: str
    q: float
    wavelet: str
    phase: str
    inverse_q: float
    holds: bool


@dataclass(frozen=True)
class Score:
    """Over the trials that gave an estimate, resolved or not."""

    bias: float
    """The mean estimate of 1/Q over the mean truth, less one."""
    median_error: float
    holds: float
    no_estimate: float


def run(rng, kind, count, methods=METHODS):
    """Every method on each of so many earths, with the default window and band."""
    trials = []
    for earth in islice(draw(rng, kind), count):
        section = Section(earth.samples, INTERVAL)
        for method in methods:
            found = estimate_q(section, TOP, BASE, method=method)
            holds = found.inverse_q_low < 1 / earth.q < found.inverse_q_high
            trials.append(
                Trial(method, earth.q, earth.wavelet, earth.phase, found.inverse_q, holds)
            )
    return trials


def score(trials, method):
    rows = np.array([(1 / x.q, x.inverse_q, x.holds) for x in trials if x.method == method])
    given = np.isfinite(rows[:, 1])
    if not given.any():
        return Score(np.nan, np.nan, np.nan, 1.0)
    truth, found, holds = rows[given].T
    error = np.median(abs(found / truth - 1))
    return Score(found.sum() / truth.sum() - 1, error, holds.mean(), 1 - given.mean())
