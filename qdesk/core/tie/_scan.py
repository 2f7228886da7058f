"""Predictability over traces and lags, and what chance makes of the same search."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import FloatArray, IntArray, cut, finite, moving_mean
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.tie._matching import Matcher

_STEPS_IN_A_WAVELET = 12
"""The wavelet takes up a small shift by itself, so closer lags would tell nothing new."""
_CHUNK = 2**20  # samples
_FALSE_ALARMS = 0.05
_TRIALS, _FEWEST_TRIALS, _TRIAL_TRACES = 100, 24, 1000


@dataclass(frozen=True, eq=False)
class TieScan:
    """Predictability for each trace and lag.

    Parameters
    ----------
    lags
        How much later the seismic is read than the reflectivity, s.
    predictability
        `(trace, lag)`; NaN where the trace is dead.
    """

    lags: FloatArray
    predictability: FloatArray

    @property
    def by_trace(self) -> FloatArray:
        """Each trace's predictability at its best lag."""
        return np.fmax.reduce(self.predictability, axis=1)


def scan_predictability(
    reflectivity: ArrayLike,
    section: Section,
    span: tuple[float, float],
    *,
    length: float,
    max_shift: float,
) -> TieScan:
    """Tie every trace at every lag. The arguments are those of `extract_wavelet`."""
    matcher = Matcher.of(reflectivity, section, span, length)
    lags = scanned_lags(matcher, section, max_shift)
    return TieScan(
        lags * section.interval, scan(matcher, within_reach(matcher, section, lags), lags)
    )


def chance_predictability(
    reflectivity: ArrayLike,
    section: Section,
    span: tuple[float, float],
    *,
    length: float,
    max_shift: float,
    searches: float = 1.0,
) -> float:
    """The best predictability of a scan that seismic unrelated to the well passes one time in 20.

    The scan is repeated on copies of the section with seeded random phase. They keep its spectrum,
    its likeness from trace to trace and its rise and fall in loudness. NaN if it is dead.

    Parameters
    ----------
    searches
        How many independent scans the tie is the best of, such as windows that were tried. The
        other arguments are those of `extract_wavelet`.
    """
    if not 1 <= searches < 1e9:
        raise InputError(f"The number of searches must be at least 1, not {searches:g}.")
    matcher = Matcher.of(reflectivity, section, span, length)
    lags = scanned_lags(matcher, section, max_shift)
    traces = within_reach(matcher, section, lags)
    if not traces.any():
        return math.nan
    loudness = np.sqrt(moving_mean(moving_mean(traces.T**2, matcher.half), matcher.half).T.clip(0))
    loudness = loudness.astype(np.float32)
    size = fft.next_fast_len(traces.shape[1], real=True)
    even = np.divide(traces, loudness, out=np.zeros_like(traces), where=loudness > 1e-6)
    spectra = fft.rfft(even, size)

    trials = int(np.clip(_TRIAL_TRACES // len(traces), _FEWEST_TRIALS, _TRIALS))
    turns = np.random.default_rng(0).random((trials, 1, spectra.shape[1]))
    rotations, best = np.exp(2j * np.pi * turns).astype(np.complex64), []
    for batch in np.array_split(rotations, min(trials, 1 + trials * traces.size // _CHUNK)):
        copies = fft.irfft(spectra * batch, size)[..., : traces.shape[1]] * loudness
        scores = scan(matcher, copies.reshape(-1, traces.shape[1]), lags)
        best.extend(np.fmax.reduce(scores.reshape(len(batch), -1), axis=1))
    # The log odds are close to normal, which steadies a tail that few trials reach.
    shares = np.clip(np.array(best, np.float64), 1e-4, 1 - 1e-4)
    odds = np.log(shares / (1 - shares))
    deviations = NormalDist().inv_cdf((1 - _FALSE_ALARMS) ** (1 / searches))
    return 1 / (1 + math.exp(-odds.mean() - deviations * odds.std(ddof=1)))


def scanned_lags(matcher: Matcher, section: Section, max_shift: float) -> IntArray:
    """In samples, evenly about zero."""
    if not 0 <= max_shift < np.inf:
        raise InputError(f"The largest shift must be zero or more, not {max_shift:g}.")
    step = max(2 * matcher.half // _STEPS_IN_A_WAVELET, 1)
    steps = int(min(max_shift / section.interval + 1e-6, section.sample_count) // step)
    return step * np.arange(-steps, steps + 1)


def within_reach(matcher: Matcher, section: Section, lags: IntArray) -> FloatArray:
    """The samples that the window passes over, each trace scaled to a peak of 1."""
    rows = np.arange(section.trace_count)
    first = np.full(rows.size, matcher.first + lags[0])
    traces = cut(section.samples, rows, first, matcher.count + int(lags[-1] - lags[0]))
    traces = finite(traces)
    peaks = abs(traces).max(axis=1, keepdims=True)
    return traces / np.where(peaks > 0, peaks, np.float32(1))


def scan(matcher: Matcher, traces: FloatArray, lags: IntArray) -> FloatArray:
    """Exactly the predictability of each fit, with no synthetic ever made: `(trace, lag)`.

    With wavelet w = A y and synthetic X'w, the energy explained is w . (2 X y - X X' w).
    """
    estimator, copies, taps = matcher.estimator, matcher.copies, 2 * matcher.half + 1
    both = np.vstack([estimator, 2 * copies - copies @ copies.T @ estimator]).T.astype(np.float32)
    step = int(lags[1] - lags[0]) if lags.size > 1 else 1
    windows = sliding_window_view(traces, matcher.count, axis=1)[:, ::step]
    scores = []
    for chunk in np.array_split(windows, min(len(traces), 1 + windows.size // _CHUNK)):
        rows = np.ascontiguousarray(chunk).reshape(-1, matcher.count)
        products = rows @ both
        explained = np.einsum("ij,ij->i", products[:, :taps], products[:, taps:])
        with np.errstate(invalid="ignore", divide="ignore"):
            scores.append(explained / np.einsum("ij,ij->i", rows, rows))
    return np.concatenate(scores).reshape(len(traces), lags.size).clip(0, 1)
