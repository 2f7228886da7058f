"""A Q model as colour over the seismic, and as a curve."""

from dataclasses import dataclass, replace

import numpy as np

from qdesk.core import FloatArray, Section
from qdesk.plots.colours import colour_map, coloured
from qdesk.plots.marks import RESULT, Axis, ColourBar, Curve, Plot, Raster, round_up
from qdesk.plots.seismic import Picture, SectionPainter
from qdesk.project.declaration import MS
from qdesk.workflows.compensation import CompensationRequest, Compensator

_OPACITY = 0.5
_LEAST_LOSS = 1e-5  # of 1/Q; rounding leaves less than this where there is none


@dataclass(frozen=True)
class ModelOverlayRequest:
    compensation: CompensationRequest
    painter: SectionPainter

    def run(self) -> Picture:
        """The model as it is applied, smoothing included. It is clear where nothing attenuates."""
        compensator, survey = Compensator.of(self.compensation), self.painter.frame.line.survey
        painter = replace(self.painter, display=self.painter.display.but(style="density"))
        traces, times = painter.frame.line.traces[painter.columns], survey.sample.times
        losses = compensator.inverse_q(traces, times)
        losses = np.where(losses > _LEAST_LOSS, losses, np.nan)
        # One scale for the whole survey, so that a colour means the same on every line.
        highest = np.quantile(compensator.inverse_q(survey.sampled_traces, times), 0.998)
        limits = 0, round_up(0.99 * max(float(highest), 1e-3))
        bar = ColourBar("1/Q", limits, colour_map("blue-yellow"))
        section = Section(losses, survey.file.interval, survey.file.start)
        extent, pixels = painter.canvas.extent, coloured(painter.resample(section), bar)
        raster = Raster(pixels, extent.x, extent.y, opacity=_OPACITY)
        return Picture(raster, bar, section.samples, painter.columns)


def mean_q(compensator: Compensator) -> tuple[FloatArray, FloatArray]:
    """Times, and the Q of the mean 1/Q over the survey at each; NaN where there is no loss."""
    survey = compensator.survey
    losses = compensator.inverse_q(survey.sampled_traces, survey.sample.times).mean(axis=0)
    return survey.sample.times, 1 / np.where(losses > _LEAST_LOSS, losses, np.nan)


def model_plot(times: FloatArray, qs: FloatArray) -> Plot:
    """Q against time, s."""
    down = Axis("Two-way time (ms)", (min(times[0] * MS, 0), times[-1] * MS), downward=True)
    known = np.isfinite(qs)
    widest = round_up(1.1 * float(np.quantile(qs[known].tolist() or 100, 0.9, method="higher")))
    curve = Curve(np.where(known, qs, 0), np.where(known, times * MS, np.nan), RESULT, 2)
    return Plot(Axis("Q", (0, widest)), down, (curve,))
