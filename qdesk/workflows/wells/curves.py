"""A well's curves by what they measure."""

import numpy as np

from qdesk.core import FloatArray
from qdesk.io.wells import in_si, preference
from qdesk.project.items import Well
from qdesk.project.logs import Curve, Logs, Role

_LEAST_COVER = 0.5
"""A more trusted curve is passed over if it covers less than this share of what another does."""


def si_values(curve: Curve) -> FloatArray:
    """A curve in SI units with NaN for impossible values; as in its file if it has no role."""
    return in_si(curve.values, curve.role, curve.read_as) if curve.role else curve.values


def best_curves(logs: Logs) -> dict[Role, Curve]:
    """The curve that serves for each role of which the logs have a value."""
    best = {}
    for role in Role:
        rivals = [(x, np.isfinite(si_values(x)).sum()) for x in logs.curves if x.role is role]
        if most := max((cover for _, cover in rivals), default=0):
            ranks = [
                (not x.preferred, cover < _LEAST_COVER * most, preference(x.name), -cover)
                for x, cover in rivals
            ]
            best[role] = rivals[ranks.index(min(ranks))][0]
    return best


def measured(well: Well) -> dict[Role, FloatArray]:
    """The best curve of each role that the well has, on `well.logs.depth`, in SI units.

    Sonic logs give velocity, m/s. Permeability is in m2, temperature in °C and gamma ray in API
    units. Impossible values are NaN.
    """
    return {role: si_values(curve) for role, curve in best_curves(well.logs).items()}
