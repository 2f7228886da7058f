"""The speed of Q logs: `python -m tests.benchmarks.wells`."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the window sets it

import numpy as np
from scipy import fft

from qdesk.project.items import PseudoWell
from qdesk.workflows.wells.qlogs import QLogRequest, compute_q_logs
from tests.benchmarks.tables import print_tables
from tests.benchmarks.timing import median_ms
from tests.support import rocks

DEPTHS, REPEATS = 500 + 0.15 * np.arange(20_000), 21


def rows():
    """What was timed, its target and the time taken."""
    logs = rocks.sand_and_shale(DEPTHS)
    zones = (rocks.zone_of(1520, 1540, pay=True, fluid="co2"), rocks.zone_of(0, 900, fluid="oil"))
    part_shear = logs | {"VS": np.where(DEPTHS > 2000, logs["VS"], np.nan)}
    pseudo = PseudoWell(id="pseudo-1", name="Gas", well="well-1")
    cases = {
        "Q logs of 20,000 samples": (logs, (), None),
        "The same with two zones, and shear in half of the well": (part_shear, zones, None),
        "The same as a pseudo-well": (part_shear, zones, pseudo),
    }
    for what, (curves, *more) in cases.items():
        request = QLogRequest(rocks.well_of(DEPTHS, curves), *more)
        yield what, "20 ms", f"{median_ms(lambda x=request: compute_q_logs(x), REPEATS):.0f} ms"
    unseen = [rocks.well_of(DEPTHS + n + 1, logs) for n in range(REPEATS)]
    took = median_ms(lambda: compute_q_logs(QLogRequest(unseen.pop())), REPEATS)
    yield "The first Q logs of a well, with its units converted", "20 ms", f"{took:.0f} ms"


def speeds(rng):
    line = rng.normal(size=(2000, 1500)).astype(np.float32)
    floor = median_ms(lambda: fft.irfft(fft.rfft(line, 2000), 2000))
    yield "What", "Target", "Measured"
    yield "Floor: a line's forward and inverse transform", "", f"{floor:.0f} ms"
    yield from rows()


if __name__ == "__main__":
    print_tables({"Q logs": speeds})
