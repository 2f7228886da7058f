"""Adding tops, a deviation survey or a checkshot to a well."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeAlias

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
    file, course = read_tops(path, WellOptions(**dict(settings)), well.name), WellPath.of(well)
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
    file = read_deviation(path, WellOptions(**dict(settings)), well.name)
    deviation = Deviation(
        depth=file.depth, vertical=file.vertical, east=file.east, north=file.north
    )
    return with_file(well.but(deviation=deviation), path, file.site), file.doubts


def with_checkshot(well: Well, path: Path, settings: WellFileSettings = AS_IT_SAYS) -> Attached:
    """The well with a file's checkshot. Its sonic log tells one-way time from two-way."""

    def attach(*, one_way: bool) -> Attached:
        file = read_checkshot(
            path, WellOptions(**dict(settings)), well.name, assume_one_way=one_way
        )
        checkshot = Checkshot(depth=file.depth, time=file.time, reference=file.reference)
        timed = with_file(well.but(checkshot=checkshot), path, file.site)
        return timed, (*file.doubts, *_datum_doubts(timed, path, needed=file.reference == "subsea"))

    timed, doubts = attach(one_way=False)
    if _share_of_sonic(timed) < 1 / _AGREEMENT:
        timed, doubts = attach(one_way=True)
    if not 1 / _AGREEMENT <= (share := _share_of_sonic(timed)) <= _AGREEMENT:
        clash = f"{path.name}: its interval times are {share:.2g} times those of the sonic log."
        doubts = (*doubts, Doubt(clash, ("travel_time", "depth_unit")))
    return timed, doubts


ATTACH: Mapping[str, Callable[[Well, Path, WellFileSettings], Attached]] = {
    "tops": with_tops,
    "deviation": with_deviation,
    "checkshot": with_checkshot,
}
"""By the kind of file."""


def _share_of_sonic(well: Well) -> float:
    """The checkshot's time over the sonic log's, where both have one; 1 if that is too little."""
    velocity, path, checkshot = measured(well).get(Role.VP), WellPath.of(well), well.checkshot
    if velocity is None or checkshot is None:
        return 1.0
    time, thickness = path.time(well.logs.depth), np.diff(path.vertical(well.logs.depth))
    inside = np.isfinite(velocity[1:]) & (time[1:] <= checkshot.time[-1]) & (thickness > 0)
    inside &= time[:-1] >= checkshot.time[0]
    if thickness[inside].sum() < _LEAST_OVERLAP:
        return 1.0
    return float(np.diff(time)[inside].sum() / (2 * thickness / velocity[1:])[inside].sum())


def _datum_doubts(well: Well, path: Path, *, needed: bool) -> tuple[Doubt, ...]:
    if not needed or well.site.datum_elevation is not None or WellPath.of(well).datum:
        return ()
    unknown = f"its depths are subsea, and the datum elevation of {well.name} is taken as 0"
    return (Doubt(f"{path.name}: {unknown}. Give the well its elevation first."),)
