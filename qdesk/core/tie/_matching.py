"""White's matching filter for one reflectivity and one window, as a matrix on the trace."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core._tapers import fade_in

_PREWHITENING = 1e-3
_LEAST_REFLECTION = 1e-7


def lag_window(reach: int) -> FloatArray:
    """Papoulis's window, the one of least bias, at lags from `-reach` to `reach`."""
    u = abs(np.arange(-reach, reach + 1)) / reach
    return np.sin(np.pi * u) / np.pi + (1 - u) * np.cos(np.pi * u)


def soft_ends(count: int, ramp: int) -> FloatArray:
    """Ones, with a raised cosine over `ramp` samples at each end."""
    from_end = np.minimum(np.arange(count), np.arange(count)[::-1]) + 1
    return fade_in(from_end / (ramp + 1))


def centred_spectrum(values: FloatArray, size: int) -> ComplexArray:
    """The spectrum of a series whose middle sample is at time zero."""
    return fft.rfft(np.roll(np.pad(values, (0, size - values.size)), -(values.size // 2)))


def centred_series(spectrum: ComplexArray | FloatArray, reach: int) -> FloatArray:
    """The inverse of `centred_spectrum`, within `reach` samples of time zero."""
    return fft.irfft(spectrum)[np.arange(-reach, reach + 1)]


def delayed_copies(values: FloatArray, reach: int) -> FloatArray:
    """A view of a series delayed by `-reach` to `reach` samples, `(delay, sample)`."""
    return sliding_window_view(np.pad(values, reach), values.size)[::-1]


def smooth_spectrum(x: FloatArray, y: FloatArray, reach: int, size: int) -> ComplexArray:
    """The lag-windowed cross-spectrum. Its phase falls with frequency if `y` is the later."""
    return centred_spectrum(lag_window(reach) * (delayed_copies(x, reach) @ y), size)


@dataclass(frozen=True, eq=False)
class Matcher:
    """All of a tie that does not depend on the trace. Lengths are in samples."""

    first: int
    count: int
    half: int
    """Of the wavelet. The lag window reaches twice as far."""
    taper: FloatArray
    ends: FloatArray
    """The wavelet's taper."""
    tapered: FloatArray
    """The reflectivity in the window."""
    power: FloatArray
    """Its smoothed spectrum."""
    estimator: FloatArray
    """`(tap, sample)`: times a window of a trace, the wavelet."""
    copies: FloatArray
    """`(tap, sample)`: a wavelet times this is the synthetic in the window."""

    @classmethod
    def of(
        cls, reflectivity: ArrayLike, section: Section, span: tuple[float, float], length: float
    ) -> Self:
        series = np.nan_to_num(np.asarray(reflectivity, np.float64), posinf=0, neginf=0)
        if series.shape != (section.sample_count,):
            raise InputError("The reflectivity needs one value for each sample of a trace.")
        first, count = window_samples(section, span)
        half = half_length(length, section.interval)
        if count <= 2 * half:
            raise InputError(
                f"The window, {(span[1] - span[0]) * 1000:.0f} ms, must be longer than the "
                f"wavelet, {length * 1000:.0f} ms. Widen it, or shorten the wavelet."
            )
        taper, reach = soft_ends(count, half // 2), 2 * half
        tapered = taper * series[first : first + count]
        if abs(tapered).max() < _LEAST_REFLECTION:
            raise InputError("The logs reflect nothing in the window. Move it onto them.")
        power = smooth_spectrum(tapered, tapered, reach, max(16 * half, 512)).real
        power = power + _PREWHITENING * power.mean()
        inverse = centred_series(1 / power, half + reach)
        division = sliding_window_view(inverse, 2 * reach + 1)[:, ::-1] * lag_window(reach)
        ends = soft_ends(2 * half + 1, half // 4)
        estimator = (ends[:, None] * division) @ (delayed_copies(tapered, reach) * taper)
        copies = delayed_copies(series, half)[:, first : first + count].copy()
        return cls(first, count, half, taper, ends, tapered, power, estimator, copies)

    @property
    def averaging(self) -> float:
        """bT: the window's length times the bandwidth of the lag window."""
        return self.count / float(np.sum(lag_window(2 * self.half) ** 2))


def window_samples(section: Section, span: tuple[float, float]) -> tuple[int, int]:
    """The first sample of a window, and how many it has."""
    if not (np.isfinite(span).all() and span[0] < span[1]):
        raise InputError("The window must run from an earlier time to a later one.")
    first, last = (round((time - section.start) / section.interval) for time in span)
    if first < 0 or last >= section.sample_count:
        raise InputError(
            f"The window, {span[0] * 1000:.0f}–{span[1] * 1000:.0f} ms, must lie within the "
            f"record, {section.start * 1000:.0f}–{section.end * 1000:.0f} ms."
        )
    return first, last - first + 1


def half_length(length: float, interval: float) -> int:
    if not 4 * interval <= length < np.inf:
        raise InputError(f"The wavelet must be at least {4000 * interval:g} ms long.")
    return round(length / interval / 2)
