"""Figures that put an interval's Q to the test."""

from dataclasses import replace

import numpy as np

from qdesk.plots.checks import band_plot, methods_plot, offset_plot, window_plot
from qdesk.plots.figures.estimate import loss_columns, ranges_figure
from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.project.declaration import MS
from qdesk.workflows.checks import Comparison, Sensitivity
from qdesk.workflows.offsets import OffsetResult
from qdesk.workflows.summary import finding, offset_facts, sensitivity_text


def methods_figure(name: str, comparison: Comparison) -> Figure:
    figure = ranges_figure(joined(name, "Q by each method"), comparison.by_name)
    return replace(figure, panes=(Pane.of(methods_plot(comparison), figure.panes[0].aspect),))


def sensitivity_figure(name: str, sensitivity: Sensitivity) -> Figure:
    def table() -> Columns:
        sweeps = sensitivity.windows, sensitivity.low_edges, sensitivity.high_edges
        band, window = sensitivity.estimate.band or (0, 0), sensitivity.estimate.window
        fixed = np.array([window, *band])
        rows = [
            np.where(np.arange(3) == k, x, fixed) for k, s in enumerate(sweeps) for x in s.values
        ]
        windows, lows, highs = np.transpose(rows)
        found = (
            np.concatenate([getattr(s, x) for s in sweeps]) for x in ("inverse_q", "low", "high")
        )
        settings = {"Window (ms)": windows * MS, "Band from (Hz)": lows, "Band to (Hz)": highs}
        return settings | loss_columns(*found)

    return Figure(
        joined(name, "Q against window and band"),
        (Pane.of(window_plot(sensitivity)), Pane.of(band_plot(sensitivity))),
        sensitivity_text(sensitivity),
        {"Sensitivity": table},
        side_by_side=True,
    )


def offset_figure(name: str, result: OffsetResult) -> Figure | None:
    if (plot := offset_plot(result)) is None:
        return None
    found = result.estimate
    table: Columns = {
        result.gathers.label: found.offsets / result.gathers.unit,
        "Apparent 1/Q": found.apparent,
        "Standard error (1/Q)": found.apparent_error,
        "Fit (1/Q)": found.fit,
    }
    return Figure(
        joined(name, "Q versus offset", result.line.name),
        (Pane.of(plot, 0.36),),
        joined(f"At zero offset, {finding(found)}", *offset_facts(result)),
        {"Q versus offset": lambda: table},
    )
