"""Intercept and gradient: maps or profiles, the fit at one point, and the crossplot."""

import numpy as np

from qdesk.core import BoolArray, FloatArray
from qdesk.core.timelapse import wet_trend
from qdesk.plots.colours import colour_map, coloured, repeated
from qdesk.plots.figures.figure import Figure, Pane, joined
from qdesk.plots.figures.lateral import map_pane
from qdesk.plots.frame import trace_axis
from qdesk.plots.marks import (
    INK,
    MUTED,
    RESULT,
    Axis,
    Cloud,
    ColourBar,
    Curve,
    Dots,
    Key,
    Mark,
    Plot,
    Polyline,
    Range,
    Raster,
    Ribbon,
    Rule,
    round_up,
)
from qdesk.project.settings.timelapse_ava import ATTRIBUTES, AvaAttribute
from qdesk.workflows.timelapse import ava_text as words
from qdesk.workflows.timelapse.ava_result import Ava, VintageAva
from qdesk.workflows.timelapse.places import Places

_GREY, _ORANGE = "#8a9099", "#e69f00"
_CLASS_COLOURS = ("#56b4e9", "#009e73", "#d9c21a", "#d55e00", "#cc79a7")
_FADED = 70  # opacity, out of 255, of a map's cells outside the selection
_FEW = 60  # points, below which each is drawn large
_BEYOND = np.radians(15)  # how far past the largest angle amplitudes are shown


def shown_values(ava: Ava, name: AvaAttribute, vintage: int, change: bool) -> FloatArray:
    changed = change and vintage > 0
    return ava.change(name, vintage) if changed else ava.vintages[vintage].attribute(name)


def attribute_plot(
    ava: Ava, name: AvaAttribute, vintage: int, change: bool, chosen: BoolArray | None = None
) -> Plot:
    """A map, or a profile if the points lie on a line. The baseline has no change to show."""
    changed, places = change and vintage > 0, ava.places
    label = ATTRIBUTES[name]
    label = f"Change in {label.lower() if label.isalpha() else label}" if changed else label
    # One scale for every date, so that stepping through them compares.
    dates = [shown_values(ava, name, x, changed) for x in range(changed, len(ava.vintages))]
    values = dates[vintage - changed]
    if places.up is None:
        return _profile(ava, name, label, values, None if changed else vintage, chosen)
    reach = round_up(max(map(abs, _extremes(np.concatenate(dates)))))
    bar = ColourBar(label, (-reach, reach), colour_map("blue-red"))
    pixels = coloured(places.on_grid(values), bar)
    if chosen is not None:
        pixels[(places.on_grid(np.where(chosen, 1.0, 0)) == 0) & (pixels[..., 3] > 0), 3] = _FADED
    x, y = trace_axis(places.across), trace_axis(places.up)
    return Plot(x, y, (Raster(pixels, x.limits, y.limits),), bar, places.aspect)


def _profile(
    ava: Ava,
    name: AvaAttribute,
    label: str,
    values: FloatArray,
    vintage: int | None,
    chosen: BoolArray | None,
) -> Plot:
    places = ava.places
    order, x = np.argsort(places.columns), places.x
    others: list[tuple[FloatArray, str, str]] = []
    if vintage:
        others.append((ava.vintages[0].attribute(name), MUTED, "Baseline"))
    if vintage is not None and (raw := ava.vintages[vintage].uncorrected):
        others.append((raw.attribute(name), _ORANGE, "Without Q"))
    marks: list[Mark] = [Rule("y", 0)]
    marks += [Curve(x[order], y[order], colour, 1.5, True, text) for y, colour, text in others]
    marks.append(Curve(x[order], values[order], RESULT, 2))
    dotted = np.isfinite(values) & (places.count < _FEW if chosen is None else chosen)
    marks.append(Dots(x[dotted], values[dotted], RESULT if chosen is None else INK))
    limits = _limits(np.concatenate([values, *(y for y, _, _ in others)]))
    return Plot(trace_axis(places.across), _axis(label, limits), tuple(marks))


def point_marks(places: Places, point: int) -> tuple[Mark, ...]:
    """Where on a map or profile the fit in view is."""
    x, y = places.x[point : point + 1], places.y[point : point + 1]
    return (Dots(x, y, "#101214"),) if places.up else (Rule("x", float(x[0]), INK),)


def fit_plot(ava: Ava, vintage: int, point: int) -> Plot:
    """Amplitudes that did not count are hollow."""
    own, largest = ava.vintages[vintage], ava.settings.max_angle
    series = [(own, _CLASS_COLOURS[0], own.name)]
    if own.uncorrected:
        series.insert(0, (own.uncorrected, _ORANGE, "Without Q"))
    if vintage:
        series.insert(0, (ava.vintages[0], _GREY, ava.vintages[0].name))
    marks: list[Mark] = [Rule("y", 0), Rule("x", float(np.degrees(largest)))]
    angles, seen, widest = np.linspace(0, largest, 31), [], largest
    for each, colour, label in series:
        x, y = each.angles[point], each.amplitudes[point]
        line = each.fit.intercept[point] + each.fit.gradient[point] * np.sin(angles) ** 2
        shown, used = np.isfinite(y) & (x <= largest + _BEYOND), each.fit.used[point]
        size = 6 if shown.sum() < _FEW else 4
        for some, hollow in ((used, False), (shown & ~used, True)):
            marks.append(_cloud(np.degrees(x[some]), y[some], colour, size, hollow))
        marks.append(Curve(np.degrees(angles), line, colour, 2, label=label))
        seen += [y[shown], line]
        widest = max(widest, x[shown].max(initial=0))
    low, high = _limits(np.concatenate(seen))
    y_axis = _axis(ava.unit.capitalize(), (low, high + 0.25 * (high - low)))  # for the legend
    return Plot(Axis("Angle (°)", (0, float(np.degrees(widest)) + 2)), y_axis, tuple(marks))


def crossplot(ava: Ava, vintage: int, chosen: BoolArray | None = None) -> Plot:
    """Points by class, over the baseline's and the band of the wet trend."""
    own, classes, near = ava.vintages[vintage], ava.classes(vintage), ava.near_zero
    (left, right), (low, high) = (
        _limits(np.concatenate([[-2 * near, 2 * near], *(x.attribute(name) for x in ava.vintages)]))
        for name in ("intercept", "gradient")
    )
    high += 0.3 * (high - low)  # for the legend
    slope, ends = wet_trend(ava.settings.vp_vs), np.array([left, right])
    half, size = near * float(np.hypot(1, slope)), 7 if ava.places.count < _FEW else 4
    # Class 2 lies between these two lines, below the band.
    edges = near * np.array([-1, -1, np.nan, 1, 1])
    feet = np.where([True, False, False, True, False], low, slope * edges - half)
    marks: list[Mark] = [
        Ribbon(ends, slope * ends - half, slope * ends + half, MUTED, 0.15),
        Rule("x", 0),
        Rule("y", 0),
        Polyline(edges, feet, MUTED, 1),
        Curve(ends, slope * ends, INK, 1, dashed=True, label="Wet trend"),
    ]
    if vintage:
        marks += [
            _points(ava.vintages[0], ava.vintages[0].kept, _GREY, size + 3),
            Key("Baseline", _GREY),
        ]
    lit = own.kept if chosen is None else own.kept & chosen
    marks.append(_points(own, own.kept & ~lit, _GREY, size, hollow=True))
    for index, (label, colour) in enumerate(zip(words.CLASSES, _CLASS_COLOURS, strict=True)):
        if (own.kept & (classes == index)).any():
            marks += [_points(own, lit & (classes == index), colour, size), Key(label, colour)]
    return Plot(_axis("Intercept", (left, right)), _axis("Gradient", (low, high)), tuple(marks))


def attributes_figure(
    name: str, ava: Ava, vintage: int, change: bool, *attributes: AvaAttribute
) -> Figure:
    plots = [attribute_plot(ava, each, vintage, change) for each in attributes]
    panes = tuple(map_pane(x) if ava.places.up else Pane.of(x, 0.27) for x in plots)
    dates = ava.vintages[vintage].name + f" less {ava.vintages[0].name}" * (change and vintage > 0)
    note = joined(dates, *words.summary(ava), f"in {ava.unit}")
    tables = {"AVA": lambda: words.columns(ava, vintage)}
    in_a_row = len(panes) == 2 and ava.places.up is not None
    return Figure(joined(name, "AVA attributes"), panes, note, tables, side_by_side=in_a_row)


def fit_figure(name: str, ava: Ava, vintage: int, point: int) -> Figure:
    own = ava.vintages[vintage]
    live = np.isfinite(own.amplitudes[point])
    table = {
        "Angle (°)": np.degrees(own.angles[point, live]),
        ava.unit.capitalize(): own.amplitudes[point, live],
        "Fitted": own.fit.used[point, live].astype(int),
    }
    title, pane = joined(name, "AVA fit", ava.places.name(point)), fit_plot(ava, vintage, point)
    note = words.point_text(ava, vintage, point)
    return Figure(title, (Pane.of(pane, 0.5),), note, {"Amplitudes": lambda: table})


def crossplot_figure(name: str, ava: Ava, vintage: int, chosen: BoolArray | None = None) -> Figure:
    pane = Pane.of(crossplot(ava, vintage, chosen), 0.5)
    note = joined(ava.vintages[vintage].name, *words.summary(ava), f"in {ava.unit}")
    tables = {"AVA": lambda: words.columns(ava, vintage)}
    return Figure(joined(name, "AVA crossplot"), (pane,), note, tables)


def _points(
    own: VintageAva, some: BoolArray, colour: str, size: int, hollow: bool = False
) -> Cloud:
    return _cloud(own.intercept[some], own.gradient[some], colour, size, hollow)


def _cloud(x: FloatArray, y: FloatArray, colour: str, size: int, hollow: bool) -> Cloud:
    rgba = repeated(colour, x.size)
    return Cloud(x, y, rgba, size, hollow)


def _extremes(values: FloatArray) -> Range:
    """With zero between them, and without the wildest few."""
    finite = values[np.isfinite(values)]
    low, high = np.percentile(finite, [0.2, 99.8]) if finite.size else (0, 0)
    return min(float(low), 0), max(float(high), 0)


def _limits(values: FloatArray) -> Range:
    low, high = _extremes(values)
    margin = 0.1 * (high - low) or 1
    return low - margin, high + margin


def _axis(label: str, limits: Range) -> Axis:
    return Axis(label, limits, least_extent=(limits[1] - limits[0]) / 100)
