"""How much of the data is signal, over time and frequency."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core._tapers import hann

_WINDOW = 0.4  # s
_BLUR = 3.0  # Hz: the standard deviation of the smoothing
_DYNAMIC_RANGE = 1e-5  # of the peak power; what lies below is taken for noise
_ALIKE = 0.4  # coherence at the peak from which neighbours can tell signal from noise
_SCATTER = 2.0  # ln of crest over trough in the smoothed noise of one trace
_QUIETEST = 0.1  # the quantile of a spectrum that is its white floor


@dataclass(frozen=True, eq=False)
class Clarity:
    """Signal's share of the power in sliding windows. It does not depend on any Q model."""

    times: FloatArray
    """The windows' centres, s."""
    frequencies: FloatArray
    share: FloatArray
    """`(time, frequency)`, from zero to one."""
    power: FloatArray
    """`(time, frequency)`, relative to the loudest window's peak."""


def measure_clarity(patches: Sequence[Section]) -> Clarity:
    """Tell signal from noise on runs of neighbouring traces that have the same sampling.

    Signal is what neighbours share, so noise may have any colour and change with time. Where
    neighbours are unrelated, or there is one trace, it is what stands above a white floor.
    A few hundred traces in runs of about 30 are enough.
    """
    if len({(each.interval, each.sample_count) for each in patches}) != 1:
        raise InputError("Give one or more runs of traces, all with the same sampling.")
    first = patches[0]
    length = min(max(round(_WINDOW / first.interval), 8), first.sample_count)
    step = max(length // 2, 1)
    frequencies = fft.rfftfreq(max(length, 2), first.interval)
    bell = np.exp(-0.5 * ((frequencies - frequencies[:, None]) / _BLUR) ** 2)
    bell /= bell.sum(axis=0)
    runs = [_windows(each.samples, length, step) for each in patches]
    sums = np.sum([_sums(windows) for windows in runs], axis=0) @ bell
    power, paired, shared = sums / np.maximum(sums[0].max(axis=1, keepdims=True), 1e-30)

    # The quantile lies among the troughs of the noise. Few traces leave its crests far higher.
    live = np.sum([windows.any(axis=2).sum(axis=0) for windows in runs], axis=0)
    crests = np.exp(_SCATTER / np.sqrt(np.maximum(live, 1)))[:, None]
    floor = crests * np.quantile(power, _QUIETEST, axis=1, keepdims=True) + _DYNAMIC_RANGE
    share = 1 - floor / np.maximum(power, floor)
    coherence = shared / np.maximum(paired, 1e-30)
    # Beds that change along the line cost the same share of coherence at every frequency.
    best = np.where(power > 0.25, coherence, 0).max(axis=1, keepdims=True)
    if np.median(best[power.any(axis=1)].tolist() or 0) > _ALIKE:
        share = np.minimum(share, coherence / np.maximum(best, _ALIKE)).clip(min=0)
    times = first.start + first.interval * (step * np.arange(len(power)) + (length - 1) / 2)
    loudness = np.sum([(windows**2).sum(axis=(0, 2)) for windows in runs], axis=0)
    return Clarity(times, frequencies, share, power * (loudness / (loudness.max() or 1))[:, None])


def _windows(samples: FloatArray, length: int, step: int) -> FloatArray:
    """`(trace, window, sample)`, tapered."""
    finite = np.nan_to_num(samples.astype(np.float64), posinf=0, neginf=0)
    return sliding_window_view(finite, length, axis=1)[:, ::step] * hann(length)


def _sums(windows: FloatArray) -> FloatArray:
    """Over one run's traces: power, the power of those that have a neighbour, and cross-power."""
    spectra = fft.rfft(windows, max(windows.shape[2], 2))
    # Every window gets one vote, so that a few wild traces cannot decide.
    energy = np.linalg.norm(spectra, axis=2, keepdims=True)
    spectra /= np.where(energy > 0, energy, 1)
    power, live = abs(spectra) ** 2, energy > 0
    paired = ((power[1:] + power[:-1]) * (live[1:] & live[:-1])).sum(axis=0) / 2
    cross = (spectra[1:] * spectra[:-1].conj()).sum(axis=0)
    return np.array([power.sum(axis=0), paired, _without_dip(cross).real])


def _without_dip(cross: ComplexArray) -> ComplexArray:
    """Each window's cross-spectrum, with the delay between neighbours taken out."""
    bins = np.arange(cross.shape[1])
    delays = np.linspace(-3, 3, 49)[:, None]  # samples
    turns = np.exp(1j * np.pi * delays * bins / max(bins[-1], 1))
    return cross * turns[(cross @ turns.T).real.argmax(axis=1)]
