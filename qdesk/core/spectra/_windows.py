"""The spectrum of every trace in a window that follows a horizon, aligned with its neighbours."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray, IntArray, cut, finite
from qdesk.core._section import Section
from qdesk.core.spectra._alignment import alignment
from qdesk.core.spectra._taper import Taper

_MARGIN = 0.25  # of the window's length, cut on either side for filters to draw on
# For many short windows, one matrix product is faster than three transforms.
_MANY, _LONGEST_MATRIX = 4, 320
LARGEST_REMEMBERED = 2**21
_FAINTEST = 1e-37  # an RMS whose reciprocal float32 can still hold
_LOUDEST = 3.0  # times the median RMS; one noise burst must not outvote a line of good traces


@dataclass(frozen=True, eq=False)
class Cutout:
    """Untapered windows with a margin, each from the sample nearest to its centre."""

    samples: FloatArray
    margin: int
    rounding: FloatArray
    """How much later than the cut's centre each window's true centre lies, s."""

    def __hash__(self) -> int:
        return hash((self.samples.shape, self.samples[:1].tobytes()))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Cutout)
            and self.margin == other.margin
            and np.array_equal(self.rounding, other.rounding)
            and np.array_equal(self.samples, other.samples)
        )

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
        traces, length = self._samples.shape
        if traces < _MANY * length or length > _LONGEST_MATRIX:
            values = self._filtered(self._samples, response)
        else:
            operator = self._filtered(np.eye(length, dtype=np.float32), response)
            values = (self._samples @ operator.view(np.float32)).view(np.complex64)
        values *= self._alignment
        return replace(self, values=values)

    def scaled(self, gain: FloatArray) -> Self:
        """With a gain at each frequency, which is applied after the taper and any filter."""
        gain = gain.astype(np.float32)
        return replace(self, values=self.values * gain, _alignment=self._alignment * gain)

    def _filtered(self, samples: FloatArray, response: ComplexArray) -> ComplexArray:
        spectra = fft.rfft(samples, self.taper.padded)
        spectra *= response.astype(np.complex64)
        filtered = fft.irfft(spectra, self.taper.padded, overwrite_x=True)
        return self.taper.transform(filtered[:, self._margin :][:, : self.taper.weights.size])


def trace_spectra(cutout: Cutout, taper: Taper) -> TraceSpectra:
    """Transform live windows, after evening out outliers, and align each with the one before.

    A drag leaves one window, or both, as they were, so the last few results are remembered.
    """
    if cutout.samples.size > LARGEST_REMEMBERED:
        return fresh_spectra(cutout, taper)
    return _remembered(cutout, taper)


def fresh_spectra(cutout: Cutout, taper: Taper) -> TraceSpectra:
    samples = centred(cutout.samples)
    windows = samples[:, cutout.margin : -cutout.margin]
    rms = _rms(windows)
    scale = max(float(np.median(rms)), _FAINTEST)
    samples *= (1 / np.maximum(scale, rms / _LOUDEST)).astype(np.float32)[:, None]
    values = taper.transform(windows)
    ramps = alignment(values, cutout.rounding, taper)
    values *= ramps
    return TraceSpectra(values, taper, scale, samples, cutout.margin, ramps)


_remembered = lru_cache(maxsize=3)(fresh_spectra)


def centred(samples: FloatArray) -> FloatArray:
    """Each row less its mean. Gaps, which only the margins can have, count as zero."""
    samples, count = finite(samples), samples.shape[1]
    return samples - (samples @ np.full(count, 1 / count, np.float32))[:, None]


def _rms(windows: FloatArray) -> FloatArray:
    with np.errstate(over="ignore"):
        energy = np.vecdot(windows, windows).astype(np.float64)
    if not 1e-20 < energy.min() <= energy.max() < np.inf:  # the squares have left float32's range
        energy = np.vecdot(windows, windows, dtype=np.float64)
    return np.sqrt(energy / windows.shape[1])
