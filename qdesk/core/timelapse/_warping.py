"""Time shifts between surveys, followed down from the top so that they do not skip a cycle."""

from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import BoolArray, ComplexArray, FloatArray, IntArray, finite
from qdesk.core._errors import InputError
from qdesk.core._section import Section, per_trace
from qdesk.core.timelapse._sampling import check_alike, gate, resampled, running_mean

_Values = TypeVar("_Values", FloatArray, ComplexArray)
_LAGS_PER_PERIOD = 8
_STRIDE = 4  # lags between the times at which the surveys are compared: half a period
_WINDOW = 1.5  # standard deviation of the local correlation's window, in strides
_BALANCE = 3.0  # periods over which loudness is evened out
_SILENCE = 1e-4  # of a trace's mean power
_QUIET = 0.03  # of balanced power: the correlation of anything weaker counts for little
_IN_PHASE = 0.7  # the score's share that is correlation; the rest is its envelope
# The price of moving by one lag, where a stride that fits perfectly earns 1.
_ANYWHERE, _IN_RESERVOIR, _ELSEWHERE, _ACROSS = 0.075, 0.01, 0.2, 0.3
_JUMP_DOWN, _JUMP_ACROSS = 20, 60  # the price of a move of any size, in those of one lag
_MOST_SCORES = 2**22
_OVERLAP = 24  # traces that neighbouring blocks share


@dataclass(frozen=True, eq=False)
class TimeShifts:
    """How much later each event of a baseline is in its monitor.

    Parameters
    ----------
    shifts
        In seconds, at the baseline's times; NaN where either trace is dead.
    likeness
        The local correlation of the surveys at those shifts, from 0 to 1.
    """

    shifts: Section
    likeness: Section

    def between(self, top: ArrayLike, base: ArrayLike) -> FloatArray:
        """Each trace's mean shift in a window, s, weighted to where the surveys are alike."""
        weights = gate(self.shifts, top, base) * self.likeness.samples**4
        total = weights.sum(axis=1, dtype=np.float64)
        return np.vecdot(weights, self.shifts.samples) / np.where(total > 0, total, np.nan)

    def remove(self, monitor: Section) -> Section:
        """The monitor with its events moved to the baseline's times."""
        check_alike(self.shifts, monitor)
        count = monitor.sample_count
        fine = resampled(monitor, monitor.start, monitor.interval / 2, 2 * count - 1).samples
        at = 2 * (
            np.arange(count, dtype=np.float32) + finite(self.shifts.samples) / monitor.interval
        )
        whole = np.floor(at)
        x, inside = at - whole, (at >= 0) & (at <= 2 * count - 2)
        a, b, c, d = (
            np.take_along_axis(fine, (whole + k).clip(0, 2 * count - 2).astype(np.int64), axis=1)
            for k in (-1, 0, 1, 2)
        )
        cubic = b + x / 6 * (
            6 * c - 2 * a - 3 * b - d + x * (3 * (a + c) - 6 * b + x * (3 * (b - c) + d - a))
        )
        return replace(monitor, samples=cubic * inside)


def time_shifts(
    baseline: Section,
    monitor: Section,
    *,
    reservoir: tuple[ArrayLike, ArrayLike] | None = None,
    max_shift: float = 0.06,
    radius: int = 3,
) -> TimeShifts:
    """Time shifts by dynamic warping, refined by the phase of the local correlation.

    Of all the ways that the shift could run from zero at the top, down each trace and across the
    section, the one is taken that gathers most correlation for least change. So a neighbouring
    cycle that fits better in one place does not win. The result is the delay of the phase at the
    local dominant frequency, the one at which seismic velocities are stated.

    Parameters
    ----------
    baseline, monitor
        The same traces, side by side, on one time axis. Match the monitor first.
    reservoir
        Its top and base, s, constant or on each trace. The shift then changes freely between them
        and only on good evidence elsewhere, which steadies it under a plume that blurs the image.
        Between them it stays within the shifts above and below.
    max_shift
        The largest shift sought either way, s.
    radius
        Traces on either side that share in each correlation.
    """
    check_alike(baseline, monitor)
    if not (0 < max_shift < np.inf and radius >= 0):
        raise InputError("The largest shift must be above zero, and the radius not below it.")
    live = np.flatnonzero(
        finite(baseline.samples).any(axis=1) & finite(monitor.samples).any(axis=1)
    )
    shifts = np.full(baseline.samples.shape, np.nan, np.float32)
    likeness = np.zeros_like(shifts)
    if live.size:
        (old, new), step = _analytic(baseline.samples[live], monitor.samples[live])
        lags = int(np.clip(np.ceil(max_shift / baseline.interval / step), 1, old.shape[1])) + 1
        block = max(_MOST_SCORES * _STRIDE // (old.shape[1] * 2 * lags), 4 * _OVERLAP)
        at = np.arange(baseline.sample_count) / (step * _STRIDE)
        times = baseline.start + np.arange(0, old.shape[1], _STRIDE) * step * baseline.interval
        prices = _prices(baseline, times, reservoir)[:, live]
        for first in range(0, live.size, block):
            wide = slice(max(first - _OVERLAP, 0), first + block + _OVERLAP)
            own = slice(first - wide.start, first - wide.start + block)
            moved, alike = _warp(old[wide], new[wide], prices[:, wide], lags, radius)
            moved = _bridged(moved, prices[:, wide] < _ANYWHERE / 2)
            rows = live[first : first + block]
            shifts[rows] = _interpolated(moved.T[own], at) * step * baseline.interval
            likeness[rows] = _interpolated(alike.T[own], at)
    return TimeShifts(replace(baseline, samples=shifts), replace(baseline, samples=likeness))


def _prices(
    baseline: Section, times: FloatArray, reservoir: tuple[ArrayLike, ArrayLike] | None
) -> FloatArray:
    """Of moving by one lag, `(stride, trace)`."""
    if reservoir is None:
        return np.full((times.size, baseline.trace_count), _ANYWHERE, np.float32)
    top, base = (per_trace(baseline, level, "reservoir") for level in reservoir)
    stride = times[1] - times[0] if times.size > 1 else 0
    inside = (times[:, None] >= top - stride) & (times[:, None] <= base + stride)
    return np.where(inside, _IN_RESERVOIR, _ELSEWHERE).astype(np.float32)


def _analytic(old: FloatArray, new: FloatArray) -> tuple[list[ComplexArray], float]:
    """Balanced analytic traces, sampled at the lags to try, and that interval in old samples."""
    count = old.shape[1]
    padded = fft.next_fast_len(count + 64, real=True)
    spectra = [fft.rfft(finite(x) / abs(finite(x)).max(), padded) for x in (old, new)]
    shared = abs(spectra[0] * spectra[1])[:, 1:].astype(np.float64).sum(axis=0)
    # The median frequency, which a floor of white noise moves less than it does the mean.
    cycles = 1 + int(np.searchsorted(np.cumsum(shared**2), np.sum(shared**2) / 2))
    length = fft.next_fast_len(_LAGS_PER_PERIOD * max(cycles, 4))
    ratio = np.arange(spectra[0].shape[1], dtype=np.float32) / cycles
    band = np.minimum(4 * ratio, 1) / (1 + (ratio / 2.5) ** 8)
    traces = []
    for each in spectra:
        values = fft.ifft(each * band, length)[:, : -(-count * length // padded)]
        power = values.real**2 + values.imag**2
        local = running_mean(power, round(_BALANCE * _LAGS_PER_PERIOD / 2)).astype(np.float32)
        floor = _SILENCE * power.mean(axis=1, keepdims=True) + np.float32(1e-30)
        traces.append(values / np.sqrt(local + floor))
    return traces, padded / length


def _warp(
    old: ComplexArray, new: ComplexArray, prices: FloatArray, lags: int, reach: int
) -> tuple[FloatArray, FloatArray]:
    """The shift in lags and the likeness, `(stride, trace)`."""
    correlation = _correlation(old, new, lags, reach)
    score = np.maximum(_IN_PHASE * correlation.real + (1 - _IN_PHASE) * abs(correlation), 0) ** 2
    # A lag that reaches beyond the record has no evidence against it.
    reached = _STRIDE * np.arange(len(score))[:, None] + np.arange(-lags, lags + 1)
    beyond = (reached < 0) | (reached > old.shape[1] - _STRIDE)
    cost = -np.where(beyond[..., None], score.max(axis=1, keepdims=True), score)[:, 1:-1]
    cost[0] += prices[0] * np.minimum(np.arange(1 - lags, lags)[:, None] ** 2, _JUMP_DOWN)
    cost = np.ascontiguousarray(_both_ways(cost, prices, _JUMP_DOWN).T)
    cost = _both_ways(cost, np.full(len(cost), _ACROSS, np.float32), _JUMP_ACROSS).T
    return _refined(correlation, cost.argmin(axis=1) + 1, lags)


def _correlation(old: ComplexArray, new: ComplexArray, lags: int, reach: int) -> ComplexArray:
    """Local, normalised and complex: `(stride, lag, trace)`."""
    count, every = old.shape[1], _STRIDE // 2
    beside = np.full(2 * reach + 1, 1 / (2 * reach + 1), np.float32)
    old = np.ascontiguousarray(old.T[::every].conj())
    new = np.pad(np.ascontiguousarray(new.T), ((lags, lags), (0, 0)))

    def local(values: _Values) -> _Values:
        down = _blurred(values, _bell(_WINDOW * _STRIDE / every), _STRIDE // every)
        return _blurred(down.T, beside).T

    own = local(abs(old) ** 2)
    power = _blurred(_blurred(abs(new) ** 2, _bell(_WINDOW * _STRIDE)).T, beside).T
    result = np.empty((len(own), 2 * lags + 1, own.shape[1]), np.complex64)
    for lag in range(2 * lags + 1):
        scale = np.sqrt(own * power[lag : lag + count : _STRIDE]) + np.float32(_QUIET)
        result[:, lag] = local(old * new[lag : lag + count : every]) / scale
    return result


def _both_ways(cost: FloatArray, prices: FloatArray, jump: float) -> FloatArray:
    """The extra cost of the cheapest path along axis 0 through each lag (axis 1)."""
    total = cost.copy()
    for order in (range(len(cost)), range(len(cost) - 1, -1, -1)):
        carried = np.zeros_like(cost[0])
        for index in order:
            total[index] += carried
            here = carried + cost[index]
            here -= here.min(axis=0)
            carried = np.minimum(here, jump * prices[index])
            for move in (1, 2):
                moved = here + prices[index] * move**2
                np.minimum(carried[move:], moved[:-move], out=carried[move:])
                np.minimum(carried[:-move], moved[move:], out=carried[:-move])
    return total - total.min(axis=1, keepdims=True)


def _refined(correlation: ComplexArray, path: IntArray, lags: int) -> tuple[FloatArray, FloatArray]:
    """Where the phase passes through zero near the path, if the surveys are alike there."""
    before, here, after = (
        np.take_along_axis(correlation, path[:, None] + k, axis=1)[:, 0] for k in (-1, 0, 1)
    )
    usual = 2 * np.pi / _LAGS_PER_PERIOD
    turn = np.angle(after * here.conj() + here * before.conj()).clip(usual / 3, None)
    rest = (-np.angle(here) / turn).clip(-_LAGS_PER_PERIOD / 4, _LAGS_PER_PERIOD / 4)
    likeness = np.minimum(abs(here), 1)
    weights = likeness**4
    found, total = (_blurred(x, _bell(1)) for x in (weights * (path + rest - lags), weights))
    guess = _blurred(path - float(lags), _bell(1)) / _blurred(np.ones_like(total), _bell(1))
    doubt = 0.3**4  # with less likeness than this the path itself is the better guess
    return (found + doubt * guess) / (total + doubt), likeness


def _bridged(shifts: FloatArray, inside: BoolArray) -> FloatArray:
    """Kept in the reservoir between those above and below: a reversed event is no delay."""
    inside = _blurred(inside.astype(np.float32), _bell(1)) > 0
    last, traces = len(shifts) - 1, np.arange(shifts.shape[1])
    above = shifts[np.maximum(inside.argmax(axis=0) - 1, 0), traces]
    below = shifts[np.minimum(last - inside[::-1].argmax(axis=0) + 1, last), traces]
    return np.where(inside, shifts.clip(np.minimum(above, below), np.maximum(above, below)), shifts)


def _interpolated(values: FloatArray, at: FloatArray) -> FloatArray:
    first = at.astype(np.int64)
    low, high = (values.astype(np.float32).take(first + k, axis=1, mode="clip") for k in (0, 1))
    return low + (high - low) * (at - first).astype(np.float32)


def _bell(width: float) -> FloatArray:
    weights = np.exp(-0.5 * (np.arange(-round(2 * width), round(2 * width) + 1) / width) ** 2)
    return (weights / weights.sum()).astype(np.float32)


def _blurred(values: _Values, weights: FloatArray, every: int = 1) -> _Values:
    """Convolved along axis 0, at every nth row."""
    reach = weights.size // 2
    padded = np.pad(values, ((reach, reach), (0, 0)))
    total = np.zeros_like(values[::every])
    for first, weight in enumerate(weights):
        total += weight * padded[first : first + len(values) : every]
    return total
