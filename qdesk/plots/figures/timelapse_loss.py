"""Figures of a change in 1/Q, and of the saturations that it allows."""

import numpy as np

from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.plots.figures.lateral import map_pane
from qdesk.plots.timelapse.loss import LAYERS, lateral_plot, layer_values, ratio_plot
from qdesk.plots.timelapse.saturation import curve_plot, history_plot
from qdesk.project.settings.timelapse_loss import ChangeSettings
from qdesk.workflows.numerals import signed
from qdesk.workflows.timelapse.loss import ChangeMap, ChangeResult
from qdesk.workflows.timelapse.loss_text import range_text, shift_text
from qdesk.workflows.timelapse.saturation import History


def change_figure(
    name: str, result: ChangeResult, found: ChangeMap | None, settings: ChangeSettings
) -> Figure:
    change = result.change
    ratio: Columns = {
        "Frequency (Hz)": change.frequencies,
        "ln ratio": change.log_ratio,
        "Standard error": change.log_ratio_error,
        "Fit": change.fit,
    }
    panes, tables = [Pane.of(ratio_plot(change, change.band), 0.55)], {"Ratio": lambda: ratio}
    if found:
        plot = lateral_plot(found, settings)
        panes.insert(0, map_pane(plot) if found.layout.up else Pane.of(plot, 0.55))
        tables = {"By place": lambda: _by_place(found)} | tables
    limits = range_text(change) and f" ({range_text(change)})"
    loss = f"1/Q {signed(change.inverse_q, 4)}{limits}" + ", not resolved" * (not change.resolved)
    note = joined(loss, shift_text(change), result.used)
    return Figure(joined(name, "Change in Q"), tuple(panes), note, tables, side_by_side=True)


def saturation_figure(name: str, history: History) -> Figure:
    monitors = history.monitors
    table: dict[str, list[str] | list[float]] = {
        "Survey": [x.vintage.name for x in monitors],
        "Date": [str(x.vintage.date or "") for x in monitors],
        "Change in 1/Q": [x.change.inverse_q for x in monitors],
    }
    for branch in ("lower", "upper"):
        found = [x.reading.solutions for x in monitors]
        rows = np.array([(getattr(x, branch), *getattr(x, f"{branch}_range")) for x in found])
        for end, values in zip(("", ", least", ", most"), rows.T, strict=True):
            table[f"{branch.capitalize()} Sw{end}"] = values.tolist()
    panes = Pane.of(curve_plot(history), 0.55), Pane.of(history_plot(history), 0.55)
    title = joined(name, "Saturation")
    return Figure(title, panes, history.used, {"Saturation": lambda: table}, side_by_side=True)


def _by_place(found: ChangeMap) -> Columns:
    layout = found.layout
    rows, columns = np.nonzero(layout.cells >= 0)
    table = {layout.up.label: layout.up.number(rows)} if layout.up else {}
    table[layout.across.label] = layout.across.number(columns)
    return table | {text: layer_values(found, x)[rows, columns] for x, text in LAYERS.items()}
