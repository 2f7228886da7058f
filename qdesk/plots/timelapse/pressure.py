"""The template with the data and the discriminator on it, and the maps that they give."""

from dataclasses import dataclass

import numpy as np

from qdesk.core import BoolArray, FloatArray
from qdesk.plots.colours import colour_map, coloured, repeated, rgba
from qdesk.plots.frame import trace_axis
from qdesk.plots.marks import (
    INK,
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
    Tag,
    round_up,
)
from qdesk.project.settings.timelapse_pressure import MPA, Separation
from qdesk.workflows.timelapse.places import Places
from qdesk.workflows.timelapse.pressure import Separated
from qdesk.workflows.timelapse.pressure_text import extremes

PRESSURE, CO2, POINTS = "#e69f00", "#56b4e9", "#8a929c"
DISCRIMINATOR = "#009e73"
LOWER_BOUND, NO_ROOT, OUTSIDE = "#d55e00", "#cc79a7", "#6b727b"
_MARGIN = 0.12
_OUTSIDE_TINT = 0.5


@dataclass(frozen=True, eq=False)
class _Flag:
    label: str
    colour: str
    points: BoolArray
    tint: float = 1.0


def template_plot(found: Separated) -> Plot:
    """The axes take no heed of the discriminator, so they stand still while it is dragged."""
    points, nodes = found.points, found.nodes
    marks: list[Mark] = _template_marks(found)
    marks.append(
        Cloud(points.intercept, points.gradient, repeated(POINTS, points.intercept.size), 3)
    )
    x, y = (
        Axis("Change in " * bool(points.vintage) + name, _limits(values, own), least_extent=0)
        for name, values, own in zip(
            ("intercept", "gradient") if points.vintage else ("Intercept", "Gradient"),
            (points.intercept, points.gradient),
            nodes or (np.zeros(1), np.zeros(1)),
            strict=True,
        )
    )
    i, g = np.transpose(found.line)
    handles = Cloud(i, g, repeated(DISCRIMINATOR, 2), 10)
    return Plot(x, y, (*marks, Polyline(i, g, DISCRIMINATOR, 2.5, label="Discriminator"), handles))


def separated_maps(found: Separated, shown: Separation) -> tuple[Plot, Plot]:
    """Of pressure and of CO2. Without an inversion they are the proxies."""
    places, inverted = found.points.ava.places, found.inverted
    if inverted is None or shown == "proxies":
        along, across = found.proxies
        return (
            _mapped(places, along, _centred("P proxy", along)),
            _mapped(places, across, _centred("CO2 proxy", across)),
        )
    pressure, knee = inverted.pressure * MPA, float(f"{inverted.knee:.2g}")
    doubts = (
        _Flag("Off template", OUTSIDE, inverted.outside, _OUTSIDE_TINT),
        _Flag("No root", NO_ROOT, inverted.no_root),
    )
    bound = _Flag(f"{knee:g} or more", LOWER_BOUND, inverted.lower_bound)
    bar = ColourBar("CO2", (0, knee), colour_map("blue-yellow"))
    return (
        _mapped(places, pressure, _centred("ΔP (MPa)", pressure), *doubts),
        _mapped(places, inverted.saturation, bar, bound, doubts[1]),
    )


def _template_marks(found: Separated) -> list[Mark]:
    if found.modelled is None or found.nodes is None:
        return []
    (i, g), template = found.nodes, found.modelled.template

    def lines(x: FloatArray, y: FloatArray, colour: str, label: str) -> Polyline:
        x, y = (np.pad(a, ((0, 0), (0, 1)), constant_values=np.nan).ravel() for a in (x, y))
        return Polyline(x, y, colour, 1, label=label)

    marks: list[Mark] = [lines(i, g, PRESSURE, "Equal pressure"), lines(i.T, g.T, CO2, "Equal CO2")]
    for row in (0, -1):
        text = f"{template.pressures[row] * MPA:+.3g} MPa".replace("-", "−")
        middle = int(np.searchsorted(template.saturations, template.knee))
        high = g[row, middle] > g[-1 - row, middle]
        side = "left" if high else "right"
        marks.append(Tag(i[row, middle], g[row, middle], text, PRESSURE, side, above=high))  # type: ignore[arg-type]
    row = int(g[:, -1].argmax())
    full = f"{template.saturations[-1]:.0%} CO2"
    # At the corner, and clear of the template, which rises from it towards the brine.
    lift = _MARGIN * np.ptp(g)
    return [*marks, Tag(i[row, -1], g[row, -1] + lift, full, CO2, "right", above=True)]


def _limits(values: FloatArray, nodes: FloatArray) -> Range:
    both = np.r_[extremes(values), nodes.ravel()]
    low, high = np.nanmin(both), np.nanmax(both)
    margin = _MARGIN * (high - low) or 1.0
    return float(low - margin), float(high + margin)


def _centred(label: str, values: FloatArray) -> ColourBar:
    reach = round_up(float(np.nan_to_num(np.abs(extremes(values)).max())))
    return ColourBar(label, (-reach, reach), colour_map("blue-red"))


def _mapped(places: Places, values: FloatArray, bar: ColourBar, *flags: _Flag) -> Plot:
    """A map in which flagged points have their own colours or, on a line, a profile."""
    raised = [each for each in flags if each.points.any()]
    keys = [Key(each.label, each.colour) for each in raised]
    across = trace_axis(places.across)
    if places.up is None:
        along = places.across.number(np.arange(places.across.count))
        dots = [Dots(places.x[x.points], np.nan_to_num(values[x.points]), x.colour) for x in raised]
        axis = Axis(bar.label, _limits(values, np.array(bar.limits)), least_extent=0)
        return Plot(across, axis, (Curve(along, places.on_grid(values)[0], INK), *dots, *keys))
    pixels = coloured(places.on_grid(values).astype(np.float32), bar)
    for each in raised:
        cells = places.on_grid(each.points.astype(np.float64)) == 1
        pixels[cells] = (1 - each.tint) * pixels[cells] + each.tint * rgba(each.colour)
    up = trace_axis(places.up)
    return Plot(across, up, (Raster(pixels, across.limits, up.limits), *keys), bar, places.aspect)
