"""Levels cut loose from the project, so that a request can carry them."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.core.horizons import fill_gaps
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Horizon
from qdesk.project.picks import Picks
from qdesk.workflows.survey import Survey


@dataclass(frozen=True)
class Surface:
    """A constant time, or picks and the time below them."""

    time: float
    name: str = ""
    picks: Picks | None = None

    @classmethod
    def of(cls, level: Level, project: Project) -> Self:
        if level.horizon is None:
            return cls(level.time)
        horizon = project.get(Horizon, level.horizon)
        return cls(level.time, horizon.name, horizon.picks)

    def picked(self, traces: IntArray) -> FloatArray:
        """The time on each trace, s; NaN where it is unpicked or there is no trace."""
        if self.picks is None:
            return np.where(traces >= 0, self.time, np.nan)
        return self.picks.times_at(traces) + self.time

    def filled(self, survey: Survey, traces: IntArray) -> FloatArray | float:
        """The time on each trace, s, with the horizon interpolated and extended over the survey."""
        if self.picks is None:
            return self.time
        if not self.picks.count:
            raise InputError(f"{self.name} has no picks. Pick it, or choose another level.")
        times = np.where(traces >= 0, _filled(survey, self.picks)[traces], np.nan)
        return np.nan_to_num(fill_gaps(times, extend=True)) + self.time


@lru_cache(maxsize=16)
def _filled(survey: Survey, picks: Picks) -> FloatArray:
    count = survey.file.trace_count
    if survey.grid is None:
        return fill_gaps(picks.times_at(np.arange(count)), extend=True)
    traces = survey.grid.traces
    picked = picks.times_at(traces)
    # Fill along the lines that were picked first, and only then across them.
    along_crosslines = np.isfinite(picked).sum(0).max() > np.isfinite(picked).sum(1).max()
    grid = (
        fill_gaps(picked.T, extend=True).T if along_crosslines else fill_gaps(picked, extend=True)
    )
    times = np.full(count, np.nan)
    times[traces[traces >= 0]] = grid[traces >= 0]
    return times
