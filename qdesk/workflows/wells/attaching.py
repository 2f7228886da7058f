"""Adding tops, a deviation survey or a checkshot to a well."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal, TypeAlias

import numpy as np

from qdesk.io.errors import Doubt
from qdesk.io.wells import WellOptions, read_checkshot, read_deviation, read_tops
from qdesk.project.items import Well
from qdesk.project.logs import Checkshot, Deviation, Role, Top
from qdesk.project.settings.wells import WellFileSettings
from qdesk.workflows.wells.curves import measured
from qdesk.workflows.wells.importing import AS_IT_SAYS, with_file
from qdesk.workflows.wells.paths import WellPath

Attached: TypeAlias = tuple[Well, tuple[Doubt, ...]]

_LEAST_OVERLAP = 50.0
"""Metres of sonic log over which a checkshot can be judged."""
_AGREEMENT = 1.35


def with_tops(well: Well, path: Path, settings: WellFileSettings = AS_IT_SAYS) -> Attached:
    """The well with a file's tops, which replace any of the same name."""
    file, course = read_tops(path, _options(well, settings), well.name), WellPath.of(well)
    convert = {"md": np.asarray, "tvd": course.depth_at_vertical, "subsea": course.depth_at_subsea}
    depths = convert[file.reference](file.depth)  # type: ignore[operator]
    added = [Top(name=x, depth=float(at)) for x, at in zip(file.names, depths, strict=True)]
    tops = sorted(
        [*(x for x in well.tops if x.name not in file.names), *added], key=lambda x: x.depth
    )
    doubts = (*file.doubts, *_datum_doubts(well, path, needed=file.reference == "subsea"))
    return with_file(well.but(tops=tuple(tops)), path), doubts


def with_deviation(well: Well, path: Path, settings: WellFileSettings = AS_IT_SAYS) -> Attached:
    """The well on the course that a file gives, which may also say where it stands."""
    file = read_deviation(path, _options(well, settings), well.name)
    deviation = Deviation(
        depth=file.depth, vertical=file.vertical, east=file.east, north=file.north
    )
    return with_file(well.but(deviation=deviation), path, file.site), file.doubts


def with_checkshot(well: Well, path: Path, settings: WellFileSettings = AS_IT_SAYS) -> Attached:
    """The well with a file's checkshot. Its sonic tells one-way from two-way and feet from m."""

    options = _options(well, settings)

    def attach(unit: Literal["m", "ft"], *, one_way: bool) -> Attached:
        guessing = replace(options, likely_depth_unit=unit)
        file = read_checkshot(path, guessing, well.name, assume_one_way=one_way)
        checkshot = Checkshot(depth=file.depth, time=file.time, reference=file.reference)
        timed = with_file(well.but(checkshot=checkshot), path, file.site)
        return timed, (*file.doubts, *_datum_doubts(timed, path, needed=file.reference == "subsea"))

    timed, doubts = attach(options.likely_depth_unit, one_way=False)
    # A wrong unit can leave no overlap to judge by.
    if Role.VP in measured(well) and not _misfit(timed) <= _AGREEMENT:
        readings = [attach(unit, one_way=x) for unit in ("m", "ft") for x in (False, True)]
        best = min(readings, key=lambda x: np.nan_to_num(_misfit(x[0]), nan=np.inf))
        timed, doubts = best if _misfit(best[0]) <= _AGREEMENT else (timed, doubts)
    if _misfit(timed) > _AGREEMENT:
        share = _share_of_sonic(timed)
        clash = f"{path.name}: its interval times are {share:.2g} times those of the sonic log."
        doubts = (*doubts, Doubt(clash, ("travel_time", "depth_unit")))
    return timed, doubts


ATTACH: Mapping[str, Callable[[Well, Path, WellFileSettings], Attached]] = {
    "tops": with_tops,
    "deviation": with_deviation,
    "checkshot": with_checkshot,
}
"""By the kind of file."""


def _options(well: Well, settings: WellFileSettings) -> WellOptions:
    """A well's other files are likely to count depth as its logs do."""
    in_feet = well.logs.index is not None and well.logs.index.read_as == "ft"
    return WellOptions(**dict(settings), likely_depth_unit="ft" if in_feet else "m")


def _misfit(well: Well) -> float:
    """The factor between the checkshot's times and the sonic's, whichever is longer."""
    share = _share_of_sonic(well)
    return max(share, 1 / share) if share else np.inf


def _share_of_sonic(well: Well) -> float:
    """The checkshot's time over the sonic log's, where both have one; else NaN."""
    velocity, path, checkshot = measured(well).get(Role.VP), WellPath.of(well), well.checkshot
    if velocity is None or checkshot is None:
        return np.nan
    time, thickness = path.time(well.logs.depth), np.diff(path.vertical(well.logs.depth))
    inside = np.isfinite(velocity[1:]) & (time[1:] <= checkshot.time[-1]) & (thickness > 0)
    inside &= time[:-1] >= checkshot.time[0]
    if thickness[inside].sum() < _LEAST_OVERLAP:
        return np.nan
    return float(np.diff(time)[inside].sum() / (2 * thickness / velocity[1:])[inside].sum())


def _datum_doubts(well: Well, path: Path, *, needed: bool) -> tuple[Doubt, ...]:
    if not needed or well.site.datum_elevation is not None or WellPath.of(well).datum:
        return ()
    unknown = f"its depths are subsea, and the datum elevation of {well.name} is taken as 0"
    return (Doubt(f"{path.name}: {unknown}. Give the well its elevation first."),)
