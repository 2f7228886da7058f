"""Figures of Q estimates."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from qdesk.core.estimation import QEstimate
from qdesk.plots.estimate import (
    decibels,
    profile_numbers,
    profile_plot,
    ranges_plot,
    ratio_plot,
    spectra_plot,
)
from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.plots.marks import Range
from qdesk.plots.overlays import window_colours
from qdesk.project.document import Project
from qdesk.project.items import Interval
from qdesk.workflows.estimation import AlongLine, IntervalResult
from qdesk.workflows.summary import estimate_facts, finding


def spectrum_figure(project: Project, interval: Interval, result: IntervalResult) -> Figure:
    estimate = result.estimate
    band = interval.settings.band or estimate.band
    plots = [spectra_plot(estimate, window_colours(project, interval), band)]
    if np.isfinite(estimate.log_ratio).any():
        plots.append(ratio_plot(estimate, band))
    return Figure(
        joined(project.title(interval), "Spectra"),
        tuple(Pane.of(plot, 0.68 if len(plots) > 1 else 0.45) for plot in plots),
        joined(finding(estimate), *estimate_facts(estimate)),
        {"Spectra": lambda: _spectra_table(estimate)},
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


def ranges_figure(title: str, estimates: Mapping[str, QEstimate]) -> Figure:
    """Several estimates side by side, by name."""

    def table() -> Columns:
        values = estimates.values()
        return {
            "Name": list(estimates),
            "1/Q": [x.inverse_q for x in values],
            "1/Q low (90% range)": [x.inverse_q_low for x in values],
            "1/Q high (90% range)": [x.inverse_q_high for x in values],
            "Q": [x.q for x in values],
            "Q low (90% range)": [x.q_low for x in values],
            "Q high (90% range)": [x.q_high for x in values],
        }

    pane = Pane.of(ranges_plot(estimates), 0.04 + 0.036 * len(estimates))
    return Figure(title, (pane,), tables={"Estimates": table})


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
    resolved = profile.inverse_q_low > 0
    table = {
        result.line.axis.label: profile_numbers(along),
        "1/Q": profile.inverse_q,
        "1/Q low (90% range)": profile.inverse_q_low,
        "1/Q high (90% range)": profile.inverse_q_high,
        "Q": 1 / np.where(resolved, profile.inverse_q, np.nan),
    }
    if (truth := result.true_inverse_q) is not None:
        table["True 1/Q"] = np.interp(profile.positions, np.arange(truth.size), truth)
    return table
