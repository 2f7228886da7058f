"""Synthetics side by side, their wavelet, and amplitude against thickness and angle."""

from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots import raster, strips
from qdesk.plots.colours import colour_map, coloured
from qdesk.plots.marks import (
    INK,
    MUTED,
    RESULT,
    Axis,
    ColourBar,
    Curve,
    Heading,
    Legend,
    Mark,
    Pixels,
    Plot,
    Range,
    Raster,
    Rule,
    Tag,
    Trace,
    round_up,
)
from qdesk.project.declaration import MS
from qdesk.project.settings.modelling import SyntheticDisplay
from qdesk.workflows.modelling.angles import AngleCurves
from qdesk.workflows.modelling.comparisons import ELASTIC, FINER, LOSSY, Comparison, Side, finer
from qdesk.workflows.modelling.plans import Plan
from qdesk.workflows.numerals import fixed

SIDE_COLOURS = "#3d8fe0", "#e69f00"
TARGET_COLOUR = "#cc79a7"
_OUTLINE = "#d55e00"
_COPIES = 5
_LEAST_SPACING = 7  # points between wiggles
_PAPER, _INK, _WASH = 250, 15, 0.72
_LOG_WIDTH = 0.42  # of a side's
_WEAK = 0.06
_FLOOR = -60.0  # dB


def time_axis(found: Comparison) -> Axis:
    plane = found.plan.shot.method == "reflectivity" and found.tuning is None
    label = "Intercept time (ms)" if plane else "Two-way time (ms)"
    return Axis(label, (found.window[0] * MS, found.window[1] * MS), True, least_extent=40)


@dataclass(frozen=True)
class ComparisonPicture:
    """Strips of impedance and 1/Q, then each side's traces over their backdrop."""

    found: Comparison
    display: SyntheticDisplay
    times: Range
    """In view, ms."""
    size: tuple[int, int]
    pixels_per_point: float = 1.0

    def plot(self) -> Plot:
        found, logged = self.found, self.found.tuning is None
        places = strips.places([_LOG_WIDTH] * 2 * logged + [1, 1])
        levels = [self._level(side) for side in found.sides]
        gains = [max(levels) / x if self.display.levelled else 1.0 for x in levels]
        bar = self._colour_bar(max(levels))
        ends = [
            f"{x:,.0f}{' ' * (found.unit == 'm')}{found.unit}" for x in found.positions[[0, -1]]
        ]
        left, right = ends if found.unit else ("", "")
        headings, marks = self._logs(places[:2]) if logged else ([], [])
        for side, place, gain, colour in zip(
            found.sides, places[-2:], gains, SIDE_COLOURS, strict=True
        ):
            name = side.name + f" × {gain:.2g}" * (gain > 1.05)
            what = found.quantity if found.unit else "One trace, repeated"
            headings.append(Heading(place, (Legend(name, what, left, right, colour),)))
            marks.append(
                Raster(self._pixels(side, place, gain, max(levels), bar), place, self.times)
            )
        axis = replace(time_axis(found), limits=self.times)
        plot = strips.strip_plot(axis, headings, [*marks, *self._bed(places[-2:])])
        return replace(plot, colour_bar=bar)

    def _level(self, side: Side) -> float:
        """The amplitude at which the colours end."""
        times = side.section.times * MS
        seen = side.envelope[:, (times >= self.times[0]) & (times <= self.times[1])]
        return max(float(seen.max(initial=0)), 1e-3 * float(side.envelope.max()), 1e-9)

    def _colour_bar(self, level: float) -> ColourBar | None:
        if self.display.backdrop == "none":
            return None
        frequency = self.display.backdrop == "frequency"
        colours = colour_map("blue-yellow") if frequency else colour_map("plum-cream")[::-1]
        pale = (_WASH * colours + (1 - _WASH) * 255).astype(np.uint8)  # so that ink shows on it
        if frequency:
            middle = self.found.plan.pulse.frequency
            return ColourBar("Frequency (Hz)", (round(0.3 * middle), round(1.5 * middle)), pale)
        return ColourBar("Envelope", (0, level), pale)

    def _pixels(
        self, side: Side, place: Range, gain: float, level: float, bar: ColourBar | None
    ) -> Pixels:
        section = side.section
        width, height = max(round(self.size[0] * (place[1] - place[0])), 8), max(self.size[1], 8)
        rows = (raster.pixel_centres(self.times, height) / MS - section.start) / section.interval
        count = section.trace_count if section.trace_count > 1 else _COPIES
        spacing = width / (count + 1)
        pixels = np.full((height, width, 4), _PAPER, np.uint8)

        def image(values: FloatArray) -> FloatArray:
            down = raster.sample_down(values, rows[:, None] + np.zeros(len(values)))
            return raster.resample_across(down, (np.arange(width) + 0.5) / spacing - 1)

        if bar and self.display.backdrop == "frequency":
            frequency = image(side.frequency)
            faded = np.where(np.isnan(frequency), 1, 1 - np.nan_to_num(image(side.presence)))
            pixels = raster.inked(coloured(frequency, bar), faded, _PAPER)
        elif bar:
            pixels = coloured(np.nan_to_num(image(side.envelope * gain)), bar)
        stride = int(np.ceil(_LEAST_SPACING * self.pixels_per_point / spacing))
        drawn = np.arange(0, count, stride)
        samples = section.samples.take(drawn, axis=0, mode="clip") * np.float32(0.7 * gain / level)
        pen = width, 0.9 * self.pixels_per_point
        ink = raster.wiggle_ink(samples, rows, spacing * (drawn + 1), spacing * stride, pen)
        return raster.inked(pixels, ink, _INK)

    def _logs(self, places: list[Range]) -> tuple[list[Heading], list[Mark]]:
        earths = [side.model.earth for side in self.found.sides]
        impedances: list[FloatArray] = [x.vp * x.density / 1e6 for x in earths]
        for values in impedances:
            values[: int(earths[0].overburden)] = np.nan  # not known, and it reflects nothing
        known, losses = np.concatenate(impedances), [x.inverse_qp for x in earths]
        span = strips.Scale(np.ceil(np.nanmin(known)) - 1, np.floor(np.nanmax(known)) + 1)
        most = round_up(1.05 * max(1e-3, *(x.max() for x in losses)))
        columns: list[tuple[str, str, list[FloatArray], strips.Scale]] = [
            ("Impedance", "MRayl", impedances, span),
            ("1/Qp", "", losses, strips.Scale(0, most)),
        ]
        headings: list[Heading] = []
        marks: list[Mark] = []
        for place, (name, unit, logs, scale) in zip(places, columns, strict=True):
            headings.append(
                Heading(place, (Legend(name, unit, f"{scale.left:g}", f"{scale.right:g}"),))
            )
            for earth, values, colour in zip(earths, logs, SIDE_COLOURS, strict=True):
                edges = np.append(earth.times * MS, max(self.times[1], earth.times[-1] * MS))
                steps = edges.repeat(2)[1:-1].clip(self.times[0] - 1, self.times[1] + 1)
                rows = strips.Rows(
                    steps, np.zeros(0, np.intp), self.times, max(self.size[1] // 2, 8)
                )
                shown = rows.extremes(values.repeat(2)[rows.shown])
                marks.append(rows.trace(strips.across(place, scale.share(shown)), colour))
        return headings, marks

    def _bed(self, places: list[Range]) -> list[Mark]:
        """The target on the logs, or the outline of the wedge."""
        plan = self.found.plan
        top, base = plan.bed_times * MS
        if self.found.tuning is None:
            lines = [Rule("y", x, TARGET_COLOUR) for x in (top, base)]
            return [*lines, Tag(0.002, top, "Target", TARGET_COLOUR, "right", above=True)]
        count = self.found.positions.size
        share = np.array([count, 1, count]) / (count + 1)
        y = np.array([top, top, top + 2 * MS * plan.wedge / plan.blocked.vp[2]])
        return [Trace(strips.across(x, share), y, _OUTLINE, 1.2) for x in places]


def tuning_plot(found: Comparison) -> Plot:
    assert found.tuning is not None
    curves = zip(found.tuning, SIDE_COLOURS, (ELASTIC, LOSSY), strict=True)
    return Plot(
        Axis("Thickness (m)", (0, float(found.positions[-1]))),
        Axis("Top's peak", (0, round_up(1.15 * found.tuning.max()))),
        tuple(Curve(found.positions, y, colour, 2, label=name) for y, colour, name in curves),
    )


def angle_series(found: AngleCurves) -> dict[str, FloatArray]:
    return {
        "Zoeppritz": found.interface,
        ELASTIC: found.elastic,
        LOSSY: found.lossy,
        f"{LOSSY}, rescaled": found.rescaled,
    }


def angle_rows(found: AngleCurves) -> list[list[str]]:
    """Intercepts and gradients, which converted waves do not have."""
    fits = {name: found.fit(values) for name, values in angle_series(found).items()}
    rows = [[name, *(fixed(x, 3) for x in fit)] for name, fit in fits.items()]
    return [] if found.converted else [["", "Intercept", "Gradient"], *rows]


def angle_plot(found: AngleCurves) -> Plot:
    scale = 100 if abs(found.elastic).max() < _WEAK else 1  # which keeps the ticks short
    series = {name: scale * values for name, values in angle_series(found).items()}
    label = ("PS amplitude" if found.converted else "Amplitude") + " × 100" * (scale > 1)
    styles = (
        (MUTED, 1.0, False),
        (SIDE_COLOURS[0], 2.0, False),
        (SIDE_COLOURS[1], 2.0, False),
        (SIDE_COLOURS[1], 1.5, True),
    )
    values = np.nan_to_num([0, *chain(*series.values())])
    pad = max(np.ptp(values), 1e-4)
    low, high = -round_up(0.05 * pad - values.min()), round_up(values.max() + 0.35 * pad)
    curves = (
        Curve(found.degrees, y, *style, name)
        for (name, y), style in zip(series.items(), styles, strict=True)
    )
    return Plot(
        Axis("Angle of incidence (°)", (0, float(found.degrees[-1]))),
        Axis(label, (low, high)),
        (Rule("y", 0), *curves),
    )


def wavelet_plot(plan: Plan) -> Plot:
    pulse = plan.pulse
    reach = MS * abs(pulse.times[abs(pulse.samples) > 0.01 * abs(pulse.samples).max()]).max()
    reach = round_up(1.1 * max(reach, MS * pulse.interval))
    smooth = finer(pulse.samples)
    times = MS * (pulse.times[0] + np.arange(smooth.size) * pulse.interval / FINER)
    return Plot(
        Axis("Time (ms)", (-reach, reach)),
        Axis("Amplitude", (-1.15, 1.15)),
        (Rule("x", 0), Curve(times, smooth, INK)),
    )


def wavelet_spectra(plan: Plan) -> tuple[FloatArray, dict[str, FloatArray]]:
    """In dB: as it leaves, and after the two-way loss to the target's top and base."""
    frequencies, amplitude = plan.pulse.spectrum
    kept = frequencies <= 1.5 * plan.pulse.highest
    earth, frequencies = plan.blocked, frequencies[kept]
    slowness = plan.dispersion.slowness(
        earth.vp[:-1, None], earth.inverse_qp[:-1, None], frequencies
    )
    nepers = np.cumsum(4 * np.pi * frequencies * slowness.imag * earth.thickness[:-1, None], axis=0)
    source = 20 * np.log10(amplitude[kept].clip(1e-9))
    top, base = source + 20 / np.log(10) * nepers[1:]
    return frequencies, {"Source": source, "Target's top": top, "Base": base}


def wavelet_spectrum_plot(plan: Plan) -> Plot:
    frequencies, spectra = wavelet_spectra(plan)
    curves = zip(spectra.items(), (INK, SIDE_COLOURS[1], RESULT), strict=True)
    return Plot(
        Axis("Frequency (Hz)", (0, float(frequencies[-1]))),
        Axis("Amplitude (dB)", (_FLOOR, 18)),
        tuple(Curve(frequencies, y, colour, label=name) for (name, y), colour in curves),
    )
