"""Every log of a result, each marked with where it came from."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from qdesk.core import BoolArray, FloatArray
from qdesk.core.rockphysics import Values
from qdesk.project.logs import Curve, Role
from qdesk.project.settings.rocks import RockSettings
from qdesk.workflows.wells.rock.catalogue import KINDS, MNEMONICS, Log, known_log
from qdesk.workflows.wells.rock.model import elastic_values, loss_values
from qdesk.workflows.wells.rock.pores import Measured, Pores
from qdesk.workflows.wells.rock.suite import Suite

MARK = "Derived by qdesk"
"""How the description of an exported curve begins, if it was not measured."""

_MODELLED = "modelled from the logs, not measured"
_LOGARITHMIC = {kind.role for kind in KINDS.values() if kind.role and kind.logarithmic}
SUBSTITUTED = ("SW", "RHOB", "VP", "VS")


def list_logs(
    curves: Sequence[Curve],
    used: Mapping[Role, Curve],
    measured: Measured,
    pores: Pores,
    suite: Suite,
    substituted: BoolArray,
    settings: RockSettings,
) -> dict[str, Log]:
    logs = {}
    filled = _filled(measured, pores, suite)
    for role, mnemonic in MNEMONICS.items():
        if mnemonic not in filled and role not in used:
            continue
        values, how = filled.get(mnemonic) or (measured[role], "")
        original = np.equal(values, measured[role])
        derived = np.isfinite(values) & ~original
        changed = substituted & (mnemonic in SUBSTITUTED)
        ways = {"fluid substitution": derived & changed, how: derived & ~changed}
        how = "; ".join(way for way, samples in ways.items() if samples.any())
        source = used[role].name if original.any() else ""
        logs[mnemonic] = known_log(mnemonic, np.asarray(values), how, original, source)

    frame = suite.rock.frame
    computed: dict[str, Mapping[str, FloatArray]] = {
        "typed, from Timur or 0.1": {"SWIRR": pores.irreducible_saturation},
        "from Vp, Vs and density": elastic_values(suite.elastic),
        "fluid substitution": {"MDRY": np.asarray(frame.dry_modulus + 4 / 3 * frame.shear_modulus)},
        _MODELLED: loss_values(suite.rock, settings),
    }
    for how, group in computed.items():
        logs |= {mnemonic: known_log(mnemonic, values, how) for mnemonic, values in group.items()}
    logs = {mnemonic: logs[mnemonic] for mnemonic in KINDS if mnemonic in logs}

    shown = {id(curve) for role, curve in used.items() if role in MNEMONICS}
    for curve in curves:
        if id(curve) not in shown:
            names = itertools.chain([curve.name], (f"{curve.name}_{n}" for n in itertools.count(2)))
            name = next(x for x in names if x not in logs and x not in KINDS)
            log = Log(name, curve.name, curve.unit, 1.0, curve.values, "", curve.name, True)
            logs[name] = replace(log, logarithmic=curve.role in _LOGARITHMIC)
    return logs


def _filled(measured: Measured, pores: Pores, suite: Suite) -> dict[str, tuple[Values, str]]:
    """The curves that every result has, and how each is found where it was not measured."""
    has, elastic = measured.curves, suite.elastic
    logged = np.isfinite(pores.porosity)
    from_sonic = logged & ~measured.has(Role.DENSITY) & ~measured.has(Role.POROSITY)
    ways = {
        f"1 less {' and '.join(measured.hydrocarbons)}": bool(measured.hydrocarbons),
        "Archie": pores.from_archie.any(),
        "Timur": pores.from_timur.any(),
    }
    saturation = ", ".join([*(way for way, used in ways.items() if used), "typed or taken as 1"])

    def where_logged(values: FloatArray, *roles: Role) -> FloatArray:
        return np.where(reduce(np.logical_or, map(measured.has, roles), logged), values, np.nan)

    return {
        "VSH": (
            where_logged(pores.shale, Role.SHALE_VOLUME, Role.GAMMA_RAY),
            "from gamma ray" if Role.GAMMA_RAY in has else "assumed",
        ),
        "PHI": (pores.porosity, "from density" + " or sonic" * bool(from_sonic.any())),
        "SW": (where_logged(pores.water_saturation, Role.WATER_SATURATION), saturation),
        "RHOB": (
            elastic.density,
            "Gardner or mass balance" if from_sonic.any() else "mass balance",
        ),
        "VP": (elastic.vp, "Pride and Lee"),
        "VS": (elastic.vs, "Greenberg and Castagna" if Role.VP in has else "Pride and Lee"),
    }
