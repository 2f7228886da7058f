"""From a response at each frequency to traces, without wrap-around."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import ComplexArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section, check_interval
from qdesk.core.modelling._dispersion import delay
from qdesk.core.modelling._wavelets import checked_wavelet

_WRAPPED = 1e-3
"""What is left of an arrival that comes one period of the transform late."""
_PADDING = 1.5
_SILENT = 2e-4
"""Of the wavelet's strongest frequency. Nothing is computed above the last that is stronger."""
_LEAD = 0.1
"""Seconds before the first arrival's wavelet, for what attenuation spreads ahead of it."""


@dataclass(frozen=True, eq=False)
class Record:
    """A time axis, a wavelet, and the frequencies at which they need the earth's response.

    The frequencies are complex, which damps the response by exp(-damping t). Late multiples have
    then died away before they wrap around, and the traces are undamped afterwards.
    """

    frequencies: ComplexArray
    interval: float
    start: float
    sample_count: int
    _first: int
    """The sample at which the transform starts; negative if before the traces do."""
    _period: int
    _damping: float
    _source: ComplexArray

    @classmethod
    def of(
        cls, wavelet: ArrayLike, interval: float, sample_count: int, start: float, onset: float
    ) -> Self:
        """`onset` is a time before which nothing arrives."""
        check_interval(interval)
        if sample_count < 1 or not math.isfinite(start):
            raise InputError("A trace needs a start time and at least one sample.")
        taps = checked_wavelet(wavelet)
        reach = taps.size // 2
        first = min(math.floor((onset - _LEAD - start) / interval) - reach, sample_count - 1)
        length = max(sample_count - first, 2 * taps.size)
        period = 2 * fft.next_fast_len(math.ceil(_PADDING * length / 2), real=True)
        damping = -math.log(_WRAPPED) / (period * interval)
        lags = np.arange(taps.size) - reach
        damped = np.zeros(period)
        damped[lags] = taps * np.exp(-damping * interval * lags)
        amplitude = abs(fft.rfft(taps, period))
        count = np.flatnonzero(amplitude > _SILENT * amplitude.max())[-1] + 1
        frequencies = np.arange(count) / (period * interval) - 1j * damping / (2 * np.pi)
        source = fft.rfft(damped)[:count]
        single = frequencies.astype(np.complex64)
        return cls(single, interval, start, sample_count, first, period, damping, source)

    @property
    def origin(self) -> float:
        """The time from which responses are to be reckoned, s."""
        return self.start + self._first * self.interval

    @property
    def latest(self) -> float:
        """Arrivals after this time leave no mark on the traces."""
        return self.origin + self._period * self.interval

    def after(self, time: ArrayLike) -> ComplexArray:
        """The response of an arrival at a complex time, which may differ between frequencies."""
        cycles = self.frequencies * (np.asarray(time, np.complex128) - self.origin)
        return delay(cycles)

    def traces(self, responses: ComplexArray) -> Section:
        """From `(trace, frequency)` responses that are reckoned from the `origin`."""
        kept = np.arange(max(-self._first, 0), self.sample_count - self._first)
        damped = fft.irfft(np.atleast_2d(responses) * self._source, self._period)
        samples = np.zeros((len(damped), self.sample_count), np.float32)
        samples[:, -kept.size :] = damped[:, kept] * np.exp(self._damping * self.interval * kept)
        return Section(samples, self.interval, self.start)
