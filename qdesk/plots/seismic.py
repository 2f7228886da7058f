"""Images of seismic, made at the size they are shown so that memory follows the screen."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from qdesk.core import FloatArray, IntArray, Section
from qdesk.core.horizons import flatten
from qdesk.core.internal import finite
from qdesk.plots import raster
from qdesk.plots.colours import colour_map, coloured
from qdesk.plots.frame import LineFrame
from qdesk.plots.marks import ColourBar, Raster
from qdesk.project.declaration import MS
from qdesk.project.settings.section import DisplaySettings
from qdesk.project.view import Extent
from qdesk.workflows.survey import Survey

_BALANCE_WINDOW = 0.5
_WIGGLE_SPACING = 7  # the fewest points between wiggles; traces are skipped to keep it
_MOST_COLUMNS = 1200


@dataclass(frozen=True)
class Canvas:
    """The part of a plot in view and the pixels that it fills."""

    extent: Extent
    width: int
    height: int
    pixels_per_point: float = 1.0


@dataclass(frozen=True, eq=False)
class Picture:
    raster: Raster
    colour_bar: ColourBar | None
    values: FloatArray
    """The amplitudes drawn, as they are in the data, for reading out."""
    columns: IntArray
    """The line's column of each row of `values`."""


@dataclass(frozen=True)
class SectionPainter:
    """Draws the traces of a line that a canvas has room for."""

    frame: LineFrame
    canvas: Canvas
    display: DisplaySettings

    @cached_property
    def columns(self) -> IntArray:
        """The columns that the picture needs."""
        if self.display.style == "density":
            return self._density_columns
        if self.display.style == "wiggle":
            return self._wiggle_columns
        return np.union1d(self._density_columns, self._wiggle_columns)

    def paint_line(self) -> Picture:
        return self.paint(self.frame.line.read(self.columns))

    def paint(
        self, section: Section, balanced_as: Section | None = None, gain: FloatArray | float = 1
    ) -> Picture:
        """A picture of `section`, which holds the traces of `columns`."""
        display, canvas = self.display, self.canvas
        level = clip_level(self.frame.line.survey, display)
        samples = _scaled(section, balanced_as or section, display, gain / level)
        if self.frame.flattened_on:
            shifts = self.frame.shifts[self.columns]
            samples = flatten(replace(section, samples=samples), shifts, datum=0).samples
        times = raster.pixel_centres(canvas.extent.y, canvas.height) / MS
        rows = (times - section.start) / section.interval
        if display.style == "wiggle":
            pixels = np.full((canvas.height, canvas.width, 4), 250, np.uint8)
        else:
            image = raster.resample_across(raster.resample_down(samples, rows), self._across)
            pixels = raster.colourise(image, colour_map(display.colours))
        if display.style != "density":
            on_dark = display.style == "both" and display.colours == "blue-amber"
            pixels = raster.inked(pixels, self._wiggles(samples, rows), 235 if on_dark else 15)
        bar = None if display.style == "wiggle" else _colour_bar(display, level)
        picture = Raster(pixels, canvas.extent.x, canvas.extent.y)
        return Picture(picture, bar, section.samples, self.columns)

    def resample(self, section: Section) -> FloatArray:
        """Values on the traces of `columns`, at each pixel. Gaps stay gaps."""
        times = raster.pixel_centres(self.canvas.extent.y, self.canvas.height) / MS
        rows = (times[:, None] + self.frame.shifts[self.columns] - section.start) / section.interval
        return raster.resample_across(raster.sample_down(section.samples, rows), self._across)

    @cached_property
    def _across(self) -> FloatArray:
        return np.interp(self._pixel_columns, self.columns, np.arange(self.columns.size))

    @cached_property
    def _visible(self) -> tuple[float, float]:
        low, high = map(self.frame.line.axis.position, self.canvas.extent.x)
        return low, high

    @cached_property
    def _pixel_columns(self) -> FloatArray:
        centres = raster.pixel_centres(self._visible, self.canvas.width)
        crowded = self._visible[1] - self._visible[0] > self.canvas.width
        return centres.round() if crowded else centres

    @cached_property
    def _density_columns(self) -> IntArray:
        low, high = math.floor(self._visible[0]), math.ceil(self._visible[1])
        if high - low <= min(self.canvas.width, _MOST_COLUMNS):
            return self._on_line(np.arange(low, high + 1))
        count = min(self.canvas.width, _MOST_COLUMNS)
        return self._on_line(raster.pixel_centres(self._visible, count).round().astype(np.int64))

    @cached_property
    def _wiggle_stride(self) -> int:
        points = self.canvas.width / self.canvas.pixels_per_point
        return max(math.ceil(_WIGGLE_SPACING * (self._visible[1] - self._visible[0]) / points), 1)

    @cached_property
    def _wiggle_columns(self) -> IntArray:
        # Multiples of the stride, so that the same traces stay drawn while the view pans.
        low, high = (round(edge / self._wiggle_stride) for edge in self._visible)
        columns = np.arange(low - 2, high + 3) * self._wiggle_stride
        return self._on_line(columns[columns < self.frame.line.traces.size])

    def _on_line(self, columns: IntArray) -> IntArray:
        return np.unique(columns.clip(0, self.frame.line.traces.size - 1))

    def _wiggles(self, samples: FloatArray, rows: FloatArray) -> FloatArray:
        low, high = self._visible
        per_column = self.canvas.width / (high - low)
        spacing = min(per_column * self._wiggle_stride, self.canvas.width / 5)
        return raster.wiggle_ink(
            samples[np.searchsorted(self.columns, self._wiggle_columns)],
            rows,
            (self._wiggle_columns - low) * per_column,
            spacing,
            (self.canvas.width, 0.9 * self.canvas.pixels_per_point),
        )


@dataclass(frozen=True)
class SlicePainter:
    """Draws one time slice of a cube."""

    survey: Survey
    sample: int
    canvas: Canvas
    display: DisplaySettings

    def paint_slice(self) -> Picture:
        survey, canvas = self.survey, self.canvas
        values = _time_slice(survey, self.sample)
        display = self.display.but(balance=False)
        level = clip_level(survey, display)
        bar = _colour_bar(display, level)
        picture = Raster(coloured(self.resample(values), bar), canvas.extent.x, canvas.extent.y)
        return Picture(picture, bar, values, np.arange(len(values)))

    def resample(self, values: FloatArray) -> FloatArray:
        """Values on the cube's grid, at each pixel. Holes stay holes."""
        survey, canvas = self.survey, self.canvas
        up, across = (
            raster.pixel_centres((axis.position(low), axis.position(high)), count)
            for axis, (low, high), count in (
                (survey.numbering("inline"), canvas.extent.y, canvas.height),
                (survey.numbering("crossline"), canvas.extent.x, canvas.width),
            )
        )
        image = raster.resample_across(
            raster.resample_across(finite(values).T, up).T.copy(), across
        )
        rows, columns = (np.rint(x).astype(np.int64) for x in (up, across))
        image[np.isnan(values).take(rows, 0, mode="clip").take(columns, 1, mode="clip")] = np.nan
        return image


def clip_level(survey: Survey, display: DisplaySettings) -> float:
    """The amplitude at the ends of the colour scale; the same on every line and at any zoom."""
    magnitudes = _magnitudes(survey, display.balance)
    return float(
        magnitudes[round(display.clip * (magnitudes.size - 1))] / 10 ** (display.gain / 20)
    )


@lru_cache(maxsize=8)
def _magnitudes(survey: Survey, balanced: bool) -> FloatArray:
    samples = finite(survey.sample.samples)
    if balanced:
        samples = samples * _balance(samples, survey.file.interval)
    # Mutes, and the all but silent stretches of a synthetic, must not set the scale.
    live = abs(samples[abs(samples) > 1e-6 * abs(samples).max()])
    return np.sort(live) if live.size else np.ones(1)


@lru_cache(maxsize=2)
def _time_slice(survey: Survey, sample: int) -> FloatArray:
    return survey.time_slice(sample)


def _scaled(
    section: Section, balanced_as: Section, display: DisplaySettings, scale: FloatArray | float
) -> FloatArray:
    samples = finite(section.samples) * np.asarray(-scale if display.reverse else scale, np.float32)
    if display.balance:
        samples *= _balance(finite(balanced_as.samples), section.interval)
    return samples.clip(-8, 8, out=samples)


def _balance(samples: FloatArray, interval: float) -> FloatArray:
    """The gain that brings the mean magnitude in a sliding window to one."""
    step = max(round(_BALANCE_WINDOW / interval / 8), 1)
    starts = np.arange(0, samples.shape[1], step)
    sums = np.add.reduceat(abs(samples), starts, axis=1)
    live = np.add.reduceat(samples != 0, starts, axis=1, dtype=np.float32)
    distance = abs(starts[:, None] + step / 2 - np.arange(samples.shape[1])) / (6 * step)
    weights = np.maximum(1 - distance, 0).astype(np.float32)
    mean = (sums @ weights) / np.maximum(live @ weights, 1e-6)
    return 1 / (mean + 1e-4 * mean.max(axis=1, keepdims=True) + np.float32(1e-35))


def _colour_bar(display: DisplaySettings, level: float) -> ColourBar:
    colours = colour_map(display.colours)
    label = "Balanced amplitude" if display.balance else "Amplitude"
    return ColourBar(label, (-level, level), colours[::-1] if display.reverse else colours)
