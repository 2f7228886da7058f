"""Where the windows above and below a reservoir go, on surface seismic and on VSPs."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, IntArray, finite
from qdesk.core._errors import InputError
from qdesk.core._section import Section, per_trace
from qdesk.core.spectra import dominant_frequency
from qdesk.core.timelapse._loss import ReservoirSpectra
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
    the only reflections lie close to it.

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
    period = 1 / dominant_frequency(
        _rows(baseline, np.arange(0, traces.size, 1 + traces.size // 64))
    )
    rooms = {
        "above": float(tops.min()) - baseline.start,
        "below": min(baseline.end, monitor.end) - float(bases.max()),
    }

    def cut(placing: _Placing) -> ReservoirSpectra:
        gates, notes = [], []
        for side, room in rooms.items():
            guard = min(placing.guard * period, room / 4)
            length = min(window or placing.length, room - guard)
            if length < _SHORTEST_PERIODS * period:
                raise InputError(_too_short(side, room, window, period))
            if window and length < window:
                notes.append(
                    f"The window {side} is cut to {1000 * length:.0f} ms to fit the record."
                )
            starts = tops - guard - length if side == "above" else bases + guard
            gates.append(Gate(baseline, monitor, starts, length, placing.flank * period))
        return ReservoirSpectra(gates[0], gates[1], bases - tops, traces, max_shift, *notes)

    best = cut(_PLACINGS[0])
    for placing in _PLACINGS[1:]:
        if (reach := _reach(best)) > _SHARP_ENOUGH:
            other = cut(placing)
            best = other if _reach(other) < _CLEARLY_SHARPER * reach else best
    return best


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


def _reach(spectra: ReservoirSpectra) -> float:
    """Half the range of the change in t*, s; infinite if there is none."""
    found = spectra.change()
    reach = (found.inverse_q_high - found.inverse_q) * found.thickness
    return math.inf if math.isnan(reach) else reach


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
