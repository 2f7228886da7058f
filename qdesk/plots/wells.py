"""Wells drawn over a section."""

from collections.abc import Iterable

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots.frame import LineFrame
from qdesk.plots.marks import Curve, Mark, Tag
from qdesk.project.view import Extent
from qdesk.workflows.wells.on_seismic import WellOnLine

_CURVE_WIDTH, _TICK = 0.09, 0.014  # shares of the view's width
_CURVE_POINTS = 260
_CURVE_COLOUR, _OUTLINE = "#f0e442", "#101214"
_NOTABLY_OFF = 25.0  # m


def well_marks(
    frame: LineFrame, wells: Iterable[WellOnLine], extent: Extent, *, named_tops: bool = True
) -> list[Mark]:
    return [mark for each in wells for mark in _marks(frame, each, extent, named_tops)]


def _marks(frame: LineFrame, shown: WellOnLine, extent: Extent, named_tops: bool) -> list[Mark]:
    well, placed, width = shown.well, shown.placement, extent.x[1] - extent.x[0]
    columns = np.array([frame.line.axis.nearest(number) for number in placed.number.tolist()])
    x, y = placed.number, frame.y(placed.level, columns)
    seen = (x >= extent.x[0]) & (x <= extent.x[1]) & (y >= extent.y[0]) & (y <= extent.y[1])
    if not seen.any():
        return []
    marks: list[Mark] = [Curve(x, y, well.colour, 2)]
    for top in well.tops:
        at, level = (float(np.interp(top.depth, placed.depth, each)) for each in (x, y))
        left = at - _TICK * width
        marks.append(Curve(np.array([left, at]), np.full(2, level), well.colour, 2))
        if named_tops and extent.y[0] < level < extent.y[1]:
            marks.append(Tag(left, level, top.name, "#c8ccd2"))
    name = well.name + (f", {shown.distance:,.0f} m off" if shown.distance > _NOTABLY_OFF else "")
    first = int(np.argmax(seen))
    tags = [Tag(x[first], y[first], name, well.colour)]
    if shown.log:
        levels, shares = _curve(shown, y, extent)
        across = np.interp(levels, y, x) + _CURVE_WIDTH * width * shares
        levels = np.where(np.isnan(shares), np.nan, levels)
        line = np.nan_to_num(across, nan=x[first]), levels
        marks += [Curve(*line, _OUTLINE, 2.5), Curve(*line, _CURVE_COLOUR, 1)]
        scale = "{:g}–{:g}".format(*shown.log.display_range)
        tags.append(Tag(x[first], y[first], f"{shown.log.label} {scale}", _CURVE_COLOUR, "right"))
    return [*tags, *marks]


def _curve(shown: WellOnLine, levels: FloatArray, extent: Extent) -> tuple[FloatArray, FloatArray]:
    """Even steps down the view, and the log's mean in each as a share of its scale."""
    log = shown.log
    assert log is not None
    values, limits = log.values * log.scale, np.array(log.display_range)
    if log.logarithmic:
        values, limits = np.log10(np.where(values > 0, values, np.nan)), np.log10(limits)
    at = np.interp(shown.well.logs.depth, shown.placement.depth, levels)
    known = np.isfinite(values)
    counts, edges = np.histogram(at[known], _CURVE_POINTS, extent.y)
    sums, _ = np.histogram(at[known], _CURVE_POINTS, extent.y, weights=values[known])
    # Zoomed in, a step may hold no sample and yet be no gap.
    centres = (edges[1:] + edges[:-1]) / 2
    between = np.interp(centres, at, values, np.nan, np.nan)
    means = np.where(counts > 0, sums / np.maximum(counts, 1), between)
    return centres, ((means - limits[0]) / (limits[1] - limits[0])).clip(0, 1)
