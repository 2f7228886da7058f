"""A scan over Q, and the plots by which a compensation is judged."""

from dataclasses import dataclass, replace

import numpy as np

from qdesk.io.files import Progress
from qdesk.plots.comparison import LABEL_COLOUR, matching_gain
from qdesk.plots.estimate import FLOOR_DB, decibels, frequency_axis
from qdesk.plots.marks import MUTED, RESULT, Axis, Curve, Mark, Plot, Rule, round_up
from qdesk.plots.overlays import MODEL_COLOUR
from qdesk.plots.seismic import SectionPainter
from qdesk.project.declaration import MS
from qdesk.project.document import HORIZON_COLOURS
from qdesk.workflows.compensation import CompensationRequest, Compensator
from qdesk.workflows.judging import Judgement
from qdesk.workflows.summary import q_text
from qdesk.workflows.survey import Source

_MOST_TRACES = 100  # from the middle of the view; more would be too squeezed to read
SCAN = (None, 2.0, 1.5, 1.0, 0.75, 0.5)
"""The factor on Q in each strip, from the input to the strongest compensation."""


@dataclass(frozen=True)
class ScanRequest:
    """The traces in view once for each Q. The painter's canvas is shared among the strips."""

    compensation: CompensationRequest
    painter: SectionPainter
    matched: bool

    @property
    def source(self) -> Source:
        return self.compensation.source

    def run(self, progress: Progress = lambda _: None) -> "Scan":
        canvas, compensator = self.painter.canvas, Compensator.of(self.compensation)
        line, (low, high) = self.painter.frame.line, canvas.extent.x
        spare = max(high - low - _MOST_TRACES * line.axis.step, 0) / 2
        extent = canvas.extent.but(x=(low + spare, high - spare))
        strip = replace(canvas, extent=extent, width=canvas.width // len(SCAN) + 1)
        painter = replace(self.painter, canvas=strip)
        before, strips = line.read(painter.columns), []
        for index, factor in enumerate(SCAN):
            progress(index / len(SCAN))
            after = (
                compensator.scaled(factor).on_line(line, painter.columns)[1] if factor else before
            )
            level = (
                matching_gain(before, after) if self.matched and not painter.display.balance else 1
            )
            picture = painter.paint(after, after, level)
            strips.append(replace(picture.raster, x=(index - 0.5, index + 0.5)))
        own = SCAN.index(1)
        marks: list[Mark] = [Rule("x", x + 0.5, LABEL_COLOUR, 2) for x in range(len(SCAN) - 1)]
        marks += [Rule("x", own + side, MODEL_COLOUR, 3) for side in (-0.5, 0.5)]
        first, last = (line.axis.number(line.axis.nearest(x)) for x in extent.x)
        label = f"{line.axis.label} {first:.0f} to {last:.0f} in each"
        x = Axis(label, (-0.5, len(SCAN) - 0.5), names=tuple(map(self.name, SCAN)))
        return Scan(self, Plot(x, painter.frame.axes[1], (*strips, *marks), picture.colour_bar))

    def name(self, factor: float | None) -> str:
        request = self.compensation
        if factor is None:
            return "Input"
        if request.volume or len(request.layers) > 1:
            return "Model" if factor == 1 else f"Q × {factor:g}"
        return f"Q {q_text(request.layers[0][1].q * request.settings.scale * factor)}"


@dataclass(frozen=True, eq=False)
class Scan:
    request: ScanRequest
    plot: Plot


def event_plot(judgement: Judgement) -> Plot:
    """The event's mean waveform, as compensated and with Q wrong either way."""
    colours = HORIZON_COLOURS[1], HORIZON_COLOURS[0], MUTED
    curves = [
        Curve(each.lags * MS, each.waveform, colour, label=name)
        for (name, each), colour in zip(judgement.events.items(), colours, strict=True)
    ]
    own = judgement.after.event
    curves.append(Curve(own.lags * MS, own.waveform, RESULT, 2, label="After"))
    top = round_up(1.05 * max(float(abs(each.y).max()) for each in curves))
    x = Axis("Time from the event (ms)", (own.lags[0] * MS, own.lags[-1] * MS))
    return Plot(x, Axis("Relative amplitude", (-top, top)), (Rule("x", 0), *curves))


def quality_plot(judgement: Judgement) -> Plot:
    """Power and noise around the event."""
    old, new = judgement.before.spectrum, judgement.after.spectrum
    peak, curves = float(old.power.max()), []
    for name, spectrum, colour, width in ("Before", old, MUTED, 1.5), ("After", new, RESULT, 2):
        x = spectrum.frequencies
        curves.append(Curve(x, decibels(spectrum.power, peak), colour, width, label=name))
        if spectrum.noise is not None:
            curves.append(Curve(x, decibels(spectrum.noise, peak), colour, 1, True, "Its noise"))
    ceiling = 10 * float(np.ceil(max(each.y.max() for each in curves) / 10 + 0.3))
    y = Axis("Power at the event (dB)", (FLOOR_DB + 10, ceiling))
    return Plot(frequency_axis(old.frequencies, new.power), y, tuple(curves))
