"""Placing a window on each of many levels, and choosing the traces that all can use."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section, per_trace
from qdesk.core.estimation.internal import is_live, is_muted, window_samples
from qdesk.core.spectra.internal import Cutout, cut_windows

_USUAL_WINDOW, _SHORTEST_DEFAULT = 0.4, 0.2
_LEAST_SHARE, _AMPLE_TRACES = 0.25, 30
_LIVE_SHARE = 0.75  # of the most traces that are live at any one time
_MOST_LEVELS = 200


@dataclass(frozen=True, eq=False)
class Levels:
    """The levels that can be windowed, on the traces that they share."""

    indices: IntArray
    times: FloatArray
    """`(level, trace)`, s."""
    cutouts: list[Cutout]
    traces: IntArray
    length: float
    warnings: list[str]


def sliding_levels(
    section: Section, *, window: float = 0.4, step: float | None = None
) -> FloatArray:
    """Centres of windows that slide down the live part of the record, s.

    They stand in for horizons in `invert_intervals`, with the same `window`. Overlapping windows
    say little about the thin interval between them, so give it a `smoothing` of about 0.5.

    Parameters
    ----------
    window
        Length of the windows, s.
    step
        Time from one to the next, s. By default half a window.
    """
    window_samples(section, window)
    step = window / 2 if step is None else step
    if not section.interval <= step < np.inf:
        raise InputError(
            f"The step of {step * 1e3:g} ms must be at least a sample, "
            f"{section.interval * 1e3:g} ms."
        )
    filled = (section.samples != 0) & np.isfinite(section.samples)
    filled = filled[filled.any(axis=1)]
    if not filled.size:
        raise InputError("Every trace is dead or blank.")
    first = np.quantile(filled.argmax(axis=1), _LIVE_SHARE, method="higher")
    spare = np.quantile(filled[:, ::-1].argmax(axis=1), _LIVE_SHARE, method="higher")
    start, end = section.start + first * section.interval, section.end - spare * section.interval
    count = 1 + int(np.floor((end - start + section.interval - window) / step + 1e-6))
    if count < 2:
        raise InputError(
            f"The live part of the record, {start * 1e3:.0f} to {end * 1e3:.0f} ms, is too short "
            f"for two windows of {window * 1e3:.0f} ms, {step * 1e3:.0f} ms apart. Shorten them."
        )
    return (start + end) / 2 + step * (np.arange(count) - (count - 1) / 2)


def place_levels(
    section: Section, levels: Sequence[ArrayLike] | FloatArray, length: float | None
) -> Levels:
    """Cut a window on every level, leaving out the levels that too few traces can use."""
    if not 2 <= len(levels) <= _MOST_LEVELS:
        raise InputError(f"The inversion needs 2 to {_MOST_LEVELS} levels, not {len(levels)}.")
    times = np.array([per_trace(section, x, f"level {k + 1}") for k, x in enumerate(levels)])
    times[~np.isfinite(times)] = np.nan
    gaps = _gaps(times, section.interval)
    if length is None:
        usual = max(float(np.median(gaps or [np.inf])), _SHORTEST_DEFAULT)
        fitting = min(usual, _USUAL_WINDOW, (section.end - section.start) / 2)
        length = max(round(fitting, 3), 16 * section.interval)
    count = window_samples(section, length)

    inside = (times >= section.start) & (times <= section.end)
    every = np.arange(section.trace_count)
    centres = np.where(inside, times, (section.start + section.end) / 2)
    cutouts = [cut_windows(section, every, row, count) for row in centres]
    live = inside & [is_live(cutout.windows) for cutout in cutouts]
    whole = live & ~np.array([is_muted(cutout.windows) for cutout in cutouts])
    kept, common, warnings = _shared_traces(times, live, whole)
    common &= np.all(np.diff(times[kept], axis=0) >= section.interval / 2, axis=0)
    if kept.size < 2 or not common.any():
        raise too_few_levels(warnings or ["No trace has all of them in order."])
    lost = np.count_nonzero(np.isfinite(times[kept]).all(axis=0) & ~common)
    if lost:
        warnings.append(f"Traces left out as dead or muted, or because levels cross: {lost}.")
    traces = np.flatnonzero(common)
    cutouts = [cutouts[k].take(traces) for k in kept]
    return Levels(kept, times[kept][:, traces], cutouts, traces, length, warnings)


def left_out(times: Sequence[float], cause: str) -> list[str]:
    """A warning, if there are any `times`, that the windows there were dropped."""
    where = ", ".join(f"{time * 1e3:.0f}" for time in times)
    return [f"Windows left out {cause}: {where} ms."] if where else []


def too_few_levels(causes: Sequence[str]) -> InputError:
    return InputError(" ".join(["Fewer than two levels can be used.", *causes]))


def _gaps(times: FloatArray, interval: float) -> list[float]:
    """The usual time from each level to the next, where both are picked."""
    gaps = []
    for k, gap in enumerate(np.diff(times, axis=0)):
        if np.isfinite(gap).any():
            if np.nanmax(abs(gap)) < interval / 2:
                time = np.nanmedian(times[k]) * 1e3
                raise InputError(
                    f"Levels {k + 1} and {k + 2} are less than a sample apart, at {time:.4g} ms. "
                    "Move one, or check the unit of their times."
                )
            if np.nanmax(gap) < interval / 2:
                raise InputError(
                    f"Level {k + 2} must lie below level {k + 1}. Give them from the top down."
                )
            gaps.append(float(np.nanmedian(gap)))
    return gaps


def _shared_traces(
    times: FloatArray, live: BoolArray, whole: BoolArray
) -> tuple[IntArray, BoolArray, list[str]]:
    """The levels to keep, the traces on which all of them are whole, and why others are not."""
    common = np.ones(times.shape[1], bool)
    kept: list[int] = []
    muted, apart, warnings = [], [], []
    for k in np.argsort(-whole.sum(axis=1), kind="stable"):
        shared = common & whole[k]
        if np.isnan(times[k]).all():
            warnings.append(f"Level {k + 1} is left out: it has no picks.")
        elif whole[k].sum() <= _LEAST_SHARE * live[k].sum():
            muted.append(float(np.nanmean(times[k])))
        elif shared.sum() < (min(_LEAST_SHARE * common.sum(), _AMPLE_TRACES) if kept[1:] else 1):
            apart.append(float(np.nanmean(times[k])))
        else:
            kept.append(k)
            common = shared
    warnings += left_out(sorted(muted), "because they reach into a mute or past the record")
    warnings += left_out(sorted(apart), "because they share too few traces with the rest")
    return np.array(sorted(kept), np.int64), common, warnings
