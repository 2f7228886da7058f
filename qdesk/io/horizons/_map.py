"""Carrying times from points on a map to the traces that lie among them."""

from typing import Any

import numpy as np

from qdesk.core import FloatArray, IntArray

_LONE_SPACING = 25.0
"""Metres: a usual bin, for a file whose traces are all in one place."""
_SPACING_SAMPLE = 2000
_COARSER = 1.5
_ON_A_TRACE = 0.1
_WIDEST_GAP = 2.5
"""How many times the usual distance between points may be bridged."""


def trace_spacing(positions: FloatArray) -> float:
    """The usual distance between neighbouring `(x, y)` positions."""
    return _spacing(_tree(_distinct(positions)[0])) or _LONE_SPACING


def times_at_traces(
    points: FloatArray, times: FloatArray, traces: FloatArray, *, is_line: bool
) -> FloatArray:
    """The time at each trace, NaN where the points do not reach. Positions are `(x, y)` rows."""
    points, first = _distinct(points)
    times = times[first]
    tree = _tree(points)
    spacing, point_spacing = trace_spacing(traces), _spacing(tree)
    distance, nearest = tree.query(traces, distance_upper_bound=spacing)
    near = np.isfinite(distance)
    # Points that were picked on these very traces must not spread to the traces next to them.
    exact = distance <= _ON_A_TRACE * spacing
    if exact.any() and 2 * np.unique(nearest[exact]).size > np.unique(nearest[near]).size:
        near = exact
    result = np.full(len(traces), np.nan)
    result[near] = times[nearest[near]]
    if point_spacing <= _COARSER * spacing:
        return result

    margin = _WIDEST_GAP * point_spacing
    low, high = traces.min(axis=0) - margin, traces.max(axis=0) + margin
    around = ((points >= low) & (points <= high)).all(axis=1)
    on_line, at = _tree(traces).query(points[around], distance_upper_bound=spacing)
    hit = np.isfinite(on_line)
    if is_line and hit.sum() > max(0.7 * hit.size, 1):
        return _along_line(at[hit], times[around][hit], len(traces))
    between = _across_area(points[around], times[around], traces)
    return np.where(np.isnan(between), result, between)


def _along_line(at: IntArray, times: FloatArray, trace_count: int) -> FloatArray:
    """Linear interpolation between picks on every few traces of a line."""
    at, first = np.unique(at, return_index=True)
    traces = np.arange(trace_count)
    result = np.interp(traces, at, times[first], left=np.nan, right=np.nan)
    gaps = np.diff(at)
    if gaps.size:
        wide = gaps > _WIDEST_GAP * np.median(gaps)
        for before, after in zip(at[:-1][wide], at[1:][wide], strict=True):
            result[before + 1 : after] = np.nan
    return result


def _across_area(points: FloatArray, times: FloatArray, traces: FloatArray) -> FloatArray:
    """Linear interpolation within triangles of points, except those that span a hole."""
    from scipy.interpolate import LinearNDInterpolator
    from scipy.spatial import Delaunay, QhullError

    result = np.full(len(traces), np.nan)
    if len(points) < 3:
        return result
    # Map coordinates are too large for the triangulation's tolerances.
    origin = points.mean(axis=0)
    points, traces = points - origin, traces - origin
    try:
        mesh = Delaunay(points)
    except QhullError:  # The points lie in a row.
        return result
    corners = points[mesh.simplices]
    longest = np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1)
    triangle = mesh.find_simplex(traces)
    covered = (triangle >= 0) & (longest[triangle] <= _WIDEST_GAP * np.median(longest))
    result[covered] = LinearNDInterpolator(mesh, times)(traces[covered])
    return result


def _distinct(positions: FloatArray) -> tuple[FloatArray, IntArray]:
    """The different positions, and where each first occurs."""
    first = np.unique(positions[:, 0] + 1j * positions[:, 1], return_index=True)[1]
    return positions[first], first


def _tree(positions: FloatArray) -> Any:
    from scipy.spatial import KDTree

    return KDTree(positions, balanced_tree=False)


def _spacing(tree: Any) -> float:
    """The median distance from a position to the next; zero if there is only one."""
    if tree.n < 2:
        return 0.0
    sample = tree.data[:: max(tree.n // _SPACING_SAMPLE, 1)]
    return float(np.median(tree.query(sample, k=2)[0][:, 1]))
