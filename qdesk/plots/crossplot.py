"""A crossplot as marks: its clouds, model curves and limits."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from qdesk.core import FloatArray, IntArray
from qdesk.plots.colours import colour_map, coloured, palette, repeated, rgba
from qdesk.plots.fluids import CLASS_COLOURS
from qdesk.plots.labels import tick_step
from qdesk.plots.marks import INK, Axis, Cloud, ColourBar, Key, Mark, Pixels, Plot, Polyline, Range
from qdesk.plots.readout import short_number
from qdesk.project.view import Extent
from qdesk.workflows.wells.crossplot import Crossplot, Points, Spans, positions
from qdesk.workflows.wells.qlogs import FluidClass, Log
from qdesk.workflows.wells.rock.automatic import percentiles
from qdesk.workflows.wells.rock.zoning import within

_OTHER = CLASS_COLOURS[FluidClass.SHALE]
_PSEUDO = "#9d7bf5"  # like no fluid and no zone
_DIMMED = 0.22
_MARGIN = 0.04  # of an axis
_FEWEST = 5  # samples of a class that the default limits make room for
_MOST_KEYS = 8


@dataclass(frozen=True, eq=False)
class CrossplotDrawing:
    """All of a crossplot that stays the same while it is zoomed and its points are selected."""

    data: Crossplot
    plot: Plot
    """Its axes reach the furthest outlier."""
    home: Extent
    """The part that holds nearly all of each fluid class."""
    depths: tuple[FloatArray, ...]
    """Of the points of each cloud, which are the plot's first marks."""

    @classmethod
    def of(cls, data: Crossplot) -> Self:
        bar, count = _colour_bar(data), data.well.samples.size
        size = float(np.interp(np.log10(count + 1), (2.5, 5), (5, 2.2)))
        clouds, depths = [], []
        legend: list[Key] = []
        # In a ratio of Q all wet rock lies on one thin line, which rings on top would hide.
        for points in data.sets[:: -1 if data.settings.has_ratio else 1]:
            hollow = points is data.pseudo
            colours, order, keys = _colours(data, points, bar)
            x, y = points.x[order], points.y[order]
            clouds.append(Cloud(x, y, colours[order], size + 3 * hollow, hollow))
            depths.append(points.depths[order])
            legend = legend if hollow else keys[:_MOST_KEYS]
        if data.pseudo:
            name = data.pseudo.logs.request.name
            legend.append(Key(name, INK if bar else _PSEUDO, hollow=True))
        home = Extent(
            x=_usual_limits(data, data.x, [each.x for each in data.sets]),
            y=_usual_limits(data, data.y, [each.y for each in data.sets]),
        )
        x_axis = _axis(data.x, home.x, [each.x for each in clouds])
        y_axis = _axis(data.y, home.y, [each.y for each in clouds])
        marks = (*clouds, *legend, *_model_marks(data))
        return cls(data, Plot(x_axis, y_axis, marks, bar), home, tuple(depths))

    @property
    def legend(self) -> list[Key | Polyline]:
        return [x for x in self.plot.marks if isinstance(x, Key | Polyline) and x.label]

    def home_with_headroom(self, share: float) -> Extent:
        """With a share of its height, at most a third, left clear at the top."""
        low, high = self.home.y
        return self.home.but(y=(low, low + (high - low) / (1 - min(share, 1 / 3))))

    def lit(self, spans: Spans) -> Plot:
        """With the points at some depths standing out, and the rest dimmed."""
        if not spans:
            return self.plot
        all_depths, marks = self.data.well.logs.depths, self.plot.marks
        chosen, dim, bright = within(all_depths, spans), [], []
        for cloud, depths in zip(marks, self.depths, strict=False):
            assert isinstance(cloud, Cloud)
            kept = chosen[np.searchsorted(all_depths, depths)]
            dim.append(replace(cloud, opacity=_DIMMED))
            bright.append(
                replace(cloud, x=cloud.x[kept], y=cloud.y[kept], colours=cloud.colours[kept])
            )
        return replace(self.plot, marks=(*dim, *bright, *marks[len(dim) :]))


def heading(log: Log) -> str:
    return f"{log.label} ({log.unit})" if log.unit else log.label


def nearest_point(
    data: Crossplot, at: tuple[float, float], reach: tuple[float, float]
) -> tuple[Points, int] | None:
    """The point nearest to a place, within an ellipse of half-axes `reach`."""
    found, least = None, 1.0
    for points in data.sets:
        near = np.flatnonzero(abs(points.x - at[0]) <= reach[0])
        away = np.hypot((points.x[near] - at[0]) / reach[0], (points.y[near] - at[1]) / reach[1])
        if away.size and away.min() <= least:
            found, least = (points, int(near[away.argmin()])), away.min()
    return found


def describe_point(data: Crossplot, points: Points, index: int) -> str:
    logs, sample, settings = points.logs, points.samples[index], data.settings
    names = [settings.x, settings.y, *[settings.colour_curve] * (settings.colouring == "curve")]
    shown = (logs.logs[name] for name in dict.fromkeys(names))
    parts = [logs.request.name] if points is data.pseudo else []
    parts += [f"{logs.depths[sample]:.1f} m MD", FluidClass(logs.classes[sample]).label]
    parts += [_value(log, x) for log in shown if np.isfinite(x := log.values[sample] * log.scale)]
    return "   ".join(parts)


def describe_place(data: Crossplot, x: float, y: float) -> str:
    places = (data.x, x), (data.y, y)
    return "   ".join(_value(log, 10**at if log.logarithmic else at) for log, at in places)


def _value(log: Log, shown: float) -> str:
    return f"{log.label} {short_number(shown)} {log.unit}".strip()


def _usual_limits(data: Crossplot, log: Log, values: Sequence[FloatArray]) -> Range:
    """Class by class, or a thin pay sand would be cut off as an outlier."""
    groups = [
        each[points.classes == kind]
        for points, each in zip(data.sets, values, strict=True)
        for kind in FluidClass
    ]
    groups = [each for each in groups if each.size >= _FEWEST] or [np.concatenate(values)]
    found = [percentiles(each, [1, 99]) for each in groups]
    lines = (positions(log, x.values[log.mnemonic]) for x in data.models if x.varied == "SW")
    ends = np.array(found + [percentiles(each, [0, 100]) for each in lines])
    if not (ends := ends[np.isfinite(ends)]).size:
        ends = np.nan_to_num(positions(log, np.array(log.display_range) / log.scale))
    low, high = float(ends.min()), float(ends.max())
    if high - low <= 1e-6 * max(abs(low), abs(high)):
        half = 0.5 if log.logarithmic else abs(low) / 10 or 0.5
        low, high = low - half, high + half
    # Round limits seldom move while a setting is dragged.
    margin, step = _MARGIN * (high - low), tick_step(high - low, length=30, room=1)
    return step * math.floor((low - margin) / step), step * math.ceil((high + margin) / step)


def _axis(log: Log, home: Range, values: Sequence[FloatArray]) -> Axis:
    size, every = home[1] - home[0], np.concatenate([home, *values])
    limits = float(every.min() - size / 2), float(every.max() + size / 2)
    return Axis(heading(log), limits, logarithmic=log.logarithmic, least_extent=size / 500)


def _colour_values(data: Crossplot, points: Points) -> FloatArray:
    if data.settings.colouring == "depth":
        return points.depths
    return positions(points.logs.logs[data.settings.colour_curve])[points.samples]


def _colour_bar(data: Crossplot) -> ColourBar | None:
    if data.settings.colouring not in {"depth", "curve"}:
        return None
    log, values = data.well.logs.logs[data.settings.colour_curve], _colour_values(data, data.well)
    label = "log10 " * log.logarithmic + heading(log)
    # A curve such as Sw may differ from its usual value in under 1% of a well.
    ranges = percentiles(values, [1, 99]), percentiles(values, [0, 100])
    level = float(np.nan_to_num(percentiles(values, [50])[0]))
    low, high = next((x for x in ranges if x[1] > x[0]), (level - 0.5, level + 0.5))
    # Without its ends, which would vanish on one theme or the other.
    colours = colour_map("blue-yellow")[np.linspace(40, 240, 255).astype(int)]
    return ColourBar(
        "MD (m)" if data.settings.colouring == "depth" else label, (low, high), colours
    )


def _colours(
    data: Crossplot, points: Points, bar: ColourBar | None
) -> tuple[Pixels, IntArray, list[Key]]:
    """Each point's colour, the order that puts those of most interest on top, and their keys."""
    if bar:
        values = _colour_values(data, points)
        colours, known = coloured(values, bar), np.isfinite(values)
        colours[~known] = rgba(_OTHER)
        order = np.argsort(known * (1 + points.classes), kind="stable")
        return colours, order, [] if known.all() else [Key("No value", _OTHER)]
    if points is data.pseudo:
        return repeated(_PSEUDO, points.x.size), np.arange(points.x.size), []
    if data.settings.colouring == "fluid":
        keys, groups = [Key(x.label, CLASS_COLOURS[x]) for x in FluidClass], points.classes
    else:
        zones = points.logs.request.zones
        keys = [Key("No zone", _OTHER), *(Key(zone.name, zone.colour) for zone in zones)]
        groups, depths = np.zeros(points.samples.size, np.int64), points.depths
        for number, zone in enumerate(zones, 1):
            groups[within(depths, zone.spans)] = number
    present = [keys[group] for group in np.flatnonzero(np.bincount(groups))]
    return palette(key.colour for key in keys)[groups], np.argsort(groups, kind="stable"), present


def _model_marks(data: Crossplot) -> Iterator[Mark]:
    for model in data.models:
        x, y = (positions(log, model.values[log.mnemonic]) for log in (data.x, data.y))
        keyed = data.settings.colouring == "fluid" and model.fluid in data.well.classes
        # A rim sets a line off from points of its own colour, but would hide wet rock's thin trend.
        if model.fluid != FluidClass.BRINE:
            yield Polyline(x, y, "surface", 3)
        label = "" if keyed else f"{model.fluid.label} model"
        yield Polyline(x, y, CLASS_COLOURS[model.fluid], 1.6, label=label)
