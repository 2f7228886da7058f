"""Amplitude spectra of one shot's direct arrivals, and of the noise that comes before them."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import BoolArray, FloatArray, IntArray, cut
from qdesk.core._errors import InputError
from qdesk.core._tapers import tukey
from qdesk.core.vsp._shot import Shot, per_level

_PERIODS = 4.5
"""In an automatic window. Fewer clip the tails of a pulse, which bends its spectrum."""
_AHEAD, _FLANKS = 0.42, 0.45  # shares of the window: before the pulse's middle, and tapered
_STEP, _FREQUENCY_COUNT = 0.5, 64  # the first in resolution cells, 1 / window
_FEWEST_SAMPLES = 8
_LEAST_NOISE_SHARE = 0.15
_NEIGHBOURS = 3


@dataclass(frozen=True, eq=False)
class ArrivalSpectra:
    """The direct arrivals of one shot. A level that has none is left out.

    Attributes
    ----------
    frequencies
        Hz.
    amplitude, noise
        `(level, frequency)`: of each arrival, and what noise alone would give. The noise is zero
        if the records start too late to show any.
    depths, offsets, source_depth
        As in `Shot`, m.
    vertical
        The levels whose spectrum is of vertical motion, which misses part of an oblique wave.
    """

    frequencies: FloatArray
    amplitude: FloatArray
    noise: FloatArray
    depths: FloatArray
    offsets: FloatArray
    source_depth: float
    vertical: BoolArray


def arrival_window(shot: Shot, first_breaks: ArrayLike) -> float:
    """A window that holds the direct pulse of the first component, s; NaN if there is none."""
    traces, breaks, _ = _picked(shot, first_breaks)
    if not breaks.size:
        return float("nan")
    length = 0.2
    for _ in range(2):
        count = max(round(length / shot.interval), _FEWEST_SAMPLES)
        windows = cut(traces, np.arange(breaks.size), breaks - round(_AHEAD * count), count)
        windows = (windows - windows.mean(axis=1, keepdims=True)) * tukey(count, _FLANKS)
        power = abs(fft.rfft(windows.astype(np.float64), 4 * count)) ** 2
        # Squared, so that white noise does not drag the centroid up.
        weights = (power / np.maximum(power.max(axis=1, keepdims=True), 1e-300)) ** 2 + 1e-12
        centroids = weights @ fft.rfftfreq(4 * count, shot.interval) / weights.sum(axis=1)
        length = min(_PERIODS / float(np.median(centroids)), shot.end - shot.start)
    return length


def arrival_spectra(
    shot: Shot, first_breaks: ArrayLike, window: float, *, vertical: ArrayLike = False
) -> ArrivalSpectra:
    """Spectra of the first component, through a flat-topped window on each direct pulse.

    Parameters
    ----------
    shot
        With one component, or rotated so that the first lies along the direct P wave.
    first_breaks
        Of each level, s; NaN where there is none. They may mark the pulse's onset or its peak.
    window
        Its length, s. Shots that are inverted together need the same one.
    vertical
        The levels of a three-component shot that could not be rotated, and so still hold Z.
    """
    if not _FEWEST_SAMPLES * shot.interval <= window < np.inf:
        raise InputError(
            f"The window must be at least {1000 * _FEWEST_SAMPLES * shot.interval:g} ms long."
        )
    traces, breaks, picked = _picked(shot, first_breaks)
    count, rows = round(window / shot.interval), np.arange(breaks.size)
    frequencies = _STEP / window * np.arange(1, _FREQUENCY_COUNT + 1)
    frequencies = frequencies[frequencies < 0.45 / shot.interval]
    taper = tukey(count, _FLANKS)
    phases = np.outer(np.arange(count), 2j * np.pi * shot.interval * frequencies)
    transform = taper[:, None] * np.exp(phases) * shot.interval

    first = _middles(traces, breaks, round(count / _PERIODS)) - round(_AHEAD * count)
    amplitude = abs(cut(traces, rows, first, count) @ transform)
    before = cut(traces, rows, first - count, count)
    share = (before != 0) @ taper**2 / np.sum(taper**2)
    noise = _steadied(abs(before @ transform) ** 2, share)
    whole = (first + (1 - _FLANKS / 2) * count <= shot.sample_count) & amplitude.all(axis=1)
    kept = np.flatnonzero(picked)[whole]
    return ArrivalSpectra(
        frequencies,
        amplitude[whole],
        np.sqrt(noise[whole]),
        shot.depths[kept],
        shot.offsets[kept],
        shot.source_depth,
        np.broadcast_to(np.logical_or(vertical, shot.component_count == 1), picked.shape)[kept],
    )


def _picked(shot: Shot, first_breaks: ArrayLike) -> tuple[FloatArray, IntArray, BoolArray]:
    """The live traces that have a first break, its sample, and which levels those are."""
    times, traces = per_level(shot, first_breaks), shot.samples[:, 0]
    picked = (times >= shot.start) & (times <= shot.end)
    picked &= traces.any(axis=1) & np.isfinite(traces).all(axis=1)
    return traces[picked], np.rint((times[picked] - shot.start) / shot.interval).astype(int), picked


def _middles(traces: FloatArray, breaks: IntArray, period: int) -> IntArray:
    """The samples at the centres of energy of the pulses."""
    lags = np.arange(-period, 2 * period + 1)
    near = cut(traces, np.arange(breaks.size), breaks - period, lags.size).astype(np.float64) ** 4
    return breaks + np.rint(near @ lags / np.maximum(near.sum(axis=1), 1e-300)).astype(int)


def _steadied(power: FloatArray, share: FloatArray) -> FloatArray:
    """Noise power with the shot's mean colour and each level's strength.

    One window says little, so a level takes its neighbours' strength unless its own is far higher.
    """
    known = np.flatnonzero((share > _LEAST_NOISE_SHARE) & power.any(axis=1))
    if not known.size:
        return np.zeros_like(power)
    own = power[known].mean(axis=1) / share[known]
    colour = (power[known] / power[known].mean(axis=1, keepdims=True)).mean(axis=0)
    around = sliding_window_view(np.pad(own, _NEIGHBOURS, "symmetric"), 2 * _NEIGHBOURS + 1)
    usual = np.median(around, axis=1)
    strength = np.interp(np.arange(share.size), known, usual)
    strength[known] = np.where(own > 3 * usual, own, usual)
    return np.outer(strength, colour)
