"""Every source's Q against depth, in strips on one scale."""

from collections.abc import Iterator, Sequence

import numpy as np

from qdesk.plots.figures.figure import Columns, Figure, Pane, joined
from qdesk.plots.marks import (
    INK,
    MUTED,
    RESULT,
    Axis,
    Heading,
    Legend,
    Mark,
    Plot,
    Range,
    Rule,
    Trace,
    round_up,
)
from qdesk.plots.strips import Scale, across, bands, grid, places, strip_plot
from qdesk.workflows.vsp.compared import SOURCES, ComparedQ, Reading

_COLOURS = dict(zip(SOURCES, ("#e69f00", "#d55e00", "#3d9bd6", "#cc79a7", RESULT), strict=True))
_VSP = SOURCES[-1]
_BOXES = "Boxes are ranges, grey where Q is not resolved."


def compared_plot(found: ComparedQ) -> Plot:
    """There must be a reading."""
    every = [x for readings in found.readings.values() for x in readings]
    # Zero and the right edge are both on the strips' quarter lines.
    # With nothing resolved, the ranges are all there is to see.
    reach = [x.value for x in every if x.resolved] or [max(x.high, -3 * x.low) for x in every]
    quarter = round_up(1.05 * max([0.004, *filter(np.isfinite, reach)]) / 3)
    scale = Scale(-quarter, 3 * quarter)
    headings, marks = [], list[Mark]()
    strips = zip(found.readings.items(), places([1] * len(found.readings)), strict=True)
    for (source, readings), place in strips:
        colour = _COLOURS[source]
        legend = Legend(source, "1/Q", f"−{quarter:g}", f"{scale.right:g}", colour)
        headings.append(Heading(place, (legend,)))
        marks += [*grid(place, scale), Rule("x", _at(place, scale, 0)[0], MUTED)]
        for x in readings:
            box, span = _at(place, scale, x.low, x.high), np.array([[x.top, x.base]])
            marks += bands((box[0], box[1]), span, colour if x.resolved else MUTED, 0.22)
        if source != _VSP:
            marks += _lines(place, scale, found.readings.get(_VSP, ()), INK, 1)
        marks += _lines(place, scale, [x for x in readings if not x.resolved], MUTED, 2)
        marks += _lines(place, scale, [x for x in readings if x.resolved], colour, 2.5)
    top, base = min(x.top for x in every), max(x.base for x in every)
    margin = 0.02 * (base - top)
    return strip_plot(
        Axis(found.axis, (top - margin, base + margin), downward=True), headings, marks
    )


def describe_sources(found: ComparedQ, depth: float) -> str:
    """Of each source, the thinnest reading that takes in the depth."""
    parts = [f"{depth:,.0f} m"]
    for source, readings in found.readings.items():
        if here := [x for x in readings if x.top <= depth < x.base]:
            q, span = min(here, key=lambda x: x.base - x.top).cells
            parts.append(f"{source} {q}" + f" ({span})" * bool(span))
    return "   ".join(parts)


def compared_figure(found: ComparedQ) -> Figure:
    def table() -> Columns:
        rows = [(source, x) for source, readings in found.readings.items() for x in readings]
        return {
            "Source": [source for source, _ in rows],
            "Name": [x.name for _, x in rows],
            "Top (m)": [x.top for _, x in rows],
            "Base (m)": [x.base for _, x in rows],
            "1/Q": [x.value for _, x in rows],
            "1/Q low": [x.low for _, x in rows],
            "1/Q high": [x.high for _, x in rows],
            "Resolved": [int(x.resolved) for _, x in rows],
        }

    pane = Pane.of(compared_plot(found), 0.7)
    return Figure(joined("Q compared", found.name), (pane,), key(found), {"Q": table})


def key(found: ComparedQ) -> str:
    beside = _VSP in found.readings and len(found.readings) > 1
    return _BOXES + " The thin line is the VSP's." * beside


def _at(place: Range, scale: Scale, *values: float) -> list[float]:
    return across(place, scale.share(np.array(values))).tolist()


def _lines(
    place: Range, scale: Scale, readings: Sequence[Reading], colour: str, width: float
) -> Iterator[Trace]:
    """Readings that follow on from each other are joined as steps."""
    if readings:
        points: list[tuple[float, float]] = []
        for each in readings:
            if points and points[-1][1] != each.top:
                points.append((np.nan, np.nan))
            (at,) = _at(place, scale, each.value)
            points += [(at, each.top), (at, each.base)]
        x, y = np.transpose(points)
        yield Trace(x, y, colour, width)
