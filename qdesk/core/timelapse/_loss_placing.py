"""Where the windows above and below a reservoir go, on surface seismic and on VSPs."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray, IntArray, finite, moving_mean
from qdesk.core._errors import InputError
from qdesk.core._section import Section, per_trace
from qdesk.core.spectra import dominant_frequency
from qdesk.core.timelapse._loss import CLIPPED, ReservoirSpectra
from qdesk.core.timelapse._loss_windows import Gate
from qdesk.core.timelapse._sampling import check_alike


class _Placing(NamedTuple):
    length: float
    guard: float
    """From the reservoir, in periods, as is the taper's flank."""
    flank: float


# Where reflections are few, the usual windows may miss them: further off, or close by.
# Others must do far better, since shallow data repeat in ways of their own and the reservoir leaks.
_PLACINGS = _Placing(0.5, 1.0, 1.5), _Placing(1.2, 1.0, 1.5), _Placing(0.5, 0.25, 0.75)
_SHARP_ENOUGH, _CLEARLY_SHARPER = 0.0005, 0.4
_SHORTEST_PERIODS = 2.0
_ARRIVAL_PERIODS = 6.0
_MOST_LEVELS = 10
_HARDLY_REPEATS, _BLUNT = 0.3, 0.004  # a coherence, and a range of t*
_LEVEL_PERIODS = 5.0
_ALONE = 0.96  # the clearance of a reflection that has no others beside it


class _Placed(NamedTuple):
    gate: Gate
    notes: tuple[str, ...]


class _Trial(NamedTuple):
    spectra: ReservoirSpectra
    reach: float
    """Half the range of the change in t*, s; infinite if there is none."""
    coherence: float

    @classmethod
    def of(cls, spectra: ReservoirSpectra) -> Self:
        found = spectra.change()
        reach = (found.inverse_q_high - found.inverse_q) * found.thickness
        return cls(spectra, math.inf if math.isnan(reach) else reach, min(found.coherence))

    @property
    def is_poor(self) -> bool:
        clipped = self.spectra.clearance < CLIPPED
        return clipped or self.reach > _BLUNT or self.coherence < _HARDLY_REPEATS

    def unless_beaten(self, other: Self) -> Self:
        return other if other.reach < _CLEARLY_SHARPER * self.reach else self


@dataclass(frozen=True, eq=False)
class _Side:
    """The record above or below a reservoir, and the windows that may go there."""

    name: Literal["above", "below"]
    baseline: Section
    monitor: Section
    levels: FloatArray
    room: float
    period: float
    window: float | None

    def beside(self, placing: _Placing) -> _Placed:
        guard = min(placing.guard * self.period, self.room / 4)
        length = min(self.window or placing.length, self.room - guard)
        if length < _SHORTEST_PERIODS * self.period:
            raise InputError(_too_short(self.name, self.room, self.window, self.period))
        note = f"The window {self.name} is cut to {1000 * length:.0f} ms to fit the record."
        gate = self._gate(guard, length, placing.flank * self.period)
        return _Placed(gate, (note,) if length < (self.window or 0) else ())

    def on_loudest(self) -> _Placed:
        """The usual window, moved away from the reservoir to hold the strongest reflection."""
        usual, notes = self.beside(_PLACINGS[0])
        guard, interval = min(self.period, self.room / 4), self.baseline.interval
        samples, _ = self._gate(guard, self.room - guard, 0).excerpt(0)
        power = np.square(samples / (abs(samples).max() or 1)).mean(axis=0)
        outward = moving_mean(power[::-1] if self.name == "above" else power, 2)
        distance = guard + int(outward.argmax()) * interval
        gap = min(max(distance - usual.length / 2, guard), self.room - usual.length)
        return _Placed(self._gate(gap, usual.length, usual.flank), notes)

    def on_level(self, thickness: float) -> _Placed | None:
        """Around the reservoir's own reflection, unless the one from its other side is too near."""
        length = min(_LEVEL_PERIODS * self.period, thickness, 2 * self.room)
        if length < _SHORTEST_PERIODS * self.period:
            return None
        note = (
            f"No reflection {self.name} the reservoir repeats well, so the one from its "
            f"{'top' if self.name == 'above' else 'base'} is used. Any change in that "
            "reflection's shape counts as loss or delay."
        )
        return _Placed(self._gate(-length / 2, length, length / 4), (note,))

    def _gate(self, gap: float, length: float, flank: float) -> Gate:
        starts = self.levels - gap - length if self.name == "above" else self.levels + gap
        return Gate(self.baseline, self.monitor, starts, length, flank)


def reservoir_spectra(
    baseline: Section,
    monitor: Section,
    top: ArrayLike,
    base: ArrayLike,
    *,
    window: float | None = None,
    max_shift: float = 0.06,
) -> ReservoirSpectra:
    """Compare two surveys of the same traces and sampling, above and below a reservoir.

    ln |(monitor / baseline) below / (monitor / baseline) above| = constant - pi f (change in t*),
    in which the beds, the gains and the wavelets cancel. The surveys need no matching first.
    Both windows keep a period clear of the reservoir, whose own reflections change, unless
    the only reflections lie close to it. Where there are none, its top or base serves.

    Parameters
    ----------
    top, base
        The reservoir on the baseline, s: constant, or by trace with NaN to leave one out.
    window
        Length of both windows, s; by default 0.5, or 1.2 if that gives a much narrower
        range. Each is shortened to fit in the record.
    max_shift
        The most that the bulk delay, and the delay across the reservoir, may each be, s.
    """
    check_alike(baseline, monitor)
    tops, bases = per_trace(baseline, top, "top"), per_trace(baseline, base, "base")
    live = _live(baseline, monitor) & np.isfinite(tops + bases)
    if not live.any():
        raise InputError("No trace has a top, a base and live samples on both surveys.")
    traces = np.flatnonzero(live & (bases > tops))
    if not traces.size:
        raise InputError("The reservoir's base must lie below its top.")
    baseline, monitor, tops, bases = (
        _rows(baseline, traces),
        _rows(monitor, traces),
        tops[traces],
        bases[traces],
    )
    for name, survey in ("baseline", baseline), ("monitor", monitor):
        if not np.ptp(survey.samples, axis=1).any():
            raise InputError(f"The {name}'s traces are flat. Check that it is seismic.")
    period = 1 / dominant_frequency(
        _rows(baseline, np.arange(0, traces.size, 1 + traces.size // 64))
    )
    rooms = float(tops.min()) - baseline.start, min(baseline.end, monitor.end) - float(bases.max())
    sides = (
        _Side("above", baseline, monitor, tops, rooms[0], period, window),
        _Side("below", baseline, monitor, bases, rooms[1], period, window),
    )

    def compare(above: _Placed, below: _Placed) -> _Trial:
        notes = (*above.notes, *below.notes)
        return _Trial.of(
            ReservoirSpectra(above.gate, below.gate, bases - tops, traces, max_shift, *notes)
        )

    best = compare(*(side.beside(_PLACINGS[0]) for side in sides))
    for placing in _PLACINGS[1:]:
        if best.reach > _SHARP_ENOUGH:
            best = best.unless_beaten(compare(*(side.beside(placing) for side in sides)))
    if best.is_poor:
        thickness = float(np.median(bases - tops))
        best = best.unless_beaten(compare(*(_search(x, thickness, compare) for x in sides)))
    return best.spectra


def _search(
    side: _Side, thickness: float, compare: Callable[[_Placed, _Placed], _Trial]
) -> _Placed:
    """The window on one side that repeats best, each judged against itself."""
    outside = side.beside(_PLACINGS[0]), side.on_loudest()
    reaches = {placed: compare(placed, placed).reach for placed in outside}
    if bounding := side.on_level(thickness):
        trial = compare(bounding, bounding)
        if trial.spectra.clearance > _ALONE:
            reaches[bounding] = trial.reach / _CLEARLY_SHARPER
    return min(reaches, key=reaches.__getitem__)


def vsp_reservoir_spectra(
    baseline: Section,
    monitor: Section,
    first_breaks: ArrayLike,
    top: float,
    base: float,
    *,
    window: float | None = None,
    max_shift: float = 0.06,
) -> ReservoirSpectra:
    """As `reservoir_spectra`, from the direct arrivals of two VSPs with the same levels.

    Up to ten levels on either side of the reservoir are used, the nearest first. All times are
    one-way, as is the time shift found.

    Parameters
    ----------
    first_breaks
        On the baseline, s; NaN to leave a level out.
    top, base
        When the baseline's direct wave enters and leaves the reservoir, s.
    window
        Around each arrival, s; by default six periods.
    """
    check_alike(baseline, monitor)
    if not base > top:
        raise InputError("The reservoir's base must lie below its top.")
    breaks = per_trace(baseline, first_breaks, "list of first breaks")
    order = np.argsort(breaks)
    order = order[_live(baseline, monitor)[order]]
    sides = {"above": order[breaks[order] <= top][::-1], "below": order[breaks[order] >= base]}
    for side, levels in sides.items():
        if not levels.size:
            raise InputError(f"No level with a first break lies {side} the reservoir. Move it.")
    count = min(_MOST_LEVELS, *(x.size for x in sides.values()))
    length = window or _ARRIVAL_PERIODS / dominant_frequency(baseline)
    above, below = (
        Gate(
            _rows(baseline, rows),
            _rows(monitor, rows),
            breaks[rows] - 0.4 * length,
            length,
            length / 4,
        )
        for rows in (x[:count] for x in sides.values())
    )
    return ReservoirSpectra(
        above, below, np.full(count, base - top), np.sort(sides["below"][:count]), max_shift
    )


def _live(baseline: Section, monitor: Section) -> BoolArray:
    old, new = (np.nan_to_num(x.samples).any(axis=1) for x in (baseline, monitor))
    return np.asarray(old & new)


def _rows(section: Section, rows: IntArray) -> Section:
    return Section(finite(section.samples[rows]), section.interval, section.start)


def _too_short(side: str, room: float, window: float | None, period: float) -> str:
    least, remedy = _SHORTEST_PERIODS * period, "top down" if side == "above" else "base up"
    if window and window < least:
        return f"The window must hold two periods, {1000 * least:.0f} ms. Lengthen it."
    return (
        f"The record has {max(1000 * room, 0):.0f} ms {side} the reservoir, and a window there "
        f"needs {1000 * least * 4 / 3:.0f} ms. Move the {remedy}."
    )
