"""A section before and after compensation, and their spectra."""

from dataclasses import dataclass, replace

import numpy as np

from qdesk.core import FloatArray, Section
from qdesk.core.spectra import Spectrum, mean_spectrum
from qdesk.plots.estimate import FLOOR_DB, decibels, frequency_axis
from qdesk.plots.marks import MUTED, RESULT, Axis, Curve, Mark, Plot, Rule, Tag
from qdesk.plots.seismic import Picture, SectionPainter
from qdesk.project.declaration import MS
from qdesk.project.view import Extent, View
from qdesk.workflows.compensation import CompensationRequest, Compensator

_SPECTRUM_TRACES = 60
_FEWEST_SAMPLES = 32
_MATCHING_REACH = 0.4
LABEL_COLOUR = "#e8eaed"


@dataclass(frozen=True, eq=False)
class Preview:
    compensator: Compensator
    picture: Picture
    """Of the compensated section, or of what compensation changed."""
    before: Spectrum
    after: Spectrum
    times: tuple[float, float]
    """The range that the spectra cover, s."""


@dataclass(frozen=True)
class PreviewRequest:
    """Compensation of only the traces in view, which is what keeps it live."""

    compensation: CompensationRequest
    painter: SectionPainter
    difference: bool
    matched: bool

    def run(self) -> Preview:
        painter, compensator = self.painter, Compensator.of(self.compensation)
        before, after = compensator.on_line(painter.frame.line, painter.columns)
        shown = replace(after, samples=after.samples - before.samples) if self.difference else after
        balanced_as = before if self.difference else after
        # Balancing evens out the level by itself.
        matching = (
            matching_gain(before, after) if self.matched and not painter.display.balance else 1
        )
        picture = painter.paint(shown, balanced_as, matching)
        first, last = np.searchsorted(before.times, np.divide(painter.canvas.extent.y, MS))
        first = max(min(first, last - _FEWEST_SAMPLES), 0)
        part = np.s_[:: 1 + before.trace_count // _SPECTRUM_TRACES, first : max(last, first + 1)]
        old, new = (mean_spectrum(Section(x.samples[part], x.interval)) for x in (before, after))
        times = before.times[part[1]]
        _ = compensator.automatic, compensator.warnings  # worked out here, in the worker
        return Preview(compensator, picture, old, new, (times[0], times[-1]))


def matching_gain(before: Section, after: Section) -> FloatArray:
    """The slow gain in time that gives `after` the loudness of `before`."""
    step = 1 + before.trace_count // _SPECTRUM_TRACES
    smoothing = np.hanning(
        min(2 * round(_MATCHING_REACH / before.interval), before.sample_count - 1) | 1
    )
    old, new = (
        np.convolve(abs(np.nan_to_num(x.samples[::step])).mean(axis=0), smoothing, "same")
        for x in (before, after)
    )
    floor = 1e-6 * new.max() + 1e-300
    return ((old + floor) / (new + floor)).astype(np.float32)


def wipe_position(extent: Extent, wipe: float) -> float:
    return extent.x[0] + wipe * (extent.x[1] - extent.x[0])


def comparison_images(
    before: Picture, after: Picture, view: View, extent: Extent, overlay: Picture | None
) -> list[Mark]:
    over = [overlay.raster] if overlay else []
    if view.comparison != "wipe":
        return [before.raster if view.comparison == "before" else after.raster, *over]
    x = wipe_position(extent, view.wipe)
    names = "Before", "After, level matched" if view.matched else "After"
    return [
        before.raster,
        replace(after.raster, shown_from=x),
        *over,
        *wipe_marks(x, extent, names),
    ]


def wipe_marks(x: float, extent: Extent, names: tuple[str, str]) -> list[Mark]:
    """The line between two images, and the name of each."""
    y = extent.y[0] + 0.025 * (extent.y[1] - extent.y[0])
    return [
        Rule("x", x, LABEL_COLOUR, width=2),
        Tag(x, y, names[0], LABEL_COLOUR, side="left"),
        Tag(x, y, names[1], LABEL_COLOUR, side="right"),
    ]


def spectra_plot(preview: Preview) -> Plot:
    """The mean spectra of what is in view."""
    frequencies, peak = preview.before.frequencies, float(preview.before.power.max())
    before, after = (decibels(x.power, peak) for x in (preview.before, preview.after))
    curves = (
        Curve(frequencies, before, MUTED, label="Before"),
        Curve(frequencies, after, RESULT, 2, label="After"),
    )
    ceiling = 10 * float(np.ceil(max(after.max(), 0) / 10 + 0.3))
    x = frequency_axis(frequencies, preview.before.power)
    return Plot(x, Axis("Power (dB)", (FLOOR_DB + 10, ceiling)), curves)
