"""The direct wave's angles and the shape of its motion, side by side against depth."""

from typing import NamedTuple

import numpy as np

from qdesk.core import BoolArray, FloatArray
from qdesk.plots.colours import rgba
from qdesk.plots.marks import MUTED, Axis, Cloud, Heading, Legend, Mark, Plot, Rule
from qdesk.plots.strips import Scale, across, bands, grid, places, strip_plot
from qdesk.plots.vsp.hodogram import CHOSEN_COLOUR, FITTED_COLOUR
from qdesk.project.settings.vsp_hodogram import Angle
from qdesk.workflows.vsp.orientation import Orientation

UNDEFINED_COLOUR = "#8a9099"
_LINE_COLOUR, _PLANE_COLOUR = "#3d9bd6", "#009e73"
_PLACES = places([1, 1, 1])
_INSET = 0.012  # of the plot's width, so that no point is cut by its strip's edge


class _Series(NamedTuple):
    name: str
    unit: str
    values: FloatArray
    colour: str
    overridden: BoolArray | bool = False


def angles_plot(orientation: Orientation) -> Plot:
    """Levels without an azimuth are shaded, and angles set by the user stand out."""
    depths = orientation.shot.depths
    steps = np.diff(depths)
    half = float(np.median(steps[steps > 0])) / 2 if steps.any() else 5.0
    undefined = depths[np.isnan(orientation.azimuth), None] + [-half, half]
    marks: list[Mark] = [*bands(_PLACES[0], undefined, UNDEFINED_COLOUR, 0.35)]
    headings, x, colours = [], [], []
    for place, (scale, curves) in zip(_PLACES, _strips(orientation), strict=True):
        inner, ends = (place[0] + _INSET, place[1] - _INSET), (scale.left, scale.right)
        marks += grid(inner, scale)
        for each in reversed(curves):
            x.append(across(inner, scale.share(each.values)))
            chosen = np.broadcast_to(each.overridden, depths.size)[:, None]
            colours.append(np.where(chosen, rgba(CHOSEN_COLOUR), rgba(each.colour)))
        left, right = (f"{end:g}" for end in ends)
        legends = (Legend(each.name, each.unit, left, right, each.colour) for each in curves)
        headings.append(Heading(place, tuple(legends)))
    marks.append(Cloud(np.concatenate(x), np.tile(depths, len(x)), np.concatenate(colours), 4.5))
    limits = float(depths[0] - 2 * half), float(depths[-1] + 2 * half)
    return strip_plot(Axis("Depth (m)", limits, downward=True), headings, marks)


def _strips(orientation: Orientation) -> list[tuple[Scale, list[_Series]]]:
    def angle(name: Angle) -> _Series:
        degrees = np.degrees(getattr(orientation, name))
        return _Series(name.capitalize(), "°", degrees, FITTED_COLOUR, orientation.overridden(name))

    incidence, fitted = angle("incidence"), orientation.fitted
    widest = np.nanmax(incidence.values, initial=0)
    least = np.nanmin([fitted.rectilinearity, fitted.planarity], initial=1)
    shapes = [
        _Series("Rectilinearity", "", fitted.rectilinearity, _LINE_COLOUR),
        _Series("Planarity", "", fitted.planarity, _PLANE_COLOUR),
    ]
    return [
        (Scale(0, 360), [angle("azimuth")]),
        (Scale(0, next((x for x in (10, 20, 40, 60, 90, 120) if widest <= x), 180)), [incidence]),
        (Scale(next((x for x in (0.9, 0.8, 0.6) if least >= x), 0), 1), shapes),
    ]


def level_rule(depth: float) -> Rule:
    return Rule("y", depth, MUTED, 1)


def angle_columns(orientation: Orientation) -> dict[str, FloatArray]:
    return {
        "Depth (m)": orientation.shot.depths,
        "Azimuth (°)": np.degrees(orientation.azimuth),
        "Incidence (°)": np.degrees(orientation.incidence),
        "Rectilinearity": orientation.fitted.rectilinearity,
        "Planarity": orientation.fitted.planarity,
    }
