"""The amplitudes of one event across gathers, their angles, and what attenuation did to them."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike
from scipy import fft

from qdesk.core._arrays import FloatArray, cut, cut_between
from qdesk.core._errors import InputError
from qdesk.core._tapers import hann

_FINER = 8


def incidence_angles(
    offsets: ArrayLike, time: ArrayLike, rms_velocity: ArrayLike, interval_velocity: ArrayLike
) -> FloatArray:
    """Radians, for hyperbolic moveout: sin = offset V / (Vrms^2 t). NaN where that exceeds one.

    `time` is at zero offset, s; `interval_velocity` is that just above the reflector, m/s.
    """
    across = np.abs(offsets) / np.asarray(rms_velocity)
    with np.errstate(divide="ignore", invalid="ignore"):
        sine = across / np.hypot(time, across) * np.divide(interval_velocity, rms_velocity)
        return np.asarray(np.arcsin(sine))


def pick_amplitudes(
    gathers: FloatArray, at: ArrayLike, *, search: float = 0.0, stray: float = 0.0
) -> tuple[FloatArray, FloatArray]:
    """Amplitudes `(gather, trace)` of an event, and how many samples after `at` it was found.

    The event lies where the gather's energy peaks, which holds when its polarity turns with angle.
    A trace that is dead or muted there, or ends before it, gives NaN.

    Parameters
    ----------
    gathers
        `(gather, trace, sample)`, zero-phase.
    at, search
        Where to look, `(gather, trace)` or what broadcasts to that, and how far either way.
        Both are in samples, and may be fractional.
    stray
        How many samples every trace may go from there to its own peak or trough. This follows
        residual moveout, but noise then adds to every amplitude.
    """
    if gathers.ndim != 3 or min(search, stray) < 0:
        raise InputError("Give gathers as (gather, trace, sample), and a search of zero or more.")
    place = np.broadcast_to(np.asarray(at, np.float64), gathers.shape[:2])
    reach = round(search * _FINER)
    lags = np.arange(-reach, reach + 1) / _FINER
    waves = _around(gathers, place, reach)
    energy = np.nansum(np.square(waves, dtype=np.float64), axis=1)
    # The flank of a louder neighbour at the end of the search is no event.
    padded = np.pad(energy, ((0, 0), (1, 1)), constant_values=np.inf)
    peaks = energy * ((energy >= padded[:, :-2]) & (energy > padded[:, 2:]))
    best = np.where(peaks.any(axis=1), peaks.argmax(axis=1), reach)
    place, values = place + lags[best, None], waves[np.arange(best.size), :, best]
    if stray:
        signed = _around(gathers, place, round(stray * _FINER)) * np.sign(values)[..., None]
        values = np.sign(values) * np.fmax.reduce(signed, axis=2)
    return values, lags[best]


def _around(gathers: FloatArray, place: FloatArray, reach: int) -> FloatArray:
    """Finely sampled, `reach` fine samples either side of each trace's place."""
    count, fold, length = gathers.shape
    traces, rows = gathers.reshape(-1, length), np.arange(count * fold)
    first = np.nan_to_num(place, nan=-length).ravel() - reach / _FINER
    whole, phases = 2 * reach // _FINER + 1, range(min(_FINER, 2 * reach + 1))
    fine = np.stack([cut_between(traces, rows, first + x / _FINER, whole) for x in phases], axis=2)
    middle = first + reach / _FINER
    before = np.floor(middle).astype(np.int64).clip(0, length - 1)
    beside = traces[rows[:, None], (before[:, None] + [0, 1]).clip(max=length - 1)]
    live = np.nan_to_num(beside).any(axis=1) & (middle >= 0) & (middle <= length - 1)
    waves = np.where(live[:, None], fine.reshape(rows.size, -1)[:, : 2 * reach + 1], np.nan)
    return waves.reshape(count, fold, -1)


def event_delays(
    baseline: FloatArray, monitor: FloatArray, first: FloatArray, count: int, max_shift: float
) -> FloatArray:
    """How much later each gather of a monitor is, in a window of `count` samples from `first`.

    All is in samples. The envelope of the correlation chooses the cycle, and its phase the delay
    within it. A gather with nothing in the window has none.
    """
    gathers, fold, length = baseline.shape
    reach, rows = int(np.ceil(max_shift)), np.arange(gathers * fold)
    opens = np.repeat(np.rint(first).astype(np.int64), fold)
    old, new = (
        np.nan_to_num(cut(x.reshape(-1, length), rows, opens - more, count + 2 * more))
        for x, more in ((baseline, 0), (monitor, reach))
    )
    size, taper = fft.next_fast_len(count + 2 * reach), hann(count)
    cross = fft.rfft(old * taper.astype(np.float32), size).conj() * fft.rfft(new, size)
    wave = fft.ifft(cross.reshape(gathers, fold, -1).sum(axis=1), size)[:, : 2 * reach + 2]
    # Without this, a louder stretch of the monitor would pass for a better likeness.
    power = (new**2).reshape(gathers, fold, -1).sum(axis=1)
    loudness = np.sqrt(sliding_window_view(power, count, axis=1) @ taper)
    best = (abs(wave[:, :-1]) / loudness.clip(1e-30)).argmax(axis=1)
    here, next_one = (wave[np.arange(gathers), best + x] for x in (0, 1))
    turn = np.angle(next_one * here.conj())
    return np.where(turn > 0, best - reach - np.angle(here) / turn.clip(1e-3), 0)


def peak_loss(wavelet: FloatArray, interval: float, t_star: ArrayLike) -> FloatArray:
    """The share of a zero-phase wavelet's peak that is left after each further t*, s."""
    spectrum = abs(fft.rfft(wavelet, 4 * wavelet.size))
    frequencies, wanted = fft.rfftfreq(4 * wavelet.size, interval), np.asarray(t_star)
    known = np.linspace(0, np.nanmax(wanted, initial=1e-9), 128)
    left = np.exp(-np.pi * np.outer(known, frequencies)) @ spectrum / spectrum.sum()
    return np.asarray(np.exp(np.interp(wanted, known, np.log(left.clip(1e-300)))))


def zero_phase_wavelet(traces: FloatArray, reach: int) -> FloatArray:
    """With the traces' mean spectrum, a peak of one, and `reach` samples either side of it."""
    size = 2 * fft.next_fast_len(max(traces.shape[1], 2 * reach + 1))
    tapered = np.nan_to_num(traces) * hann(traces.shape[1])
    power = (abs(fft.rfft(tapered, size)) ** 2).mean(axis=0)
    if not power.any():
        raise InputError("The traces are dead around the event. Choose another level.")
    # White noise would be taken for a spike in the middle of the wavelet.
    signal = (power - np.median(power[-power.size // 4 :])).clip(0)
    wave = fft.irfft(np.sqrt(signal if signal.any() else power), size)
    taper = hann(2 * reach + 1)
    return np.asarray(np.roll(wave, reach)[: 2 * reach + 1] * taper / wave[0])
