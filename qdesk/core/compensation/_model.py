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
    times = np.atleast_2d(np.asarray(times, np.float32))
    columns = _columns(times, [*tops, *inverse_q])
    starts, rates = np.maximum.accumulate(columns[: len(tops)]), columns[len(tops) :]
    at_starts = np.cumsum([0 * starts[0], *(np.diff(starts, axis=0) * rates[:-1])], axis=0)
    ends = [*starts[1:].max(axis=(1, 2)), np.inf]
    earliest, latest = times.min(axis=0), times.max(axis=0)
    t_star = np.zeros(np.broadcast_shapes(times.shape, starts[0].shape), np.float32)
    for start, end, rate, at_start in zip(starts, ends, rates, at_starts, strict=True):
        # Each layer visits only the samples that it can hold, and the next overwrites its excess.
        held = np.flatnonzero((latest > start.min()) & (earliest <= end))
        if held.size:
            span = slice(held[0], held[-1] + 1)
            values = times[:, span] - start
            inside = values > 0
            values *= rate
            values += at_start
            np.copyto(t_star[:, span], values, where=inside)
    return t_star


def converted_inverse_q(
    inverse_qp: ArrayLike, inverse_qs: ArrayLike, vp_vs: ArrayLike
) -> FloatArray:
    """1/Q of a layer for a wave that goes down as P and comes up as S, against its own time.

    Each leg counts by its share of that time: (1/Qp + (Vp/Vs) / Qs) / (1 + Vp/Vs).
    """
    ratio = np.asarray(vp_vs, np.float64)
    if not (ratio > 0).all():
        raise InputError("Vp/Vs must be above zero.")
    return (np.asarray(inverse_qp) + ratio * np.asarray(inverse_qs)) / (1 + ratio)


def _columns(times: FloatArray, values: Sequence[ArrayLike]) -> FloatArray:
    """Single values and values per trace, as `(value, trace, 1)`."""
    arrays = [np.asarray(value, np.float32).ravel() for value in values]
    sizes = {len(times), *(array.size for array in arrays)} - {1}
    if len(sizes) > 1 or 0 in sizes:
        raise InputError("Each top and 1/Q of a Q model must be one value, or one for every trace.")
    columns = np.array(np.broadcast_arrays(*arrays))[..., None]
    if not (np.isfinite(columns).all() and np.isfinite(times).all()):
        raise InputError("A Q model's times, tops and 1/Q must have no gaps. Fill them first.")
    return columns
