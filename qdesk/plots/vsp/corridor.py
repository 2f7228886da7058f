"""The upgoing P waves in two-way time, their corridor stack, the synthetic and the seismic."""

from collections.abc import Iterator, Sequence

import numpy as np

from qdesk.core import FloatArray
from qdesk.plots import raster
from qdesk.plots.figures.figure import Columns, Figure, Pane, Room, cropped, joined
from qdesk.plots.marks import (
    INK,
    MUTED,
    RESULT,
    Axis,
    Heading,
    Legend,
    Mark,
    Patch,
    Plot,
    Range,
    Raster,
    Trace,
)
from qdesk.plots.strips import across, places, strip_plot
from qdesk.plots.vsp.records import level_spacing
from qdesk.plots.vsp.wavefields import TWO_WAY, loudness, trace_image
from qdesk.project.declaration import MS
from qdesk.project.view import Extent
from qdesk.workflows.vsp.corridor import Corridor

_SYNTHETIC, _EDGE = "#e69f00", "#3c424b"
_REPEATS = 3
_OUTSIDE = 0.45
"""How strongly what is not stacked is drawn."""
_ABOVE, _BELOW = 0.05, 0.3
"""Seconds shown beyond the levels' own times."""


def time_axis(found: Corridor) -> Axis:
    return Axis(TWO_WAY, (0, found.stack.end * MS), downward=True, least_extent=40)


def usual_times(found: Corridor) -> Range:
    """Those that the levels span, and a little of what lies below, ms."""
    base = min(float(found.opens[-1]) + _BELOW, found.stack.end)
    return max(min(float(found.opens[0]), base) - _ABOVE, 0) * MS, base * MS


def corridor_plot(found: Corridor, shown: Range, room: Room) -> Plot:
    """The matched stack is set into the seismic beside the well's trace."""
    stack = found.stack.samples[0]
    strips = [([Legend("Stack", "", "", "", RESULT)], [(stack, RESULT)] * _REPEATS)]
    if found.synthetic is not None:
        legend = Legend("Synthetic", "", "", "", _SYNTHETIC)
        strips.append(([legend], [(found.synthetic, _SYNTHETIC)] * _REPEATS))
    if match := found.seismic:
        middle = len(match.traces) // 2
        traces = [(x, INK if rank == middle else MUTED) for rank, x in enumerate(match.traces)]
        traces.insert(middle, (match.matched, RESULT))
        legends = [Legend("Seismic", "", "", ""), Legend("Stack, matched", "", "", "", RESULT)]
        strips.append((legends, traces))
    first, *others = places([3 * _REPEATS, *(len(traces) + 1.5 for _, traces in strips)])
    top, base = (f"{found.field.depths[end]:,.0f}" for end in (0, -1))
    headings = [Heading(first, (Legend("Upgoing P", "m", top, base),))]
    marks = list(_field(found, first, shown, room))
    for place, (legends, traces) in zip(others, strips, strict=True):
        headings.append(Heading(place, tuple(legends)))
        marks += _wiggles(found, traces, place, shown, room.height)
    return strip_plot(time_axis(found), headings, marks)


def corridor_figure(name: str, found: Corridor, shown: Range | None = None) -> Figure:
    extent = Extent(x=(0, 1), y=shown or usual_times(found))

    def draw(room: Room) -> Plot:
        plot = corridor_plot(found, extent.y, room)
        return Plot(*cropped((plot.x, plot.y), extent), plot.marks, headings=plot.headings)

    def table() -> Columns:
        columns = {TWO_WAY: found.stack.times * MS, "Corridor stack": found.stack.samples[0]}
        if found.synthetic is not None:
            columns["Synthetic"] = found.synthetic
        if match := found.seismic:
            columns["Seismic"] = match.traces[len(match.traces) // 2]
            columns["Stack, matched"] = match.matched
        return columns

    note = joined(found.picked.title, found.seismic.sentence if found.seismic else "")
    return Figure(joined("Corridor stack", name), (Pane(draw, 0.8),), note, {"Traces": table})


def _field(found: Corridor, place: Range, shown: Range, room: Room) -> Iterator[Mark]:
    field, samples = found.field, found.field.samples[:, 0]
    half = level_spacing(field.depths) / 2
    top, base = float(field.depths[0]) - half, float(field.depths[-1]) + half
    scaled = samples * np.where(found.inside, 1, _OUTSIDE) / loudness(samples * found.inside)
    own = Room(max(round(room.width * place[1]), 2), room.height)
    yield Raster(trace_image(field, scaled, (top, base), shown, own), place, shown)
    x, used = across(place, (field.depths - top) / (base - top)), found.inside.any(axis=1)
    for edge in found.inside.argmax(axis=1), -1 - found.inside[:, ::-1].argmax(axis=1):
        yield Trace(x[used], field.times[edge][used] * MS, _EDGE)


def _wiggles(
    found: Corridor, traces: Sequence[tuple[FloatArray, str]], place: Range, shown: Range, rows: int
) -> Iterator[Mark]:
    """On one scale, set by what is in view."""
    y, stack = raster.pixel_centres(shown, rows), found.stack
    positions = (y / MS - stack.start) / stack.interval
    values = raster.resample_down(np.array([x for x, _ in traces], np.float32), positions).T
    step = (place[1] - place[0]) / (len(traces) + 1)
    for rank, (wave, (_, colour)) in enumerate(zip(values / loudness(values), traces, strict=True)):
        centre = place[0] + step * (rank + 1)
        x = (centre + step * wave).clip(*place)
        yield Patch(
            np.r_[centre, np.maximum(x, centre), centre], np.r_[y[0], y, y[-1]], colour, 0.75
        )
        yield Trace(x, y, colour)
