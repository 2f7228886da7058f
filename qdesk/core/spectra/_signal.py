"""Signal, noise and independent looks in runs of neighbouring traces.

Every array here has one row per run, so that a whole line and a sliding average along it are the
same computation.
"""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

import numpy as np

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core.spectra._taper import Taper
from qdesk.core.spectra._windows import TraceSpectra

_TINY = 1e-30
_CLEAR_COHERENCE = 0.4
_FAINTEST_COHERENCE = 0.15  # aligning unrelated traces brings them to less than half of this
_SIGNIFICANCE = 3.0  # signal over noise that one trace needs; it falls with the root of their count
_FEWEST_TRACES = 3
_MOST_STRETCHES, _SHORTEST_STRETCH = 8, 40


@dataclass(frozen=True, eq=False)
class Runs:
    """Equally long runs of consecutive traces."""

    first: IntArray
    length: int

    @classmethod
    def stretches(cls, traces: int) -> Self | None:
        """A line in a few parts, each long enough for an estimate; None if it is too short."""
        count = min(traces // _SHORTEST_STRETCH, _MOST_STRETCHES)
        return cls(np.arange(count) * traces // count, traces // count) if count > 1 else None

    def mean(self, values: FloatArray) -> FloatArray:
        """Mean of the rows in each run."""
        total = np.cumsum(np.concatenate([np.zeros_like(values[:1]), values]), axis=0)
        return (total[self.first + self.length] - total[self.first]) / self.length

    def mean_product(self, values: FloatArray, lag: int) -> FloatArray:
        """Mean of each row times the one `lag` rows on, over the pairs that lie within each run."""
        pairs = self.length - lag
        # Runs overlap, so each stretch between their ends is summed once and then shared.
        edges = np.union1d(self.first, self.first + pairs)
        sums = np.zeros((edges.size, values.shape[1]))
        for total, (low, high) in zip(sums[1:], pairwise(edges.tolist()), strict=True):
            total[:] = np.einsum("tk,tk->k", values[low:high], values[low + lag : high + lag])
        members = (edges > self.first[:, None]) & (edges <= self.first[:, None] + pairs)
        return members @ sums / pairs


@dataclass(frozen=True, eq=False)
class RunSpectra:
    """Mean power in each run, and the part of it that is signal."""

    power: FloatArray
    signal: FloatArray
    traces: int
    taper: Taper

    @cached_property
    def noise(self) -> FloatArray:
        return np.maximum(self.taper.trend(self.power - self.signal), 0)

    @cached_property
    def coherence(self) -> FloatArray:
        """Signal's share of the power, smoothed."""
        return self.taper.trend(self.signal) / np.maximum(self.taper.trend(self.power), _TINY)

    @cached_property
    def log_amplitude(self) -> FloatArray:
        """ln of the signal's amplitude, held above the scatter that noise leaves in it."""
        floor = self.noise / np.sqrt(2 * self.traces) + _TINY
        return 0.5 * np.log(np.maximum(self.signal, floor))

    @cached_property
    def noise_variance(self) -> FloatArray:
        """Variance that noise adds to `log_amplitude`: (2 u + u^2 / 2) / 4m, u = noise / signal."""
        noise = self.noise
        # Discount what chance alone would leave of pure noise, so that it gets no weight.
        assured = self.taper.trend(self.signal) - noise / np.sqrt(2 * self.traces)
        # Down a steep flank, smoothing power overstates it. Smoothing its logarithm does not.
        assured = np.minimum(assured, np.exp(2 * self.taper.trend(self.log_amplitude)))
        ratio = noise / np.maximum(assured, 1e-4 * noise + _TINY)
        return (2 * ratio + ratio**2 / 2) / (4 * self.traces)

    @property
    def least_coherence(self) -> float:
        """The coherence below which so many traces cannot be sure of any signal."""
        return max(1 / (1 + self.traces**0.5 / _SIGNIFICANCE), _FAINTEST_COHERENCE)

    def has_signal(self) -> bool:
        """Whether neighbours share more than chance at some frequency that holds any power."""
        power = self.taper.trend(self.power)
        best = self.coherence[power >= 0.01 * power.max()].max()
        return self.is_coherent() or (
            self.traces >= _FEWEST_TRACES and best > 1.3 * self.least_coherence
        )

    def is_coherent(self) -> bool:
        """Whether neighbours resemble each other where the window is strongest."""
        power = self.taper.trend(self.power)
        strong = power >= 0.25 * power.max()
        shared = self.taper.trend(self.signal)[strong].sum() / power[strong].sum()
        return self.traces >= _FEWEST_TRACES and shared >= _CLEAR_COHERENCE


def shared_signal(spectra: TraceSpectra, runs: Runs) -> RunSpectra:
    """Signal as the cross-spectrum of neighbouring traces, in which their noise averages out."""
    parts = spectra.values.view(np.float32)
    power = _pair_up(runs.mean_product(parts, 0))
    if runs.length == 1:
        return RunSpectra(power, power, 1, spectra.taper)
    cross = _pair_up(runs.mean_product(parts, 1))
    # The end traces are in one pair each, not two. Weighted likewise, power never falls below it.
    ends = _pair_up(parts[runs.first] ** 2 + parts[runs.first + runs.length - 1] ** 2)
    power = (runs.length * power - ends / 2) / (runs.length - 1)
    return RunSpectra(power, cross, runs.length, spectra.taper)


def signal_above(spectra: TraceSpectra, runs: Runs, floor: FloatArray | float) -> RunSpectra:
    """Signal as the power above a known noise floor, for traces too few or unlike to compare."""
    power = _pair_up(runs.mean_product(spectra.values.view(np.float32), 0))
    return RunSpectra(power, power - floor, runs.length, spectra.taper)


def white_floor(spectra: RunSpectra) -> float:
    """The level of white noise: the mean of the spectrum where it is at its quietest."""
    power = spectra.taper.trend(spectra.power)
    floor = float(np.quantile(power, 0.25))
    # The quantile lies among the troughs of the noise, so take in its crests too.
    for _ in range(3):
        floor = float(power[power <= floor * (1 + 1.5 / spectra.traces**0.5)].mean())
    return floor


def independent_looks(
    spectra: TraceSpectra, runs: Runs, mean: RunSpectra, bins: IntArray, *, shared: bool
) -> FloatArray:
    """How many independent sets of beds each run holds, between 1 and its trace count.

    With G the inner products of the traces, whitened over `bins` and with noise taken off the
    diagonal, 1/n = sum(G^2) / trace(G)^2, less the share that unrelated traces would have by
    chance in a window of this length and bandwidth.
    """
    if runs.length == 1:
        return np.ones(runs.first.size)
    # Overlapping runs hold much the same beds, so looks are counted in some and interpolated.
    _, counted = np.unique(runs.first // runs.length, return_index=True)
    some = RunSpectra(mean.power[counted], mean.signal[counted], mean.traces, mean.taper)
    looks = _looks(spectra, Runs(runs.first[counted], runs.length), some, bins, shared=shared)
    return np.interp(runs.first, runs.first[counted], looks)


def _looks(
    spectra: TraceSpectra, runs: Runs, mean: RunSpectra, bins: IntArray, *, shared: bool
) -> FloatArray:
    bins = bins[:: 2 if bins.size >= 16 else 1]  # the spectra are oversampled twofold
    trend = spectra.taper.trend(mean.power)[:, bins] + _TINY
    whitening = np.repeat(trend**-0.5, 2, axis=1).astype(np.float32)[:, None]
    parts = spectra.values.take(bins, axis=1).view(np.float32)
    traces = parts[runs.first[:, None] + np.arange(runs.length)] * whitening

    # G and its small transposed twin have the same sum of squares.
    turned = traces.swapaxes(1, 2)
    gram = turned @ traces if runs.length > traces.shape[2] else traces @ turned
    energy = np.vecdot(traces, traces)
    squares = np.einsum("rij,rij->r", gram, gram, dtype=np.float64)
    coherence = mean.coherence[:, bins].clip(1e-3, 1)
    if shared:
        diagonal = _signal_energy(traces, energy)
        share = diagonal.sum(axis=1) / (energy.sum(axis=1) + _TINY)
        coherence = (coherence * (share / coherence.mean(axis=1))[:, None]).clip(1e-3, 1)
    else:
        diagonal = energy * coherence.mean(axis=1, keepdims=True)
    squares += np.sum(diagonal**2 - energy**2, axis=1)
    observed = squares / np.maximum(diagonal.sum(axis=1, dtype=np.float64), 1e-9) ** 2

    correlation = spectra.taper.correlation(bins)
    weight = 2 * coherence.sum(axis=1) ** 2
    chance = correlation.sum() / weight
    chance_in_signal = np.sum(coherence @ correlation * coherence, axis=1) / weight
    inverse = (observed - chance * (1 - 1 / runs.length) - chance_in_signal / runs.length) / (
        1 - chance_in_signal
    )
    return 1 / inverse.clip(1 / runs.length, 1)


def _signal_energy(traces: FloatArray, energy: FloatArray) -> FloatArray:
    """Each trace's energy without its noise, from its products with the next two traces.

    Noise lowers both products alike, while changing beds lower the farther one more. So their
    trend is carried back to the trace itself.
    """
    near = np.vecdot(traces[:, 1:], traces[:, :-1])
    shared = np.concatenate([near, near[:, -1:]], axis=1)
    if traces.shape[1] < _FEWEST_TRACES:
        return shared
    far = np.vecdot(traces[:, 2:], traces[:, :-2])
    first, second, own = (x.mean(axis=1, keepdims=True) for x in (near, far, energy))
    regained = np.maximum(np.minimum(first - second, own - first), 0)
    return shared + energy * regained / (own + _TINY)


def _pair_up(parts: FloatArray) -> FloatArray:
    return parts[:, 0::2] + parts[:, 1::2]
