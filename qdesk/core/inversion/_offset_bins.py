"""The spectral ratio in bins of offset, with the stretch undone where it is known."""

from dataclasses import dataclass

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core.inversion._gathers import Moveout
from qdesk.core.inversion._leakage import leakage_shift, leaked_moment
from qdesk.core.inversion._scatter import noise_variance
from qdesk.core.spectra.internal import RunSpectra, TraceSpectra

_MOST_BINS, _AMPLE_PAIRS, _FEWEST_BINS = 10, 4, 3
_NOISIEST = 0.25  # variance of a log amplitude, beyond which it shows the noise and not the signal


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
    windows: list[TraceSpectra],
    means: list[list[RunSpectra]],
    paths: Moveout,
    bins: IntArray,
    faintest: float,
) -> Ratios:
    """The ratio in each bin of offset, at the taper's frequencies `bins`.

    It is usable down to the `faintest` share of each window's peak power.
    """
    taper = windows[0].taper
    positions = bins / paths.stretch[..., None]
    amplitude, noise, shift, level = np.zeros((4, *positions.shape))
    axis = np.arange(taper.frequencies.size)
    for k, window in enumerate(windows):
        leak = leakage_shift(leaked_moment(window, shared=True), taper)
        for b, mean in enumerate(means[k]):
            trend = taper.trend(mean.signal[0])
            where = positions[k, b]
            nearest = np.rint(where).astype(np.int64).clip(1, axis[-1])
            amplitude[k, b] = np.interp(where, axis, mean.log_amplitude[0])
            shift[k, b] = np.interp(where, axis, leak) * paths.stretch[k, b]
            noise[k, b] = noise_variance(mean, nearest)[0]
            level[k, b] = trend[nearest] / max(trend.max(), 1e-30)
    return Ratios(
        frequencies=taper.frequencies[bins] + shift.mean(axis=0),
        values=amplitude[1] - amplitude[0],
        usable=np.all((level > faintest) & (noise < _NOISIEST), axis=0),
        noise=noise,
        positions=positions,
    )
