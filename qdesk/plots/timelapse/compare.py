"""A baseline against its monitor, on a line or in a VSP's shot."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from qdesk.core import FloatArray, IntArray, Section
from qdesk.core.timelapse.internal import resampled
from qdesk.core.vsp import Shot
from qdesk.plots.colours import colour_map, coloured
from qdesk.plots.comparison import wipe_marks, wipe_position
from qdesk.plots.figures.figure import Figure, Pane, Room, cropped, joined
from qdesk.plots.figures.seismic import AMPLITUDES, amplitude_table
from qdesk.plots.frame import LineFrame, within
from qdesk.plots.marks import (
    ColourBar,
    Curve,
    Mark,
    Plot,
    Polyline,
    Raster,
    Ribbon,
    Rule,
    Tag,
    round_up,
)
from qdesk.plots.raster import pixel_centres
from qdesk.plots.seismic import Picture, SectionPainter
from qdesk.plots.vsp.records import record_axes, record_pane
from qdesk.project.declaration import MS
from qdesk.project.settings.section import DisplaySettings
from qdesk.project.settings.vsp import RecordSettings
from qdesk.project.view import Extent, LapseLayer
from qdesk.workflows.timelapse.changes import compare_shot, layer_on_line, match_facts
from qdesk.workflows.timelapse.pairs import Pair, PairRequest
from qdesk.workflows.timelapse.shot_pairs import DIRECT_WAVE, ShotPair, ShotPairRequest

LAYERS: dict[LapseLayer, tuple[str, str]] = {
    "wipe": ("Wipe", "Baseline and matched monitor"),
    "baseline": ("Baseline", "Baseline"),
    "monitor": ("Monitor", "Matched monitor"),
    "difference": ("Difference", "Monitor minus baseline"),
    "aligned": ("Aligned", "Monitor minus baseline, with the time shifts taken out"),
    "nrms": ("NRMS", "NRMS in a sliding window of 100 ms"),
    "shift": ("Shift", "Time shift"),
}
"""A word for each, and what it shows."""
DESIGN, RESERVOIR = "#56b4e9", "#e69f00"
_MEASURES = ("nrms", "shift")
_SIDES = "Baseline", "Monitor"
_OPACITY = 0.65
_SHOT_ROWS = 600


def shift_bar(shifts: FloatArray) -> ColourBar:
    """For shifts in ms."""
    sizes = abs(shifts[np.isfinite(shifts)])
    limit = round_up(max(float(np.percentile(sizes, 99.5)) if sizes.size else 0, 2))
    return ColourBar("Time shift (ms)", (-limit, limit), colour_map("blue-red"))


def _in_colour(layer: LapseLayer, section: Section) -> tuple[Section, ColourBar]:
    if layer == "nrms":
        return section, ColourBar("NRMS (%)", (0, 200), colour_map("blue-yellow"))
    shifts = section.samples * MS
    return replace(section, samples=shifts), shift_bar(shifts[:, ::4])


@dataclass(frozen=True, eq=False)
class LineView:
    pair: Pair
    layer: LapseLayer
    picture: Picture

    def images(self, baseline: Picture, extent: Extent, wipe: float) -> list[Mark]:
        if self.layer != "wipe":
            return [*[baseline.raster] * (self.layer in _MEASURES), self.picture.raster]
        x = wipe_position(extent, wipe)
        right = replace(self.picture.raster, shown_from=x)
        return [baseline.raster, right, *wipe_marks(x, extent, _SIDES)]


@dataclass(frozen=True)
class LineViewRequest:
    pair: PairRequest
    painter: SectionPainter
    layer: LapseLayer
    largest: float

    def run(self) -> LineView:
        pair, painter, layer = self.pair.run(), self.painter, self.layer
        line, columns = painter.frame.line, painter.columns
        section = layer_on_line(pair, line, columns, layer, self.largest)
        if layer not in _MEASURES:
            # Balanced as the baseline is, or a difference would look as loud as the data.
            picture = painter.paint(_on_baseline(pair, section), line.read(columns))
            return LineView(pair, layer, picture)
        section, bar = _in_colour(layer, section)
        extent, pixels = painter.canvas.extent, coloured(painter.resample(section), bar)
        file = line.survey.file
        nearest = (
            file.start + file.interval * np.arange(file.sample_count) - section.start
        ) / section.interval
        values = section.samples.take(nearest.round().astype(np.int64), axis=1, mode="clip")
        raster = Raster(pixels, extent.x, extent.y, opacity=_OPACITY)
        return LineView(pair, layer, Picture(raster, bar, values, columns))


def _on_baseline(pair: Pair, section: Section) -> Section:
    file = pair.baseline.file
    return resampled(section, file.start, file.interval, file.sample_count)


def levels_on(frame: LineFrame, pair: Pair) -> dict[str, FloatArray]:
    """The design window's ends and the reservoir's, on the axes of a section."""
    traces = frame.line.traces
    times = (*pair.design_window(traces), *pair.reservoir(traces))
    return dict(zip(("first", "last", "top", "base"), map(frame.y, times), strict=True))


def level_marks(frame: LineFrame, pair: Pair, extent: Extent | None = None) -> list[Mark]:
    """With an extent they are named on the section, and otherwise in the legend."""
    y, x = levels_on(frame, pair), frame.x.copy()
    x[[0, -1]] = frame.line.axis.edges
    design, reservoir = ("", "") if extent else ("Design window", "Reservoir")
    marks: list[Mark] = [
        Ribbon(x, y["first"], y["last"], DESIGN, 0.06, outlined=True, label=design),
        Curve(x, y["top"], RESERVOIR, 1.2, label=reservoir),
        Curve(x, y["base"], RESERVOIR, 1.2),
    ]
    if extent:
        edge = extent.x[1]
        at = {name: float(values[frame.line.axis.nearest(edge)]) for name, values in y.items()}
        marks += [
            Tag(edge, (at["first"] + at["last"]) / 2, "Design window", DESIGN),
            Tag(edge, (at["top"] + at["base"]) / 2, "Reservoir", RESERVOIR),
        ]
    return marks


def line_figure(
    name: str,
    pair: Pair,
    largest: float,
    place: tuple[LineFrame, Extent, DisplaySettings],
    *layers: LapseLayer,
    wipe: float = 0.5,
) -> Figure:
    """Several layers stand side by side."""
    frame, extent, display = place

    def draw(layer: LapseLayer, room: Room) -> Plot:
        painter = SectionPainter(frame, room.canvas(extent), display)
        view = LineViewRequest(pair.request, painter, layer, largest).run()
        marks = (*view.images(painter.paint_line(), extent, wipe), *level_marks(frame, pair))
        x, y = cropped(frame.axes, extent)
        x = replace(x, label=joined(LAYERS[layer][0] * (len(layers) > 1), x.label))
        return Plot(x, y, marks, view.picture.colour_bar)

    def read(columns: IntArray) -> Section:
        section = layer_on_line(pair, frame.line, columns, layers[0], largest)
        scaled = _in_colour(layers[0], section)[0] if layers[0] in _MEASURES else section
        return _on_baseline(pair, scaled)

    panes = tuple(Pane(partial(draw, x), 0.66 if len(layers) == 1 else 1.0) for x in layers)
    title = joined(name, frame.line.name, LAYERS[layers[0]][1] * (len(layers) == 1))
    tables = {AMPLITUDES: partial(amplitude_table, frame, extent, read)}
    return Figure(title, panes, _note(pair), tables, side_by_side=True)


@dataclass(frozen=True, eq=False)
class ShotView:
    pair: ShotPair
    layer: LapseLayer
    shot: Shot
    overlay: Raster | None = None
    colour_bar: ColourBar | None = None
    wipe: float | None = None
    """The time, ms, after which the monitor is shown."""

    def marks(self, extent: Extent) -> list[Mark]:
        pair, depths = self.pair, self.shot.depths
        above = np.where(depths < pair.depths[0], pair.breaks, np.nan)
        edges = (Polyline((above + x) * MS, depths, DESIGN, 1.2) for x in DIRECT_WAVE)
        return [
            *filter(None, [self.overlay]),
            *edges,
            *(Rule("y", depth, RESERVOIR, 1.5) for depth in pair.depths),
            Tag(extent.x[1], sum(pair.depths) / 2, "Reservoir", RESERVOIR),
            *(() if self.wipe is None else wipe_marks(self.wipe, extent, _SIDES)),
        ]


@dataclass(frozen=True)
class ShotViewRequest:
    pair: ShotPairRequest
    layer: LapseLayer
    largest: float
    extent: Extent | None
    wipe: float

    def run(self) -> ShotView:
        pair, layer = self.pair.run(), self.layer
        found, shot = compare_shot(pair, self.largest), pair.baseline
        section, axes = found.layer(layer), record_axes(shot)
        if layer in _MEASURES:
            section, bar = _in_colour(layer, section)
            span = float(shot.depths[0]), float(shot.depths[-1])
            rows = np.interp(pixel_centres(span, _SHOT_ROWS), shot.depths, range(shot.level_count))
            pixels = coloured(section.samples, bar)[rows.round().astype(np.int64)]
            return ShotView(
                pair, layer, shot, Raster(pixels, axes[0].limits, span, opacity=_OPACITY), bar
            )
        samples, wipe = section.samples, None
        if layer == "wipe":
            wipe = wipe_position(within(axes, self.extent), self.wipe)
            samples = np.where(section.times * MS < wipe, found.baseline.samples, samples)
        return ShotView(pair, layer, replace(shot, samples=samples[:, None]), wipe=wipe)


def shot_figure(name: str, view: ShotView, display: RecordSettings, zoom: Extent | None) -> Figure:
    marks = view.marks(within(record_axes(view.shot), zoom))
    pane = record_pane(view.shot, 0, display, marks, zoom, view.pair.baseline)
    barred = replace(pane, draw=lambda room: replace(pane.draw(room), colour_bar=view.colour_bar))
    title = joined(name, view.pair.picked.title, LAYERS[view.layer][1])
    return Figure(title, (barred,), _note(view.pair))


def _note(pair: Pair | ShotPair) -> str:
    return joined(*(f"{name} {text}" for name, text in match_facts(pair).items()))
