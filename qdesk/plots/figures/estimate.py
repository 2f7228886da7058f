"""Figures of Q estimates."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from qdesk.core import FloatArray
from qdesk.core.estimation import QEstimate
from qdesk.plots.diagnostics import diagnostic_plot, diagnostic_table
from qdesk.plots.estimate import (
    decibels,
    profile_numbers,
    profile_plot,
    ranges_plot,
    spectra_plot,
)
from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.plots.marks import Range
from qdesk.plots.overlays import window_colours
from qdesk.project.document import Project
from qdesk.project.items import Interval
from qdesk.workflows.checks import METHOD
from qdesk.workflows.estimation import AlongLine, IntervalResult
from qdesk.workflows.summary import Estimate, estimate_facts, finding


def spectrum_figure(project: Project, interval: Interval, result: IntervalResult) -> Figure:
    estimate = result.estimate
    band = interval.settings.band or estimate.band
    plots = [spectra_plot(estimate, window_colours(project, interval), band)]
    tables = {"Spectra": lambda: _spectra_table(estimate)}
    if np.isfinite(estimate.inverse_q):
        plots.append(diagnostic_plot(estimate, window_colours(project, interval), band))
        tables["Diagnostic"] = lambda: diagnostic_table(estimate)
    return Figure(
        joined(project.title(interval), "Spectra"),
        tuple(Pane.of(plot, 0.68 if len(plots) > 1 else 0.45) for plot in plots),
        joined(finding(estimate), METHOD.text(estimate.method), *estimate_facts(estimate)),
        tables,
        side_by_side=True,
    )


def profile_figure(title: str, along: AlongLine, zoom: Range | None = None) -> Figure | None:
    """None if the interval has no estimate."""
    if (plot := profile_plot(along)) is None:
        return None
    return Figure(
        joined(title, "Q along the line", along.interval.line.name),
        (Pane.of(replace(plot, x=replace(plot.x, limits=zoom or plot.x.limits)), 0.27),),
        tables={"Q along the line": lambda: _profile_table(along)},
    )


def ranges_figure(title: str, estimates: Mapping[str, Estimate]) -> Figure:
    """Several estimates side by side, by name."""

    def table() -> Columns:
        found = [(x.inverse_q, x.inverse_q_low, x.inverse_q_high) for x in estimates.values()]
        return {"Name": list(estimates), **loss_columns(*np.transpose(found))}

    pane = Pane.of(ranges_plot(estimates), 0.04 + 0.036 * len(estimates))
    return Figure(title, (pane,), tables={"Estimates": table})


def loss_columns(value: FloatArray, low: FloatArray, high: FloatArray) -> dict[str, FloatArray]:
    """1/Q with its range, and Q where it is resolved."""
    return {
        "1/Q": value,
        "1/Q low (90% range)": low,
        "1/Q high (90% range)": high,
        "Q": 1 / np.where(low > 0, value, np.nan),
    }


def _spectra_table(estimate: QEstimate) -> Columns:
    spectra = {"Top": estimate.top, "Base": estimate.base}
    peak = max(float(each.power.max()) for each in spectra.values())
    table = {"Frequency (Hz)": estimate.top.frequencies}
    for name, spectrum in spectra.items():
        table[f"{name} power (dB)"] = decibels(spectrum.power, peak)
        if spectrum.noise is not None:
            table[f"{name} noise (dB)"] = decibels(spectrum.noise, peak)
    return table | {"ln(base / top) (Np)": estimate.log_ratio, "Fit (Np)": estimate.fit}


def _profile_table(along: AlongLine) -> Columns:
    result, profile = along.interval, along.profile
    assert profile is not None
    table = {result.line.axis.label: profile_numbers(along)}
    table |= loss_columns(profile.inverse_q, profile.inverse_q_low, profile.inverse_q_high)
    if (truth := result.true_inverse_q) is not None:
        table["True 1/Q"] = np.interp(profile.positions, np.arange(truth.size), truth)
    return table
