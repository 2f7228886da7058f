"""Layered earths with known responses."""

import numpy as np

from qdesk.core.modelling import Earth
from qdesk.project.logs import Role
from tests.support.wells import made_well

VP = np.array([3300.0, 3500, 3210, 3700, 4710])
Q = np.array([300.0, 53, 31, 170, 190])
FIVE = Earth([4400, 400, 450, 660], VP, VP / 1.8, [2300, 2440, 2290, 2220, 2450], 1 / Q, 1 / Q)
FIVE_TIMES = [2.667, 2.895, 3.176, 3.532]


def random_earth(seed, count=60, thickness=4.0, contrast=0.1, inverse_q=0.0):
    rng = np.random.default_rng(seed)
    vp = 3000 * np.exp(contrast * rng.normal(size=count))
    heights = np.append(300, thickness * rng.uniform(0.5, 1.5, count - 2))
    vs, density = vp / rng.uniform(1.6, 2.2, count), rng.uniform(2200, 2500, count)
    return Earth(heights, vp, vs, density, *(inverse_q * rng.uniform(0, 2, (2, count))))


def sand_well():
    """Wet sand from 1100 to 1160 m in shale, over a tight bed at 1300 m."""
    depth = np.arange(1000.25, 1400, 0.5)
    rock = [(depth > 1100) & (depth < 1160), depth > 1300]
    values = {
        Role.VP: (2800, 3800, 2600),
        Role.VS: (1500, 2000, 1150),
        Role.DENSITY: (2.18, 2.55, 2.35),
        Role.POROSITY: (0.29, 0.03, 0.12),
        Role.SHALE_VOLUME: (0.05, 0.9, 0.9),
    }
    return made_well(depth, {role: np.select(rock, x[:2], x[2]) for role, x in values.items()})
