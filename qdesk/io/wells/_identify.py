"""Settling each curve's role and unit from its header and its values."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io.errors import Doubt
from qdesk.io.wells._columns import travel_of
from qdesk.io.wells._files import Log
from qdesk.io.wells._roles import Role, has_mnemonic, saturating_fluid
from qdesk.io.wells._units import UNITS, fitting_units, in_si, known_unit

DEPTHS = (Role.DEPTH, Role.TVD, Role.SUBSEA_DEPTH)
_SETTLED_BY = ("curve",)
_VELOCITY_NAME = re.compile(r"^v|vel", re.IGNORECASE)


def identify(source: str, curves: Sequence[Log], depth_unit: str) -> tuple[list[Log], list[Doubt]]:
    """Give each curve that has a role its unit, or take the role away if it cannot be right."""
    settled, remarks, guessed, sonic = list(curves), [], {}, None
    # Shear comes last, since it is judged against the P-wave velocity.
    for index, curve in sorted(enumerate(curves), key=lambda each: each[1].role is Role.VS):
        if (role := curve.role) is None:
            continue
        stated, unit = _stated_unit(curve, role), _likeliest_unit(curve, role, depth_unit, sonic)
        if curve.preferred:
            unit = unit_for(curve, role, curve.read_as or unit or "", depth_unit)
        elif not (has_mnemonic(curve.name) or role in DEPTHS or _borne_out(curve, role, stated)):
            unit = None
        elif role not in DEPTHS and len(UNITS[role]) > 1 and stated in {None, *UNITS[role]}:
            remarks.append(_remark(curve, role, stated, unit))
            if unit and not (stated or curve.unit or np.isnan(curve.values).all()):
                guessed[index] = f"{curve.name} as {unit}"
        settled[index] = replace(curve, role=role if unit else None, read_as=unit or "")
        if unit and role is Role.VP and np.isfinite(in_si(curve.values, role, unit)).any():
            sonic = sonic or settled[index]
    if guessed:
        listed = ", ".join(guessed[index] for index in sorted(guessed))
        remarks.append(f"curves without a unit are read by their values: {listed}.")
    return settled, [Doubt(f"{source}: {x}", _SETTLED_BY) for x in remarks if x]


def unit_for(curve: Log, role: Role, wanted: str = "", depth_unit: str = "m") -> str:
    """The unit of a curve to which the user gives a role: the one `wanted`, or the likeliest."""
    if not wanted:
        fitting = fitting_units(curve.values, role) or UNITS[role]
        return _likeliest_unit(curve, role, depth_unit, None) or fitting[0]
    if (unit := wanted if wanted in UNITS[role] else known_unit(wanted)) not in UNITS[role]:
        units = ", ".join(UNITS[role])
        raise InputError(f'{curve.name}: "{wanted}" is not a unit of {role}. Use one of {units}.')
    return str(unit)


def hydrocarbon_saturation(curve: Log) -> tuple[Literal["gas", "oil"], FloatArray] | None:
    """The fluid and its share of the pores, if a curve's name, unit and values all say so."""
    role, fluid = Role.WATER_SATURATION, saturating_fluid(curve.name, curve.description)
    if fluid is None or (curve.unit and _stated_unit(curve, role) not in UNITS[role]):
        return None
    values = in_si(curve.values, role, unit_for(curve, role))
    return (fluid, values) if np.isfinite(values).any() else None


def _borne_out(curve: Log, role: Role, stated: str | None) -> bool:
    """A description is weak evidence, so the curve's unit and values have to agree with it."""
    fitting = fitting_units(curve.values, role)
    return stated in fitting if curve.unit and len(UNITS[role]) > 1 else bool(fitting)


def _stated_unit(curve: Log, role: Role) -> str | None:
    """From the header, or from the end of a name such as DT_us/ft or RHOB_gcc."""
    parts = re.split(r"[\s_.]+", curve.name[:100])
    endings = (known_unit("/".join(parts[first:])) for first in range(1, len(parts)))
    unit = known_unit(curve.unit) or next((x for x in endings if x in UNITS[role]), None)
    return {"ft": "degF", "deg": None}.get(unit or "", unit) if role is Role.TEMPERATURE else unit


def _likeliest_unit(curve: Log, role: Role, depth_unit: str, sonic: Log | None) -> str | None:
    stated = _stated_unit(curve, role)
    if stated and stated not in UNITS[role]:
        return None  # the same mnemonic for something else, as VS is for vertical section
    if role in DEPTHS:
        return stated or depth_unit
    fitting = fitting_units(curve.values, role)
    if stated and depth_unit != "ft" and stated != "ft/s":
        fitting = [x for x in fitting if x != "ft/s"]
    # Rock can be slower than usual, and a velocity is seldom a slowness by mistake.
    slow = stated == "m/s" and fitting[:1] == ["us/m"] and _VELOCITY_NAME.search(curve.name)
    if stated in fitting or not fitting or slow:
        unit = stated
    else:
        unit = _likeliest_speed(curve, fitting, sonic) if role in {Role.VP, Role.VS} else fitting[0]
    if unit and role is Role.TWO_WAY_TIME and travel_of(curve.name, curve.description) == "one-way":
        return f"{unit.split()[0]} one-way"
    return unit


def _likeliest_speed(curve: Log, fitting: list[str], sonic: Log | None) -> str:
    """900 is a usual shear log both in m/s and in us/m, so its name and the P-wave log decide."""
    velocity = bool(_VELOCITY_NAME.search(curve.name))
    if sonic and curve.role is Role.VS:
        vp = float(np.nanmedian(in_si(sonic.values, Role.VP, sonic.read_as)))
        fitting = [x for x in fitting_units(curve.values, Role.VS, vp) if x in fitting] or fitting
        if sonic.read_as in fitting and velocity == bool(_VELOCITY_NAME.search(sonic.name)):
            return sonic.read_as
    return min(fitting, key=lambda unit: unit.endswith("/s") != velocity)


def _remark(curve: Log, role: Role, stated: str | None, unit: str | None) -> str:
    """What to tell the user of a curve whose label and values disagree."""
    known = curve.values[np.isfinite(curve.values)]
    fitting = fitting_units(known, role)
    if not known.size or stated in fitting or (unit and not (stated or curve.unit)):
        return ""
    span = f"{known.min():.4g} to {known.max():.4g}"
    if unit and unit.split()[0] in fitting:
        label = curve.unit or stated
        return f"{curve.name} is labelled {label}, but runs from {span} and is read as {unit}."
    outcome = f"It is read as {unit}" if unit else "It is not used"
    return f"{curve.name} runs from {span}, which is unusual for {role}. {outcome}."
