"""Finding the traces of a seismic file that a horizon's points lie on."""

from collections.abc import Iterator

import numpy as np

from qdesk.core import BoolArray, FloatArray, InputError, IntArray
from qdesk.io.geometry import Geometry
from qdesk.io.horizons._map import times_at_traces, trace_spacing
from qdesk.io.horizons._points import HorizonPoints

_SAME_EVENT = 0.02
"""Seconds by which two picks at one position may differ and still be of one horizon."""
_SAME_PLACE = 2.0
"""Trace spacings by which a point may miss the trace whose number it bears."""


def place(points: HorizonPoints, geometry: Geometry, *, source: str) -> tuple[IntArray, FloatArray]:
    """The traces that the horizon covers, ascending, and its time on each.

    Line numbers are tried first, then trace numbers, CDPs and coordinates. `source` names the
    horizon's file in messages.
    """
    for times in _attempts(points, geometry, source):
        traces = np.flatnonzero(~np.isnan(times))
        if traces.size:
            return traces, times[traces]
    raise InputError(
        f'{source}: no point of "{points.name}" lies on the seismic. The horizon covers '
        f"{_extent(points, points.traces)}; the seismic covers "
        f"{_extent(geometry, np.array([0, geometry.trace_count - 1]))}. Check that they are of one "
        "survey, and which columns give the positions."
    )


def _attempts(points: HorizonPoints, geometry: Geometry, source: str) -> Iterator[FloatArray]:
    """The time on every trace, NaN for none, by each kind of position that both sides have."""
    indices = np.arange(geometry.trace_count)
    own_lines, their_lines = _line_keys(points), _line_keys(geometry)
    if own_lines is not None and their_lines is not None:
        # Traces of a gather or a crooked line share line numbers, and only their own tell them
        # apart. But where the lines are not these, the trace numbers belong to another file.
        traces = points.traces
        if traces is not None and np.array_equal(their_lines.take(traces, mode="clip"), own_lines):
            yield _by_number(traces, points.times, indices, source)
        yield _by_number(own_lines, points.times, their_lines, source)
    else:
        for own, theirs in ((points.traces, indices), (points.cdps, geometry.cdps)):
            if own is not None and theirs is not None:
                here = _not_elsewhere(points, geometry, _find(own, theirs))
                yield _by_number(own[here], points.times[here], theirs, source)
    own_map, their_map = _map_positions(points), _map_positions(geometry)
    if own_map is not None and their_map is not None:
        is_line = geometry.grid is None
        for unit in _map_units(geometry):
            yield times_at_traces(own_map * unit, points.times, their_map, is_line=is_line)


def _by_number(own: IntArray, times: FloatArray, theirs: IntArray, source: str) -> FloatArray:
    if not own.size:
        return np.full(theirs.size, np.nan)
    first = _find(own, own)
    if np.mean(np.abs(times - times[first]) > _SAME_EVENT) > 0.1:
        raise InputError(
            f"{source}: many positions have more than one time, as if several horizons or lines "
            "were mixed. Export them separately, or add a column of horizon names."
        )
    rows = _find(theirs, own)
    return np.where(rows >= 0, times[rows], np.nan)


def _find(wanted: IntArray, among: IntArray) -> IntArray:
    """The index of the first of `among` that equals each of `wanted`, or -1."""
    distinct, first = np.unique(among, return_index=True)
    at = np.searchsorted(distinct, wanted).clip(max=distinct.size - 1)
    return np.where(distinct[at] == wanted, first[at], -1)


def _not_elsewhere(points: HorizonPoints, geometry: Geometry, traces: IntArray) -> BoolArray:
    """False where coordinates show that a point's number is that of a trace on another line."""
    own, theirs = _map_positions(points), _map_positions(geometry)
    if own is None or theirs is None:
        return traces >= 0
    misses = [np.hypot(*(own * unit - theirs[traces]).T) for unit in _map_units(geometry)]
    miss = np.min(misses, axis=0)
    # The spacing is slow to work out, and is not needed for a horizon that was picked here.
    return (traces >= 0) & (miss <= (1 if miss.max() <= 1 else _SAME_PLACE * trace_spacing(theirs)))


def _map_units(geometry: Geometry) -> list[float]:
    """Metres in the units that a horizon's coordinates may be in."""
    return list(dict.fromkeys([1.0, geometry.map_unit]))


def _line_keys(located: HorizonPoints | Geometry) -> IntArray | None:
    if located.inlines is None or located.crosslines is None:
        return None
    return located.inlines.astype(np.int64) * 2**32 + located.crosslines


def _map_positions(located: HorizonPoints | Geometry) -> FloatArray | None:
    if located.x is None or located.y is None:
        return None
    return np.column_stack([located.x, located.y]).astype(np.float64)


def _extent(located: HorizonPoints | Geometry, traces: IntArray | None) -> str:
    ranges = {
        "traces": None if traces is None else traces + 1,
        "inlines": located.inlines,
        "crosslines": located.crosslines,
        "CDPs": located.cdps,
        "X": located.x,
        "Y": located.y,
    }
    return ", ".join(
        f"{label} {values.min():.0f} to {values.max():.0f}"
        for label, values in ranges.items()
        if values is not None
    )
