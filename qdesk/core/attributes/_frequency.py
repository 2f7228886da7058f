"""The spectrum around each sample, and the frequencies that describe it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import fft

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.attributes._sliding import Grid, Transform, bell, divide, power_of, samples_in
from qdesk.core.attributes._traces import Traces, prepare, trace_by_trace

FEWEST_SAMPLES = 3
_PLOT_COLUMNS_PER_WINDOW, _PLOT_PADDING = 12, 8
_CACHED = 2**17  # samples of windows


@dataclass(frozen=True, eq=False)
class TimeFrequency:
    """One trace's amplitude against frequency and time.

    Attributes
    ----------
    frequencies, times
        Evenly spaced, Hz and s.
    amplitude
        `(frequency, time)`, in the data's unit: a sinusoid reads its amplitude. Zero in mutes.
    """

    frequencies: FloatArray
    times: FloatArray
    amplitude: FloatArray


@dataclass(frozen=True, eq=False)
class LocalSpectra:
    """Power spectra through a Hann window, at the nodes of a grid."""

    grid: Grid
    transform: Transform

    @classmethod
    def of(cls, section: Section, width: int, nodes_per_window: int = 4) -> Self:
        """For a window that is `width` samples wide at half its height."""
        padded = 2 * fft.next_fast_len(max(width + width // 4, 8), real=True)
        grid = Grid.over(section, max(width // nodes_per_window, 1))
        return cls(grid, Transform(bell(width), padded))

    @property
    def margin(self) -> int:
        return self.transform.taper.size // 2 + self.grid.step

    def reduce(self, traces: Traces, measure: Callable[[FloatArray], FloatArray]) -> FloatArray:
        """A measure of each power spectrum, `(trace, node, ...)`."""
        windows = self.grid.windows(traces.padded, self.transform.taper.size)
        step = max(_CACHED // windows[0].size, 1)
        parts = (windows[first : first + step] for first in range(0, len(windows), step))
        return np.concatenate([measure(power_of(self.transform.spectra(p))) for p in parts])

    def moments(self, traces: Traces) -> tuple[FloatArray, FloatArray]:
        """The mean and variance of frequency, in cycles per sample."""
        basis = self.transform.frequencies[:, None] ** np.arange(3, dtype=np.float32)
        basis[[0, -1]] /= 2
        total, first, second = np.moveaxis(self.reduce(traces, lambda power: power @ basis), -1, 0)
        mean = divide(first, total)
        return mean, divide(second, total) - mean**2


def dominant_frequency(section: Section, *, window: float = 0.1) -> FloatArray:
    """The frequency of the local spectrum's highest peak, Hz; NaN in mutes.

    The reach is 2.5 window + 0.15 s.

    Parameters
    ----------
    window
        Width of the Hann window at half its height, s. It should hold a period or more.
    """
    local = LocalSpectra.of(section, _width(section, window))
    spacing = 1 / (local.transform.padded * section.interval)

    def compute(traces: Traces) -> FloatArray:
        return local.grid.to_samples(spacing * local.reduce(traces, _peak))

    return trace_by_trace(section, local.margin, compute)


def centroid_frequency(section: Section, *, window: float = 0.1) -> FloatArray:
    """The mean frequency of the local power spectrum, Hz; NaN in mutes.

    `window` and the reach are those of `dominant_frequency`.
    """
    local = LocalSpectra.of(section, _width(section, window))

    def compute(traces: Traces) -> FloatArray:
        return local.grid.to_samples(local.moments(traces)[0] / float(section.interval))

    return trace_by_trace(section, local.margin, compute)


def bandwidth(section: Section, *, window: float = 0.1) -> FloatArray:
    """The standard deviation of the local power spectrum about its centroid, Hz; NaN in mutes.

    The window's own variance, 1 / (12 window^2), is taken off, so that a sinusoid reads zero.
    `window` and the reach are those of `dominant_frequency`.
    """
    local = LocalSpectra.of(section, _width(section, window))
    own = 1 / (3 * (local.transform.taper.size + 1) ** 2)

    def compute(traces: Traces) -> FloatArray:
        spread = np.sqrt(np.maximum(local.moments(traces)[1] - own, 0))
        return local.grid.to_samples(spread / float(section.interval))

    return trace_by_trace(section, local.margin, compute)


def time_frequency(section: Section, trace: int, *, window: float = 0.1) -> TimeFrequency:
    """The local amplitude spectra of one trace, from 0 Hz to the Nyquist frequency.

    Parameters
    ----------
    trace
        Its index in the section.
    window
        Width of the Hann window at half its height, s.
    """
    if not 0 <= trace < section.trace_count:
        raise InputError(f"There is no trace {trace}: the last is {section.trace_count - 1}.")
    width = _width(section, window)
    taper, step = bell(width), max(width // _PLOT_COLUMNS_PER_WINDOW, 1)
    padded = 2 * fft.next_fast_len(_PLOT_PADDING * width // 2)
    transform = Transform(2 * taper / taper.sum(), padded)
    times = section.times[::step]
    traces = prepare(section.samples[trace : trace + 1], section.interval, width)
    windows = Grid(0, step, times.size, section.sample_count).windows(traces.padded, taper.size)
    amplitude = traces.unscaled(abs(transform.spectra(windows[0])).T * traces.live[:, ::step])
    amplitude[:, ~np.isfinite(section.samples[trace, ::step])] = np.nan
    return TimeFrequency(fft.rfftfreq(padded, section.interval), times, amplitude)


def _width(section: Section, window: float) -> int:
    return samples_in(section, window, "window", FEWEST_SAMPLES)


def _peak(power: FloatArray) -> FloatArray:
    """The bin of each spectrum's peak, refined by a parabola through the logarithms."""
    bins = power.shape[-1]
    best = power.argmax(axis=-1).ravel()
    # A spectrum is mirrored at both ends.
    around = np.stack([abs(best - 1), best, bins - 1 - abs(bins - 2 - best)])
    values = power.take(around + bins * np.arange(best.size))
    below, _, above = np.log(np.maximum(divide(values, values[1]), 1e-12))
    shift = 0.5 * (below - above) / np.minimum(below + above, -1e-6)
    return (best.astype(np.float32) + shift).reshape(power.shape[:-1])
