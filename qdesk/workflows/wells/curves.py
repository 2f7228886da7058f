"""A well's curves by what they measure."""

from collections.abc import Iterable

import numpy as np

from qdesk.core import FloatArray
from qdesk.io.wells import Log, hydrocarbon_saturation, in_si, preference, unit_for
from qdesk.project.items import Well
from qdesk.project.logs import Curve, Logs, Role
from qdesk.project.settings.rocks import Hydrocarbon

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
                (
                    not (x.preferred and cover),
                    cover < _LEAST_COVER * most,
                    preference(x.name),
                    -cover,
                )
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


def hydrocarbon_saturations(curves: Iterable[Curve]) -> dict[Hydrocarbon, FloatArray]:
    """Of gas and of oil, each from the first curve that is named for it and has no role."""
    found: dict[Hydrocarbon, FloatArray] = {}
    for curve in curves:
        log = Log(curve.name, curve.unit, curve.description, curve.values)
        if curve.role is None and (saturation := hydrocarbon_saturation(log)):
            found.setdefault(*saturation)
    return found


def with_role(well: Well, index: int, role: Role | None, unit: str = "") -> Well:
    """With one of `well.logs.curves` chosen for a role, in `unit` or else in the likeliest."""
    logs, curve = well.logs, well.logs.curves[index]
    log = Log(curve.name, curve.unit, curve.description, curve.values)
    read_as = unit_for(log, role, unit, logs.index.read_as if logs.index else "m") if role else ""
    curves = [x.but(preferred=False) if x.preferred and x.role is role else x for x in logs.curves]
    curves[index] = curve.but(role=role, read_as=read_as, preferred=role is not None)
    return well.but(logs=logs.but(curves=tuple(curves)))
