"""Figures of Q from place to place, and against time."""

from dataclasses import replace

import numpy as np

from qdesk.plots import lateral as plots
from qdesk.plots.figures.estimate import loss_columns
from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.plots.inversion import layers_plot
from qdesk.plots.marks import Plot, Range
from qdesk.project.declaration import MS
from qdesk.project.view import MapLayer
from qdesk.workflows.inversion import InversionResult
from qdesk.workflows.mapping import LateralQ
from qdesk.workflows.summary import map_facts, spread_facts
from qdesk.workflows.survey import Line

_TALLEST_MAP = 0.9  # as a share of its width


def q_map_figure(name: str, lateral: LateralQ, *layers: MapLayer) -> Figure:
    def table() -> Columns:
        kept = np.flatnonzero(np.isfinite(lateral.inverse_q))
        known = lateral.survey.positions(kept)
        return known | loss_columns(lateral.inverse_q[kept], lateral.low[kept], lateral.high[kept])

    panes = tuple(map_pane(plots.map_plot(lateral, layer)) for layer in layers)
    title = joined(name, "Map of 1/Q" if "loss" in layers else "Uncertainty of 1/Q")
    return Figure(title, panes, joined(*map_facts(lateral)), {"Map": table}, side_by_side=True)


def map_pane(plot: Plot) -> Pane:
    """To scale if it can be. A tall map gains blank sides, so that it fits a page."""
    if plot.aspect is None:
        return Pane.of(plot, 0.7)
    aspect, (low, high) = min(plot.aspect, _TALLEST_MAP), plot.x.limits
    side = (plot.aspect / aspect - 1) * (high - low) / 2
    x = replace(plot.x, limits=(low - side, high + side))
    return Pane.of(replace(plot, x=x, aspect=aspect), aspect, to_scale=True)


def histogram_figure(name: str, lateral: LateralQ) -> Figure:
    edges, shares = plots.histogram(lateral)
    table: Columns = {"1/Q from": edges[:-1], "1/Q to": edges[1:], "Traces (%)": shares}
    pane, note = Pane.of(plots.histogram_plot(lateral), 0.27), joined(*spread_facts(lateral))
    return Figure(joined(name, "Histogram of 1/Q"), (pane,), note, {"Histogram": lambda: table})


def map_line_figure(name: str, lateral: LateralQ, line: Line, zoom: Range) -> Figure | None:
    if (plot := plots.line_plot(lateral, line)) is None:
        return None

    def table() -> Columns:
        found = (plots.line_values(line, x) for x in (lateral.inverse_q, lateral.low, lateral.high))
        return {line.axis.label: line.axis.number(np.arange(line.traces.size))} | loss_columns(
            *found
        )

    pane = Pane.of(replace(plot, x=replace(plot.x, limits=zoom)), 0.27)
    return Figure(joined(name, "Mapped Q", line.name), (pane,), tables={"Mapped Q": table})


def layers_figure(name: str, result: InversionResult) -> Figure:
    layers, names = result.layers, result.names
    table: Columns = {
        "Top": names[:-1],
        "Base": names[1:],
        "Top (ms)": layers.times[:-1] * MS,
        "Base (ms)": layers.times[1:] * MS,
        **loss_columns(layers.inverse_q, layers.inverse_q_low, layers.inverse_q_high),
        "t* at the base, as measured (ms)": layers.t_star[1:] * MS,
    }
    title = joined(name, "Q against time", result.line.name)
    return Figure(title, (Pane.of(layers_plot(result), 0.55),), tables={"Layers": lambda: table})
