"""A well's beds on a line, for taking their colour out of an estimate of Q."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.core.estimation import WellLog
from qdesk.project.items import Cut, Well
from qdesk.project.logs import Role
from qdesk.workflows.survey import Line, Survey
from qdesk.workflows.wells.levels import cleaned
from qdesk.workflows.wells.paths import WellPath
from qdesk.workflows.wells.placing import Placement, place_well

_LOOKS = "display", "tracks", "crossplot", "settings", "scattering"
_GARDNER = 0.25  # the power of velocity that density follows
_FAR_OFF = 100.0  # m
_MOST_TRACES_OFF = 25


@dataclass(frozen=True)
class Beds:
    """A well, less the settings that have no bearing on its beds."""

    well: Well

    @classmethod
    def of(cls, well: Well) -> Self:
        plain = {name: Well.model_fields[name].default for name in _LOOKS}
        return cls(well.model_copy(update=plain))

    def on(self, line: Line, columns: IntArray, time: float) -> tuple[WellLog, tuple[str, ...]]:
        """The log at the one of `columns` that the hole is nearest to at a time, and any doubts."""
        name, path = self.well.name, WellPath.of(self.well)
        _impedance(self.well)
        position, distance = position_on(self, line, time)
        trace = int(abs(columns - position).argmin())
        if abs(columns[trace] - position) > _MOST_TRACES_OFF:
            raise InputError(
                f"{name} lies at trace {position + 1:.0f} of the line, away from the interval's "
                "traces. Take in the traces at the well, or measure without it."
            )
        doubts = [f"{name} lies {distance:,.0f} m from this line."] * (distance > _FAR_OFF)
        doubts += [f"{name}: {path.time_note}"] * (path.time_source == "sonic")
        return _log(self.well, trace), tuple(doubts)


def position_on(beds: Beds, line: Line, time: float) -> tuple[float, float]:
    """The column of a line that is nearest to the hole at a time, and how far off it is, m."""
    placed = _placed(beds.well, line.survey, line.cut)
    nearest = int(np.nan_to_num(abs(placed.level - time), nan=np.inf).argmin())
    return line.axis.position(float(placed.number[nearest])), float(placed.distance[nearest])


@lru_cache(maxsize=4)
def _placed(well: Well, survey: Survey, cut: Cut | None) -> Placement:
    return place_well(well, survey.line(cut))


@lru_cache(maxsize=8)
def _log(well: Well, trace: int) -> WellLog:
    """The same log each time, so that its reflectivity is worked out once."""
    return WellLog(WellPath.of(well).time(well.logs.depth), _impedance(well), trace)


@lru_cache(maxsize=4)
def _impedance(well: Well) -> FloatArray:
    """To a factor. Density follows velocity where it was not logged, so its gaps do not reflect."""
    vp, rho = (cleaned(well.logs, role, well.calibration) for role in (Role.VP, Role.DENSITY))
    if vp is None:
        raise InputError(f"{well.name} has no sonic log, so its beds are not known.")
    velocity = np.log(vp)
    logged = np.isfinite(velocity)
    steps = np.diff(velocity[logged])
    density = np.diff(np.log(vp * np.nan if rho is None else rho)[logged])
    steps += np.where(np.isfinite(density), density, _GARDNER * steps)
    impedance = np.full(velocity.shape, np.nan)
    impedance[logged] = np.exp(np.append(0, steps.cumsum()))
    return impedance
