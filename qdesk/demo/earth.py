"""The demo's earth, as functions of position, so that any survey can be shot over it.

Beds are named by their age: the two-way time, s, at which they would lie if nothing were folded,
faulted or filled with gas. Positions are x metres along the 2D line and y metres across it.
"""

from functools import cache

import numpy as np

from qdesk.core import FloatArray

LENGTH = 10_000.0
RECORD = 2.6
SEABED, MARKER, SEAL, SAND_TOP, SAND_BASE, CARBONATE = 0.22, 0.62, 1.16, 1.38, 1.52, 1.84
CREST = 3_900.0
GAS_Q = 14.0

# Age and Q of each unit's top. The water above them does not attenuate.
_UNITS = ((SEABED, 150.0), (MARKER, 110.0), (SEAL, 130.0), (CARBONATE, 200.0))
# Strong reflections that stand clear of the thin beds, to pick on.
_MARKERS = {SEABED: 0.2, MARKER: 0.085, SEAL: 0.1, CARBONATE: 0.13, 2.25: -0.1}
_BED_SPACING = 0.003
_BED_STRENGTH = 0.021
_BED_REACHES = np.array([[130], [160], [200], [260], [340], [500]])  # metres
_QUIET_AROUND_MARKERS = 0.014
_SEED = 1155


def two_way_time(age: FloatArray | float, x: FloatArray, y: FloatArray | float = 0.0) -> FloatArray:
    """Where the bed of an age lies at a position, s."""
    growth = np.clip((np.asarray(age) - SEABED) / 1.3, 0, 1.15)
    anticline = -0.15 * np.exp(-(((x - CREST) / 1_750) ** 2) - (y / 1_000) ** 2)
    swell = 0.022 * np.sin(x / 830 + 1.3 * np.asarray(age)) + 0.006 * np.sin(x / 310 - 4 * growth)
    slope = 0.035 * (x / LENGTH - 0.5) + 0.004 * np.sin(x / 700) + 0.006 * np.sin(y / 900)
    return age + slope + growth * (anticline + swell + 0.03) + _throw(age, x - 0.2 * y)


def fault_position(age: FloatArray | float) -> FloatArray:
    """Where the normal fault cuts the bed of an age."""
    return 6_750 + 900 * np.asarray(age) - 60 * np.square(age)


def gas_column(x: FloatArray, y: FloatArray | float = 0.0) -> tuple[FloatArray, FloatArray]:
    """Two-way times of the top and base of the gas, which are equal where there is none."""
    top, base = two_way_time(SAND_TOP, x, y), two_way_time(SAND_BASE, x, y)
    contact = float(two_way_time(SAND_TOP, np.array([CREST]))[0]) + 0.115
    return top, np.clip(contact, top, base)


def attenuation(x: FloatArray, y: FloatArray | float = 0.0) -> tuple[FloatArray, FloatArray]:
    """The top and 1/Q of every layer, each `(layer, position)`."""
    layers = [(two_way_time(age, x, y), q) for age, q in _UNITS]
    top, base = gas_column(x, y)
    layers[3:3] = [(top, GAS_Q), (base, _UNITS[2][1])]
    inverse_q = np.array([1 / q for _, q in layers])
    return np.array([top for top, _ in layers]), np.repeat(inverse_q[:, None], x.size, axis=1)


def reflections(x: FloatArray, y: FloatArray | float = 0.0) -> tuple[FloatArray, FloatArray]:
    """The time and coefficient of every reflection, each `(position, reflection)`."""
    ages, strengths, shapes = _thin_beds()
    # Single precision makes the cosines of a whole cube several times quicker.
    along, across = (np.broadcast_to(each, x.shape)[:, None].astype(np.float32) for each in (x, y))
    # Each bed thickens, thins and changes its contrast over a few hundred metres.
    waves = (np.cos(kx * along + ky * across + phase) for kx, phase, ky in shapes)
    beds = strengths * sum(waves) * np.sqrt(2 / len(shapes))
    markers = np.array(list(_MARKERS.values())) * (
        1 + 0.12 * np.sin(x[:, None] / 450 + ages[:5] * 90)
    )
    top, base = gas_column(x, y)
    gas = 0.17 * np.tanh((base - top) / 0.02)
    times = two_way_time(np.concatenate([ages, list(_MARKERS)], dtype=np.float32), along, across)
    return np.column_stack([times, top, base]), np.column_stack([beds, markers, -gas - 0.03, gas])


def _throw(age: FloatArray | float, x: FloatArray) -> FloatArray:
    size = 0.058 * np.clip((np.asarray(age) - 0.72) / 0.4, 0, 1)
    beyond = x - fault_position(age)
    return size * (beyond > 0) * (0.55 + 0.45 * np.exp(-abs(beyond) / 900))


@cache
def _thin_beds() -> tuple[FloatArray, FloatArray, FloatArray]:
    """Ages and strengths, and for several waves the x wavenumber, phase and y wavenumber."""
    rng = np.random.default_rng(_SEED)
    ages = np.sort(rng.uniform(SEABED + 0.01, RECORD + 0.2, round(RECORD / _BED_SPACING)))
    from_marker = abs(ages[:, None] - np.array(list(_MARKERS))).min(axis=1)
    strengths = _BED_STRENGTH * (1 - np.exp(-((from_marker / _QUIET_AROUND_MARKERS) ** 2)))
    shape = (_BED_REACHES.size, ages.size)
    along, phases = rng.normal(0, 1 / _BED_REACHES, shape), rng.uniform(0, 2 * np.pi, shape)
    across = rng.normal(0, 1 / _BED_REACHES, shape)
    return ages, strengths, np.stack([along, phases, across], axis=1, dtype=np.float32)
