"""Checkshots and wells whose drift has a known Q."""

import numpy as np

from qdesk.project.logs import Checkshot, Role
from tests.support.wells import made_well

RATE = np.log(10_000 / 30) / np.pi
DEPTH = np.arange(1000, 3000.1, 0.25)
VELOCITY = 2500.0


def drawn_drift(random, count, pick_error, sonic_error=0.005):
    """Sonic times, drifts and true (time, t*) at uneven levels, in eight layers of random Q."""
    time = np.sort(random.uniform(0, 1.5, count))
    edges = np.r_[0, np.sort(random.uniform(0, 1.5, 7)), 1.5]
    losses = np.exp(random.normal(0, 0.6, 8)) / 80
    t_star = np.interp(time, edges, np.r_[0, np.cumsum(np.diff(edges) * losses)])
    bias = random.normal(0, sonic_error / 1.645)
    sonic = (time - RATE * t_star) * (1 + bias)
    return sonic, time + random.normal(0, pick_error, count) - sonic, np.array([time, t_star])


def true_inverse_q(truth, first=0, last=-1):
    time, t_star = truth[:, last] - truth[:, first]
    return t_star / time


def drifting_well(q=50, spacing=100, errors=0.0, velocity=VELOCITY, **fields):
    """The rock is uniform. `velocity` is what the sonic logged, and `errors` are the picks'."""
    levels = np.arange(1000, 3000.1, spacing)
    times = 1 + 2 * (levels - 1000) / VELOCITY / (1 - RATE / q) + errors
    curves = {Role.VP: velocity, Role.DENSITY: 2.3}
    return made_well(DEPTH, curves, checkshot=Checkshot(depth=levels, time=times), **fields)
