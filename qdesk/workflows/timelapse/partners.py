"""Which trace of a monitor lies where each trace of its baseline does."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.io.geometry import Geometry
from qdesk.workflows.survey import Survey

_SAME_PLACE = 0.75  # of the distance between traces


@dataclass(frozen=True, eq=False)
class Partners:
    traces: IntArray
    """For each trace of the baseline, the monitor's; -1 where it has none."""
    by: str
    """What they were paired by."""


def find_partners(baseline: Survey, monitor: Survey) -> Partners:
    """By the first of line numbers, CDP, coordinates and order that pairs any traces."""
    names = f"{baseline.source.path.name} and {monitor.source.path.name}"
    old, new = baseline.geometry, monitor.geometry
    if (old.gathers and old.gathers.kind) != (new.gathers and new.gathers.kind):
        raise InputError(
            f"{names} are not both stacks, offset gathers or angle gathers. Compare like with like."
        )
    places, others = _places(old), _places(new)
    ways = _ways(old, new, places, others)
    by, found = next(((by, x) for by, x in ways if (x >= 0).any()), ("", None))
    if found is not None and old.gathers:
        by, found = f"{by} and {old.gathers.kind}", _within_gathers(old, new, found)
    if found is None or (found < 0).all():
        raise InputError(
            f"{names} have no traces in common, by line numbers, CDP, coordinates or order. "
            "Check where their headers are read from."
        )
    return Partners(found, by)


def nearest_within(wanted: FloatArray, offered: FloatArray, reach: float) -> IntArray:
    """For each row of `wanted`, the nearest row of `offered`; -1 if that is beyond reach."""
    from scipy.spatial import KDTree

    distances, rows = KDTree(offered).query(wanted, distance_upper_bound=reach)
    return np.where(np.isfinite(distances), rows, -1)


def _places(geometry: Geometry) -> IntArray:
    """A trace at each position: all of a stack, and the first of each gather."""
    gathers = geometry.gathers
    return gathers.order[gathers.starts[:-1]] if gathers else np.arange(geometry.trace_count)


def _ways(
    old: Geometry, new: Geometry, places: IntArray, others: IntArray
) -> Iterator[tuple[str, IntArray]]:
    here, there = _coordinates(old, places), _coordinates(new, others)
    near = None
    numbered = False
    for by, numbers in (("line numbers", _line_numbers), ("CDP", _cdps)):
        keys, offered = numbers(old, places), numbers(new, others)
        if keys is None or offered is None or (by == "CDP" and numbered):
            continue
        numbered, found = True, _equal(keys, offered)
        if here is not None and there is not None and (found >= 0).any():
            apart = np.hypot(*(here - there[found])[found >= 0].T)
            if np.median(apart) > _reach(here, there):  # renumbered, or in another projection
                near = nearest_within(here, there, _reach(here, there))
                if 2 * (near >= 0).sum() > (found >= 0).sum():
                    yield "coordinates", near
        yield by, found
    mapped = here is not None and there is not None
    if here is not None and there is not None:
        yield "coordinates", nearest_within(here, there, _reach(here, there))
    if not (numbered or mapped) or (places.size == others.size and not mapped):
        yield "order", np.where(np.arange(places.size) < others.size, np.arange(places.size), -1)


def _line_numbers(geometry: Geometry, places: IntArray) -> IntArray | None:
    if geometry.inlines is None or geometry.crosslines is None:
        return None
    return _if_distinct(geometry.inlines[places] * 2**32 + geometry.crosslines[places])


def _cdps(geometry: Geometry, places: IntArray) -> IntArray | None:
    return None if geometry.cdps is None else _if_distinct(geometry.cdps[places])


def _if_distinct(keys: IntArray) -> IntArray | None:
    return keys if 2 * np.unique(keys).size > keys.size else None


def _coordinates(geometry: Geometry, places: IntArray) -> FloatArray | None:
    if geometry.x is None or geometry.y is None:
        return None
    points = np.column_stack([geometry.x[places], geometry.y[places]])
    return points if len(points) > 1 and _spacing(points) > 0 else None


def _spacing(points: FloatArray) -> float:
    return float(np.median(np.hypot(*np.diff(points, axis=0).T)))


def _reach(here: FloatArray, there: FloatArray) -> float:
    return _SAME_PLACE * min(_spacing(here), _spacing(there))


def _equal(keys: IntArray, offered: IntArray) -> IntArray:
    order = np.argsort(offered, kind="stable")
    found = order.take(np.searchsorted(offered[order], keys), mode="clip")
    return np.where(offered[found] == keys, found, -1)


def _within_gathers(old: Geometry, new: Geometry, gathers: IntArray) -> IntArray:
    """The trace of the paired gather with the same offset, to within half their spacing."""
    assert old.gathers is not None
    assert new.gathers is not None
    offsets = [(x.offsets * x.unit)[x.order] for x in (old.gathers, new.gathers)]
    if min(x.min() for x in offsets) < 0 and not all(x.min() < 0 < x.max() for x in offsets):
        offsets = [abs(x) for x in offsets]  # the sign is then only a convention
    steps = [abs(np.diff(abs(x))) for x in offsets]
    reach = 0.49 * min(np.median(x[x > 0]) if x.any() else 1 for x in steps)
    stride = 4 * max(abs(x).max() for x in offsets) + 4 * reach
    owners = np.repeat(gathers, np.diff(old.gathers.starts))
    others = np.repeat(np.arange(new.gathers.count), np.diff(new.gathers.starts))
    keys, offered = owners * stride + offsets[0], others * stride + offsets[1]
    found = nearest_within(keys[:, None], offered[:, None], float(reach))
    traces = np.empty(old.trace_count, np.int64)
    traces[old.gathers.order] = np.where(found >= 0, new.gathers.order[found], -1)
    return traces
