"""Wells as they show on a line and on a map."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from qdesk.core import FloatArray, InputError
from qdesk.project.document import Project
from qdesk.project.items import Well
from qdesk.workflows.survey import Line, Survey
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.placing import Placement, nearest_trace, place_well
from qdesk.workflows.wells.qlogs import Log, QLogRequest, compute_q_logs

_OFF_THE_MAP = 200.0  # m from the nearest inline


@dataclass(frozen=True, eq=False)
class WellOnLine:
    well: Well
    placement: Placement
    log: Log | None
    """The curve chosen for the section, if the well has it."""

    @property
    def distance(self) -> float:
        """The least from the line, m; NaN if that is unknown."""
        return float(self.placement.distance.min())


@dataclass(frozen=True, eq=False)
class WellsOnLine:
    shown: tuple[WellOnLine, ...]
    absent: Mapping[str, str]
    """Why each of the others is not shown, by its id."""


@dataclass(frozen=True)
class WellsRequest:
    line: Line
    wells: tuple[QLogRequest, ...]

    @classmethod
    def of(cls, project: Project, line: Line) -> Self:
        return cls(line, tuple(QLogRequest.of(project, well) for well in project.all(Well)))

    def run(self) -> WellsOnLine:
        shown, absent = [], {}
        for request in self.wells:
            try:
                shown.append(WellOnLine(request.well, self._place(request.well), _log(request)))
            except InputError as error:
                absent[request.well.id] = str(error)
        return WellsOnLine(tuple(shown), absent)

    def _place(self, well: Well) -> Placement:
        placement = place_well(well, self.line)
        if np.isnan(placement.level).all():
            raise InputError(WellPath.of(well).time_note)
        if (distance := placement.distance.min()) > well.display.reach:
            raise InputError(
                f"{well.name} lies {distance:,.0f} m from this line, beyond its reach of "
                f"{well.display.reach:,.0f} m."
            )
        return placement


@lru_cache(maxsize=16)
def _log(request: QLogRequest) -> Log | None:
    if not request.well.display.curve:
        return None
    try:
        return compute_q_logs(request).logs.get(request.well.display.curve)
    except InputError:  # the tracks say why
        return None


@lru_cache(maxsize=64)
def map_position(well: Well, survey: Survey) -> FloatArray | None:
    """The wellhead: crossline and inline in a cube, else X and Y. None if it is off the map."""
    geometry = survey.geometry
    try:
        trace = nearest_trace(well, survey)
        if survey.grid and geometry.inlines is not None and geometry.crosslines is not None:
            outside = place_well(well, survey.line_through(trace)).distance[0] > _OFF_THE_MAP
            return (
                None
                if outside
                else np.array([geometry.crosslines[trace], geometry.inlines[trace]], float)
            )
    except InputError:
        return None
    if geometry.x is None or geometry.y is None:
        return None
    typed = any((well.site.trace, well.site.inline, well.site.crossline))
    head = None if typed else WellPath.of(well).wellhead
    return np.array(head or (geometry.x[trace], geometry.y[trace]), float)
