"""An interval's Q from place to place: its map, its histogram, and a line through it."""

import numpy as np

from qdesk.core import BoolArray, FloatArray
from qdesk.plots.colours import colour_map, coloured, shade
from qdesk.plots.estimate import loss_axis, loss_text
from qdesk.plots.frame import map_aspect, map_axes, trace_axis
from qdesk.plots.marks import (
    INK,
    MUTED,
    RESULT,
    Axis,
    ColourBar,
    Curve,
    Mark,
    Plot,
    Range,
    Raster,
    Ribbon,
    Rule,
    round_up,
)
from qdesk.project.view import MapLayer
from qdesk.workflows.mapping import LateralQ
from qdesk.workflows.survey import Line

# Colours that lie on neither scale, with their opacities.
_MOST_CELLS = 800  # along either side of the map
_BINS = 36


def map_plot(lateral: LateralQ, layer: MapLayer) -> Plot:
    """1/Q with what is not resolved in grey, or the half-width of its 90% range."""
    grid = lateral.on_grid(lateral.inverse_q)
    thinned = tuple(slice(None, None, 1 + (size - 1) // _MOST_CELLS) for size in grid.shape)
    shaded = {"No picks": _unpicked(lateral, thinned)}
    if layer == "uncertainty":
        values = lateral.on_grid((lateral.high - lateral.low) / 2)[thinned]
        bar = ColourBar("± 1/Q (90%)", _limits(values), colour_map("plum-cream"))
    else:
        values = grid[thinned]
        bar = ColourBar("1/Q", _limits(values), colour_map("blue-yellow"))
        shaded = {"Not resolved": lateral.on_grid(lateral.low)[thinned] <= 0} | shaded
    pixels = coloured(values, bar)
    legend = [key for label, cells in shaded.items() for key in shade(pixels, cells, label)]
    x, y = map_axes(lateral.survey)
    marks: tuple[Mark, ...] = (Raster(pixels, x.limits, y.limits), *legend)
    return Plot(x, y, marks, bar, map_aspect(lateral.survey))


def _unpicked(lateral: LateralQ, cells: tuple[slice, ...]) -> BoolArray:
    """Where there is a trace, but no estimate for want of a top or a base."""
    assert lateral.survey.grid is not None
    traces, request = lateral.survey.grid.traces[cells], lateral.request
    lacking = np.isnan(request.top.picked(traces) + request.base.picked(traces))
    return np.asarray(lacking & (traces >= 0) & np.isnan(lateral.inverse_q[traces]))


def histogram(lateral: LateralQ) -> tuple[FloatArray, FloatArray]:
    """The edges of the bins, which take in zero, and the percentage of traces in each."""
    values = lateral.inverse_q[np.isfinite(lateral.inverse_q)]
    low, high = np.percentile(values, [0.1, 99.9])
    width = round_up((max(high, 0.002) - min(low, 0)) / _BINS)
    edges = width * np.arange(min(low, 0) // width - 1, max(high, 0) // width + 3)
    return edges, 100 * np.histogram(values.clip(edges[0], edges[-1]), edges)[0] / values.size


def histogram_plot(lateral: LateralQ) -> Plot:
    (edges, shares), spread = histogram(lateral), lateral.spread
    x, y, top = np.repeat(edges, 2)[1:-1], np.repeat(shares, 2), round_up(1.25 * shares.max())
    negative = np.repeat(edges[1:] < 1e-12, 2)
    marks: tuple[Mark, ...] = (
        Ribbon(
            x[negative],
            0 * y[negative],
            y[negative],
            MUTED,
            0.6,
            label="Negative" * (spread.negative_share > 0),
        ),
        Ribbon(x[~negative], 0 * y[~negative], y[~negative], RESULT, 0.6),
        Rule("x", 0),
        Curve(np.full(2, spread.mean), np.array([0, top]), INK, dashed=True, label="Mean"),
    )
    return Plot(Axis("1/Q", (edges[0], edges[-1])), Axis("Traces (%)", (0, top)), marks)


def line_values(line: Line, values: FloatArray) -> FloatArray:
    return np.where(line.traces >= 0, values[line.traces], np.nan)


def line_plot(lateral: LateralQ, line: Line) -> Plot | None:
    """None where the map has nothing on the line."""
    value, low, high = (
        line_values(line, x) for x in (lateral.inverse_q, lateral.low, lateral.high)
    )
    if np.isnan(value).all():
        return None
    x = line.axis.number(np.arange(value.size))
    marks: list[Mark] = [Rule("y", 0), Ribbon(x, low, high, RESULT, label="90% range")]
    if lateral.truth is not None:
        marks.append(Curve(x, line_values(line, lateral.truth), INK, 1, dashed=True, label="True"))
    marks.append(Curve(x, value, RESULT, 2, label="Map"))
    # The same scale on every line, so that stepping through them compares.
    shown = np.nanpercentile([lateral.low, lateral.high], [1, 99.5])
    return Plot(trace_axis(line.axis), loss_axis(shown), tuple(marks))


def describe_trace(lateral: LateralQ, trace: int) -> str:
    if trace < 0 or np.isnan(lateral.inverse_q[trace]):
        return "no estimate"
    return loss_text(lateral.inverse_q[trace], lateral.low[trace], lateral.high[trace])


def _limits(values: FloatArray) -> Range:
    finite = values[np.isfinite(values)]
    return 0, round_up(max(float(np.percentile(finite, 99)) if finite.size else 0, 0.001))
