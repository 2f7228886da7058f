"""1/Q at every sample, from the minimum-phase operators of a window above it and one below."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import fft

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core._tapers import tukey
from qdesk.core.attributes._dip import DipScan, smooth_along_dip, sum_of_three
from qdesk.core.attributes._operators import inverse_operators, log_ratio_slope, wavelet_spectra
from qdesk.core.attributes._sliding import Grid, Transform, check_smoothing, samples_in
from qdesk.core.attributes._traces import live_samples, scaled

_FEWEST_SAMPLES = 16
_NODES_PER_WINDOW = 4
_OPERATOR, _LONGEST_OPERATOR = 0.25, 80  # of the window, and in samples
_TAPER = 0.6
_FEWEST_PERIODS = 1.5  # in a window; lower frequencies are mostly leakage
_LIVE = 0.99  # of a window's weight
_OVERLAP = 3  # traces: two for the dip and the stack, one for the mean autocorrelation
_BLOCK = 2**17  # samples


def minimum_phase_inverse_q(
    section: Section,
    *,
    window: float = 0.3,
    separation: float = 0.3,
    smoothing: int = 24,
    neighbours: Sequence[Section] = (),
) -> FloatArray:
    """1/Q between two windows centred above and below each sample; NaN where it cannot be told.

    The log spectrum of (shallow operator / deep operator) falls as -pi f separation / Q.
    Single values scatter widely with the colour of the beds, and negative ones are kept so that
    averages stay unbiased.

    `smoothing` + 3 traces on either side bear on a result. The reach in time is
    separation / 2 + 2.5 window + 0.05 s.

    Parameters
    ----------
    window
        Whole length of each window, s. The operators are a quarter as long.
    separation
        Time between the windows' centres, s.
    smoothing
        Traces on either side that are averaged along dip, with Gaussian weights whose standard
        deviation is half as many.
    neighbours
        The adjacent lines of a cube, on the same columns and times. Their autocorrelations join
        the average.
    """
    check_smoothing(smoothing)
    for line in neighbours:
        same_times = np.allclose([line.start, line.end], [section.start, section.end], 0, 1e-7)
        if line.samples.shape != section.samples.shape or not same_times:
            raise InputError("A neighbouring line must have the same traces and times as the line.")
    plan = _Plan.of(section, window, separation)
    grid, apart, count = plan.grid, plan.apart, section.trace_count

    inverse_q = np.full((count, grid.count), np.nan, np.float32)
    dips = np.zeros((count - 1, grid.count), np.float32)
    middle = slice(apart // 2, -apart // 2)
    step = max(_BLOCK // section.sample_count, 10 * _OVERLAP)
    for first in range(0, count, step):
        low = max(first - _OVERLAP, 0)
        rows, kept = slice(low, first + step + _OVERLAP), slice(first - low, first - low + step)
        own, dip = plan.autocorrelations(section.samples[rows])
        total = sum((plan.autocorrelations(line.samples[rows])[0] for line in neighbours), own)
        inverse_q[first : first + step, middle] = plan.inverse_q(
            sum_of_three(total)[kept], own[kept, :, 0] > 0
        )
        dips[first : first + step, middle] = (dip[kept, :-apart] + dip[kept, apart:]) / 2

    limit = plan.transform.taper.size / grid.step
    result = grid.to_samples(smooth_along_dip(inverse_q, dips / grid.step, int(smoothing), limit))
    result[~live_samples(section.samples, section.interval)] = np.nan
    return result


@dataclass(frozen=True, eq=False)
class _Plan:
    """What every block of traces shares."""

    interval: float
    grid: Grid
    apart: int
    """Nodes between the shallow and the deep window; even, so that a node lies midway."""
    transform: Transform
    scan: DipScan

    @classmethod
    def of(cls, section: Section, window: float, separation: float) -> Self:
        length = samples_in(section, window, "window", _FEWEST_SAMPLES) | 1
        between = samples_in(section, separation, "separation", length // _NODES_PER_WINDOW)
        if length + between > section.sample_count:
            raise InputError(
                f"The window and the separation need {1000 * (window + separation):g} ms, but the "
                f"traces are only {1000 * (section.end - section.start):g} ms long. Shorten them."
            )
        apart = 2 * max(round(between / length * _NODES_PER_WINDOW / 2), 1)
        lags = min(round(_OPERATOR * length), _LONGEST_OPERATOR) + 1
        padded = 2 * fft.next_fast_len((length + lags + 1) // 2, real=True)
        transform = Transform(tukey(length, _TAPER), padded)
        grid = Grid.over(section, round(between / apart))
        return cls(section.interval, grid, apart, transform, DipScan.of(transform, lags))

    def autocorrelations(self, samples: FloatArray) -> tuple[FloatArray, FloatArray]:
        """`(trace, node, lag)`, zero where a window is not live; and the dips, in samples."""
        taper = self.transform.taper
        margin = taper.size // 2 + self.grid.step
        traces = scaled(samples, self.interval, margin)
        live = np.pad(traces.live, ((0, 0), (margin, margin))).astype(np.float32)
        share = np.einsum("tns,s->tn", self.grid.windows(live, taper.size), taper / taper.sum())
        spectra = self.transform.spectra(self.grid.windows(traces.padded, taper.size))
        return self.scan.autocorrelate(spectra, share >= _LIVE)

    def inverse_q(self, autocorrelations: FloatArray, live: BoolArray) -> FloatArray:
        """1/Q between each window and the one `apart` nodes below it."""
        columns = np.ascontiguousarray(autocorrelations.reshape(live.size, -1).T)
        frequencies = self.transform.frequencies
        frequencies = frequencies[frequencies * self.transform.taper.size > _FEWEST_PERIODS]
        power = wavelet_spectra(inverse_operators(columns), frequencies)
        # The traces lie end to end. Pairs that straddle two of them are dropped.
        slope = np.pad(log_ratio_slope(power, frequencies, self.apart), (0, self.apart))
        slope = np.where(live, slope.reshape(live.shape), np.nan)[:, : -self.apart]
        between = self.apart * self.grid.step
        return np.where(live[:, self.apart :], -slope / (np.pi * between), np.nan)
