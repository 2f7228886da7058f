"""Tracking a horizon along a line from seeds."""

from collections.abc import Sequence

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.horizons._continuity import on_event
from qdesk.core.horizons._events import Event, check_event, snap
from qdesk.core.horizons._faults import before_fault
from qdesk.core.horizons._follow import Follower
from qdesk.core.horizons._period import dominant_period
from qdesk.core.horizons._refine import refine

_WINDOW_PERIODS = 3.0
_STEP_PERIODS = 0.22


def track(
    section: Section,
    seeds: Sequence[tuple[int, float]],
    *,
    event: Event = "peak",
    window: float | None = None,
    max_step: float | None = None,
    min_correlation: float = 0.6,
) -> FloatArray:
    """Follow a reflection from seeds by matching its waveform, to a fraction of a sample.

    Each seed snaps to the event and is followed both ways as far as the next seeds. Tracking steps
    over dead traces, which stay unpicked, and stops where the waveform is lost or steps further
    than `max_step`, as at a fault. Where two tracks overlap, the nearer seed's holds.

    Parameters
    ----------
    seeds
        Pairs of trace index and time, s.
    window
        Length of waveform to match, s; by default three dominant periods.
    max_step
        The largest departure from the local dip between traces, s; by default 0.22 periods.
    min_correlation
        The correlation that the matches must keep up. A few poorer ones in a row are bridged.

    Returns
    -------
    One time per trace, s; NaN where the horizon was not found.
    """
    check_settings(event, window, max_step, min_correlation)
    snapped = sorted({trace: snap(section, trace, time, event) for trace, time in seeds}.items())
    fences = [-1, *(trace for trace, _ in snapped), section.trace_count]
    positions = np.full(section.trace_count, np.nan)
    distance = np.full(section.trace_count, np.inf)
    for (trace, time), left, right in zip(snapped, fences, fences[2:], strict=False):
        position = (time - section.start) / section.interval
        period = dominant_period(section, trace, position)
        length, step = match_lengths(period, section.interval, window, max_step)
        follower = Follower(section.samples, event, period, length, step)
        picks = {trace: position}
        if start := follower.start(trace, position):
            for onward in (range(trace - 1, left, -1), range(trace + 1, right)):
                side = {trace: position} | follower.follow(start, onward, min_correlation)
                found = np.array(list(side)), np.array(list(side.values()))
                picks |= list(side.items())[1 : before_fault(section.samples, *found, period)]
        traces = np.array(sorted(picks))
        followed = np.array([picks[t] for t in traces])
        refined = refine(section.samples, traces, followed, event, period)
        if event == "none":
            refined += position - refined[traces == trace]
        kept = on_event(
            section.samples, traces, refined, int(np.argmax(traces == trace)), event, step
        )
        traces, refined = traces[kept], refined[kept]
        nearer = abs(traces - trace) < distance[traces]
        positions[traces[nearer]] = refined[nearer]
        distance[traces[nearer]] = abs(traces - trace)[nearer]
    return np.clip(section.start + positions * section.interval, section.start, section.end)


def check_settings(
    event: Event, window: float | None, max_step: float | None, min_correlation: float
) -> None:
    """Refuse what neither a line nor a cube can be tracked with."""
    check_event(event)
    if not all(0 < length <= 1 for length in (window, max_step) if length is not None):
        raise InputError("The tracking window and step must be above 0 and at most 1000 ms.")
    if not 0 <= min_correlation <= 1:
        raise InputError(f"The least correlation must be between 0 and 1, not {min_correlation:g}.")


def match_lengths(
    period: float, interval: float, window: float | None, max_step: float | None
) -> tuple[float, float]:
    """The window and the largest step in samples, by default from the period in samples."""
    return (
        _WINDOW_PERIODS * period if window is None else window / interval,
        _STEP_PERIODS * period if max_step is None else max_step / interval,
    )
