"""Finding a peak, a trough or a zero crossing between samples."""

from typing import Literal, TypeAlias, get_args

import numpy as np

from qdesk.core._arrays import SINC_REACH, FloatArray, cut_between, sinc_weights
from qdesk.core._errors import InputError
from qdesk.core._section import Section

Event: TypeAlias = Literal["peak", "trough", "zero", "none"]
"""The feature of the waveform that a pick sits on; "none" leaves it where it was put."""

_FINE = 8  # points per sample
_DISTANCE_PENALTY = 0.6  # of an extreme's amplitude, at the edge of the search


def snap(
    section: Section, trace: int, time: float, event: Event = "peak", *, reach: float = 0.03
) -> float:
    """The time of the event near `time` on one trace, s.

    A strong peak or trough is preferred to a ripple that lies slightly nearer.

    Parameters
    ----------
    reach
        How far to look either way, s.

    Raises
    ------
    InputError
        If the position is off the section, or there is no such event within reach.
    """
    if event not in get_args(Event):
        raise InputError(f"A pick snaps to a peak, trough, zero or none, not {event!r}.")
    if not 0 <= trace < section.trace_count:
        raise InputError(f"The seed lies outside the {section.trace_count} traces of the section.")
    if not section.start <= time <= section.end:
        raise InputError(
            f"The seed at {time * 1e3:g} ms lies outside the record "
            f"({section.start * 1e3:g} to {section.end * 1e3:g} ms)."
        )
    half = max(round(reach / section.interval), 2) + SINC_REACH
    first = np.array([(time - section.start) / section.interval - half])
    window = cut_between(section.samples, np.array([trace]), first, 2 * half + 1)
    if not window.any():
        raise InputError(f"The trace is dead or muted at {time * 1e3:.0f} ms. Seed on live data.")
    offset = event_offsets(window, event, half - SINC_REACH)[0]
    if np.isnan(offset):
        name = "zero crossing" if event == "zero" else event
        raise InputError(f"There is no {name} within {reach * 1e3:.0f} ms of {time * 1e3:.0f} ms.")
    return float(np.clip(time + offset * section.interval, section.start, section.end))


def event_offsets(windows: FloatArray, event: Event, reach: float) -> FloatArray:
    """Samples from the middle of each window to its event; NaN if none lies within `reach`."""
    if event == "none":
        return np.zeros(len(windows))
    steps = max(round(reach * _FINE), 2)
    offsets = np.arange(-steps, steps + 1) / _FINE
    index = np.arange(windows.shape[1]) - windows.shape[1] // 2
    fine = (windows @ sinc_weights(index - offsets[:, None]).T).astype(np.float64)
    nearness = 1 - _DISTANCE_PENALTY * abs(offsets[1:-1]) / offsets[-1]
    if event == "trough":
        fine = -fine
    before, here, after = fine[:, :-2], fine[:, 1:-1], fine[:, 2:]
    if event == "zero":
        found = ((here <= 0) & (after > 0)) | ((here >= 0) & (after < 0))
        score = abs(after - here) * nearness**3
        numerator, denominator = here, here - after
    else:
        found = (here > before) & (here >= after)
        score = np.where(here > 0, here * nearness, here / nearness)
        numerator, denominator = (before - after) / 2, before - 2 * here + after
    best = np.arange(len(fine)), np.argmax(np.where(found, score, -np.inf), axis=1)
    fraction = numerator[best] / np.where(found[best], denominator[best], np.nan)
    return offsets[1:-1][best[1]] + fraction / _FINE
