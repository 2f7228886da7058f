"""The direct wave's azimuth, incidence and rectilinearity, side by side against depth."""

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots.marks import INK, MUTED, Axis, Cloud, Heading, Legend, Mark, Plot, Range, Rule
from qdesk.plots.strips import Scale, across, bands, grid, places, strip_plot
from qdesk.plots.vsp.hodogram import CHOSEN_COLOUR, FITTED_COLOUR
from qdesk.workflows.vsp.orientation import Orientation

UNDEFINED_COLOUR = "#8a9099"
_SHAPE_COLOUR = "#3d9bd6"
_PLACES = places([1, 1, 1])
_INSET = 0.012  # of the plot's width, so that no point is cut by its strip's edge


def angles_plot(orientation: Orientation) -> Plot:
    """Levels without an azimuth are shaded, and angles set by the user stand out."""
    depths, fitted = orientation.shot.depths, orientation.fitted
    steps = np.diff(depths)
    half = float(np.median(steps[steps > 0])) / 2 if steps.any() else 5.0
    steepest = np.degrees(np.nanmax(orientation.incidence, initial=0))
    least = np.nanmin(fitted.rectilinearity, initial=1)
    scales = (
        Scale(0, 360),
        Scale(0, next(x for x in (10, 20, 40, 60, 90, 180, 360) if steepest <= x)),
        Scale(next(x for x in (0.9, 0.8, 0.6, 0) if least >= x), 1),
    )
    legends = (
        ("Azimuth", "°", FITTED_COLOUR),
        ("Incidence", "°", FITTED_COLOUR),
        ("Rectilinearity", "", _SHAPE_COLOUR),
    )
    columns = (
        (np.degrees(orientation.azimuth), orientation.overridden("azimuth")),
        (np.degrees(orientation.incidence), orientation.overridden("incidence")),
        (fitted.rectilinearity, np.zeros(depths.size, bool)),
    )
    undefined = depths[np.isnan(orientation.azimuth), None] + [-half, half]
    marks: list[Mark] = [*bands(_PLACES[0], undefined, UNDEFINED_COLOUR, 0.35)]
    headings, x, colours = [], [], []
    for place, scale, (name, unit, colour), (values, chosen) in zip(
        _PLACES, scales, legends, columns, strict=True
    ):
        marks += grid(_inner(place), scale)
        x.append(across(_inner(place), scale.share(values)))
        colours.append(np.where(chosen[:, None], _rgba(CHOSEN_COLOUR), _rgba(colour)))
        legend = Legend(name, unit, f"{scale.left:g}", f"{scale.right:g}", INK)
        headings.append(Heading(place, (legend,)))
    marks.append(Cloud(np.concatenate(x), np.tile(depths, 3), np.concatenate(colours), 4.5))
    limits = float(depths[0] - 2 * half), float(depths[-1] + 2 * half)
    return strip_plot(Axis("Depth (m)", limits, downward=True), headings, marks)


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


def _inner(place: Range) -> Range:
    return place[0] + _INSET, place[1] - _INSET


def _rgba(colour: str) -> np.ndarray[tuple[int], np.dtype[np.uint8]]:
    return np.frombuffer(bytes.fromhex(f"{colour[1:]}ff"), np.uint8)
