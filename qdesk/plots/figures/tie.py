"""Figures of a well tie."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qdesk.plots.figures.figure import Columns, Figure, Pane, Room, joined
from qdesk.plots.figures.lateral import map_pane
from qdesk.plots.marks import Plot, Range
from qdesk.plots.tie.scan import KEYS, map_facts, map_plot
from qdesk.plots.tie.strips import strips_plot, time_axis
from qdesk.plots.tie.wavelet import spectrum_plots, wavelet_plot, wavelet_spectrum
from qdesk.project.declaration import MS
from qdesk.project.logs import Top
from qdesk.workflows.tie.tying import TieResult
from qdesk.workflows.tie.verdict import tie_sentence
from qdesk.workflows.tie.views import TieMap, tie_traces

_MOST_ROWS = 1500


def tie_figure(
    name: str, result: TieResult, tops: Sequence[Top], shown: Range | None = None
) -> Figure:
    """`shown` is in ms; by default all of the logs."""
    limits = shown or time_axis(result).limits

    def draw(room: Room) -> Plot:
        plot = strips_plot(result, tops, limits, min(room.height, _MOST_ROWS))
        return replace(plot, y=replace(plot.y, limits=limits))

    def table() -> Columns:
        traces = tie_traces(result)
        columns = {
            "Two-way time of the well (ms)": traces.times * MS,
            "Measured depth (m)": result.logs.path.depth_at_time(traces.times),
            "Reflectivity": result.logs.reflectivity,
            "Synthetic": traces.synthetic,
            "Seismic, shifted": traces.tied,
            "Residual": traces.residual,
            "Bandwidth (Hz)": np.interp(traces.times, traces.bandwidth_times, traces.bandwidth),
        }
        kept = (traces.times * MS >= limits[0]) & (traces.times * MS <= limits[1])
        return {heading: values[kept] for heading, values in columns.items()}

    return Figure(name, (Pane(draw, 0.8),), tie_sentence(result), {"Traces": table})


def wavelet_figure(name: str, result: TieResult) -> Figure:
    headings = "Frequency (Hz)", "Amplitude", "Coherence", "Phase (°)", "Phase error (°)"
    tables = {
        "Wavelet": lambda: {"Time (ms)": result.fit.times * MS, "Amplitude": result.wavelet},
        "Spectrum": lambda: dict(zip(headings, wavelet_spectrum(result), strict=True)),
    }
    panes = tuple(Pane.of(x, 0.8) for x in (wavelet_plot(result), *spectrum_plots(result)))
    return Figure(joined(name, "Wavelet"), panes, tie_sentence(result), tables, side_by_side=True)


def scan_figure(name: str, found: TieMap) -> Figure:
    def table() -> Columns:
        traces, lags = np.meshgrid(
            found.around.traces.ravel() + 1, found.scan.lags * MS, indexing="ij"
        )
        columns = {"Trace": traces, "Lag (ms)": lags, "Predictability": found.scan.predictability}
        return {heading: values[traces > 0] for heading, values in columns.items()}

    plot = map_plot(found)
    plot = replace(plot, marks=(*plot.marks, *KEYS))
    pane = map_pane(plot) if plot.aspect else Pane.of(plot, 0.4)
    title, note = joined(name, "Predictability around the well"), joined(*map_facts(found))
    return Figure(title, (pane,), note, {"Scan": table})
