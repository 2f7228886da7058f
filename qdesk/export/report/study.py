"""The project's results, each worked out once, by the requests that the window uses."""

from dataclasses import dataclass, field

from qdesk.core import InputError
from qdesk.io.files import Progress
from qdesk.plots.frame import LineFrame, within
from qdesk.project.document import Project
from qdesk.project.items import Interval, Item, Seismic
from qdesk.project.view import Extent, View
from qdesk.workflows.estimation import EstimateRequest, IntervalResult
from qdesk.workflows.offsets import OffsetResult, best_estimate
from qdesk.workflows.survey import Source, Survey, open_survey


@dataclass(frozen=True)
class Study:
    project: Project
    view: View
    progress: Progress
    """Only for cancelling: how far one result has come says little of the whole."""
    _estimates: dict[str, IntervalResult | OffsetResult | str] = field(default_factory=dict)

    def seismic(self, item: Item) -> Seismic:
        return self.project.get(Seismic, item.owner)

    def survey(self, item: Item) -> Survey:
        """Data that cannot be opened stop the report: one with holes is worse than none."""
        return open_survey(Source.of(self.seismic(item)))

    def estimate(self, interval: Interval) -> IntervalResult | OffsetResult | str:
        """The result, or why there is none."""
        if interval.id not in self._estimates:
            self.survey(interval)
            try:
                request = EstimateRequest.of(self.project, interval)
                self._estimates[interval.id] = best_estimate(request)
            except InputError as error:
                self._estimates[interval.id] = str(error)
        return self._estimates[interval.id]

    def last_viewed(self, item: Item) -> tuple[LineFrame, Extent]:
        """The line and the zoom that the user left an item's seismic at."""
        survey, viewpoint = self.survey(item), self.view.viewpoint(item.owner)
        on_slice = viewpoint.cut is not None and viewpoint.cut.direction == "time"
        line = survey.line(survey.settle(None if on_slice else viewpoint.cut))
        frame = LineFrame.of(self.project, self.seismic(item), line)
        return frame, within(frame.axes, None if on_slice else viewpoint.extent)
