"""Traces made fit for sliding windows: scaled, and continued into their mutes and past their ends.

A window that slid over a cut would see a step, and read it as high frequencies.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray, cut
from qdesk.core._section import Section

_BLOCK = 2**18  # samples
_PEAK_EXPONENT = 24  # leaves room in float32 for the squares of loud sums and of faint samples
_SHORTEST_MUTE, _FEWEST_MUTED = 0.02, 4  # seconds and samples; whole-number data repeat by chance
_FIT, _MOST_FITTED = 0.12, 256  # seconds and samples that a prediction learns from
_ORDER = 8


@dataclass(frozen=True, eq=False)
class Traces:
    """Some traces, with `margin` samples added at each end."""

    padded: FloatArray
    margin: int
    live: BoolArray
    """False in mutes and at missing samples. It has no margin."""
    exponent: IntArray
    """The power of two that turns each trace back into the data's unit."""

    def within(self, reach: int) -> FloatArray:
        """The samples, with only `reach` of the margin."""
        spare = self.margin - reach
        return self.padded[:, spare : self.padded.shape[1] - spare]

    def unscaled(self, values: FloatArray) -> FloatArray:
        half = self.exponent // 2  # the whole power may lie outside float32
        with np.errstate(over="ignore"):
            return values * _power_of_two(half) * _power_of_two(self.exponent - half)


def trace_by_trace(
    section: Section, margin: int, compute: Callable[[Traces], FloatArray], *, muted: float = np.nan
) -> FloatArray:
    """An attribute of a section, from blocks of traces that fit in the cache."""
    result = np.empty(section.samples.shape, np.float32)
    step = max(_BLOCK // (section.sample_count + 2 * margin), 1)
    for first in range(0, section.trace_count, step):
        samples, block = section.samples[first : first + step], result[first : first + step]
        traces = prepare(samples, section.interval, margin)
        block[:] = compute(traces)
        block[~traces.live] = muted
        block[~np.isfinite(samples)] = np.nan
    return result


def prepare(samples: FloatArray, interval: float, margin: int) -> Traces:
    """Scale each trace, and predict it for `margin` samples beyond every edge of its live parts."""
    live = live_samples(samples, interval)
    padded = np.zeros((len(samples), samples.shape[1] + 2 * margin), np.float32)
    inner = padded[:, margin:-margin]
    np.copyto(inner, samples, where=live)
    # A power of two changes no digits, so a loud sample elsewhere cannot change a result.
    exponent = np.frexp(abs(inner).max(axis=1, keepdims=True))[1] - _PEAK_EXPONENT
    inner *= _power_of_two(-(exponent // 2))
    inner *= _power_of_two(exponent // 2 - exponent)
    _continue(padded, live, margin, int(np.clip(round(_FIT / interval), 2, _MOST_FITTED)))
    return Traces(padded, margin, live, exponent)


def live_samples(samples: FloatArray, interval: float) -> BoolArray:
    """False where samples are missing, stay the same for long, or are zero up to an end."""
    live = np.isfinite(samples)
    count = samples.shape[1]
    rows, first, last = _runs(samples[:, 1:] == samples[:, :-1])
    shortest = min(max(round(_SHORTEST_MUTE / interval), _FEWEST_MUTED), count)
    at_an_end = ((first == 0) | (last == count - 1)) & (samples[rows, first] == 0)
    mute = (last - first + 1 >= shortest) | at_an_end
    for row, start, stop in zip(rows[mute], first[mute], last[mute] + 1, strict=True):
        live[row, start:stop] = False
    return live & (count > 1)


def _power_of_two(exponent: IntArray) -> FloatArray:
    return np.ldexp(np.float32(1), exponent)


def _runs(flags: BoolArray) -> tuple[IntArray, IntArray, IntArray]:
    """The row, start and stop of every run of True."""
    edges = np.flatnonzero(np.diff(flags, axis=1, prepend=False, append=False))
    rows, columns = np.divmod(edges, flags.shape[1] + 1)
    return rows[::2], columns[::2], columns[1::2]


def _continue(padded: FloatArray, live: BoolArray, margin: int, fit: int) -> None:
    """Add the prediction from each side of every gap, in place."""
    rows, start, stop = _runs(live)
    if not rows.size:
        return
    gaps = np.where(rows[1:] == rows[:-1], start[1:] - stop[:-1], margin)
    gaps = np.concatenate([gaps, [margin, margin], gaps])[:, None]
    start, stop = start + margin, stop + margin
    history = np.vstack(
        [cut(padded, rows, stop - fit, fit), cut(padded, rows, start, fit)[:, ::-1]]
    )
    predicted = _predict(history.T.astype(np.float64, order="C"), np.tile(stop - start, 2), margin)

    distance = np.arange(1, margin + 1)
    fade = np.tile((1 - (distance / (margin + 1)) ** 4) ** 2, (len(gaps), 1))
    short = gaps[:, 0] < margin
    # Across a short gap, one side's prediction hands over to the other's.
    fade[short] = np.cos(0.5 * np.pi * np.minimum(distance / (gaps[short] + 1), 1)) ** 2
    columns = np.vstack([stop[:, None] - 1 + distance, start[:, None] - distance])
    index = np.tile(rows, 2)[:, None] * padded.shape[1] + columns
    np.add.at(padded.reshape(-1), index.ravel(), (predicted.T * fade).astype(np.float32).ravel())


def _predict(history: FloatArray, known: IntArray, count: int) -> FloatArray:
    """The next `count` rows, by Burg's method from the last `known` rows of each column."""
    length, columns = history.shape
    order = min(_ORDER, length - 1)
    age = np.arange(length, 0, -1)[:, None]
    history = history * (age <= known)
    # The floor keeps the filter from fitting rounding errors, which would swell when extrapolated.
    floor = 1e-9 * np.einsum("sc,sc->c", history, history) + 1e-200
    taper = np.sin(np.pi * np.minimum(age / (np.minimum(known, length) + 1), 1)) ** 0.5
    operator = np.zeros((order + 1, columns))
    operator[0] = 1
    forward = backward = history
    for lag in range(1, order + 1):
        forward, backward = forward[1:], backward[:-1]
        weights = taper[:-lag] * taper[lag:]
        energy = np.einsum("sc,sc->c", weights, forward**2 + backward**2) + floor
        reflection = -2 * np.einsum("sc,sc,sc->c", weights, forward, backward) / energy
        forward, backward = forward + reflection * backward, backward + reflection * forward
        operator[: lag + 1] += reflection * operator[lag::-1]

    series = np.vstack([history[-order:], np.empty((count, columns))])
    taps = -operator[:0:-1]
    for row in range(count):
        np.einsum("sc,sc->c", taps, series[row : row + order], out=series[row + order])
    limit = 1.5 * abs(history).max(axis=0)
    return series[order:].clip(-limit, limit)
