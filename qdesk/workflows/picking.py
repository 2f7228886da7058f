"""Edits to a horizon along one line. Each takes picks and returns new ones."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from qdesk.core import FloatArray, InputError, IntArray
from qdesk.core.horizons import fill_gaps, snap, track
from qdesk.project.picks import Origin, Picks
from qdesk.project.settings.section import TrackingSettings
from qdesk.workflows.survey import MOST_SAMPLES, Line, Survey

_NEAR = 16  # traces either side that tell a seed's period
_SIDE_LOBE = 0.8  # the most that one has of its main lobe, even in noise


def add_seed(
    picks: Picks, line: Line, column: int, time: float, settings: TrackingSettings
) -> Picks:
    """Snap a seed and track from it as far as the seeds on either side.

    The new track replaces tracked picks that lie nearer to it than to those seeds, and fills any
    gaps. Drawn and imported picks stay.
    """
    origins = picks.origins_at(line.traces)
    left, right = _fences(origins, column)
    times = _track(line, left + 1, right, column, time, settings)
    columns = np.arange(origins.size)
    nearer = (left < 0) | (2 * columns > left + column)
    nearer &= (right == origins.size) | (2 * columns < right + column)
    open_to_it = (origins < 0) | (origins == Origin.INTERPOLATED)
    taken = np.isfinite(times) & (open_to_it | ((origins == Origin.TRACKED) & nearer))
    taken[column] = True
    kinds = np.where(columns == column, Origin.SEED, Origin.TRACKED)
    return picks.updated(line.traces[taken], times[taken], kinds[taken])


def remove_seed(picks: Picks, line: Line, column: int, settings: TrackingSettings) -> Picks:
    """Remove a seed with what was tracked around it, and let its neighbours track the gap."""
    origins = picks.origins_at(line.traces)
    left, right = _fences(origins, column)
    gap = np.arange(left + 1, right)
    picks = erase(picks, line, gap[origins[gap] != Origin.PLACED])
    seeds = [seed for seed in (left, right) if 0 <= seed < origins.size]
    for seed in seeds:
        time = float(picks.times_at(line.traces[seed : seed + 1])[0])
        try:
            times = _track(line, max(left, 0), min(right + 1, origins.size), seed, time, settings)
        except InputError:  # the seed was moved off its event; it stays, with nothing to follow
            continue
        unpicked = gap[np.isnan(picks.times_at(line.traces[gap]))]
        picks = picks.updated(line.traces[unpicked], times[unpicked], Origin.TRACKED)
    return picks


def track_seeds(
    survey: Survey, seeds: Sequence[tuple[int, float]], settings: TrackingSettings
) -> Picks:
    """Picks from seeds given as the file's trace index and a time; in a cube, along inlines."""
    picks = Picks.none()
    for trace, time in seeds:
        line = survey.line_through(trace)
        picks = add_seed(picks, line, int(np.argmax(line.traces == trace)), time, settings)
    return picks


def extreme_at(survey: Survey, trace: int, time: float) -> Literal["peak", "trough"]:
    """What a seed is aimed at: a trough if one is nearer than a peak and is no mere side lobe."""
    line = survey.line_through(trace)
    column = int(np.argmax(line.traces == trace))
    near = line.read(np.arange(line.traces.size)[max(column - _NEAR, 0) : column + _NEAR + 1])
    row = min(column, _NEAR)
    try:
        peak, trough = snap(near, row, time, "peak"), snap(near, row, time, "trough")
    except InputError:
        return "peak"  # tracking says what is wrong with the seed
    high, low = np.interp([peak, trough], near.times, near.samples[row])
    nearer = abs(trough - time) < abs(peak - time)
    return "trough" if nearer and -low > _SIDE_LOBE * high else "peak"


def draw(picks: Picks, line: Line, start: tuple[int, float], end: tuple[int, float]) -> Picks:
    """Place picks on the straight stroke between two (column, time) points."""
    columns = span(start[0], end[0])
    left, right = (start, end) if start[0] < end[0] else (end, start)
    times = np.linspace(left[1], right[1], columns.size).clip(
        line.survey.file.start, line.survey.end
    )
    return picks.updated(line.traces[columns], times, Origin.PLACED)


def erase(picks: Picks, line: Line, columns: IntArray) -> Picks:
    return picks.updated(line.traces[columns], np.nan, Origin.PLACED)


def shift(picks: Picks, line: Line, columns: IntArray, seconds: float) -> Picks:
    traces = line.traces[columns]
    return picks.updated(traces, picks.times_at(traces) + seconds, picks.origins_at(traces))


def interpolate(picks: Picks, line: Line) -> Picks:
    """Bridge the gaps between picks with straight lines."""
    times = picks.times_at(line.traces)
    gaps = np.isnan(times)
    return picks.updated(line.traces[gaps], fill_gaps(times)[gaps], Origin.INTERPOLATED)


def segment(picks: Picks, line: Line, column: int) -> IntArray:
    """The unbroken run of picked columns around one."""
    gaps = np.flatnonzero(np.isnan(picks.times_at(line.traces)))
    first, stop = gaps[gaps < column].max(initial=-1) + 1, line.traces.size
    return np.arange(first, gaps[gaps > column].min(initial=stop))


def span(one: int, other: int) -> IntArray:
    """The columns from one to the other, both included."""
    return np.arange(min(one, other), max(one, other) + 1)


def _fences(origins: IntArray, column: int) -> tuple[int, int]:
    """The nearest seeds either side of a column, or the positions just off the line."""
    seeds = np.flatnonzero(origins == Origin.SEED)
    left, right = seeds[seeds < column], seeds[seeds > column]
    return int(left.max(initial=-1)), int(right.min(initial=origins.size))


def _track(
    line: Line, first: int, stop: int, column: int, time: float, settings: TrackingSettings
) -> FloatArray:
    reach = MOST_SAMPLES // line.survey.file.sample_count // 2
    columns = np.arange(max(first, column - reach), min(stop, column + reach + 1))
    times = np.full(line.traces.size, np.nan)
    times[columns] = track(
        line.read(columns),
        [(column - int(columns[0]), time)],
        event=settings.snap,
        window=settings.window,
        max_step=settings.max_step,
        min_correlation=settings.min_correlation,
    )
    return times
