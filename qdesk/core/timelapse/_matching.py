"""Cross-equalisation: taking out of a monitor what its acquisition and processing changed."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray, finite
from qdesk.core._errors import InputError
from qdesk.core._section import Section, per_trace
from qdesk.core.timelapse._sampling import check_alike, gate, running_mean

_FEWEST_SAMPLES = 12
_ROUNDS = 3  # each mends what the window's edges and the smoothing hid from the last
_SMOOTHING_CELLS = 1.0  # in resolution cells, 1 / window length
_FLOOR = 3e-4  # of the peak power; the filter leaves weaker frequencies alone
_STRONGEST_FILTER = 10.0
_OWN_POWER = 0.02  # keeps the shared power above zero where neighbours are unalike
_FEWEST_NEIGHBOURS = 8
_SILENCE = 1e-4  # of the loudest part of a trace


@dataclass(frozen=True, eq=False)
class Match:
    """How a monitor differs from its baseline where the earth did not change.

    Parameters
    ----------
    shift
        How much later the monitor is, s.
    gain
        How many times louder it is.
    phase
        How far its phase is advanced, radians; near pi its polarity is reversed.
    frequencies, response
        The zero-phase filter that then gives it the baseline's spectrum: Hz, and amplitude.
    """

    shift: float = 0.0
    gain: float = 1.0
    phase: float = 0.0
    frequencies: FloatArray = field(default_factory=lambda: np.zeros(1), repr=False)
    response: FloatArray = field(default_factory=lambda: np.ones(1), repr=False)

    def apply(self, monitor: Section) -> Section:
        """The monitor with these differences taken out."""
        count = monitor.sample_count
        padded = fft.next_fast_len(3 * count // 2 + int(abs(self.shift) / monitor.interval), True)
        frequencies = fft.rfftfreq(padded, monitor.interval)
        operator = np.interp(frequencies, self.frequencies, self.response) / self.gain
        operator = operator * np.exp(1j * (2 * np.pi * frequencies * self.shift - self.phase))
        spectra = fft.rfft(finite(monitor.samples), padded) * operator.astype(np.complex64)
        return replace(monitor, samples=fft.irfft(spectra, padded)[:, :count])

    def unfiltered(self) -> Self:
        """The shift, gain and phase alone."""
        return type(self)(self.shift, self.gain, self.phase)


def design_match(baseline: Section, monitor: Section, top: ArrayLike, base: ArrayLike) -> Match:
    """One shift, gain, phase and zero-phase filter that make a monitor like its baseline.

    The shift starts from the peak of the cross-correlation's envelope, which no phase rotation
    moves, and is refined with the phase by a line through the phase of the cross-spectrum. Gain
    and filter come from the smoothed power that neighbouring traces share, so that a noisier
    monitor is not taken for a louder one.

    Parameters
    ----------
    baseline, monitor
        The same traces on the same time axis.
    top, base
        A window in which the earth did not change, s: constant, or a time for each trace.
    """
    check_alike(baseline, monitor)
    weights = gate(baseline, top, base)
    old, new = (_rms(finite(x.samples) * weights) for x in (baseline, monitor))
    lengths = np.count_nonzero(weights, axis=1)
    live = (old > 0) & (new > 0) & (lengths >= _FEWEST_SAMPLES)
    if not live.any():
        raise InputError(
            f"The design window holds no live traces of both surveys, or under {_FEWEST_SAMPLES} "
            "samples. Put it on reflections above the reservoir."
        )
    # Every trace has one vote, however loud it is.
    level = float(np.median(new[live] / old[live]))
    weights = weights[live] / np.maximum(old, new / level)[live, None].astype(np.float32)
    monitor = replace(monitor, samples=monitor.samples[live])
    held = np.flatnonzero(weights.any(axis=0))
    span = slice(held[0], held[-1] + 1)
    padded = fft.next_fast_len(2 * (span.stop - span.start), real=True)
    frequencies = fft.rfftfreq(padded, baseline.interval)

    def spectra(samples: FloatArray) -> ComplexArray:
        return fft.rfft((samples * weights)[:, span], padded)

    width = _SMOOTHING_CELLS / (np.median(lengths[live]) * baseline.interval) / frequencies[1]
    wanted = spectra(finite(baseline.samples[live]))
    # Aligned first, so that both windows hold the same beds when their spectra are compared.
    cross = np.sum(wanted.conj() * spectra(finite(monitor.samples)), axis=0)
    shift, phase = _bulk_delay_and_phase(cross, frequencies, padded)
    match = Match(shift, level, phase, frequencies, np.ones(frequencies.size))
    target = _smooth(_signal_power(wanted), width)
    for _ in range(_ROUNDS):
        found = spectra(match.apply(monitor).samples)
        shift, phase = _bulk_delay_and_phase(
            np.sum(wanted.conj() * found, axis=0), frequencies, padded
        )
        power = _smooth(_signal_power(found), width)
        floor = _FLOOR * target.max()
        response = match.response * np.sqrt((target + floor) / (power + floor))
        gain = float(np.exp(-np.average(np.log(response), weights=target)))
        match = Match(
            match.shift + shift,
            match.gain * gain,
            float(np.angle(np.exp(1j * (match.phase + phase)))),
            frequencies,
            (response * gain).clip(1 / _STRONGEST_FILTER, _STRONGEST_FILTER),
        )
    return match


def nrms(baseline: Section, monitor: Section, top: ArrayLike, base: ArrayLike) -> FloatArray:
    """200 rms(a - b) / (rms a + rms b) of each trace between two times, in percent.

    0 for a perfect repeat, 141 for unrelated traces, 200 for reversed ones. NaN where either
    trace is dead or the window is empty.
    """
    check_alike(baseline, monitor)
    first, last = per_trace(baseline, top, "top"), per_trace(baseline, base, "base")
    inside = (baseline.times >= first[:, None] - 1e-9) & (baseline.times <= last[:, None] + 1e-9)
    a, b = (finite(x.samples) * inside for x in (baseline, monitor))
    old, new = _rms(a), _rms(b)
    return 200 * _rms(a - b) / np.where((old > 0) & (new > 0), old + new, np.nan)


def sliding_nrms(baseline: Section, monitor: Section, *, window: float = 0.1) -> Section:
    """`nrms` in a window of this length, s, about every sample. NaN where both are silent."""
    check_alike(baseline, monitor)
    a, b = (finite(x.samples).astype(np.float64) for x in (baseline, monitor))
    reach = max(round(window / baseline.interval / 2), 1)
    old, new, change = (np.sqrt(running_mean(x**2, reach)) for x in (a, b, a - b))
    total = old + new
    heard = total > _SILENCE * total.max(axis=1, keepdims=True)
    return replace(baseline, samples=200 * change / np.where(heard, total, np.nan))


def _rms(samples: FloatArray) -> FloatArray:
    return np.sqrt(np.mean(np.square(samples, dtype=np.float64), axis=1))


def _signal_power(spectra: ComplexArray) -> FloatArray:
    own: FloatArray = np.mean(abs(spectra) ** 2, axis=0)
    if len(spectra) < _FEWEST_NEIGHBOURS:
        return own
    shared = abs(np.mean(spectra[1:] * spectra[:-1].conj(), axis=0))
    # Traces that are unalike, as those of a VSP are, share too little to tell noise by.
    return shared + _OWN_POWER * own if shared.sum() > 0.25 * own.sum() else own


def _smooth(power: FloatArray, width: float) -> FloatArray:
    reach = min(int(np.ceil(2.5 * width)), power.size - 1)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / width) ** 2)
    return np.convolve(np.pad(power, reach, "reflect"), kernel / kernel.sum(), "valid")


def _bulk_delay_and_phase(
    cross: ComplexArray, frequencies: FloatArray, padded: int
) -> tuple[float, float]:
    """One delay, s, and one phase for a whole survey, from its summed cross-spectrum."""
    envelope = abs(fft.ifft(cross, 2 * padded))
    delay = float(fft.fftfreq(2 * padded, frequencies[1])[envelope.argmax()])
    angular = 2 * np.pi * frequencies
    level = cross * np.exp(1j * angular * delay)
    phase = float(np.angle(level.sum()))
    weights = abs(cross) / abs(cross).max()
    slope, rest = np.polyfit(angular, np.angle(level * np.exp(-1j * phase)), 1, w=weights)
    return delay - float(slope), phase + float(rest)
