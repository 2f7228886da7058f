"""Q logs as a LAS file."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from qdesk import __version__
from qdesk.core import FloatArray
from qdesk.io.wells import Entry
from qdesk.project.declaration import Declared, Settings, declared
from qdesk.project.logs import Curve
from qdesk.workflows.wells.exporting import export_las
from qdesk.workflows.wells.qlogs import Flag, Log, QLogs
from qdesk.workflows.wells.rock.catalogue import KINDS
from qdesk.workflows.wells.rock.listing import MARK, SUBSTITUTED

Q_CURVES = ("INVQP", "INVQP_PATCHY", "INVQP_WET", "INVQS", "QPQS", "VPVS")
_DIGITS = 7
_ASCII = str.maketrans({"°": "deg", "é": "e", "–": "-"})


def export_q_logs(path: Path, result: QLogs, *, all_curves: bool = False) -> tuple[str, ...]:
    """Write the well's own rows and curves, plus the Q logs. Returns the names of those added.

    `all_curves` adds every other derived log and the flags. A pseudo-well's new saturation,
    density and velocities take the place of the measured ones.
    """
    well, pseudo = result.request.well, result.request.pseudo
    replaced = [result.logs[name] for name in SUBSTITUTED] if pseudo else []
    roles = {KINDS[log.mnemonic].role for log in replaced}
    kept = tuple(x for x in well.logs.curves if x.role not in roles)
    taken = {x.name.upper() for x in kept if not x.description.startswith(MARK)}

    added = [_curve(log, log.mnemonic, "Pseudo-well") for log in replaced]
    added += [_curve(result.logs[name], name, MARK) for name in Q_CURVES]
    if all_curves:
        written = {x.name for x in added}
        others = (log for name, log in result.logs.items() if log.how and name not in written)
        # A filled curve must not overwrite the measured one.
        added += [_curve(x, x.mnemonic + "_FILLED" * (x.mnemonic in taken), MARK) for x in others]
        codes = ", ".join(f"{flag.value} {flag.reason}" for flag in Flag if flag)
        added.append(Curve(name="QFLAG", description=f"{MARK}. {codes}", values=result.flags))
    header = tuple(x for x in well.logs.header if not (pseudo and x.name.upper() == "WELL"))
    written_well = well.but(
        name=result.request.name, logs=well.logs.but(curves=kept, header=header)
    )
    export_las(path, written_well, added, list(_parameters(result)))
    return tuple(x.name for x in added)


def _curve(log: Log, name: str, mark: str) -> Curve:
    how = f"{log.source}, or else {log.how}" if log.source and log.how else log.how or log.source
    return Curve(
        name=name,
        unit=log.unit.translate(_ASCII),
        description=f"{mark}. {log.label}, {how}".translate(_ASCII),
        values=_rounded(log.values * log.scale),
    )


def _rounded(values: FloatArray) -> FloatArray:
    return np.array([float(f"{x:.{_DIGITS}g}") for x in values.tolist()])


def _parameters(result: QLogs) -> Iterator[Entry]:
    request = result.request
    yield Entry("QD_VERSION", "", __version__, "The qdesk that modelled the Q logs")
    for field in declared(type(result.settings)):
        typed = getattr(result.settings, field.name)
        value = result.automatic.get(field.name) if typed is None else typed
        label = field.setting.label + " (automatic)" * (typed is None and value is not None)
        yield _entry("QD", field, value, label)
    for number, zone in enumerate(request.zones, 1):
        spans = ", ".join(f"{top:g} to {base:g}" for top, base in zone.spans)
        yield Entry(f"QD_ZONE{number}", "m", spans, zone.name)
        yield from _typed(f"QD_ZONE{number}", zone.settings)
    if request.pseudo:
        yield from _typed("QD_NEW", request.pseudo.settings)


def _typed(prefix: str, settings: Settings) -> Iterator[Entry]:
    for field in declared(type(settings)):
        if (value := getattr(settings, field.name)) is not None and field.applies(settings):
            yield _entry(prefix, field, value, field.setting.label)


def _entry(prefix: str, field: Declared, value: Any, label: str) -> Entry:
    setting = field.setting
    if value is None:
        text = setting.unset
    elif field.kind in {"number", "band"}:
        text = " to ".join(f"{x * setting.scale:.6g}" for x in np.atleast_1d(value))
    else:
        text = str(value)
    return Entry(f"{prefix}_{field.name.upper()}", setting.unit.translate(_ASCII), text, label)
