"""Lateral smoothing of what a Q model is made from.

A jump in t* from one trace to the next is a jump in gain and phase all the way down: a stripe.
"""

from collections.abc import Callable, Sequence

import numpy as np

from qdesk.core import FloatArray

_VISIBLE, _GONE = 1.3e-4, 2e-5  # s; kinks in t* that change the gain at 50 Hz by 2% and by 0.3%
_RADII = (1, 2, 4, 8, 16, 32)


def blurred(values: FloatArray, reaches: Sequence[int]) -> FloatArray:
    """Smoothed by a triangle along the leading axes, each with its reach. Edges are mirrored."""
    for axis, reach in enumerate(reaches):
        if reach and values.shape[axis] > 1:
            rows = np.moveaxis(values, axis, 0)
            rows = np.pad(rows, [(reach, reach)] + [(0, 0)] * (rows.ndim - 1), "symmetric")
            for _ in range(2):  # two boxcars make the triangle
                sums = np.cumsum(rows, axis=0, dtype=np.float64)
                rows = sums[reach:].copy()
                rows[1:] -= sums[: -reach - 1]
            values = np.moveaxis(rows / (reach + 1) ** 2, 0, axis).astype(values.dtype)
    return values


def kink(values: FloatArray, axis: int) -> float:
    """The largest second difference. A steady dip has none, and makes no stripe."""
    return float(abs(np.diff(values, 2, axis=axis)).max(initial=0))


def least_radius(kink_at: Callable[[int], float]) -> int:
    """The smoothing, in traces, that leaves no stripe, given the kink in t* at each."""
    if kink_at(0) <= _VISIBLE:
        return 0
    return next((radius for radius in _RADII[:-1] if kink_at(radius) <= _GONE), _RADII[-1])
