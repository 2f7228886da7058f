"""Carbon dioxide, from a table of the equation of state of Span and Wagner (1996).

Its properties jump at the boiling pressure and, above the critical point, change fastest along the
critical isochore. The table's columns follow that ridge, so that no cell straddles it.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core.rockphysics import _co2_table as table
from qdesk.core.rockphysics._fluids import Fluid
from qdesk.core.rockphysics._values import floats, quietly


@quietly
def carbon_dioxide(temperature: ArrayLike, pressure: ArrayLike) -> Fluid:
    """Pure CO2 as gas, liquid or supercritical fluid; NaN beyond 0 to 250 °C and 150 MPa.

    Parameters
    ----------
    temperature, pressure
        In degrees Celsius and Pa.
    """
    t, p = np.broadcast_arrays(*floats(temperature, pressure))
    temperatures, ridges, distances, logarithms = _table()
    inside = (t >= temperatures[0]) & (t <= temperatures[-1]) & (p > 0) & (p <= table.TOP_PRESSURE)
    ridge = np.exp(np.interp(t, temperatures, np.log(ridges)))
    dense = p > ridge
    distance = np.where(
        dense, np.log(p / ridge) / np.log(table.TOP_PRESSURE / ridge), 1 - p / ridge
    )
    row, down = _cell(np.where(inside, t, 0), temperatures)
    column, across = _cell(np.where(inside, distance, 0), distances)
    logarithm = sum(
        logarithms[:, row + i, dense.astype(int), column + j] * along * aside
        for i, along in enumerate((1 - down, down))
        for j, aside in enumerate((1 - across, across))
    )
    # A gas's modulus and density are nearly proportional to pressure, so that is taken out.
    return Fluid(*np.where(inside, np.exp(logarithm / 1000) * np.minimum(p / ridge, 1), np.nan))


def _cell(values: FloatArray, knots: FloatArray) -> tuple[np.ndarray, FloatArray]:
    position = np.interp(values, knots, np.arange(knots.size))
    index = np.minimum(position.astype(int), knots.size - 2)
    return index, position - index


@cache
def _table() -> tuple[FloatArray, ...]:
    texts = table.TEMPERATURES, table.RIDGES, table.DISTANCES, table.MODULI + table.DENSITIES
    temperatures, ridges, distances, values = (np.array(x.split(), np.float64) for x in texts)
    return temperatures, ridges, distances, values.reshape(2, temperatures.size, 2, distances.size)
