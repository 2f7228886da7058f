"""Direct arrivals cut from their traces, each with a window that grows as its pulse broadens."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray, IntArray, cut
from qdesk.core._tapers import fade_in

_SAMPLES_PER_PERIOD = 12
_LEAD = 0.4
"""The share of a window that lies before the pulse's peak. Attenuation lengthens its tail."""
_FRAME_PERIODS = 8
"""Beyond the window, in which reflections can be seen clear of the direct wave."""
_FIRST_LOOK = 0.15  # s either side of the first break


@dataclass(frozen=True, eq=False)
class Frames:
    """A stretch of each trace, `(level, sample)`, resampled to suit the pulses."""

    samples: FloatArray
    windows: FloatArray
    interval: float
    starts: FloatArray
    periods: FloatArray

    @cached_property
    def frequencies(self) -> FloatArray:
        return fft.rfftfreq(self.samples.shape[1], self.interval)

    @cached_property
    def omega(self) -> FloatArray:
        """In single precision, in which sines and exponentials are several times as fast."""
        return (2 * np.pi * self.frequencies).astype(np.float32)

    @cached_property
    def dispersion(self) -> FloatArray:
        """The phase that causal absorption adds for each second of t*, none at the usual period."""
        ratio = np.maximum(self.frequencies * np.median(self.periods), 1e-9)
        return (self.omega * np.log(ratio) / np.pi).astype(np.float32)

    @cached_property
    def observed(self) -> ComplexArray:
        return self.windowed(self.samples)

    def windowed(self, samples: FloatArray) -> ComplexArray:
        spectra = fft.rfft(samples.astype(np.float32, copy=False) * self.windows)
        return np.asarray(spectra, np.complex128)


def analytic(spectra: ComplexArray, finer: int = 1) -> ComplexArray:
    """The analytic signal of real transforms of an even length."""
    scaled = (2 * finer * spectra).astype(np.complex64)
    return np.asarray(fft.ifft(scaled, 2 * finer * (spectra.shape[-1] - 1)))


def neighbourly(values: FloatArray, count: int = 5) -> FloatArray:
    """The median of each level's value and those of its neighbours."""
    from scipy import ndimage  # slow to load

    return np.asarray(ndimage.median_filter(values, count, mode="mirror"))


def frame_arrivals(
    traces: FloatArray, interval: float, breaks: FloatArray, cycles: float
) -> Frames:
    """`breaks` are times from the first sample, anywhere between a pulse's onset and its peak."""
    rows = np.arange(len(traces))
    traces = traces - np.median(traces, axis=1, keepdims=True)
    peaks = np.rint(breaks / interval).astype(np.int64)
    reach = np.full(rows.size, max(min(_FIRST_LOOK, traces.shape[1] * interval), 16 * interval))
    periods = _periods(traces, interval, peaks, reach)
    for _ in range(2):
        peaks = _peaks(traces, interval, breaks, periods)
        periods = _periods(traces, interval, peaks, 2 * periods)

    length = (cycles + _FRAME_PERIODS) * float(periods.max())
    count = _even(length / interval)
    kept = _even(_SAMPLES_PER_PERIOD * length / periods.min())
    lead = round((_LEAD * cycles + 1) * periods.max() / interval)
    spectra = fft.rfft(cut(traces, rows, peaks - lead, count).astype(np.float64))
    step = interval * count / kept
    phase = (step * np.arange(kept) - lead * interval) / (cycles * periods[:, None]) + _LEAD
    windows = fade_in(np.minimum(phase, 1 - phase) / 0.2)
    samples = fft.irfft(spectra, kept) * kept / count
    return Frames(samples, windows.astype(np.float32), step, (peaks - lead) * interval, periods)


def _even(count: float) -> int:
    return 2 * int(fft.next_fast_len(int(count / 2) + 1, real=True))


def _periods(traces: FloatArray, interval: float, peaks: IntArray, reach: FloatArray) -> FloatArray:
    count = _even(2 * reach.max() / interval)
    pieces = cut(traces, np.arange(len(traces)), peaks - count // 2, count).astype(np.float64)
    phase = (np.arange(count) - count // 2) * interval / reach[:, None]
    power = abs(fft.rfft(pieces * np.cos(np.pi / 2 * phase.clip(-1, 1) ** 2) ** 2)) ** 2
    # Squaring keeps broad, weak noise from pulling the mean.
    weights = (power / (power.max(axis=1, keepdims=True) + 1e-300)) ** 2 + 1e-12
    frequency = weights @ fft.rfftfreq(count, interval) / weights.sum(axis=1)
    frequency = neighbourly(frequency, 7)
    return np.asarray(1 / frequency.clip(np.median(frequency) / 4, 4 * np.median(frequency)))


def _peaks(
    traces: FloatArray, interval: float, breaks: FloatArray, periods: FloatArray
) -> IntArray:
    count = _even(6 * periods.max() / interval)
    first = np.rint(breaks / interval).astype(np.int64) - count // 3
    spectra = fft.rfft(cut(traces, np.arange(len(traces)), first, count))
    passed = np.exp(-((fft.rfftfreq(count, interval) * periods[:, None] / 2.5) ** 4))
    phase = (np.arange(count) - count // 3) * interval / periods[:, None]
    envelope = abs(analytic(spectra * passed)) * ((phase > -0.7) & (phase < 1.5))
    return np.asarray(first + envelope.argmax(axis=1))
