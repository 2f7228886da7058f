"""Finding where a track has left its event.

Where a reflection splits or dies out, the waveform around it can go on matching while the picks
slip onto the next loop or fade into the opposite one.
"""

from typing import Literal

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from qdesk.core._arrays import BoolArray, FloatArray, IntArray, cut_between, moving_mean
from qdesk.core.horizons._events import Event

_DIP_REACH = 7  # traces either side whose median step is the local dip
_STACK_REACH = 3
_SIGNS = {"peak": 1, "trough": -1}


def on_event(
    samples: FloatArray,
    traces: IntArray,
    positions: FloatArray,
    seed: int,
    event: Event,
    max_step: float,
) -> slice:
    """The picks around the one at index `seed` that lie on its event. Lengths are in samples."""
    if traces.size < 3:
        return slice(None)
    breaks = _slips(traces, positions, max_step)
    if event in _SIGNS:
        values = _SIGNS[event] * cut_between(samples, traces, positions, 1)[:, 0]
        right_sign = moving_mean(np.sign(values), _STACK_REACH) > -0.5
        if right_sign[seed]:  # otherwise the seed is on a ripple within the opposite loop
            breaks |= ~(right_sign[:-1] & right_sign[1:])
    at = np.flatnonzero(breaks)
    return slice(at[at < seed].max(initial=-1) + 1, at[at >= seed].min(initial=traces.size) + 1)


def _slips(traces: IntArray, positions: FloatArray, max_step: float) -> BoolArray:
    """Whether each step between neighbours departs too far from the dip, alone or with the next."""
    gaps = np.diff(traces)
    steps = np.diff(positions) / gaps
    excess = np.where(gaps == 1, steps - np.median(_spans(steps, _DIP_REACH, "reflect"), axis=1), 0)
    sudden = (abs(excess) > max_step) | (abs(excess + np.append(excess[1:], 0)) > 1.2 * max_step)
    # A trace or two that a static puts out of line is no slip, since the picks come back.
    lasting = abs(_spans(excess, _STACK_REACH, "constant").sum(axis=1)) > 0.6 * max_step
    return sudden & lasting


def _spans(values: FloatArray, reach: int, ends: Literal["reflect", "constant"]) -> FloatArray:
    return sliding_window_view(np.pad(values, reach, ends), 2 * reach + 1)
