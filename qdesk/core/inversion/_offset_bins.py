"""The spectral ratio in bins of offset, with the stretch undone where it is known."""

from dataclasses import dataclass

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core.inversion._gathers import Moveout
from qdesk.core.inversion._leakage import leakage_shift, leaked_moment
from qdesk.core.spectra._signal import RunSpectra
from qdesk.core.spectra._windows import TraceSpectra

_MOST_BINS, _AMPLE_PAIRS, _FEWEST_BINS = 10, 4, 3
_DYNAMIC_RANGE = 1e-3
_NOISIEST = 0.1  # variance of a log amplitude, beyond which it is no longer unbiased


@dataclass(frozen=True, eq=False)
class Bins:
    """Pairs of neighbouring traces, grouped by offset."""

    pairs: IntArray
    """The first trace of each pair."""
    weights: FloatArray
    """`(bin, pair)`; each row sums to one."""

    def of_traces(self, count: int) -> FloatArray:
        """The same weights, `(bin, trace)`."""
        weights = np.zeros((len(self.weights), count))
        weights[:, self.pairs] += self.weights / 2
        weights[:, self.pairs + 1] += self.weights / 2
        return weights

    def spectra(self, window: TraceSpectra) -> list[RunSpectra]:
        first, second = window.values[self.pairs], window.values[self.pairs + 1]
        signal = self.weights @ (first * second.conj()).real
        power = self.weights @ (abs(first) ** 2 + abs(second) ** 2) / 2
        counts = np.count_nonzero(self.weights, axis=1)
        return [
            RunSpectra(power[[b]], signal[[b]], int(count), window.taper)
            for b, count in enumerate(counts)
        ]


@dataclass(frozen=True, eq=False)
class Ratios:
    """ln(base / top) against frequency before NMO. Arrays are `(bin, frequency)`."""

    frequencies: FloatArray
    """Where the power came from, Hz."""
    values: FloatArray
    usable: BoolArray
    noise: FloatArray
    """`(2, bin, frequency)`: the variance from noise in the top and the base."""
    positions: FloatArray
    """`(2, bin, frequency)`: where in the spectra after NMO each value was read, in bins."""


def offset_bins(squared: FloatArray, gathers: IntArray) -> Bins:
    """Bins of about equal count. Pairs at the same offsets share a bin."""
    pairs = np.flatnonzero(gathers[1:] == gathers[:-1])
    middle = squared[pairs] + squared[pairs + 1]
    count = int(np.clip(pairs.size // _AMPLE_PAIRS, _FEWEST_BINS, _MOST_BINS))
    which = np.searchsorted(np.sort(middle), middle) * count // max(pairs.size, 1)
    members = np.unique(which)[:, None] == which
    return Bins(pairs, members / members.sum(axis=1, keepdims=True))


def ratios(
    windows: list[TraceSpectra], means: list[list[RunSpectra]], paths: Moveout, bins: IntArray
) -> Ratios:
    """The ratio in each bin of offset, at the taper's frequencies `bins`."""
    taper = windows[0].taper
    positions = bins / paths.stretch[..., None]
    amplitude, noise, shift, clear = np.zeros((4, *positions.shape))
    axis = np.arange(taper.frequencies.size)
    for k, window in enumerate(windows):
        cross = np.vecdot(window.values[1:], window.values[:-1], axis=0).real
        leak = leaked_moment(window, shared=True)
        leak = leakage_shift(leak, cross / (len(window.values) - 1), taper)
        for b, mean in enumerate(means[k]):
            trend = taper.trend(mean.signal[0])
            strong = (trend > _DYNAMIC_RANGE * trend.max()) & (mean.noise_variance[0] < _NOISIEST)
            # The logarithm of a noisy power is too low by as much as its variance.
            level = mean.log_amplitude[0] + np.minimum(mean.noise_variance[0], _NOISIEST)
            sources = (level, mean.noise_variance[0], leak * paths.stretch[k, b], strong)
            for target, source in zip((amplitude, noise, shift, clear), sources, strict=True):
                target[k, b] = np.interp(positions[k, b], axis, source)
    return Ratios(
        frequencies=taper.frequencies[bins] + shift.mean(axis=0),
        values=amplitude[1] - amplitude[0],
        usable=np.all(clear > 0.999, axis=0),
        noise=noise,
        positions=positions,
    )
