"""Speed of synthetics: python -m tests.benchmarks.modelling"""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import time
import timeit
from functools import partial

import numpy as np

from qdesk.core import modelling as m
from tests.support.layers import random_earth


def cases():
    """What is timed, by name. The first is the case that has a target."""
    fine, coarse = (
        random_earth(0, count, 3000 / count, contrast=0.04, inverse_q=0.01) for count in (4000, 500)
    )
    axis = {"interval": 0.002, "sample_count": round(fine.times[-1] / 0.002) + 100}
    ricker, broad = m.ricker(30, 0.002), m.butterworth(5, 100, 0.002)
    trace = partial(m.normal_trace, fine, **axis)
    return {
        "4,000 layers, multiples and Q, 30 Hz Ricker": partial(trace, ricker),
        "The same, 5 to 100 Hz Butterworth": partial(trace, broad),
        "The same, Ricker, standard linear solid": partial(
            trace, ricker, dispersion=m.Dispersion("standard-linear-solid")
        ),
        "500 layers, 16 offsets by rays": partial(
            m.ray_gather, coarse, ricker, np.linspace(0, 3000, 16), **axis
        ),
        "500 layers, 8 angles by P-SV reflectivity": partial(
            m.plane_wave_gather, coarse, ricker, np.linspace(0, 2e-4, 8), **axis
        ),
        "500 layers, 200 two-point rays": partial(
            m.trace_rays, coarse, 1000, receiver=np.linspace(10, 3000, 200)
        ),
    }


def main():
    for name, work in cases().items():
        # Processor time, which for one thread is the same on a busy machine as on a quiet one.
        seconds = timeit.repeat(work, timer=time.process_time, number=1, repeat=7)
        print(f"{name}: {1000 * np.median(seconds):.0f} ms")


if __name__ == "__main__":
    main()
