"""The spectrum of every trace in a window that follows a horizon, aligned with its neighbours."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray, IntArray, cut
from qdesk.core._section import Section
from qdesk.core.spectra._taper import Taper

_MARGIN = 0.25  # of the window's length, cut on either side for filters to draw on
_LOUDEST = 3.0  # times the median RMS; one noise burst must not outvote a line of good traces
_STRONG = 0.1  # of peak power: the frequencies that alignment listens to


@dataclass(frozen=True, eq=False)
class Cutout:
    """Untapered windows with a margin, each from the sample nearest to its centre."""

    samples: FloatArray
    margin: int
    rounding: FloatArray
    """How much later than the cut's centre each window's true centre lies, s."""

    @property
    def windows(self) -> FloatArray:
        return self.samples[:, self.margin : -self.margin]

    def take(self, rows: IntArray) -> Self:
        if rows.size == self.rounding.size:
            return self
        return replace(self, samples=self.samples[rows], rounding=self.rounding[rows])


def cut_windows(section: Section, traces: IntArray, centres: FloatArray, count: int) -> Cutout:
    """Windows of `count` samples, centred on a time in each of `traces`."""
    margin = max(round(_MARGIN * count), 4)
    exact = (centres - section.start) / section.interval - (count - 1) / 2
    first = np.rint(exact).astype(np.int64)
    samples = cut(section.samples, traces, first - margin, count + 2 * margin)
    return Cutout(samples, margin, (exact - first) * section.interval)


@dataclass(frozen=True, eq=False)
class TraceSpectra:
    """Complex spectra of one window on consecutive traces, with the dip between them removed."""

    values: ComplexArray
    taper: Taper
    scale: float
    """What `values` were divided by, to keep their powers within float32."""
    _samples: FloatArray
    _margin: int
    _alignment: ComplexArray

    def filtered(self, response: ComplexArray) -> Self:
        """The same windows, filtered before they are tapered.

        `response` is given on the taper's frequencies, whose padding covers the margins.
        """
        padded, count = self.taper.padded, self.taper.weights.size
        spectra = fft.rfft(self._samples, padded)
        spectra *= response.astype(np.complex64)
        windows = fft.irfft(spectra, padded, overwrite_x=True)[:, self._margin :][:, :count]
        values = self.taper.transform(windows)
        values *= self._alignment
        return replace(self, values=values)


def trace_spectra(cutout: Cutout, taper: Taper) -> TraceSpectra:
    """Transform live windows, after evening out outliers, and align each with the one before."""
    samples = cutout.samples
    if not np.isfinite(samples).all():
        samples = np.nan_to_num(samples, posinf=0, neginf=0)
    samples = samples - samples.mean(axis=1, keepdims=True)
    windows = samples[:, cutout.margin : -cutout.margin]
    rms = np.sqrt(np.einsum("ts,ts->t", windows, windows, dtype=np.float64) / windows.shape[1])
    scale = float(np.median(rms))
    samples *= (1 / np.maximum(scale, rms / _LOUDEST)).astype(np.float32)[:, None]
    values = taper.transform(windows)
    alignment = _advance(_delays(values, cutout.rounding, taper), taper.frequencies)
    values *= alignment
    return TraceSpectra(values, taper, scale, samples, cutout.margin, alignment)


def _delays(values: ComplexArray, rounding: FloatArray, taper: Taper) -> FloatArray:
    """Delay of each window's content relative to the first, s, from neighbours' phase slopes.

    Dip that the windows do not follow would otherwise pass for noise, and for new beds.
    """
    power = taper.trend(np.mean(abs(values[:: 1 + len(values) // 64]) ** 2, axis=0))
    bins = np.flatnonzero(power >= _STRONG * power.max())
    angular = (2 * np.pi * taper.frequencies[bins]).astype(np.float32)
    strong = values[:, bins] * _advance(rounding, taper.frequencies[bins])
    cross = strong[:-1] * strong[1:].conj()
    weight = abs(cross) * (power[bins] / power.max()).astype(np.float32)
    steps = (weight * np.angle(cross)) @ angular / np.maximum(weight @ angular**2, 1e-30)
    return rounding + np.concatenate([[0], np.cumsum(steps, dtype=np.float64)])


def _advance(delays: FloatArray, frequencies: FloatArray) -> ComplexArray:
    phase = np.outer(delays.astype(np.float32), (2 * np.pi * frequencies).astype(np.float32))
    ramp = np.empty(phase.shape, np.complex64)
    ramp.real, ramp.imag = np.cos(phase), np.sin(phase)
    return ramp
