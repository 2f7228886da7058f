"""Tracking a horizon through a cube from known picks."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._errors import InputError
from qdesk.core.horizons._cube import Cells, Cube
from qdesk.core.horizons._events import Event
from qdesk.core.horizons._growth import Growth
from qdesk.core.horizons._matching import Matcher
from qdesk.core.horizons._period import period_half_window, period_of
from qdesk.core.horizons._polish import polish
from qdesk.core.horizons._seams import BLOCK, find_jumps, find_seams
from qdesk.core.horizons._tracking import check_settings, match_lengths

_ROUNDS = 4  # of growing and checking
_PERIOD_SAMPLES = 12  # known picks at which the period is measured
_PERIOD_REACH = 3  # traces either side of each


class _Meter:
    """Reports a fraction that never falls, though the amount of work is not known beforehand."""

    def __init__(self, progress: Callable[[float], None] | None) -> None:
        self._progress, self._done = progress, 0.0
        self._first, self._last, self._work, self._left = 0.0, 0.0, 1, 0

    def stage(self, last: float, traces: int) -> None:
        """The next `traces` that are read take the fraction on to `last`."""
        self._first, self._last = self._done, last
        self._work = self._left = max(traces, 1)

    def __call__(self, traces: int = 0) -> None:
        self._left = max(self._left - traces, 0)
        self._done = max(
            self._done, self._last - (self._last - self._first) * self._left / self._work
        )
        if self._progress:
            self._progress(self._done)


def track_surface(
    cube: Cube,
    picks: ArrayLike,
    *,
    event: Event = "peak",
    window: float | None = None,
    max_step: float | None = None,
    min_correlation: float = 0.6,
    progress: Callable[[float], None] | None = None,
) -> FloatArray:
    """Follow a reflection through a cube from known picks, to a fraction of a sample.

    The horizon grows where it matches best first. It steps over dead traces and holes, which stay
    unpicked, and stops where the waveform is lost or the beds are thrown. It goes round the tip of
    a fault, but a block that faults cut off needs a pick of its own.

    Parameters
    ----------
    picks
        `(inline, crossline)` times, s; NaN where unknown. One is enough. They are returned as they
        are, and the rest lies on the event within half a period of them.
    event, window, max_step, min_correlation
        As for `track`.
    progress
        Told the fraction done every few milliseconds. It may raise to cancel.

    Returns
    -------
    `(inline, crossline)` times, s; NaN where the horizon was not found.
    """
    check_settings(event, window, max_step, min_correlation)
    given = np.asarray(picks, dtype=np.float64)
    meter = _Meter(progress)
    cells = Cells(cube, meter)
    meter()
    known = cells.flat(_positions(cube, given), np.nan)
    meter()
    period = _period(cells, known)
    length, step = match_lengths(period, cube.interval, window, max_step)
    growth = Growth(Matcher(cells, event, period, length, step), known, min_correlation)
    _grow(growth, cells, period, meter)
    found = growth.picks
    meter.stage(1.0, int(1.4 * np.isfinite(found).sum()))  # tiles overlap
    positions = cells.grid(polish(cells, found, event, period, step)).clip(0, cube.shape[2] - 1)
    meter()
    times = np.where(np.isfinite(given), given, cube.start + cube.interval * positions)
    if progress:
        progress(1.0)
    return times


def _grow(growth: Growth, cells: Cells, period: float, meter: _Meter) -> None:
    """Grow, cut off what lies beyond a change of cycle, and grow again around it."""
    sources = growth.known
    seams = walls = exits = solid = np.zeros(cells.size, bool)

    def footing() -> BoolArray:
        """Where growth may start anew: well inside the picks and clear of faults."""
        return growth.known | (growth.settled & solid & ~seams)

    for attempt in range(_ROUNDS):
        before = growth.settled.copy()
        meter.stage(0.85 - 0.2 / 2**attempt, int(2.6 * (cells.inside & ~before).sum()))
        growth.grow(sources, cells.inside & ~walls, seams)
        picks = growth.picks
        solid = solid | ~cells.beside(cells.inside & ~growth.settled & ~walls, 2)
        fresh = find_seams(cells, picks, growth.settled & ~before, period) & ~(exits & seams)
        if not fresh.any():
            break
        # Where the picks jump, two cycles met, and the right one must be let through next time.
        met = cells.beside(find_jumps(cells, picks, period / 2), 2 * BLOCK) & ~seams
        seams = seams | fresh
        exits = _ways_out(cells, growth.known, seams)
        walls = (walls | (fresh & ~met)) & ~exits
        removed = growth.cut(fresh)
        if not (removed & ~seams).any():
            break
        sources = footing() & cells.beside(removed & ~walls)
    # A wall is several traces thick, and each side may still reach into it as far as the fault.
    if seams.any():
        growth.grow(footing(), seams, seams)


def _ways_out(cells: Cells, known: BoolArray, seams: BoolArray) -> BoolArray:
    """The surroundings of the known picks that a wall would shut in."""
    shut = known & seams
    if (known & ~seams).any():
        inner = np.flatnonzero(shut)
        shut[inner[known[inner[:, None] + cells.steps].any(axis=1)]] = False
    return cells.beside(shut, 2 * BLOCK)


def _positions(cube: Cube, times: FloatArray) -> FloatArray:
    """Known times as fractional sample indices; NaN outside the record."""
    if times.shape != cube.shape[:2]:
        raise InputError(f"The picks have shape {times.shape}, but the grid is {cube.shape[:2]}.")
    if not np.isfinite(times).any():
        raise InputError("There are no picks to track from. Add a seed first.")
    positions, last = (times - cube.start) / cube.interval, cube.shape[2] - 1
    inside = (positions > -1e-6) & (positions < last + 1e-6)
    if not inside.any():
        end = cube.start + last * cube.interval
        raise InputError(
            f"The picks lie outside the record ({cube.start * 1e3:g} to {end * 1e3:g} ms)."
        )
    return np.where(inside, positions, np.nan)


def _period(cells: Cells, known: FloatArray) -> float:
    """The dominant period in samples: the median over some known picks on live traces."""
    half = period_half_window(cells.cube.interval)
    sources = np.flatnonzero(np.isfinite(known))

    def read(at: IntArray, source: IntArray) -> FloatArray:
        return cells.windows(at, np.rint(known[source]).astype(np.int64) - half, 2 * half)

    live = np.concatenate(
        [
            read(sources[part], sources[part]).any(axis=1)
            for part in cells.batches(sources.size, 2 * half)
        ]
    )
    sources = sources[live]
    if not sources.size:
        raise InputError("The traces are dead or muted at every pick. Seed on live data.")
    near = np.arange(-_PERIOD_REACH, _PERIOD_REACH + 1)
    patch = near[:, None] * cells.shape[1] + near
    patch[::2] = patch[::2, ::-1]  # to and fro, so that each trace follows a neighbour
    periods = []
    for source in sources[:: -(-sources.size // _PERIOD_SAMPLES)]:
        cells.pulse()
        periods.append(period_of(read(source + patch.ravel(), np.full(patch.size, source))))
    return float(np.median(periods))
