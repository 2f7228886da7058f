"""The window, wavelet length and range of lags that the data suggest."""

import math
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
from scipy import fft

from qdesk.core import InputError, Section
from qdesk.core.tie import scan_predictability
from qdesk.project.declaration import MS
from qdesk.workflows.tie.logs import TimedLogs

Span = tuple[float, float]

_PERIODS = 5
_WAVELETS_IN_A_WINDOW = 3
"""The fewest that keep bT at 5."""
_SHORTEST_WINDOW = 4
"""In wavelets, of those that are tried."""
_LEAST_WINDOW = 0.25
"""In seconds, likewise, however short the wavelet."""
_FEWEST_SAMPLES = 16
_NUDGES = 4
_SEARCHES_A_WINDOW = 1.5
"""What each window tried, with the nudging, is worth in independent searches: set by trial."""
_LEAST_MISFIT = 0.01
"""Between fits that are all but perfect, the longer window wins."""
_LEAST_SHIFT, _MOST_SHIFT = 0.1, 0.6
_OVERBURDEN_DOUBT = 0.25
"""Of the time down to the top of a sonic log, when no checkshot fixes it."""
_MOST_TRIED = 2**28
"""Multiplications for one window's scan, beyond which only the whole stretch is tried."""


@dataclass(frozen=True)
class ChosenWindow:
    window: Span
    searches: float
    """How many independent windows it is the best of."""


def usable_span(logs: TimedLogs, section: Section) -> Span:
    """The times at which there are both logs and live seismic."""
    live = section.times[np.nan_to_num(section.samples).any(axis=0)]
    if not live.size:
        raise InputError("The trace is dead. Choose another.")
    top, base = max(logs.span[0], float(live[0])), min(logs.span[1], float(live[-1]))
    if top >= base:
        raise InputError(
            f"The logs, at {logs.span[0] * MS:.0f}–{logs.span[1] * MS:.0f} ms, miss the seismic, "
            f"at {live[0] * MS:.0f}–{live[-1] * MS:.0f} ms. {logs.path.time_note}"
        )
    if base - top < _FEWEST_SAMPLES * section.interval:
        raise InputError(
            f"The logs and the seismic share only {(base - top) * MS:.0f} ms: too little to tie."
        )
    return top, base


@lru_cache(maxsize=16)
def automatic_length(section: Section, span: Span) -> float:
    """Five periods at the centroid of the seismic's power, if the span has room for them."""
    inside = (section.times >= span[0]) & (section.times <= span[1])
    count, interval = max(int(inside.sum()), 2), section.interval
    power = (
        abs(fft.rfft(np.nan_to_num(section.samples[:, inside]).astype(float), count)) ** 2
    ).mean(0)
    frequencies = fft.rfftfreq(count, interval)
    # White noise fills the whole spectrum, and would drag the centroid up.
    power = ((power - 2 * np.quantile(power, 0.25)).clip(0) ** 2)[1:]
    periods = _PERIODS * power.sum() / (power @ frequencies[1:]) if power.any() else math.inf
    return fitting(periods, span, interval)


def fitting(length: float, window: Span, interval: float) -> float:
    """A wavelet's length, cut to what a window can support, in an even number of samples."""
    longest = min(length, (window[1] - window[0]) / _WAVELETS_IN_A_WINDOW)
    return 2 * interval * max(math.floor(longest / (2 * interval) + 1e-6), 2)


def automatic_shift(logs: TimedLogs) -> float:
    doubt = _OVERBURDEN_DOUBT * logs.span[0] if logs.path.time_source == "sonic" else 0
    return float(np.clip(round(doubt, 2), _LEAST_SHIFT, _MOST_SHIFT))


@lru_cache(maxsize=16)
def automatic_window(
    logs: TimedLogs, section: Section, length: float, max_shift: float
) -> ChosenWindow:
    """The window of least NMSE: the best of many lengths and places, with its edges then nudged."""
    span, start, interval = usable_span(logs, section), section.start, section.interval

    def on_samples(window: Span) -> Span:
        top, base = (start + round((x - start) / interval) * interval for x in window)
        return top, base

    @cache
    def accuracy(window: Span) -> float:
        """In proportion to 1/NMSE."""
        try:
            scan = scan_predictability(
                logs.reflectivity, section, window, length=length, max_shift=max_shift
            )
        except InputError:  # a gap in the logs
            return 0.0
        share = float(np.nan_to_num(scan.predictability).max())
        return (window[1] - window[0]) * share / (1 - share + _LEAST_MISFIT)

    work = section.trace_count * (1 + 24 * max_shift / length) * (span[1] - span[0]) * length
    windows = [on_samples(each) for each in _candidates(span, length)]
    if len(windows) == 1 or work / interval**2 > _MOST_TRIED:
        return ChosenWindow(windows[0], 1)
    best = max(windows, key=accuracy)
    for _ in range(_NUDGES):
        best = max(map(on_samples, _nudged(best, span, length)), key=accuracy)
    return ChosenWindow(best, _SEARCHES_A_WINDOW * len(windows))


def _nudged(window: Span, span: Span, length: float) -> list[Span]:
    (top, base), steps = window, [length * x for x in (-0.5, -0.25, 0.25, 0.5)]
    moved = [(max(top + x, span[0]), base) for x in steps]
    moved += [(top, min(base + x, span[1])) for x in steps]
    shortest = max(_WAVELETS_IN_A_WINDOW * length, _LEAST_WINDOW)
    return [window, *(x for x in moved if x[1] - x[0] > shortest)]


def _candidates(span: Span, length: float) -> list[Span]:
    windows, whole, shortest = (
        [span],
        span[1] - span[0],
        max(_SHORTEST_WINDOW * length, _LEAST_WINDOW),
    )
    duration = whole
    while duration > 1.1 * shortest:
        duration = max(duration / 1.5, shortest)
        count = math.ceil(4 * (whole - duration) / duration) + 1
        windows += [
            (top, top + duration)
            for top in np.linspace(span[0], span[1] - duration, count).tolist()
        ]
    return windows
