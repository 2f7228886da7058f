"""Saturation from a change in 1/Q: where each monitor meets the rock's curve, and against date."""

import datetime

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots.marks import INK, MUTED, RESULT, Axis, Curve, Dots, Mark, Plot, Tag, round_up
from qdesk.workflows.timelapse.saturation import History
from qdesk.workflows.wells.model_curves import SATURATIONS

_TAG = "#c9ced6"
_BRANCHES = {"Lower Sw": RESULT, "Upper Sw": "#56b4e9"}


def curve_plot(history: History) -> Plot:
    """The rock's patchy loss, crossed by a line at each monitor's."""
    curve = history.curve.loss()
    losses = [x.reading.loss[0] for x in history.monitors]
    top = round_up(1.1 * float(np.nanmax([curve.max(), *losses])))
    marks: list[Mark] = [Curve(SATURATIONS, curve, INK, 2)]
    for vintage, _, ((loss, _, _), found, _) in history.monitors:
        if np.isnan(loss):
            continue
        level = np.full(2, loss)
        marks.append(Curve(np.array([0.0, 1.0]), level, MUTED, 1, dashed=True))
        branches = (found.lower, found.lower_range), (found.upper, found.upper_range)
        for (value, ends), colour in zip(branches, _BRANCHES.values(), strict=True):
            marks.append(Curve(np.array(ends), level, colour, 3))
            marks.append(_dots(np.array([value]), level[:1], colour))
        marks.append(Tag(0.01, loss, vintage.name, _TAG, "right", above=True))
    x = Axis("Water saturation", (0, 1.02), least_extent=0.02)
    return Plot(x, Axis("Patchy 1/Q", (-0.05 * top, top), least_extent=0.001), tuple(marks))


def history_plot(history: History) -> Plot:
    """Both solutions against date or, if a survey has none, in order."""
    vintages = [history.baseline, *(x.vintage for x in history.monitors)]
    if len(dates := [x.date for x in vintages if x.date]) == len(vintages):
        x = np.array([_year(date) for date in dates])
        margin = max(0.06 * float(np.ptp(x)), 0.5)
        axis = Axis("Year", (x.min() - margin, x.max() + margin), least_step=1, least_extent=1)
    else:
        x = np.arange(len(vintages), dtype=float)
        axis = Axis("Survey, from the baseline", (-0.3, x[-1] + 0.3), least_step=1, least_extent=1)
    known, marks = history.curve.in_use["baseline_saturation"], list[Mark]()
    found = [each.reading.solutions for each in history.monitors]
    # A line to a change that is not resolved would draw a trend that was not measured.
    sure = np.array([True, *(each.change.resolved for each in history.monitors)])
    branches = [(s.lower, s.lower_range) for s in found], [(s.upper, s.upper_range) for s in found]
    for (label, colour), branch in zip(_BRANCHES.items(), branches, strict=True):
        values = np.array([known, *(value for value, _ in branch)], float)
        marks += [
            Curve(x[sure], values[sure], colour, label=label),
            _dots(x[1:], values[1:], colour),
        ]
        for at, (_, ends) in zip(x[1:], branch, strict=True):
            marks.append(Curve(np.full(2, at), np.array(ends, float), colour, 2.5))
    marks.append(Dots(x[:1], np.array([known]), INK))
    return Plot(axis, Axis("Water saturation", (0, 1.19), least_extent=0.02), tuple(marks))


def _dots(x: FloatArray, y: FloatArray, colour: str) -> Dots:
    solved = np.isfinite(x + y)
    return Dots(x[solved], y[solved], colour)


def _year(date: datetime.date) -> float:
    return date.year + (date.timetuple().tm_yday - 1) / 365.25
