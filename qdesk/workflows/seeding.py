"""A click on a section, as a change to the project."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from qdesk.core import InputError
from qdesk.io.files import Progress
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import Horizon, Interval, Seismic
from qdesk.project.picks import Origin, Picks
from qdesk.workflows import picking
from qdesk.workflows.cube_tracking import track_through_cube
from qdesk.workflows.estimation import suggest_interval
from qdesk.workflows.survey import Line, Survey

# How far from a horizon, s, a click still belongs to it.
_SAME_REFLECTOR, _SLIPPED_CYCLES, _ACROSS_A_FAULT = 0.012, 0.1, 0.2
_SHORT = 0.25  # the share of a line below which a tracked horizon is remarked on


@dataclass(frozen=True)
class Seeding:
    """Seed edits on one line. `active` is the id of the horizon being picked."""

    seismic: str
    line: Line
    active: str | None
    insist: bool = False
    """Seeds go to the active horizon, however far from it they are."""

    def target(self, project: Project, column: int, time: float) -> Horizon:
        """The horizon that a click means: one that it lies on or continues, or else a new one."""
        horizons = project.all(Horizon, self.seismic)
        active = project.find(Horizon, self.active) or next(reversed(horizons), None)
        if active and (self.insist or not active.picks.count):
            return active
        claims = [(self._distance(x, column, time, x is active), x) for x in horizons]
        distance, nearest = min(claims, key=lambda claim: claim[0], default=(math.inf, None))
        if nearest and distance <= 1:
            return nearest
        new = project.new_horizon(self.seismic)
        return new.but(settings=active.settings) if active else new

    def add(self, project: Project, column: int, time: float) -> Change:
        horizon = self.target(project, column, time)
        picks = picking.add_seed(horizon.picks, self.line, column, time, horizon.settings)
        change, traces = self._change(project, horizon, picks), self.line.traces
        count = int(np.isfinite(picks.times_at(traces)).sum())
        if count >= _SHORT * traces.size:
            return change
        remark = (
            f"{horizon.name} covers {count:,} of {traces.size:,} traces. Click beyond its ends, or "
            "lower Correlation and click again."
        )
        return replace(change, remark=remark)

    def remove(self, project: Project, column: int) -> Change:
        if (horizon := project.find(Horizon, self.active)) is None:
            return Change(lambda live: live)
        picks = picking.remove_seed(horizon.picks, self.line, column, horizon.settings)
        return self._change(project, horizon, picks)

    def move(self, project: Project, column: int, to: tuple[int, float]) -> Change:
        if (horizon := project.find(Horizon, self.active)) is None:
            return Change(lambda live: live)
        picks = picking.remove_seed(horizon.picks, self.line, column, horizon.settings)
        return self._change(
            project, horizon, picking.add_seed(picks, self.line, *to, horizon.settings)
        )

    def _distance(self, horizon: Horizon, column: int, time: float, is_active: bool) -> float:
        """How far a click is from a horizon, as a share of how far it may be and still mean it."""
        if not horizon.picks.count:
            return math.inf
        times = horizon.picks.times_at(self.line.traces)
        picked = np.flatnonzero(np.isfinite(times))
        if not picked.size:  # picked on other lines of the cube only
            beside = np.argmin(abs(horizon.picks.traces - self.line.traces[column]))
            return abs(float(horizon.picks.times[beside]) - time) / _ACROSS_A_FAULT
        nearest = picked[np.argmin(abs(picked - column))]
        on_it = _SLIPPED_CYCLES if is_active else _SAME_REFLECTOR
        return abs(float(times[nearest]) - time) / (on_it if nearest == column else _ACROSS_A_FAULT)

    def _change(self, snapshot: Project, horizon: Horizon, picks: Picks) -> Change:
        """Only the traces that changed are carried over, so edits made meanwhile survive."""
        traces = self.line.traces
        times, origins = picks.times_at(traces), picks.origins_at(traces)
        changed = origins != horizon.picks.origins_at(traces)
        changed |= np.isfinite(times) & (times != horizon.picks.times_at(traces))
        is_new = snapshot.find(Horizon, horizon.id) is None

        def apply(live: Project) -> Project:
            current = live.find(Horizon, horizon.id) or (horizon if is_new else None)
            if current is None or live.find(Seismic, self.seismic) is None:
                return live
            merged = current.picks.updated(traces[changed], times[changed], origins[changed])
            live = live.with_item(current.but(picks=merged))
            return (
                live if current.picks.count else with_first_interval(live, self.seismic, self.line)
            )

        return Change(apply, horizon.id)


def tracked_through_cube(survey: Survey, horizons: Sequence[Horizon], progress: Progress) -> Change:
    """Track horizons afresh from the lines that hold seeds or placed picks."""
    grown = {}
    for index, horizon in enumerate(horizons):

        def report(done: float, index: int = index) -> None:
            progress((index + done) / len(horizons))

        start = _on_seeded_lines(survey, horizon.picks)
        grown[horizon] = track_through_cube(survey, start, horizon.settings, report)

    def apply(live: Project) -> Project:
        for horizon, picks in grown.items():
            if current := live.find(Horizon, horizon.id):
                if current.picks != horizon.picks:
                    raise InputError(f"{current.name} was edited meanwhile. Track it again.")
                live = live.with_item(current.but(picks=picks))
        return live

    return Change(apply)


def _on_seeded_lines(survey: Survey, picks: Picks) -> Picks:
    """Without what an earlier tracking through the cube added."""
    inlines, crosslines = survey.geometry.inlines, survey.geometry.crosslines
    given = picks.traces[
        (picks.origins != Origin.TRACKED) & (picks.traces < survey.file.trace_count)
    ]
    if inlines is None or crosslines is None or not given.size:
        return picks
    seeded = np.isin(inlines, inlines[given]) | np.isin(crosslines, crosslines[given])
    kept = seeded.take(picks.traces, mode="clip")
    return Picks(traces=picks.traces[kept], times=picks.times[kept], origins=picks.origins[kept])


def with_first_interval(project: Project, seismic: str, line: Line) -> Project:
    """Two horizons on a line are enough for a result, so the first pair gets an interval."""
    if project.all(Interval, seismic) or line.survey.file.domain != "time":
        return project
    interval = suggest_interval(project, project.get(Seismic, seismic), line)
    return project.with_item(interval) if interval.settings.top.horizon else project
