"""Traces made fit for sliding windows: scaled, and continued into their mutes and past their ends.

A window that slid over a cut would see a step, and read it as high frequencies.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray, cut
from qdesk.core._section import Section
from qdesk.core.attributes._prediction import predict

_BLOCK = 2**18  # samples
_PEAK_EXPONENT = 24  # leaves room in float32 for the squares of loud sums and of faint samples
_SHORTEST_MUTE, _FEWEST_MUTED = 0.02, 4  # seconds and samples; whole-number data repeat by chance
_FIT, _MOST_FITTED = 0.12, 512  # seconds and samples that a prediction learns from


@dataclass(frozen=True, eq=False)
class Traces:
    """Some traces, with `margin` samples added at each end."""

    padded: FloatArray
    margin: int
    live: BoolArray
    """False in mutes and at missing samples. It has no margin."""
    exponent: IntArray
    """The power of two that turns each trace back into the data's unit."""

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
    traces = scaled(samples, interval, margin)
    fit = int(np.clip(round(_FIT / interval), 2, _MOST_FITTED))
    rows, start, stop = _runs(traces.live)
    gaps = np.where(rows[1:] == rows[:-1], start[1:] - stop[:-1], 2 * margin)
    above, below = np.r_[2 * margin, gaps], np.r_[gaps, 2 * margin]
    batch = max(_BLOCK // (fit + margin), 1)
    for first in range(0, rows.size, batch):
        part = slice(first, first + batch)
        _continue(traces, rows[part], start[part], stop[part], np.r_[below[part], above[part]], fit)
    return traces


def scaled(samples: FloatArray, interval: float, margin: int) -> Traces:
    """Traces of about equal height, with zeros in their mutes and margins."""
    live = live_samples(samples, interval)
    padded = np.zeros((len(samples), samples.shape[1] + 2 * margin), np.float32)
    inner = padded[:, margin:-margin]
    np.copyto(inner, samples, where=live)
    # A power of two changes no digits, so a loud sample elsewhere cannot change a result.
    exponent = np.frexp(abs(inner).max(axis=1, keepdims=True))[1] - _PEAK_EXPONENT
    inner *= _power_of_two(-(exponent // 2))
    inner *= _power_of_two(exponent // 2 - exponent)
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
    return live if count > 1 else np.zeros_like(live)


def _power_of_two(exponent: IntArray) -> FloatArray:
    return np.ldexp(np.float32(1), exponent)


def _runs(flags: BoolArray) -> tuple[IntArray, IntArray, IntArray]:
    """The row, start and stop of every run of True."""
    fenced = np.zeros((len(flags), flags.shape[1] + 2), np.bool_)
    fenced[:, 1:-1] = flags
    line = fenced.ravel()
    rows, columns = np.divmod(np.flatnonzero(line[1:] != line[:-1]), fenced.shape[1])
    return rows[::2], columns[::2], columns[1::2]


def _continue(
    traces: Traces, rows: IntArray, start: IntArray, stop: IntArray, gaps: IntArray, fit: int
) -> None:
    """Add predictions at both ends of live runs. `gaps` are those below the runs, then above."""
    padded, margin = traces.padded, traces.margin
    start, stop = start + margin, stop + margin
    tails, heads = cut(padded, rows, stop - fit, fit), cut(padded, rows, start, fit)
    history = np.vstack([tails, heads[:, ::-1]]).T.astype(np.float64, order="C")
    predicted = predict(history, np.tile(stop - start, 2), margin).T.astype(np.float32)

    # Where the predictions from both sides of a gap overlap, one hands over to the other.
    distance = np.arange(1, margin + 1)
    short = gaps < 2 * margin
    alone = np.maximum(gaps[short, None] - margin, 0)
    across = (distance - alone) / (gaps[short, None] + 1 - 2 * alone)
    predicted[short] *= (1 + np.cos(np.pi * across.clip(0, 1))) / 2
    columns = np.vstack([stop[:, None] - 1 + distance, start[:, None] - distance])
    index = np.tile(rows, 2)[:, None] * padded.shape[1] + columns
    np.add.at(padded.reshape(-1), index.ravel(), predicted.ravel())
