"""From layers of 1/Q to the attenuation accumulated at each time."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError


def layered_t_star(
    times: ArrayLike, tops: Sequence[ArrayLike], inverse_q: Sequence[ArrayLike]
) -> FloatArray:
    """t*, the sum of (travel time / Q) down to each time, s.

    Nothing attenuates above the first top, and the last layer has no base. A top that crosses
    above an earlier one is held at it, so the layer between them pinches out.

    Parameters
    ----------
    times
        Two-way times, s: `(sample,)`, or `(trace, sample)` when they differ between traces.
    tops
        The top of each layer from the shallowest down, s: one time, or one per trace.
    inverse_q
        1/Q of each layer: one value, or one per trace.

    Returns
    -------
    `(trace, sample)` float32, with a single row when nothing varies along the line.
    """
    if len(tops) != len(inverse_q) or not len(tops):
        raise InputError("A Q model needs at least one layer, and one 1/Q for each top.")
    columns = np.array(np.broadcast_arrays(*map(np.atleast_1d, (*tops, *inverse_q))), np.float32)
    if not np.isfinite(columns).all():
        raise InputError("A Q model's tops and 1/Q must have no gaps. Fill them first.")
    boundaries = np.maximum.accumulate(columns[: len(tops), :, None])
    changes = np.diff(columns[len(tops) :, :, None], axis=0, prepend=np.float32(0))
    times = np.atleast_2d(np.asarray(times, np.float32))
    t_star = np.zeros(np.broadcast_shapes(times.shape, boundaries[0].shape), np.float32)
    below = np.empty_like(t_star)
    for boundary, change in zip(boundaries, changes, strict=True):
        np.maximum(np.subtract(times, boundary, out=below), 0, out=below)
        below *= change
        t_star += below
    # Rounding can leave a lossless layer a hair below zero.
    return np.maximum(t_star, 0, out=t_star) if (columns[len(tops) :] >= 0).all() else t_star
