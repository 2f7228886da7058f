"""Reading logs, whatever their format."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.io.cells import parse_number
from qdesk.io.errors import Doubt, NeedsSettingError
from qdesk.io.wells._columns import depth_column, depth_unit, metres, unit_of
from qdesk.io.wells._files import Correction, Field, Log, LogFile, Sheet, WellOptions
from qdesk.io.wells._identify import DEPTHS, identify, unit_for
from qdesk.io.wells._roles import Role, find_role, preference
from qdesk.io.wells._sheet import read_sheet
from qdesk.io.wells._site import find_site
from qdesk.io.wells._units import UNITS, known_unit

# These could be real, and so are nulls only where they stand far from a curve's other values.
_POSSIBLE_NULLS = (999, 999.25, 999.99, 9999, 9999.25, 9999.99, 99999, 32767)
_POSSIBLE_NULLS_BELOW = (-99, -99.9, -99.99, -999.2, -999.3, -999.9, -9998, -32767, -32768)
_MOST_LISTED = 12


def read_logs(path: Path, options: WellOptions, corrections: Sequence[Correction] = ()) -> LogFile:
    """The logs in a LAS file, a table or a workbook, with their roles and units."""
    sheet = read_sheet(path, options)
    logs = _with_roles(sheet, corrections)
    index = _index(sheet, logs)
    unit, doubts = depth_unit(sheet, index, options)
    if logs[index].read_as:
        unit, doubts = unit_for(logs[index], Role.DEPTH, logs[index].read_as), []
    kept = np.isfinite(metres(sheet, replace(index, fault=None), unit))
    if not kept.any():
        raise InputError(f"{sheet.name}: {index.name} holds no depths. Export the file again.")
    if kept.sum() > 1 and not np.ptp(index.values[kept]):
        raise InputError(f"{sheet.name}: every row has the same depth, so this is not a depth log.")
    doubts += _depth_doubts(sheet, index, logs[index].role)
    curves = []
    for field, log in logs.items():
        if field is not index:
            values, null = _without_stray_null(log.values[kept])
            curves.append(replace(log, values=values))
            if null and log.role not in DEPTHS:
                doubts.append(Doubt(f"{sheet.name}: {null:g} in {log.name} is taken for a null."))
    curves, guesses = identify(sheet.name, curves, unit)
    return LogFile(
        sheet.format_name,
        replace(logs[index], values=index.values[kept], role=Role.DEPTH, read_as=unit),
        tuple(curves),
        sheet.header,
        sheet.parameters,
        sheet.entry("WELL").value,
        find_site(sheet, unit),
        (*sheet.doubts, *doubts, *_text_doubts(sheet), *guesses),
    )


def _with_roles(sheet: Sheet, corrections: Sequence[Correction]) -> dict[Field, Log]:
    """The columns of numbers, with the roles that their names or the user give them."""
    fields = [x for x in sheet.fields if x.labels is None]
    if not any(x.name for x in sheet.fields):
        raise NeedsSettingError(
            f"{sheet.name}: no header names the curves. A name for each column is needed.",
            "column_names",
        )
    logs = {
        x: Log(x.name or f"CURVE{n}", x.unit, x.description, x.values, _role(x))
        for n, x in enumerate(fields, 1)
    }
    for name, role, unit in corrections:
        stem, mark, count = name.rpartition("#")
        stem, nth = (stem, int(count)) if mark and count.isdecimal() else (name, 1)
        named = [x for x in fields if logs[x].name.casefold() == stem.casefold()]
        if not 1 <= nth <= len(named):
            raise InputError(f"{sheet.name} has no curve {name}. It has {_listed(fields)}.")
        field = named[nth - 1]
        logs[field] = replace(logs[field], role=role, read_as=unit, preferred=role is not None)
    return logs


def _role(field: Field) -> Role | None:
    # K alone is potassium, but nothing else is measured in millidarcies.
    in_millidarcies = known_unit(field.unit) == "mD" or field.name.upper() == "K_MD"
    if in_millidarcies and field.name.upper().startswith("K"):
        return Role.PERMEABILITY
    return find_role(field.name, field.description)


def _index(sheet: Sheet, logs: dict[Field, Log]) -> Field:
    """The column of depths. In LAS it is the first, unless that counts time or rows."""
    lengths = UNITS[Role.DEPTH]
    depths = [x for x, log in logs.items() if log.role in DEPTHS and unit_of(x) in {None, *lengths}]
    first = sheet.fields[0]
    in_length = (unit_of(first) or known_unit(sheet.entry("STRT").unit)) in lengths
    chosen = [x for x in logs if logs[x].preferred and logs[x].role is Role.DEPTH]
    if first in depths and logs[first].role is Role.DEPTH and sheet.format_name != "Table":
        chosen.append(first)
    chosen += sorted(depths, key=lambda x: (logs[x].role is not Role.DEPTH, preference(x.name)))
    if headed := depth_column(sheet, None):
        chosen.append(headed[0])
    if in_length and first in logs:
        chosen.append(first)
    if not chosen:
        raise NeedsSettingError(
            f"{sheet.name}: none of {_listed(sheet.fields)} is a depth, and qdesk reads logs "
            "against depth only. If one is, its role is needed, as NAME=depth.",
            "curve",
        )
    return chosen[0]


def _depth_doubts(sheet: Sheet, index: Field, role: Role | None) -> Iterator[Doubt]:
    known = index.values[np.isfinite(index.values)]
    steps, remarks = np.diff(known), []
    if role in {Role.TVD, Role.SUBSEA_DEPTH}:
        remarks.append(f"there is no measured depth, so {index.name} stands in for it")
    if missing := index.values.size - known.size:
        remarks.append(f"rows without a depth were left out: {missing:,} in all")
    if (steps > 0).any() and (steps < 0).any():
        remarks.append("the depths go both down and up, and were put in order")
    if repeats := known.size - np.unique(known).size:
        remarks.append(f"rows repeat the depth of another: {repeats:,} in all")
    stop = parse_number(sheet.entry("STOP").value.replace(",", "."))
    if stop is not None and abs(stop) not in {0, 999.25, 9999} and steps.size:
        short = (stop - known[-1]) * np.sign(known[-1] - known[0])
        if short > 2 * np.median(abs(steps)):
            ends = f"the rows end at {known[-1]:g} and the header at {stop:g}"
            remarks.append(f"{ends}, so the file may be cut short")
    return (Doubt(f"{sheet.name}: {remark}.") for remark in remarks)


def _text_doubts(sheet: Sheet) -> Iterator[Doubt]:
    if texts := [x for x in sheet.fields if x.labels is not None]:
        yield Doubt(f"{sheet.name}: columns of text were left out: {_listed(texts)}.")
    if faulty := [x for x in sheet.fields if x.fault and x.labels is None]:
        first = str(faulty[0].fault).rpartition(" Correct")[0]
        yield Doubt(f"{first} Text in {_listed(faulty)} is taken for nulls.")


def _without_stray_null(values: FloatArray) -> tuple[FloatArray, float | None]:
    known = values[np.isfinite(values)]
    for null in {known.min(initial=0), known.max(initial=0)}:
        if null in _POSSIBLE_NULLS or null in _POSSIBLE_NULLS_BELOW:
            rest = known[known != null]
            if not rest.size or abs(rest - null).min() > max(np.ptp(rest), 0.2 * abs(null)):
                return np.where(values == null, np.nan, values), float(null)
    return values, None


def _listed(fields: Sequence[Field]) -> str:
    names = ", ".join(x.name[:40] or "(unnamed)" for x in fields[:_MOST_LISTED])
    return names + ", ..." * (len(fields) > _MOST_LISTED)
