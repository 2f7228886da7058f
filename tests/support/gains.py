"""Lines with known elastic sections, on which gains are compared."""

import numpy as np

from qdesk.core import Section
from qdesk.core.compensation import automatic_gain, compensate, measure_clarity
from tests.support import earths

TIMES = 0.004 * np.arange(1400)
WINDOWS = (0.5, 2.0, 4.0)  # each a second long


def noisy_line(rng, q, noise, *, alike=10, white=True, traces=240):
    """The elastic samples and the recorded section. Coloured noise also grows with time."""
    shape = traces, TIMES.size
    beds = earths.beds(rng, *shape, alike) if alike else rng.standard_normal(shape)
    elastic, lossy = (
        beds @ earths.pulses(TIMES, t_star, count=TIMES.size, reference=35)
        for t_star in (0 * TIMES, TIMES / q)
    )
    added = rng.standard_normal(shape)
    if not white:
        added = earths.band_limited_noise(rng, shape, peak=45) * (0.5 + TIMES / 3)
    return elastic, Section(lossy + noise * elastic.std() * added / added.std(), 0.004)


def designed(section, q):
    clarity = measure_clarity([section])
    return automatic_gain(clarity, clarity.times / q)


def correlations(elastic, section, q, gain):
    output = compensate(section, TIMES / q, reference_frequency=35, gain_limit=gain).samples
    insides = (abs(TIMES - first - 0.5) < 0.5 for first in WINDOWS)
    return np.array([np.corrcoef(output[:, x].flat, elastic[:, x].flat)[0, 1] for x in insides])


def best_fixed(elastic, section, q):
    return np.max([correlations(elastic, section, q, gain) for gain in range(5, 50, 5)], axis=0)
