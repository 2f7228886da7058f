"""Following a waveform from trace to trace. Positions here are fractional sample indices."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core.horizons._events import Event, locate
from qdesk.core.horizons._waveforms import Grid, unit

_POINTS = 16  # per period
_PASSBAND = 2.3  # times the dominant frequency
_SEED_REACH = 4  # traces either side that join the seed in the first pilot
_MEMORY = 10  # traces that the pilot and the dip average over
_LONG_MEMORY = 40  # for the usual misfit, which must not get used to a fault zone on its way in
_LONGEST_GAP = 40  # traces without a match; beyond this the dip no longer predicts the cycle
_STRAY = 0.035  # periods by which a reflection may leave its dip, for each dead trace
_ANCHOR_EVERY = 6
_MOST_LOST = 4  # anchorings in a row that may fail to find the event
_FADED = 0.15  # of the event's share of the waveform at the seed
# A match is poor when its misfit, 1 - correlation, exceeds the usual one by this factor and margin.
_MISFIT_FACTOR, _MISFIT_MARGIN = 2.0, 0.17
# Poor matches raise doubt, by at most one each, and good ones lower it.
_MOST_DOUBT = 3.5
_NOISY = 0.25  # the usual misfit at which twice as much doubt is borne


class _Match(NamedTuple):
    correlation: float
    position: float
    waveform: FloatArray


@dataclass(frozen=True, eq=False)
class Start:
    """What is known of a reflection at its seed."""

    trace: int
    position: float
    pilot: FloatArray
    dip: float
    misfit: float


class Follower:
    """Matches each trace against the pilot, a running average of the waveforms behind it.

    The search is too short to reach the next cycle, so a larger step ends the track.
    """

    def __init__(
        self, samples: FloatArray, event: Event, period: float, window: float, step: float
    ) -> None:
        """`period`, `window` and `step` are in samples."""
        self._samples, self._event, self._period, self._step = samples, event, period, step
        self._spacing = period / _POINTS
        self._half = max(round(window / 2 / self._spacing), _POINTS // 2)
        self._trials = math.ceil((step + 0.5) / self._spacing) + 1
        grid = Grid(self._spacing, self._half + self._trials, period / _PASSBAND)
        self._weights, self._reach = grid.weights(), grid.reach
        self._taper = np.cos(
            0.5 * np.pi * np.arange(-self._half, self._half + 1) / (self._half + 1)
        )

    def start(self, trace: int, position: float) -> Start | None:
        """Stack the seed with its neighbours, since one trace may be mostly noise."""
        grid = Grid(self._spacing, self._half, self._period / _PASSBAND)
        seed = grid.along(self._samples, np.array([trace]), np.array([position]))[0]
        found = {trace: _Match(1.0, position, seed / math.sqrt(seed**2 @ self._taper + 1e-300))}
        pilot = found[trace].waveform
        for side in (-1, 1):
            last = position
            for current in range(trace + side, trace + side * (_SEED_REACH + 1), side):
                inside = 0 <= current < len(self._samples)
                match = self._search(current, last, self._template(pilot), 1) if inside else None
                if match and match.correlation > 0.4:
                    found[current], last, pilot = match, match.position, pilot + match.waveform
        if not pilot.any():
            return None
        traces = np.array(sorted(found))
        steps = np.diff([found[t].position for t in traces]) / np.diff(traces)
        template = self._template(pilot)
        misfit = float(np.median([1 - match.waveform @ template for match in found.values()]))
        dip = float(np.median(steps)) if steps.size > 1 else 0.0
        return Start(trace, position, pilot / len(found), dip, misfit + 0.03)

    def follow(self, start: Start, onward: range, least: float) -> dict[int, float]:
        """Positions on the `onward` traces, as far as the correlation stays above `least`.

        Live traces that noise spoils get the position expected of them, provided that the
        reflection is found again beyond them.
        """
        picks: list[tuple[int, float]] = []
        position, pilot = self._anchored(start.position, start.pilot) or (
            start.position,
            start.pilot,
        )
        template, faded = self._template(pilot), _FADED * self._prominence(pilot)
        dip, usual, doubt = start.dip * onward.step, start.misfit, 0.0
        last, matches, trusted, dead, lost = start.trace, 0, 0, 0, 0
        for current in onward:
            gap = abs(current - last)
            patience = _MOST_DOUBT * (1 + (usual / _NOISY) ** 2)
            if doubt > patience or gap > _LONGEST_GAP or lost > _MOST_LOST:
                break
            expected = position + dip * gap
            match = self._search(
                current, expected, template, int(dead * _STRAY * self._period / self._step)
            )
            if match is None:
                dead += 1
                continue
            needed = max(least, 1 - _MISFIT_FACTOR * usual - _MISFIT_MARGIN)
            doubt = max(doubt + min((needed - match.correlation) / (1 - needed + 1e-9), 1), 0)
            if match.correlation < needed - 0.1:
                picks.append((current, expected))
                continue
            # The noisier the matches, the less each one may pull the track off its course.
            trust = 1.0 if dead else max(1 - 2.5 * usual, 0.4)
            surprise = match.position - expected
            position = expected + trust * surprise
            dip += surprise * (1 / gap if dead > _MEMORY else 1 / (_MEMORY + gap))
            usual += (1 - match.correlation - usual) / min(matches + 5, _LONG_MEMORY)
            pilot = pilot + (match.waveform - pilot) / _MEMORY
            picks.append((current, match.position))
            last, matches, dead = current, matches + 1, 0
            if matches % _ANCHOR_EVERY == 0:
                anchored = self._anchored(position, pilot)
                position, pilot = anchored or (position, pilot)
                lost = lost + 1 if anchored is None or self._prominence(pilot) < faded else 0
            template = self._template(pilot)
            if doubt == 0 and not lost:
                trusted = len(picks)
        else:
            # Mild doubt at the end of the line has had no chance to be cleared.
            trusted = len(picks) if doubt < 1 else trusted
        return dict(picks[:trusted])

    def _template(self, pilot: FloatArray) -> FloatArray:
        tapered = pilot * self._taper
        return tapered / math.sqrt(tapered.dot(pilot) + 1e-300)

    def _search(
        self, trace: int, expected: float, template: FloatArray, extra: int
    ) -> _Match | None:
        """The best match, looking `extra` steps further either way."""
        match = self._match(trace, expected, template)
        if match is None or not extra:
            return match
        others = (
            self._match(trace, expected + k * self._step, template)
            for k in range(-extra, extra + 1)
        )
        return max(filter(None, others), key=lambda other: other.correlation)

    def _match(self, trace: int, expected: float, template: FloatArray) -> _Match | None:
        """The best match within a step of `expected`; None where the trace is dead."""
        index, row = round(expected), self._samples[trace]
        if not 0 <= index < row.size:
            return None
        low, high = index - self._reach, index + self._reach + 1
        piece = row[max(low, 0) : high]
        if piece.size < high - low:
            piece = np.pad(piece, (max(-low, 0), max(high - row.size, 0)))
        piece = piece.astype(np.float64)
        if not 0 < piece.dot(piece) < math.inf:
            return None
        points = self._weights.dot(piece)
        norms = np.sqrt(np.correlate(points * points, self._taper) + 1e-300)
        scores = (np.correlate(points, template) / norms).tolist()
        best = scores.index(max(scores[1:-1]), 1)
        before, here, after = scores[best - 1 : best + 2]
        if here <= before or here <= after:
            return _Match(0.0, expected, template)
        fraction = (before - after) / (2 * (before - 2 * here + after))
        position = index + (best + fraction - self._trials) * self._spacing
        if abs(position - expected) > self._step:
            return _Match(0.0, expected, template)
        correlation = here + (after - before) * fraction / 4
        # Left on its nearest trial, each waveform would drag the pilot a little off its place.
        scale = 1 / float(norms[best])
        shift = [-scale * fraction / 2, scale, scale * fraction / 2]
        return _Match(
            correlation, position, np.correlate(points[best - 1 : best + template.size + 1], shift)
        )

    def _anchored(self, position: float, pilot: FloatArray) -> tuple[float, FloatArray] | None:
        """Recentre on the event, which slides within a changing waveform; None if it is gone."""
        reach = _POINTS // 4 + 1
        offset = locate(pilot[None, self._half - reach : self._half + reach + 1], self._event)[0]
        if math.isnan(offset):
            return None
        points = round(offset)
        if points:
            pilot = pilot[(np.arange(pilot.size) + points).clip(0, pilot.size - 1)]
        return position + points * self._spacing, pilot

    def _prominence(self, pilot: FloatArray) -> float:
        """The amplitude within a quarter period of the event, as a share of the whole pilot's."""
        near = unit(pilot)[self._half - _POINTS // 4 : self._half + _POINTS // 4 + 1]
        return math.sqrt(near.dot(near))
