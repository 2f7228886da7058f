"""The speed and accuracy of the attributes: `python -m tests.benchmarks.attributes`."""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # as the window sets it

from functools import partial

import numpy as np

from qdesk.core import Section, attributes
from tests.benchmarks.tables import print_tables
from tests.benchmarks.timing import median_ms
from tests.support import earths, surveys

SECTIONS = {
    "Envelope": attributes.envelope,
    "Amplitude at 30 Hz": partial(attributes.single_frequency, frequency=30),
    "Dominant frequency": attributes.dominant_frequency,
    "Centroid frequency": attributes.centroid_frequency,
    "Bandwidth": attributes.bandwidth,
    "Anomalous absorption": attributes.anomalous_absorption,
    "Absorption by impedance": attributes.absorption_by_impedance,
    "Minimum-phase 1/Q": attributes.minimum_phase_inverse_q,
}
QS, LINES = (20, 30, 60, 120, 200), 20


def rows(samples):
    """What was timed, its target and the time taken, for the line `samples`."""
    section = Section(samples, surveys.INTERVAL)
    for what, attribute in SECTIONS.items():
        took = median_ms(partial(attribute, section), 5)
        yield f"{what} of the line", "300 ms", f"{took:.0f} ms"
    took = median_ms(lambda: attributes.time_frequency(section, section.trace_count // 2))
    yield "Time-frequency plot of one trace", "10 ms", f"{took:.1f} ms"


def minimum_phase_errors(q, white, band_limited):
    """The bias of a line's mean 1/Q, and the number of lines that are within 15%."""
    rng, errors = np.random.default_rng(q), []
    for _ in range(LINES):
        line = earths.thin_beds(rng, q, noise=white)
        line += band_limited * line.std() * earths.band_limited_noise(rng, line.shape)
        errors.append(q * np.nanmean(attributes.minimum_phase_inverse_q(Section(line, 0.004))) - 1)
    return f"{np.mean(errors):+.0%} ({np.sum(np.abs(errors) < 0.15)})"


def minimum_phase(_):
    yield "Noise", *(f"Q {q}" for q in QS)
    for name, *noise in (("None", 0, 0), ("White, 10%", 0.1, 0), ("Band-limited, 10%", 0, 0.1)):
        yield name, *(minimum_phase_errors(q, *noise) for q in QS)


if __name__ == "__main__":
    print_tables({"Minimum-phase 1/Q": minimum_phase})
