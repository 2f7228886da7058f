"""The window's taper, and what it does to neighbouring frequencies."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray, IntArray
from qdesk.core._tapers import tukey

_TREND_CELLS = 1.5  # width of the trend filter in resolution cells, 1 / window length
_TREND_HZ = 2.5


@dataclass(frozen=True, eq=False)
class Taper:
    """A taper together with the frequency axis of the spectra taken through it."""

    weights: FloatArray
    interval: float
    padded: int
    frequencies: FloatArray
    _coupling: FloatArray
    _trend: FloatArray

    @property
    def duration(self) -> float:
        return self.weights.size * self.interval

    def transform(self, windows: FloatArray) -> ComplexArray:
        tapered = np.zeros((len(windows), self.padded), np.float32)
        np.multiply(windows, self.weights, out=tapered[:, : self.weights.size])
        return fft.rfft(tapered)

    def up_to(self, last: int) -> Self:
        """The taper for spectra that are cut off where the trend at bin `last` stops reaching."""
        kept = slice(np.flatnonzero(self._trend[:, last])[-1] + 1)
        trend = self._trend[kept, kept]
        return replace(self, frequencies=self.frequencies[kept], _trend=trend / trend.sum(axis=0))

    def after(self, gate: FloatArray) -> Self:
        """The taper for windows that a gate has shortened, whose errors are alike more widely."""
        return replace(self, _coupling=_coupling(self.weights * gate, self.padded))

    def correlation(self, bins: IntArray) -> FloatArray:
        """Correlation between the errors of a power spectrum at each pair of `bins`."""
        return self._coupling[abs(bins[:, None] - bins)]

    def trend(self, spectrum: FloatArray) -> FloatArray:
        """A spectrum without the ripple that thin beds put on it, along the last axis."""
        return spectrum @ self._trend


@lru_cache(maxsize=8)
def make_taper(count: int, interval: float, share: float) -> Taper:
    """A Tukey taper whose spectra are sampled about twice per resolution cell."""
    weights = tukey(count, share)
    padded = fft.next_fast_len(max(2 * count, 128), real=True)
    frequencies = fft.rfftfreq(padded, interval)
    width = max(_TREND_CELLS / (count * interval), _TREND_HZ)
    distance = abs(frequencies[:, None] - frequencies) / width
    # Cut off, so that a strong peak cannot lift the trend of a spectrum 100 dB below it.
    trend = np.exp(-0.5 * np.minimum(distance, 3) ** 2) * (distance < 2.5)
    coupling = _coupling(weights, padded)
    return Taper(weights, interval, padded, frequencies, coupling, trend / trend.sum(axis=0))


def _coupling(weights: FloatArray, padded: int) -> FloatArray:
    coupling = abs(fft.rfft(weights.astype(np.float64) ** 2, padded)) ** 2
    return coupling / coupling[0]
