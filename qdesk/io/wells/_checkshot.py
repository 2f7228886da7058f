"""Checkshots and other tables of time against depth."""

from bisect import bisect_left
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.io.errors import Doubt, NeedsSettingError
from qdesk.io.wells._columns import (
    depth_column,
    depth_unit,
    find_column,
    gap_doubts,
    metres,
    numbers,
    numeric,
    travel_of,
    unit_of,
)
from qdesk.io.wells._files import Field, Reference, Sheet, Site, WellOptions, downward
from qdesk.io.wells._sheet import read_sheet
from qdesk.io.wells._site import find_site

_LONGEST = 15
"""Times beyond this are in ms."""
_AVERAGE_VELOCITY = (500, 7000)


@dataclass(frozen=True, eq=False)
class CheckshotFile:
    """Depths, m, and two-way times, s, that both strictly increase."""

    depth: FloatArray
    time: FloatArray
    reference: Reference
    site: Site
    doubts: tuple[Doubt, ...]


def read_checkshot(
    path: Path, options: WellOptions, well: str = "", *, assume_one_way: bool = False
) -> CheckshotFile:
    """The levels in a table. `assume_one_way` is the guess for a file that does not say."""
    sheet = read_sheet(path, options, well)
    depths, reference, times, remarks = _columns(sheet, options)
    unit, doubts = depth_unit(sheet, depths, options)
    depth, time = metres(sheet, depths, unit), downward(numbers(times))
    complete = np.flatnonzero(np.isfinite(depth + time))
    if not (time[complete] > 0).any():
        raise InputError(
            f"{sheet.name}: no row has a depth and a time. Check that it is the right file."
        )
    if (time_unit := options.time_unit or unit_of(times)) not in {"s", "ms"}:
        time_unit = "ms" if np.median(time[complete]) > _LONGEST else "s"
    time = time / (1000 if time_unit == "ms" else 1)
    travel = options.travel_time or travel_of(
        f"{times.name} {times.unit}", times.description, " ".join(sheet.notes)
    )
    last = complete[np.argmax(depth[complete])]
    if travel is None:
        one_way = assume_one_way or 2 * depth[last] > _AVERAGE_VELOCITY[1] * time[last]
        travel = "one-way" if one_way else "two-way"
        remarks.append((f"the times are read as {travel}, since nothing says", "travel_time"))
    time = time * (2 if travel == "one-way" else 1)
    rows = rising_rows(depth, time)
    velocity = 2 * depth[rows[-1]] / time[rows[-1]] if time[rows[-1]] > 0 else np.inf
    if not _AVERAGE_VELOCITY[0] <= velocity <= _AVERAGE_VELOCITY[1]:
        odd = f"the average velocity comes to {velocity:,.0f} m/s, which no rock has"
        doubts.append(Doubt(f"{sheet.name}: {odd}.", ("depth_unit", "time_unit", "travel_time")))
    doubts += gap_doubts(sheet, depth, time)
    if dropped := np.unique(depth[complete]).size - rows.size:
        if dropped > rows.size:
            raise InputError(
                f"{sheet.name}: the times do not rise with depth. Check that it is the right file."
            )
        fall = f"levels at which time does not rise with depth were left out: {dropped:,} in all"
        doubts.append(Doubt(f"{sheet.name}: {fall}."))
    doubts += [Doubt(f"{sheet.name}: {remark}.", (setting,)) for remark, setting in remarks]
    site = _site(sheet, unit)
    return CheckshotFile(depth[rows], time[rows], reference, site, (*sheet.doubts, *doubts))


def _columns(
    sheet: Sheet, options: WellOptions
) -> tuple[Field, Reference, Field, list[tuple[str, str]]]:
    """The depths, which depths they are, the times, and each guess with its setting."""
    headed, times = depth_column(sheet, options.depth_reference), find_column(sheet, "time")
    if headed and times:
        return *headed, times, []
    fields = numeric(sheet)
    if len(fields) != 2:
        raise NeedsSettingError(
            f"{sheet.name}: a checkshot needs md, tvd or tvdss, and twt or owt. If it has them, a "
            "name for each column is needed.",
            "column_names",
        )
    first, second = (np.nanmax(abs(x.values)) for x in fields)
    if fields[0] is times or (headed and fields[1] is headed[0]) or first <= _LONGEST < second:
        fields.reverse()
    reference = headed[1] if headed else options.depth_reference
    guess = "no header says which depth this is, so it is read as measured depth", "depth_reference"
    return fields[0], reference or "md", fields[1], [] if reference else [guess]


def rising_rows(depth: FloatArray, time: FloatArray) -> IntArray:
    """The most rows along which both rise, so that one wild time costs only its own level."""
    complete = np.flatnonzero(np.isfinite(depth + time))
    rows = complete[np.unique(depth[complete], return_index=True)[1]]
    if (np.diff(time[rows]) > 0).all():
        return rows
    ends: list[float] = []
    lengths = []
    for value in time[rows].tolist():
        lengths.append(at := bisect_left(ends, value))
        ends[at : at + 1] = [value]
    kept: list[int] = []
    for row, length in zip(rows[::-1], lengths[::-1], strict=True):
        if length == len(ends) - len(kept) - 1:
            kept.append(row)
    return np.array(kept[::-1])


def _site(sheet: Sheet, unit: str) -> Site:
    """A table with both vertical depths gives the datum's elevation."""
    site, tvd, subsea = (
        find_site(sheet, unit),
        find_column(sheet, "tvd"),
        find_column(sheet, "subsea"),
    )
    if site.datum_elevation is None and tvd and subsea:
        heights = metres(sheet, tvd, unit) - metres(sheet, subsea, unit)
        if np.isfinite(heights).any():
            return site._replace(datum_elevation=round(float(np.nanmedian(heights)), 6))
    return site
