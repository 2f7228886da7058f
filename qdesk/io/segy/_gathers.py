"""Telling gathers from stacked traces, and which traces belong together."""

import numpy as np

from qdesk.core import IntArray
from qdesk.io.errors import Doubt
from qdesk.io.geometry import GatherKind, Gathers, Geometry

_LARGEST_ANGLE = 89


def offsets_recur(offsets: IntArray) -> bool:
    """Whether the offset changes from trace to trace through values that come round again."""
    changes = np.count_nonzero(np.diff(offsets))
    return bool(2 * changes >= offsets.size and 2 * np.unique(offsets).size <= offsets.size)


def are_gathers(geometry: Geometry, offsets: IntArray) -> bool:
    """Whether the offset usually changes while the position does not."""
    stays = np.diff(offsets) != 0
    for key in _position_keys(geometry):
        stays &= np.diff(key) == 0
    if 3 * stays.sum() >= offsets.size:
        return True
    return geometry.inlines is None and (offsets_recur(offsets) or _in_planes(geometry, offsets))


def _in_planes(geometry: Geometry, offsets: IntArray) -> bool:
    """Whether the same CDPs come round again, once for each offset."""
    if (cdps := geometry.cdps) is None or 2 * np.unique(cdps).size > cdps.size:
        return False
    return np.unique(cdps * 2**32 + offsets).size == cdps.size


def find_gathers(
    name: str, geometry: Geometry, offsets: IntArray, kind: GatherKind | None, metres: float
) -> tuple[Gathers, list[Doubt]]:
    """`metres` is the length of the header's unit of offset."""
    doubts = []
    if kind is None:
        kind = "angle" if abs(offsets).max() <= _LARGEST_ANGLE else "offset"
        message = (
            f"{name}: the gathers' offsets run only from {offsets.min()} to {offsets.max()}, so "
            "they were taken as angles in degrees."
        )
        doubts = [Doubt(message, ("gathers",))] * (kind == "angle")
    members = _members(geometry, offsets)
    order = np.lexsort((abs(offsets), members))
    starts = np.searchsorted(members[order], np.arange(members.max() + 2))
    unit = float(np.radians(1)) if kind == "angle" else metres
    return Gathers(kind, offsets.astype(np.int64), unit, order, starts), doubts


def _position_keys(geometry: Geometry) -> list[IntArray]:
    numbers = [x for x in (geometry.inlines, geometry.crosslines, geometry.cdps) if x is not None]
    return numbers or [x for x in (geometry.x, geometry.y) if x is not None]  # type: ignore[misc]


def _members(geometry: Geometry, offsets: IntArray) -> IntArray:
    """The gather of each trace: its position, or else its sweep through the offsets."""
    keys = _position_keys(geometry)
    # Some programs number the CDP field by trace, beside line numbers that tell the truth.
    for some in (keys, keys[:2]) if keys else ():
        members = np.unique(np.column_stack(some), axis=0, return_inverse=True)[1].ravel()
        distinct = np.unique(np.column_stack([members, offsets]), axis=0)
        if 2 * (members.max() + 1) <= offsets.size and len(distinct) > 0.6 * offsets.size:
            return members
    steps = np.sign(np.diff(offsets))
    return np.concatenate([[0], np.cumsum(steps == -(np.sign(steps.sum()) or 1))])
