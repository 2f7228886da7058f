"""A click on a section, as a change to the project."""

from dataclasses import dataclass

import numpy as np

from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import Horizon, Interval, Seismic
from qdesk.project.picks import Picks
from qdesk.workflows import picking
from qdesk.workflows.estimation import suggest_interval
from qdesk.workflows.survey import Line

_SAME_REFLECTOR = 0.012
_OTHER_REFLECTOR = 0.1  # tracking may slip a cycle or two, but never this far


@dataclass(frozen=True)
class Seeding:
    """Seed edits on one line. `active` is the id of the horizon being picked."""

    seismic: str
    line: Line
    active: str | None

    def target(self, project: Project, column: int, time: float) -> Horizon:
        """The horizon that a click means: the one under it, the active one, or else a new one."""
        horizons = project.all(Horizon, self.seismic)
        active = project.find(Horizon, self.active) or next(reversed(horizons), None)
        trace = self.line.traces[column : column + 1]
        away = {each.id: abs(float(each.picks.times_at(trace)[0]) - time) for each in horizons}
        if active and not active.picks.count:
            return active
        for horizon in horizons:
            if away[horizon.id] <= _SAME_REFLECTOR:
                return horizon
        if active and not away[active.id] > _OTHER_REFLECTOR:
            return active
        new = project.new_horizon(self.seismic)
        return new.but(settings=active.settings) if active else new

    def add(self, project: Project, column: int, time: float) -> Change:
        horizon = self.target(project, column, time)
        picks = picking.add_seed(horizon.picks, self.line, column, time, horizon.settings)
        return self._change(project, horizon, picks)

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


def with_first_interval(project: Project, seismic: str, line: Line) -> Project:
    """Two horizons on a line are enough for a result, so the first pair gets an interval."""
    if project.all(Interval, seismic) or line.survey.file.domain != "time":
        return project
    interval = suggest_interval(project, project.get(Seismic, seismic), line)
    return project.with_item(interval) if interval.settings.top.horizon else project
