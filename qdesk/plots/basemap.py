"""A survey from above: its traces, the picks of a horizon, wells and the line in view."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots.colours import rgba
from qdesk.plots.frame import map_axes
from qdesk.plots.marks import INK, RESULT, Axis, Curve, Dots, Mark, Pixels, Plot, Raster, Rule, Tag
from qdesk.project.items import Cut, Horizon, Well
from qdesk.project.picks import Picks
from qdesk.workflows.survey import Survey
from qdesk.workflows.wells.on_seismic import map_position

_MOST_CELLS = 400  # along either side of the map
_COVERAGE = (128, 134, 144, 70)


def base_map(
    survey: Survey, cut: Cut | None, horizon: Horizon | None, wells: Sequence[Well] = ()
) -> Plot | None:
    """None for a 2D line that has no coordinates."""
    heads = [(x, at) for x in wells if (at := map_position(x, survey)) is not None]
    if survey.grid is None:
        return _line_map(survey, [(well, at / 1000) for well, at in heads])
    x, y = map_axes(survey)
    picks, colour = (horizon.picks, horizon.colour) if horizon else (Picks.none(), "#000000")
    coverage = Raster(_coverage(survey, picks, colour), x.limits, y.limits)
    return Plot(x, y, (coverage, *cut_marks(cut), *_well_marks(heads)))


def cut_marks(cut: Cut | None, colour: str = INK) -> list[Mark]:
    """The line in view, on a map of a cube."""
    if cut is None or cut.direction == "time":
        return []
    return [Rule("y" if cut.direction == "inline" else "x", cut.number, colour, width=2)]


@lru_cache(maxsize=2)
def _coverage(survey: Survey, picks: Picks, colour: str) -> Pixels:
    assert survey.grid is not None
    traces = survey.grid.traces
    steps = [1 + (size - 1) // _MOST_CELLS for size in traces.shape]
    pixels = np.where((traces[:: steps[0], :: steps[1]] >= 0)[..., None], _COVERAGE, 0)
    geometry, picked = survey.geometry, picks.traces[picks.traces < survey.file.trace_count]
    if geometry.inlines is not None and geometry.crosslines is not None:
        rows = np.searchsorted(survey.grid.inlines, geometry.inlines[picked]) // steps[0]
        columns = np.searchsorted(survey.grid.crosslines, geometry.crosslines[picked]) // steps[1]
        pixels[rows, columns] = rgba(colour)
    return pixels.astype(np.uint8)


def _well_marks(heads: Sequence[tuple[Well, FloatArray]]) -> list[Mark]:
    dots = (Dots(at[:1], at[1:], well.colour) for well, at in heads)
    return [*dots, *(Tag(at[0], at[1], x.name, x.colour, "right", above=True) for x, at in heads)]


def _line_map(survey: Survey, heads: Sequence[tuple[Well, FloatArray]]) -> Plot | None:
    geometry = survey.geometry
    if geometry.x is None or geometry.y is None:
        return None
    x, y = geometry.x / 1000, geometry.y / 1000
    spread = np.column_stack([[x, y], *(at for _, at in heads)])
    reach = 0.55 * max(float(np.ptp(spread, axis=1).max()), 0.1)
    east, north = (
        Axis(f"{name} (km)", ((v.min() + v.max()) / 2 - reach, (v.min() + v.max()) / 2 + reach))
        for name, v in zip("XY", spread, strict=True)
    )
    step = 1 + x.size // 2000
    line = Curve(x[::step], y[::step], RESULT, 2), Dots(x[:1], y[:1], RESULT)
    return Plot(east, north, (*line, *_well_marks(heads)))
