"""Attributes as images to lay over the seismic, and the time-frequency plot of a trace."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from qdesk.core import FloatArray, IntArray
from qdesk.core.attributes import TimeFrequency, time_frequency
from qdesk.core.spectra import mean_spectrum
from qdesk.io.files import Progress
from qdesk.plots import raster
from qdesk.plots.colours import colour_map, coloured
from qdesk.plots.estimate import frequency_axis
from qdesk.plots.frame import LineFrame
from qdesk.plots.marks import Axis, ColourBar, Plot, Range, Raster
from qdesk.plots.seismic import Picture, SectionPainter, SlicePainter
from qdesk.workflows.attributes import AttributeRequest, Calculator
from qdesk.workflows.survey import Survey

# Where only high values matter, low ones are clear and let the seismic through.
_FADING = {"anomalous-absorption", "absorption-by-impedance", "envelope", "single-frequency"}
_DYNAMIC_RANGE_DB = 40.0


@dataclass(frozen=True, eq=False)
class Overlay:
    picture: Picture
    automatic: dict[str, Any]
    """What the settings come out as where they are unset."""

    def raster(self, opacity: float) -> Raster:
        return replace(self.picture.raster, opacity=opacity)


@dataclass(frozen=True)
class OverlayRequest:
    attribute: AttributeRequest
    painter: SectionPainter | SlicePainter
    limits: Range | None

    def run(self, progress: Progress = lambda _: None) -> Overlay:
        calculator, painter = Calculator.of(self.attribute), self.painter
        name = "heat" if calculator.settings.name in _FADING else "blue-yellow"
        limits = (
            self.limits if self.limits and self.limits[0] < self.limits[1] else calculator.limits
        )
        bar = ColourBar(calculator.label, limits, colour_map(name))
        columns: IntArray
        if isinstance(painter, SlicePainter):
            values = calculator.on_slice(painter.sample, progress)
            columns, image = np.arange(len(values)), painter.resample(values)
        else:
            dense = replace(painter, display=painter.display.but(style="density"))
            section = calculator.on_line(dense.frame.line, dense.columns)
            values, columns, image = section.samples, dense.columns, dense.resample(section)
        extent = painter.canvas.extent
        picture = Picture(Raster(coloured(image, bar), extent.x, extent.y), bar, values, columns)
        return Overlay(picture, calculator.automatic)


@dataclass(frozen=True)
class SpectrogramRequest:
    frame: LineFrame
    column: int
    times: Range
    """Those that the section shows."""
    size: tuple[int, int]

    def run(self) -> "Spectrogram":
        section = self.frame.line.read(np.array([self.column]))
        self.frame.line.survey.require_time("a time-frequency plot")
        spectrogram = Spectrogram(self, time_frequency(section, 0))
        _ = spectrogram.shown  # drawn here, in the worker
        return spectrogram


@dataclass(frozen=True, eq=False)
class Spectrogram:
    request: SpectrogramRequest
    found: TimeFrequency

    @property
    def place(self) -> str:
        axis = self.request.frame.line.axis
        return f"{axis.label} {axis.number(self.request.column):.0f}"

    @property
    def decibels(self) -> FloatArray:
        """`(frequency, time)`, below the trace's peak."""
        amplitude = np.nan_to_num(self.found.amplitude)
        return 20 * np.log10(np.maximum(amplitude / max(amplitude.max(), 1e-30), 1e-6))

    @cached_property
    def shown(self) -> Plot:
        return self.plot(self.request.size)

    def plot(self, size: tuple[int, int]) -> Plot:
        """With an image of a width and height."""
        found, frame, times = self.found, self.request.frame, self.request.times
        x = _frequency_axis(frame.line.survey)
        y = frame.y(found.times, np.full(found.times.size, self.request.column))
        across, down = (
            np.interp(raster.pixel_centres(limits, count), values, np.arange(values.size))
            for limits, count, values in (
                (x.limits, size[0], found.frequencies),
                (times, size[1], y),
            )
        )
        image = raster.resample_across(raster.resample_across(self.decibels, down).T.copy(), across)
        bar = ColourBar("Amplitude (dB)", (-_DYNAMIC_RANGE_DB, 0), colour_map("blue-yellow"))
        marks = (Raster(coloured(image, bar), x.limits, times),)
        return Plot(x, replace(frame.axes[1], limits=times), marks, bar)


@lru_cache(maxsize=4)
def _frequency_axis(survey: Survey) -> Axis:
    """The same for every trace, so that it holds still under the mouse."""
    spectrum = mean_spectrum(survey.sample)
    return frequency_axis(spectrum.frequencies, spectrum.power**1.5)
