"""One reflection, followed from one version of a section into others."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import FloatArray, IntArray, cut, vertex
from qdesk.core._errors import InputError
from qdesk.core._section import Section, per_trace
from qdesk.core._tapers import tukey

_FINER = 8
_SEARCH, _SHOWN = 0.03, 0.06  # s either side


@dataclass(frozen=True, eq=False)
class EventChange:
    """A peak or a trough in one version of a section, against the same in the reference.

    Attributes
    ----------
    shift
        The median delay, s; later is positive.
    amplitude_ratio
        The median ratio of their heights.
    lags, waveform
        The mean trace around the reference's event, whose own height is one, against time from
        it, s.
    """

    shift: float
    amplitude_ratio: float
    lags: FloatArray
    waveform: FloatArray


def follow_event(
    reference: Section, versions: Sequence[Section], level: ArrayLike
) -> list[EventChange]:
    """How the strongest peak or trough within 30 ms of a level differs in each of `versions`.

    Parameters
    ----------
    versions
        The same traces as `reference`, processed in other ways.
    level
        One time, or one per trace with NaN where unpicked, s.
    """
    if any(each.samples.shape != reference.samples.shape for each in versions):
        raise InputError("Every version must hold the same traces as the reference.")
    times, step = per_trace(reference, level, "level"), reference.interval / _FINER
    rows = np.flatnonzero((times >= reference.start) & (times <= reference.end))
    centres = np.rint((times[rows] - reference.start) / reference.interval).astype(np.int64)
    fine = _finely(reference, rows, centres)
    search, shown = (max(round(x / step), _FINER) for x in (_SEARCH, _SHOWN))
    middle, each_row = fine.shape[1] // 2, np.arange(rows.size)
    near = fine[:, middle - search : middle + search + 1]
    live = near.any(axis=1)
    if not live.any():
        raise InputError("There is no reflection at this level. Move it onto live traces.")
    # One polarity for all traces, or the mean waveform would cancel.
    sign = 1 if near.max(axis=1).sum() + near.min(axis=1).sum() >= 0 else -1
    start = middle - search + (sign * near).argmax(axis=1)
    picks, place, height = _crests(sign * fine, start)
    live &= height > 0
    changes = []
    for version in versions:
        other = _finely(version, rows, centres)
        _, moved, changed = _crests(sign * other, picks)
        around = cut(other, each_row, picks - shown, 2 * shown + 1)[live]
        changes.append(
            EventChange(
                step * float(np.median((moved - place)[live].tolist() or np.nan)),
                float(np.median((changed[live] / height[live]).tolist() or np.nan)),
                step * np.arange(-shown, shown + 1),
                around.sum(axis=0) / (height[live].sum() or 1),
            )
        )
    return changes


def _finely(section: Section, rows: IntArray, centres: IntArray) -> FloatArray:
    """The samples around each centre, interpolated. The outer half is a taper."""
    half = max(round(2 * (_SEARCH + _SHOWN) / section.interval), 16)
    windows = np.nan_to_num(
        cut(section.samples, rows, centres - half, 2 * half), posinf=0, neginf=0
    )
    return _FINER * fft.irfft(fft.rfft(windows * tukey(2 * half, 0.5)), 2 * half * _FINER)


def _crests(traces: FloatArray, start: IntArray) -> tuple[IntArray, FloatArray, FloatArray]:
    """The local maximum nearest to `start`: its sample, its exact place, and its height."""
    before, at, after = traces[:, :-2], traces[:, 1:-1], traces[:, 2:]
    distance = abs(np.arange(1, traces.shape[1] - 1) - start[:, None])
    is_crest = (at >= before) & (at > after) & (at > 0)
    nearest = np.arange(len(traces)), np.where(is_crest, distance, np.inf).argmin(axis=1)
    between = vertex(before[nearest], at[nearest], after[nearest])
    return nearest[1] + 1, nearest[1] + 1 + between, at[nearest]
