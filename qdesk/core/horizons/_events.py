"""Finding a peak, a trough or a zero crossing between samples."""

from typing import Literal, TypeAlias, get_args

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section
from qdesk.core.horizons._period import dominant_period
from qdesk.core.horizons._waveforms import Grid, centred

Event: TypeAlias = Literal["peak", "trough", "zero", "none"]
"""The feature of the waveform that a pick sits on; "none" leaves it where it was put."""

_USUAL_REACH, _REACH_PERIODS = 0.03, 0.9
_AIM = 0.5  # periods by which a click may well miss
_POINTS = 32  # per period
_PASSBAND = 4.0  # times the dominant frequency; above it lies only noise
_DISTANCE_PENALTY = 0.6  # of an extreme's amplitude, at the edge of the search


def snap(
    section: Section, trace: int, time: float, event: Event = "peak", *, reach: float | None = None
) -> float:
    """The time of the event near `time` on one trace, s.

    A strong peak or trough is preferred to a ripple that lies slightly nearer.

    Parameters
    ----------
    reach
        How far to look either way, s; by default 0.03, or more on low-frequency data.

    Raises
    ------
    InputError
        If the position is off the section, or there is no such event within reach.
    """
    check_event(event)
    if not 0 <= trace < section.trace_count:
        raise InputError(f"The seed lies outside the {section.trace_count} traces of the section.")
    if not section.start <= time <= section.end:
        raise InputError(
            f"The seed at {time * 1e3:g} ms lies outside the record "
            f"({section.start * 1e3:g} to {section.end * 1e3:g} ms)."
        )
    if reach is not None and not 0 < reach <= 1:
        raise InputError("The reach of a snap must be above 0 and at most 1000 ms.")
    position = (time - section.start) / section.interval
    period = dominant_period(section, trace, position)
    spacing = period / _POINTS
    reach = reach or max(_USUAL_REACH, _REACH_PERIODS * period * section.interval)
    grid = Grid(spacing, max(round(reach / section.interval / spacing), 4), period / _PASSBAND)
    fine = grid.along(section.samples, np.array([trace]), np.array([position]))
    if not fine.any():
        raise InputError(f"The trace is dead or muted at {time * 1e3:.0f} ms. Seed on live data.")
    if event == "none":
        return float(time)
    offset = centred(position) - position + locate(fine, event, _AIM * _POINTS)[0] * spacing
    if np.isnan(offset):
        name = "zero crossing" if event == "zero" else event
        raise InputError(f"There is no {name} within {reach * 1e3:.0f} ms of {time * 1e3:.0f} ms.")
    return float(np.clip(time + offset * section.interval, section.start, section.end))


def check_event(event: Event) -> None:
    """Refuse a name that is not an event's."""
    if event not in get_args(Event):
        raise InputError(f"A pick snaps to a peak, trough, zero or none, not {event!r}.")


def nearest_point(fine: FloatArray, event: Event) -> int | None:
    """As `locate`, for one short row and to the nearest point; None where it has no event."""
    middle = fine.size // 2
    if event in ("peak", "trough"):
        # Most often the extreme is where it was, which is far quicker to see than to search for.
        if (fine.argmax() if event == "peak" else fine.argmin()) == middle:
            return 0
    elif event == "zero" and fine[middle - 1] * fine[middle + 1] < 0:
        return 0
    offset = locate(fine[None], event)[0]
    return None if np.isnan(offset) else round(offset)


def locate(fine: FloatArray, event: Event, aim: float = np.inf) -> FloatArray:
    """Points from the middle of each finely sampled row to its event; NaN where it has none.

    An event `aim` points from the middle must be twice as strong to be preferred.
    """
    if event == "none":
        return np.zeros(len(fine))
    reach = fine.shape[1] // 2
    offsets = np.arange(1 - reach, reach)
    nearness = (1 - _DISTANCE_PENALTY / reach * abs(offsets)) / (1 + (offsets / aim) ** 2)
    if event == "trough":
        fine = -fine
    before, here, after = fine[:, :-2], fine[:, 1:-1], fine[:, 2:]
    if event == "zero":
        found = ((here <= 0) & (after > 0)) | ((here >= 0) & (after < 0))
        score = abs(after - here) * nearness**6  # a wavelet's two crossings are equally steep
        numerator, denominator = here, here - after
    else:
        found = (here > before) & (here >= after)
        score = np.where(here > 0, here * nearness, here / nearness)
        numerator, denominator = (before - after) / 2, before - 2 * here + after
    best = np.arange(len(fine)), np.argmax(np.where(found, score, -np.inf), axis=1)
    fraction = numerator[best] / np.where(found[best], denominator[best], np.nan)
    return offsets[best[1]] + fraction
