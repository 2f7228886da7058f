"""First breaks that were picked elsewhere, put on a VSP's levels."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.io.errors import Doubt
from qdesk.io.files import fingerprint
from qdesk.io.vsp import BreakTable, VspFiles, read_breaks
from qdesk.project.declaration import MS
from qdesk.project.items import InputFile, TraceEdits, Vsp
from qdesk.project.settings.vsp import BreakFileSettings
from qdesk.workflows.vsp.shots import (
    Recording,
    ShotRequest,
    VspSource,
    level_keys,
    load_shot,
    open_source,
)

_NEAR = 0.6  # m; headers and tables round depths differently


@dataclass(frozen=True, eq=False)
class ImportedBreaks:
    file: InputFile
    keys: IntArray
    times: FloatArray
    doubts: tuple[Doubt, ...]

    @property
    def facts(self) -> dict[str, str]:
        first, last = self.times.min() * MS, self.times.max() * MS
        return {"Levels": f"{self.keys.size:,}", "Times": f"{first:.1f} to {last:.1f} ms"}

    def onto(self, vsp: Vsp) -> Vsp:
        return vsp.but(edits=vsp.edits.picking(self.keys, self.times), breaks_from=self.file)


def import_breaks(vsp: Vsp, path: Path, settings: BreakFileSettings) -> ImportedBreaks:
    table, files = read_breaks(path), open_source(VspSource.of(vsp))
    rows = _rows_in_order(path.name, table, files) or _rows_by_depth(path.name, table, files)
    values = [np.where(x >= 0, table.times[x], np.nan) for x in rows]
    values = [np.where(x >= 0, x, np.nan) for x in values]  # programs write -1 for no pick
    counts = [np.isfinite(x).sum() for x in values]
    if not any(counts):
        raise InputError(
            f"{path.name}: none of its rows is at a shot and depth of {vsp.name}. Check the unit "
            "of its depths."
        )
    lead, doubts = files.files[0], list(table.doubts)
    scales = {"ms": (1 / MS, 0.0), "s": (1.0, 0.0), "samples": (lead.interval, lead.start)}
    if (unit := settings.break_unit or table.unit) is None:
        index = int(np.argmax(counts))
        unedited = Recording(VspSource.of(vsp), TraceEdits(), vsp.settings.feature)
        picked = load_shot(ShotRequest(unedited, index))
        expected = np.nan_to_num(picked.breaks.times, nan=picked.shot.end / 2)
        misfits = {
            x: values[index] * scale + zero - expected for x, (scale, zero) in scales.items()
        }
        unit = min(misfits, key=lambda x: float(np.nanmedian(abs(misfits[x]))))
        message = f"{path.name} does not name its unit. Its times fit the records best in {unit}."
        doubts.append(Doubt(message, ("break_unit",)))
    times = np.concatenate(values) * scales[unit][0] + scales[unit][1]
    inside = (times >= lead.start) & (times < lead.start + lead.sample_count * lead.interval)
    if not inside.any():
        raise InputError(f"{path.name}: in {unit}, all of its times lie outside the records.")
    unused = np.count_nonzero(table.times >= 0) - inside.sum()
    if unused > 0 and table.depths is not None:
        doubts.append(Doubt(f"{path.name}: {unused:,} rows fit no level or time of the records."))
    keys = np.concatenate([level_keys(each) for each in files.shots])
    file = InputFile(name=path.name, fingerprint=fingerprint(path))
    return ImportedBreaks(file, keys[inside], times[inside], tuple(doubts))


def _rows_in_order(name: str, table: BreakTable, files: VspFiles) -> list[IntArray]:
    """For a table with no depths, which has a row for each trace or level as the file does."""
    if table.depths is not None:
        return []
    leading = [np.where(x.traces[:, 0] >= 0, x.traces[:, 0], level_keys(x)) for x in files.shots]
    ordered = np.sort(np.concatenate(leading))
    if table.times.size == files.trace_count:
        return leading
    if table.times.size == ordered.size:
        return [np.searchsorted(ordered, each) for each in leading]
    raise InputError(
        f"{name} has {table.times.size:,} times and no depths, but the VSP has {ordered.size:,} "
        "levels. Add a column of depths."
    )


def _rows_by_depth(name: str, table: BreakTable, files: VspFiles) -> list[IntArray]:
    """The row of each level of each shot, or -1."""
    assert table.depths is not None
    if table.shots is None and len(files.shots) > 1:
        raise InputError(f"{name} has no column of shots, and the VSP has {len(files.shots):,}.")
    rows = []
    for shot in files.shots:
        ours = table.shots == shot.number if len(files.shots) > 1 else True
        own = np.flatnonzero(np.isfinite(table.depths) & ours)
        found = np.full(shot.depths.size, -1)
        if own.size:
            misses = abs(table.depths[own] - shot.depths[:, None])
            found = np.where(misses.min(axis=1) <= _NEAR, own[misses.argmin(axis=1)], -1)
        rows.append(found)
    return rows
