"""Windows above and below a reservoir on two surveys, brought into line and reduced to moments.

The monitor's wavelet is matched to the baseline's, and its delay is removed, before the windows
are tapered. Neither changes the double ratio, but a taper that met two unlike wavelets, or one
event at two times, would.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import fft

from qdesk.core._arrays import ComplexArray, FloatArray, cut, cut_between, moving_mean, vertex
from qdesk.core._section import Section
from qdesk.core._tapers import tukey

Pool: TypeAlias = Callable[[NDArray[Any]], NDArray[Any]]
"""Sums `(window, trace, bin)` values into `(window, group, bin)`."""

_FILTER_REACH = 0.06
_BIN_HZ = 3.0  # or 1 / window length, if that is more
_SMOOTHING_HZ = 8.0
_MATCHED_TRACES, _MATCHING_PASSES = 128, 16
# The correlation that a lag must gain for each second that it moves between traces: on surveys
# that repeat perfectly, and on those that do not repeat at all.
_STEP_COSTS = 10.0, 400.0


@dataclass(frozen=True, eq=False)
class Gate:
    """One window on the same traces of both surveys."""

    baseline: Section
    monitor: Section
    starts: FloatArray
    """On the baseline, s."""
    length: float
    flank: float
    """The length of each end of the taper, s, up to a quarter of the window."""

    @property
    def count(self) -> int:
        return round(self.length / self.baseline.interval)

    def taper(self, count: int) -> FloatArray:
        return tukey(count, min(2 * self.flank / (count * self.baseline.interval), 0.5))

    def excerpt(self, margin: int) -> tuple[FloatArray, FloatArray]:
        """The window of each survey with so many samples either side."""
        rows = np.arange(self.starts.size)
        baseline, monitor = (
            cut(x.samples, rows, first - margin, self.count + 2 * margin)
            for x in (self.baseline, self.monitor)
            for first in [np.rint((self.starts - x.start) / x.interval).astype(np.int64)]
        )
        return np.nan_to_num(baseline), np.nan_to_num(monitor)


@dataclass(frozen=True, eq=False)
class Moments:
    """Powers and cross-spectrum of the two surveys, each `(window, trace or group, bin)`."""

    baseline: FloatArray
    monitor: FloatArray
    cross: ComplexArray

    def pooled(self, pool: Pool) -> Self:
        return type(self)(pool(self.baseline), pool(self.monitor), pool(self.cross))


@dataclass(frozen=True, eq=False, kw_only=True)
class Aligned:
    """What is kept of both windows; the upper comes first."""

    centres: FloatArray
    """Of the bins, Hz."""
    frequencies: FloatArray
    """The mean frequency of what each bin of the lower window holds. A taper lets in the
    stronger of its neighbours, and a slope fitted against the centres would be too gentle."""
    own: Moments
    """Of each trace with itself."""
    shared: Moments
    """Of each trace with its neighbours, which noise does not enter."""
    lags: FloatArray
    """How much more delay was taken out of the lower window than the upper, s."""
    looks: FloatArray
    """Independent values that one trace gives a bin, in each window."""
    balance: FloatArray
    """The gain that matching gave the monitor over the baseline, by bin."""
    dominant_frequency: float
    clearance: float
    """The mean squared taper that the repeating energy meets, in the window where that is less.
    It is 1 for a reflection in the middle, over 0.9 for many, and near 0 for the tail of one."""


class _Match(NamedTuple):
    """A filter for each survey, and the monitor's bulk delay in samples, which its own removes."""

    baseline: ComplexArray
    monitor: ComplexArray
    lag: int
    dominant_frequency: float


class _Window(NamedTuple):
    baseline: ComplexArray
    monitor: ComplexArray
    weighted: ComplexArray
    """The cross-spectrum of all traces, with each component weighted by its true frequency."""
    lags: FloatArray
    taper: FloatArray
    clearance: float


def align(above: Gate, below: Gate, max_shift: float) -> Aligned:
    interval, longest = above.baseline.interval, max(above.count, below.count)
    reach = max(round(max_shift / interval), 4)
    margin = 2 * reach + round(_FILTER_REACH / interval)
    excerpts = [gate.excerpt(margin) for gate in (above, below)]
    for survey in (0, 1):  # no trace outvotes the rest, and a gain by trace is no change
        level = np.std(excerpts[0][survey][:, margin:-margin], axis=1, dtype=np.float64)
        # A blank window is no error, since another may be tried. It repeats at no frequency.
        usual = np.median(level)
        level = np.maximum(level, 0.2 * usual) if usual else np.ones_like(level)
        for pair in excerpts:
            pair[survey][:] /= level[:, None]
    size = fft.next_fast_len(longest + 2 * margin, real=True)
    frequencies = fft.rfftfreq(size, interval)
    match = _matching(above, excerpts[0], margin, reach, size)
    upper, lower = (
        _window(gate, pair, match, margin, reach, size)
        for gate, pair in zip((above, below), excerpts, strict=True)
    )
    width = max(round(max(size / min(above.count, below.count), _BIN_HZ / frequencies[1])), 1)
    highest = min(4 * match.dominant_frequency, 0.85 * frequencies[-1])
    bins = max(int(highest / frequencies[1]) // width, 2)
    kept = slice(1, 1 + bins * width)

    def binned(values: NDArray[Any]) -> NDArray[Any]:
        return np.asarray(values.reshape(*values.shape[:-1], bins, width).mean(-1))

    b = np.stack([upper.baseline[:, kept], lower.baseline[:, kept]])
    m = np.stack([upper.monitor[:, kept], lower.monitor[:, kept]])

    def moments(other_b: ComplexArray, other_m: ComplexArray) -> Moments:
        old, new = (binned((x * other.conj()).real) for x, other in ((b, other_b), (m, other_m)))
        return Moments(old, new, binned(m * other_b.conj() + other_m * b.conj()) / 2)

    own, centres = moments(b, m), binned(frequencies[kept])
    heard = (binned(lower.weighted[kept]) / (own.cross[1].sum(axis=0) + 1e-30)).real
    step = width * frequencies[1]
    return Aligned(
        centres=centres,
        frequencies=heard.clip(np.maximum(centres - step, centres / 2), centres + step),
        own=own,
        shared=moments(_neighbours(b), _neighbours(m)),
        lags=lower.lags - upper.lags,
        looks=np.array([width * _flatness(x.taper) / size for x in (upper, lower)]),
        balance=binned(abs(match.monitor / match.baseline)[kept]),
        dominant_frequency=match.dominant_frequency,
        clearance=min(upper.clearance, lower.clearance),
    )


def _window(
    gate: Gate,
    pair: tuple[FloatArray, FloatArray],
    match: _Match,
    margin: int,
    reach: int,
    size: int,
) -> _Window:
    interval, count = gate.baseline.interval, gate.count
    whole = fft.rfft(pair[0], size) * match.baseline, fft.rfft(pair[1], size) * match.monitor
    baseline, monitor = (fft.irfft(x, size) for x in whole)
    taper = gate.taper(count)
    window = baseline[:, margin : margin + count] * taper
    lags = _delay_ridge(_correlations(window, taper, monitor, margin, reach), interval) - reach
    # A delay must not carry the monitor's window past the end of its record.
    last = float(np.max(gate.starts + (count + match.lag + lags) * interval))
    count -= int(np.clip(round((last - gate.monitor.end) / interval), 0, count // 2))
    taper, rows = gate.taper(count), np.arange(lags.size)

    def tapered(old: FloatArray, new: FloatArray) -> tuple[FloatArray, FloatArray]:
        moved = cut_between(new, rows, margin + lags, count)
        return old[:, margin : margin + count] * taper, moved * taper

    old, new = tapered(baseline, monitor)
    repeating = np.einsum("ts,ts->s", old, new)
    b, m = fft.rfft(old, size), fft.rfft(new, size)
    ramp = fft.rfftfreq(size, interval).astype(np.float32)
    ramped = tapered(*(fft.irfft(x * ramp, size) for x in whole))
    ramp_b, ramp_m = (fft.rfft(x, size) for x in ramped)
    weighted = (ramp_m * b.conj() + m * ramp_b.conj()).sum(axis=0) / 2
    clearance = float(repeating @ taper**2 / (repeating.sum() + 1e-30))
    return _Window(b, m, weighted, lags * interval, taper, clearance)


def _flatness(taper: FloatArray) -> float:
    """The length of the untapered window that would average as much noise, in samples."""
    power = taper.astype(float) ** 2
    return float(power.sum() ** 2 / (power**2).sum())


def _neighbours(spectra: ComplexArray) -> ComplexArray:
    """The mean of the traces on either side of each; zero if there are none."""
    if spectra.shape[1] < 2:
        return np.zeros_like(spectra)
    padded = np.pad(spectra, ((0, 0), (1, 1), (0, 0)), "reflect")
    return (padded[:, :-2] + padded[:, 2:]) / 2


def _matching(
    gate: Gate, pair: tuple[FloatArray, FloatArray], margin: int, reach: int, size: int
) -> _Match:
    """Filters that give both surveys one wavelet, and the baseline's dominant frequency.

    Neither filter amplifies: at each frequency the stronger survey is brought down.
    """
    (baseline, monitor), interval = pair, gate.baseline.interval
    count, frequencies = gate.count, fft.rfftfreq(size, interval)
    taper = gate.taper(count)
    window = baseline[:, margin:-margin] * taper
    # The envelope finds the bulk shift whatever the phase of the monitor's wavelet.
    match = _correlations(window, taper, monitor, margin, reach).mean(axis=0)
    lag = int(abs(fft.ifft(fft.rfft(match, 2 * match.size), 2 * match.size))[: match.size].argmax())
    lag -= reach
    every = 1 + len(baseline) // _MATCHED_TRACES
    whole = [fft.rfft(x[::every], size) for x in (baseline, monitor)]
    kernel = np.exp(-0.5 * ((frequencies[:, None] - frequencies) / _SMOOTHING_HZ) ** 2)
    ratio, turn = np.ones(frequencies.size), np.exp(2j * np.pi * frequencies * lag * interval)
    dominant: list[float] = []

    def filters() -> tuple[ComplexArray, ComplexArray]:
        both = np.array([np.sqrt(ratio), turn]) / np.sqrt(1 + ratio)
        return both[0].astype(np.complex64), both[1].astype(np.complex64)

    # Tapering and smoothing blur the two wavelets together, so it takes many passes. Less
    # smoothing would need fewer, but would fit the beds at the window's edges.
    for _ in range(_MATCHING_PASSES):
        b, m = (
            fft.rfft(fft.irfft(x * response, size)[:, margin : margin + count] * taper, size)
            for x, response in zip(whole, filters(), strict=True)
        )
        cross = (m * b.conj()).mean(axis=0) @ kernel
        powers = [(abs(x) ** 2).mean(axis=0) @ kernel for x in (b, m)]
        old, new = (x + 1e-4 * x.max() + 1e-30 for x in powers)
        ratio *= new / old
        turn *= np.exp(
            -1j * np.angle(cross) * (abs(cross) ** 2 / (old * new)) ** (len(dominant) > 0)
        )
        # The baseline's power, where the monitor bears it out: noise must not raise the frequency.
        shared = abs(cross) ** 2 / new + 1e-30
        dominant.append(np.average(frequencies, weights=shared * (shared > 0.02 * shared.max())))
    return _Match(*filters(), lag, max(float(dominant[0]), float(frequencies[2])))


def _correlations(
    window: FloatArray, taper: FloatArray, monitor: FloatArray, margin: int, reach: int
) -> FloatArray:
    """The correlation of each tapered window with the monitor, `(trace, lag from -reach)`."""
    size = fft.next_fast_len(monitor.shape[1], real=True)

    def slide(short: FloatArray, long: FloatArray) -> FloatArray:
        whole = fft.irfft(fft.rfft(long, size) * fft.rfft(short, size).conj(), size)
        return whole[:, margin - reach : margin + reach + 1]

    energy = slide(taper**2, monitor**2)
    energy = np.maximum(energy, 1e-4 * energy.max(axis=1, keepdims=True))
    scale = np.sqrt(energy * np.vecdot(window, window)[:, None])
    return slide(window * taper, monitor) / (scale + 1e-30)


def _delay_ridge(correlations: FloatArray, interval: float) -> FloatArray:
    """The fractional index of the ridge of correlation that is best over all the traces.

    One trace may prefer the wrong cycle; a path that pays for every move seldom does.
    """
    typical = max(float(np.median(correlations.max(axis=1))), 0.1)
    panel = moving_mean(correlations, min(round(8 * (1 - typical) / typical), 10))
    index = np.arange(panel.shape[1])
    cost = np.interp(1 - typical, (0, 1), _STEP_COSTS) * interval * abs(index[:, None] - index)
    cost, total = cost.astype(np.float32), panel.astype(np.float32)
    for row in range(1, len(total)):
        total[row] += (total[row - 1] - cost).max(axis=1) - total[row - 1].max()
    path = np.full(len(total), total[-1].argmax())
    for row in range(len(total) - 2, -1, -1):
        path[row] = (total[row] - cost[path[row + 1]]).argmax()
    rows = np.arange(path.size)
    path = path.clip(2, index[-1] - 2)
    path += panel[rows[:, None], path[:, None] + np.arange(-1, 2)].argmax(axis=1) - 1
    return path + vertex(*(panel[rows, path + step] for step in (-1, 0, 1)))
