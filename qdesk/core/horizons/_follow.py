"""Following a waveform from trace to trace. Positions here are fractional sample indices."""

import math
from dataclasses import dataclass
from itertools import combinations
from statistics import median
from typing import NamedTuple

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core.horizons._course import RELATED, STRAY, Course
from qdesk.core.horizons._events import Event, locate
from qdesk.core.horizons._waveforms import Grid, unit

_POINTS = 16  # per period
_PASSBAND = 2.3  # times the dominant frequency
_SEED_REACH = 5  # traces either side that join the seed in the first pilot
_MEMORY = 10  # traces that the pilot averages over
_ANCHOR_EVERY = 6  # matches
_MOST_LOST = 4  # anchorings in a row that may fail to find the event
_FADED = 0.15  # of the event's share of the waveform at the seed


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
                if match and match.correlation > RELATED:
                    found[current], last, pilot = match, match.position, pilot + match.waveform
        if not pilot.any():
            return None
        template = self._template(pilot)
        misfit = float(np.median([1 - match.waveform @ template for match in found.values()]))
        dip, position = _resistant_line({t - trace: match.position for t, match in found.items()})
        # These traces made the pilot, so those to come will match it a little less well.
        return Start(trace, position, pilot / len(found), dip, misfit + 0.03)

    def follow(self, start: Start, onward: range, least: float) -> dict[int, float]:
        """Positions on the `onward` traces, as far as the correlation stays above `least`.

        Live traces that noise spoils get the position expected of them, provided that the
        reflection is found again beyond them.
        """
        position, pilot, _ = self._anchored(start.position, start.pilot)
        course = Course(start.trace, position, start.dip * onward.step, start.misfit)
        template, faded = self._template(pilot), _FADED * self._prominence(pilot)
        picks: list[tuple[int, float]] = []
        trusted = dead = lost = 0
        for trace in onward:
            if not course.reaches(trace) or lost > _MOST_LOST:
                return dict(picks[:trusted])
            expected, extra = course.expected(trace), int(dead * STRAY * self._period / self._step)
            match = self._search(trace, expected, template, extra)
            if match is None:
                dead += 1
            elif not course.weigh(match.correlation, least):
                picks.append((trace, expected))
            else:
                picks.append((trace, match.position))
                course.steer(trace, match.position, match.correlation, dead)
                pilot, dead = pilot + (match.waveform - pilot) / _MEMORY, 0
                if course.matches % _ANCHOR_EVERY == 0:
                    course.position, pilot, found = self._anchored(course.position, pilot)
                    lost = 0 if found and self._prominence(pilot) >= faded else lost + 1
                template = self._template(pilot)
                if not course.doubt and not lost:
                    trusted = len(picks)
        # Mild doubt at the end of the line has had no chance to be cleared.
        return dict(picks if course.doubt < 1 else picks[:trusted])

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

    def _anchored(self, position: float, pilot: FloatArray) -> tuple[float, FloatArray, bool]:
        """Recentre on the event, which slides within a changing waveform, if it is still there."""
        reach = _POINTS // 4 + 1
        offset = locate(pilot[None, self._half - reach : self._half + reach + 1], self._event)[0]
        if math.isnan(offset):
            return position, pilot, False
        points = round(offset)
        if points:
            pilot = pilot[(np.arange(pilot.size) + points).clip(0, pilot.size - 1)]
        return position + points * self._spacing, pilot, True

    def _prominence(self, pilot: FloatArray) -> float:
        """The amplitude within a quarter period of the event, as a share of the whole pilot's."""
        near = unit(pilot)[self._half - _POINTS // 4 : self._half + _POINTS // 4 + 1]
        return math.sqrt(near.dot(near))


def _resistant_line(points: dict[int, float]) -> tuple[float, float]:
    """Slope and intercept from medians over all pairs of points (Theil and Sen)."""
    slopes = [(points[b] - points[a]) / (b - a) for a, b in combinations(points, 2)]
    slope = median(slopes) if slopes else 0.0
    return slope, median(y - slope * x for x, y in points.items())
