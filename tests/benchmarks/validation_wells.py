"""What a well gains. Run alone with `python -m tests.benchmarks.validation_wells`."""

from dataclasses import dataclass
from itertools import islice

import numpy as np
from scipy import fft

from qdesk.core import Section
from qdesk.core.estimation import WellLog, estimate_q
from tests.benchmarks.tables import print_table
from tests.benchmarks.validation_trials import DEFAULT, METHODS, WHITE, Trial, score
from tests.support.drawn_earths import BASE, COUNT, INTERVAL, REFLECTIVITIES, TOP, Kind, draw

EARTHS, EARTHS_BY_METHOD = 300, 150
_FINER = 8


@dataclass(frozen=True)
class Logging:
    """How a well falls short of the beds at its trace."""

    share: float
    """Of its reflectivity's power that is theirs. The rest is other beds of the same kind."""
    shift: float
    """The largest error in its times, s."""
    stretch: float
    """The largest error in its velocities."""


GOOD, FAIR = Logging(0.95, 0.008, 0.005), Logging(0.7, 0.02, 0.01)
POOR, UNRELATED = Logging(0.3, 0.03, 0.03), Logging(0, 0, 0)
BLUER, UNCHANGING = Kind("bluer below"), Kind(alike=(np.inf,))
CASES = {
    "Unchanging beds, good well": (UNCHANGING, GOOD),
    "Unchanging beds, fair well": (UNCHANGING, FAIR),
    "Unchanging beds, poor well": (UNCHANGING, POOR),
    "One trace, good well": (Kind(traces=(1,), noise=(0.03, 0.1), colours=WHITE), GOOD),
    "Beds alike over 50 traces, good well": (Kind(alike=(50,)), GOOD),
    "Beds alike over 3 to 20, good well": (Kind(), GOOD),
    "Bluer at the base, good well": (BLUER, GOOD),
    "Bluer at the base, fair well": (BLUER, FAIR),
    "Bluer at the base, poor well": (BLUER, POOR),
    "Bluer at the base, unrelated well": (BLUER, UNRELATED),
    "Bluer at the base, well 100 ms out": (BLUER, Logging(0.95, 0.1, 0.005)),
    "Noise as strong as the base, good well": (Kind(alike=(50, np.inf), noise=(1,)), GOOD),
}


def drill(rng, earth, kind, logging):
    """A well at a random trace, logged eight times as finely as the seismic is sampled."""
    trace = int(rng.integers(len(earth.samples)))
    own = earth.beds[trace % len(earth.beds)]
    other = REFLECTIVITIES[kind.reflectivity](rng, 1, 1)[0]
    beds = (
        np.sqrt(logging.share) * own / own.std() + np.sqrt(1 - logging.share) * other / other.std()
    )
    fine = fft.irfft(fft.rfft(0.02 * beds), _FINER * COUNT)
    times = (np.arange(fine.size) + 0.5) * INTERVAL / _FINER
    shift, stretch = rng.uniform(-1, 1, 2) * (logging.shift, logging.stretch)
    return WellLog(
        times + shift + stretch * (times - times.mean()), np.exp(2 * fine.cumsum()), trace
    )


def run(rng, kind, logging, count, methods=(DEFAULT,)):
    """The same earths' trials without the well, and with it."""
    trials = [], []
    for earth in islice(draw(rng, kind), count):
        section, wells = Section(earth.samples, INTERVAL), (None, drill(rng, earth, kind, logging))
        for method in methods:
            for kept, well in zip(trials, wells, strict=True):
                found = estimate_q(section, TOP, BASE, method=method, well=well)
                holds = found.inverse_q_low < 1 / earth.q < found.inverse_q_high
                kept.append(
                    Trial(method, earth.q, earth.wavelet, earth.phase, found.inverse_q, holds)
                )
    return trials


def _cells(trials, method):
    without, within = (score(x, method) for x in trials)
    return (
        f"{without.median_error:.0%} → {within.median_error:.0%}",
        f"{without.bias:+.0%} → {within.bias:+.0%}",
        f"{without.holds:.0%} → {within.holds:.0%}",
    )


def by_earth(rng, count=EARTHS):
    yield "Earth and well", "Median error in 1/Q", "Bias", "Range holds"
    for name, case in CASES.items():
        yield name, *_cells(run(rng, *case, count), DEFAULT)


def by_method(rng, count=EARTHS_BY_METHOD):
    yield (
        "Method",
        "Unchanging beds: error",
        "Range holds",
        "Bluer at the base: error",
        "Range holds",
    )
    trials = [run(rng, kind, GOOD, count, METHODS) for kind in (UNCHANGING, BLUER)]
    for method, name in METHODS.items():
        yield name, *(cell for each in trials for cell in _cells(each, method)[::2])


TABLES = {
    "Spectral ratio without a well → with it": by_earth,
    "Every method without a well → with a good one": by_method,
}

if __name__ == "__main__":
    for title, rows in TABLES.items():
        print_table(title, rows(np.random.default_rng(0)))
