"""The window, wavelet length and range of lags that the data suggest."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import fft

from qdesk.core import InputError, Section
from qdesk.core.tie import scan_predictability
from qdesk.project.declaration import MS
from qdesk.workflows.tie.logs import TimedLogs

Span = tuple[float, float]

_PERIODS = 4
_WAVELETS_IN_A_WINDOW = 3
"""The fewest that keep bT at 5."""
_SHORTEST_WINDOW = 4
"""In wavelets, of those that are tried."""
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
            f"The logs, at {logs.span[0] * MS:.0f}–{logs.span[1] * MS:.0f} ms, miss the seismic, at "
            f"{live[0] * MS:.0f}–{live[-1] * MS:.0f} ms. {logs.path.time_note}"
        )
    return top, base


def automatic_length(section: Section, span: Span) -> float:
    """Four periods at the centroid of the seismic's power, if the span has room for them."""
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
    """The window of least NMSE, of the whole usable stretch and its halves, quarters and so on."""
    span = usable_span(logs, section)
    work = section.trace_count * (1 + 24 * max_shift / length) * (span[1] - span[0]) * length
    windows = [span] if work / section.interval**2 > _MOST_TRIED else _candidates(span, length)

    def accuracy(window: Span) -> float:
        try:
            scan = scan_predictability(
                logs.reflectivity, section, window, length=length, max_shift=max_shift
            )
        except InputError:  # a gap in the logs
            return 0.0
        share = float(np.nan_to_num(scan.predictability).max())
        return (window[1] - window[0]) * share / max(1 - share, 1e-3)

    best = max(windows, key=accuracy) if len(windows) > 1 else span
    top, base = (
        section.start + round((x - section.start) / section.interval) * section.interval
        for x in best
    )
    return ChosenWindow((top, base), max(len(windows) / 2, 1))


def _candidates(span: Span, length: float) -> list[Span]:
    windows, whole, shortest = [span], span[1] - span[0], _SHORTEST_WINDOW * length
    duration = whole
    while duration > 1.1 * shortest:
        duration = max(duration / 1.5, shortest)
        count = math.ceil(4 * (whole - duration) / duration) + 1
        windows += [
            (top, top + duration)
            for top in np.linspace(span[0], span[1] - duration, count).tolist()
        ]
    return windows
