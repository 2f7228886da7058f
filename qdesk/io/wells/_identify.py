"""Settling each curve's role and unit from its header and its values."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qdesk.io.errors import Doubt
from qdesk.io.wells._files import Log
from qdesk.io.wells._roles import Role, find_role
from qdesk.io.wells._units import UNITS, fitting_units, in_si, known_unit

_DEPTHS = (Role.DEPTH, Role.TVD, Role.SUBSEA_DEPTH)
_ONE_WAY = re.compile(r"\bowt|one[- _]?way", re.IGNORECASE)


def identify(source: str, curves: Sequence[Log], depth_unit: str) -> tuple[list[Log], list[Doubt]]:
    """The curves with their roles and units, and a doubt for each that was guessed."""
    roles = [find_role(curve.name, curve.description) for curve in curves]
    settled, doubts, vp = list(curves), [], None
    # Shear comes last, since it is judged against the P-wave velocity.
    for index in sorted(range(len(curves)), key=lambda i: roles[i] is Role.VS):
        curve, role = curves[index], roles[index]
        if role is None:
            continue
        unit, remark = choose_unit(curve, role, depth_unit, vp)
        if remark:
            doubts.append(Doubt(f"{source}: {remark}", ("curve",)))
        if unit:
            settled[index] = replace(curve, role=role, read_as=unit)
        if unit and role is Role.VP and vp is None:
            velocity = in_si(curve.values, role, unit)
            vp = float(np.nanmedian(velocity)) if np.isfinite(velocity).any() else None
    return settled, doubts


def choose_unit(
    curve: Log, role: Role, depth_unit: str, vp: float | None = None
) -> tuple[str | None, str]:
    """The unit to read a curve in, or None if it cannot have the role; and any remark."""
    stated = known_unit(curve.unit) or _unit_in_name(curve.name, role)
    if role is Role.TEMPERATURE:
        stated = {"ft": "degF", "deg": None}.get(stated or "", stated)
    if stated and stated not in UNITS[role]:
        return None, ""  # the same mnemonic for something else, as VS is for vertical section
    if role in _DEPTHS:
        return stated or depth_unit, ""
    fitting = fitting_units(curve.values, role, vp)
    unit = stated if stated in fitting or not fitting else fitting[0]
    known = curve.values[np.isfinite(curve.values)]
    span = f"{known.min():.4g} to {known.max():.4g}" if known.size else ""
    if not span or len(UNITS[role]) == 1 or stated in fitting:
        remark = ""
    elif not fitting:
        outcome = f"It is read as {unit}" if unit else "It is not used"
        remark = f"{curve.name} runs from {span}, which is unusual for {role}. {outcome}."
    else:
        label = f"is labelled {curve.unit}" if curve.unit else "has no unit"
        remark = f"{curve.name} {label}, and from its values, {span}, is read as {unit}."
    if unit and role is Role.TWO_WAY_TIME and _ONE_WAY.search(f"{curve.name} {curve.description}"):
        unit = f"{unit.split()[0]} one-way"
    return unit, remark


def _unit_in_name(name: str, role: Role) -> str | None:
    """The unit that ends a name such as DT_us/ft or RHOB_gcc."""
    parts = re.split(r"[\s_.]+", name)
    endings = ("/".join(parts[first:]) for first in range(1, len(parts)))
    return next((unit for x in endings if (unit := known_unit(x)) in UNITS[role] and x[1:]), None)
