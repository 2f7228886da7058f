"""Signal, noise and independent looks in runs of neighbouring traces.

Every array here has one row per run, so that a whole line and a sliding average along it are the
same computation.
"""

from dataclasses import dataclass

import numpy as np

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core.spectra._taper import Taper
from qdesk.core.spectra._windows import TraceSpectra

_TINY = 1e-30
_LEAST_COHERENCE = 0.4  # aligning unrelated traces brings them to about 0.25
_FEWEST_TRACES = 3


@dataclass(frozen=True, eq=False)
class Runs:
    """Equally long runs of consecutive traces."""

    first: IntArray
    length: int

    def mean(self, values: FloatArray, length: int) -> FloatArray:
        """Mean of `length` rows from the start of each run."""
        offset = np.arange(len(values), dtype=np.int32) - self.first[:, None].astype(np.int32)
        members = ((offset >= 0) & (offset < length)).astype(np.float32)
        return (members @ values).astype(np.float64) / length


@dataclass(frozen=True, eq=False)
class RunSpectra:
    """Mean power in each run, and the part of it that is signal."""

    power: FloatArray
    signal: FloatArray
    traces: int
    taper: Taper

    @property
    def noise(self) -> FloatArray:
        return np.maximum(self.taper.trend(self.power - self.signal), 0)

    @property
    def coherence(self) -> FloatArray:
        """Signal's share of the power, smoothed."""
        return self.taper.trend(self.signal) / np.maximum(self.taper.trend(self.power), _TINY)

    @property
    def log_amplitude(self) -> FloatArray:
        """ln of the signal's amplitude, held above the scatter that noise leaves in it."""
        floor = self.noise / np.sqrt(2 * self.traces) + _TINY
        return 0.5 * np.log(np.maximum(self.signal, floor))

    @property
    def noise_variance(self) -> FloatArray:
        """Variance that noise adds to `log_amplitude`: (2 u + u^2 / 2) / 4m, u = noise / signal."""
        noise = self.noise
        # Discount what chance alone would leave of pure noise, so that it gets no weight.
        assured = self.taper.trend(self.signal) - noise / np.sqrt(2 * self.traces)
        ratio = noise / np.maximum(assured, 1e-4 * noise + _TINY)
        return (2 * ratio + ratio**2 / 2) / (4 * self.traces)

    def is_coherent(self) -> bool:
        """Whether neighbours resemble each other where the window is strongest."""
        power = self.taper.trend(self.power)
        strong = power >= 0.25 * power.max()
        shared = self.taper.trend(self.signal)[strong].sum() / power[strong].sum()
        return self.traces >= _FEWEST_TRACES and shared >= _LEAST_COHERENCE


def shared_signal(spectra: TraceSpectra, runs: Runs) -> RunSpectra:
    """Signal as the cross-spectrum of neighbouring traces, in which their noise averages out."""
    parts = spectra.values.view(np.float32)
    power = _pair_up(runs.mean(parts * parts, runs.length))
    if runs.length == 1:
        return RunSpectra(power, power, 1, spectra.taper)
    cross = _pair_up(runs.mean(parts[1:] * parts[:-1], runs.length - 1))
    return RunSpectra(power, cross, runs.length, spectra.taper)


def signal_above(spectra: TraceSpectra, runs: Runs, floor: FloatArray | float) -> RunSpectra:
    """Signal as the power above a known noise floor, for traces too few or unlike to compare."""
    power = shared_signal(spectra, runs).power
    return RunSpectra(power, power - floor, runs.length, spectra.taper)


def white_floor(spectra: RunSpectra) -> float:
    """The level of white noise: the quietest quarter of the spectrum."""
    return float(np.quantile(spectra.taper.trend(spectra.power), 0.25))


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
    bins = bins[:: 2 if bins.size >= 16 else 1]  # the spectra are oversampled twofold
    trend = spectra.taper.trend(mean.power)[:, bins] + _TINY
    whitening = np.repeat(trend**-0.5, 2, axis=1).astype(np.float32)[:, None]
    parts = np.ascontiguousarray(spectra.values[:, bins]).view(np.float32)
    traces = parts[runs.first[:, None] + np.arange(runs.length)] * whitening

    # G and its small transposed twin have the same sum of squares.
    turned = traces.swapaxes(1, 2)
    gram = turned @ traces if runs.length > traces.shape[2] else traces @ turned
    energy = np.einsum("rtk,rtk->rt", traces, traces)
    squares = np.einsum("rij,rij->r", gram, gram, dtype=np.float64)
    coherence = mean.coherence[:, bins].clip(1e-3, 1)
    if shared:
        neighbours = np.einsum("rtk,rtk->rt", traces[:, 1:], traces[:, :-1])
        diagonal = np.concatenate([neighbours, neighbours[:, -1:]], axis=1)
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


def _pair_up(parts: FloatArray) -> FloatArray:
    return parts[:, 0::2] + parts[:, 1::2]
