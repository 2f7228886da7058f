"""Placing the two windows of an interval, and choosing the traces fit to use."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.spectra.internal import Cutout, cut_windows

_USUAL_WINDOW = 0.4
_FEWEST_SAMPLES = 8
_MOST_SAMPLES = 4096
_FAINTEST = 0.01  # of the upper quartile of the traces' amplitudes
_MUTED_SHARE = 0.1  # of a window, blank at either end


@dataclass(frozen=True, eq=False)
class WindowPair:
    top: Cutout
    base: Cutout
    traces: IntArray
    separations: FloatArray
    length: float
    warnings: tuple[str, ...]

    def take(self, rows: slice) -> Self:
        kept = np.arange(self.traces.size)[rows]
        top, base = self.top.take(kept), self.base.take(kept)
        return replace(
            self, traces=self.traces[rows], separations=self.separations[rows], top=top, base=base
        )


def place_windows(
    section: Section, top: FloatArray, base: FloatArray, length: float | None
) -> WindowPair:
    """Cut both windows on every trace where both are picked, in order and live."""
    traces, warnings = _placed_traces(section, top, base)
    top, base = top[traces], base[traces]
    if length is None:
        room = 2 * min(np.median(top) - section.start, section.end - np.median(base))
        fitting = min(_USUAL_WINDOW, float(np.median(base - top)), float(room))
        length = max(round(fitting, 3), 2 * _FEWEST_SAMPLES * section.interval)
    count = window_samples(section, length)

    cutouts = [cut_windows(section, traces, centres, count) for centres in (top, base)]
    live = np.logical_and(*(is_live(cutout.windows) for cutout in cutouts))
    if not live.any():
        raise InputError("Every trace is dead or blank in one of the windows. Move the windows.")
    if not live.all():
        warnings.append(f"Dead or incomplete traces left out: {np.count_nonzero(~live)}.")
    muted = live & np.logical_or(*(is_muted(cutout.windows) for cutout in cutouts))
    if muted.sum() > 0.75 * live.sum():
        warnings.append(
            "On most traces a window reaches into a mute or past the record, "
            "which shortens it. Move it or make it shorter."
        )
    elif muted.any():
        warnings.append(f"Traces left out because a window reaches into a mute: {muted.sum()}.")
        live &= ~muted

    kept = np.flatnonzero(live)
    separations = (base - top)[kept]
    overlap = length - float(np.median(separations))
    if overlap > section.interval:
        warnings.append(
            f"The windows overlap by {overlap * 1e3:.0f} ms, so they share beds and the estimate "
            "mixes in the rock around the interval. Shorten them."
        )
    upper, lower = (cutout.take(kept) for cutout in cutouts)
    return WindowPair(upper, lower, traces[kept], separations, length, tuple(warnings))


def _placed_traces(
    section: Section, top: FloatArray, base: FloatArray
) -> tuple[IntArray, list[str]]:
    picked = np.isfinite(top) & np.isfinite(base)
    if not picked.any():
        raise InputError("No trace has both a top and a base. Pick both over the same traces.")
    placed = picked.copy()
    for name, times in (("top", top), ("base", base)):
        placed &= (times >= section.start) & (times <= section.end)
        if not placed.any():
            raise InputError(
                f"The {name}, at {np.median(times[picked]) * 1e3:.0f} ms, lies outside the record "
                f"({section.start * 1e3:.0f} to {section.end * 1e3:.0f} ms)."
            )
    gaps = (base - top)[placed]
    placed &= base - top >= section.interval
    if not placed.any() and gaps.max() > 0:
        raise InputError(
            f"The top and base are only {gaps.max() * 1e3:.2g} ms apart, less than a sample. "
            "Check their unit, or move one."
        )
    if not placed.any():
        raise InputError("The base must lie below the top. Swap them or move one.")
    lost = picked.sum() - placed.sum()
    warning = f"Traces left out because the levels cross or leave the record: {lost}."
    return np.flatnonzero(placed), [warning] if lost else []


def window_samples(section: Section, length: float) -> int:
    longest = min(section.sample_count, _MOST_SAMPLES)
    if longest < _FEWEST_SAMPLES:
        raise InputError(f"Traces of under {_FEWEST_SAMPLES} samples are too short to give Q.")
    if not _FEWEST_SAMPLES - 0.5 < length / section.interval < longest + 0.5:
        raise InputError(
            f"A window of {length * 1e3:g} ms does not suit these data. It must be "
            f"{_FEWEST_SAMPLES} to {longest} samples of {section.interval * 1e3:g} ms long."
        )
    return round(length / section.interval)


def is_live(windows: FloatArray) -> BoolArray:
    """Not where a window is constant, has gaps, or holds only what a filter leaked into a mute."""
    with np.errstate(invalid="ignore"):
        swing = windows.max(axis=1).astype(np.float64) - windows.min(axis=1)
    live = np.isfinite(swing) & (swing > 0)
    if not live.any():
        return live
    return live & (swing > _FAINTEST * np.sort(swing[live])[3 * live.sum() // 4])


def is_muted(windows: FloatArray) -> BoolArray:
    edge = max(round(_MUTED_SHARE * windows.shape[1]), 3)
    return ~np.logical_and(windows[:, :edge].any(axis=1), windows[:, -edge:].any(axis=1))
