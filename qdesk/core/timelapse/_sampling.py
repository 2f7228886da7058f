"""Traces on another time axis, and windows on them."""

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray, finite, moving_mean
from qdesk.core._errors import InputError
from qdesk.core._section import Section, per_trace
from qdesk.core._tapers import fade_in

_REACH = 8  # samples either side: flat to 0.1% up to 0.6 of the Nyquist frequency
_FLANK = 0.15  # of a window, at each end


def resampled(section: Section, start: float, interval: float, count: int) -> Section:
    """The traces on another axis, without aliasing; zero beyond their own record."""
    at = (start + interval * np.arange(count) - section.start) / section.interval
    samples, length = finite(section.samples), section.sample_count
    inside = (at > -1e-3) & (at < length - 1 + 1e-3)
    widening = max(interval / section.interval, 1)
    if widening < 1 + 1e-6 and abs(at - at.round()).max() < 1e-3:
        values = samples.take(at.round().astype(np.int64), axis=1, mode="clip")
        return Section(values * inside, interval, start)
    reach = int(np.ceil(_REACH * widening))
    index = np.floor(at).astype(np.int64) + np.arange(1 - reach, reach + 1)[:, None]
    distance = (index - at) / widening
    weights = np.sinc(distance) * np.cos(0.5 * np.pi * (distance / _REACH).clip(-1, 1)) ** 2
    weights = (inside * weights / weights.sum(axis=0)).astype(np.float32)
    values = np.zeros((section.trace_count, count), np.float32)
    for taps, weight in zip(index, weights, strict=True):
        values += samples.take(taps, axis=1, mode="clip") * weight
    return Section(values, interval, start)


def check_alike(baseline: Section, monitor: Section) -> None:
    axes = [(x.start, x.end) for x in (baseline, monitor)]
    if baseline.samples.shape != monitor.samples.shape or not np.allclose(
        axes[0], axes[1], atol=1e-7
    ):
        raise InputError(
            "The baseline and the monitor must hold the same traces on the same time axis."
        )


def gate(section: Section, top: ArrayLike, base: ArrayLike) -> FloatArray:
    """Weights `(trace, sample)` of a window with soft ends, cut to the record; none where NaN."""
    first = np.maximum(per_trace(section, top, "top"), section.start)[:, None]
    last = np.minimum(per_trace(section, base, "base"), section.end)[:, None]
    from_edge = np.minimum(section.times - first, last - section.times)
    rise = np.nan_to_num(from_edge / np.maximum(_FLANK * (last - first), 1e-9))
    return fade_in(rise).astype(np.float32)


def running_mean(samples: FloatArray, reach: int) -> FloatArray:
    """Along each trace, over the samples within `reach`. For values that are never negative."""
    return np.maximum(moving_mean(samples.T, reach).T, 0)
