"""Following a waveform from trace to trace. Positions here are fractional sample indices."""

import math
from dataclasses import dataclass
from itertools import combinations
from statistics import median

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core.horizons._course import FADED, RELATED, STRAY, Course
from qdesk.core.horizons._events import Event, nearest_point
from qdesk.core.horizons._scan import POINTS, Match, Scan, Scanner

_SEED_REACH = 5  # traces either side that join the seed in the first pilot
_RUN, _LONG_RUN = 6, 32  # traces that are matched against the same pilot
_STEADY = 0.85  # the correlation above which the pilot is in no hurry to be renewed
_STALE = 1.5  # times the usual misfit; a match this poor also ends a long run
_KEPT = 0.9  # of the pilot at each match, so that it averages over ten traces
_WEIGHTS = (1 - _KEPT) * _KEPT ** np.arange(_LONG_RUN)[::-1]
_LEEWAY = 0.12  # periods by which a run may leave its dip before it is scanned anew
_ANCHOR_EVERY = 6  # matches, at least
_MOST_LOST = 4  # anchorings in a row that may fail to find the event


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
        self._event, self._period, self._step = event, period, step
        self._scanner = Scanner(samples, period, window)

    def start(self, trace: int, position: float) -> Start | None:
        """Stack the seed with its neighbours, since one trace may be mostly noise."""
        scanner, reach = self._scanner, 2 * self._step
        pilot = scanner.waveform(trace, position)
        positions, waveforms = {0: position}, [pilot]
        for side in (-1, 1):
            last = position
            for current in range(trace + side, trace + side * (_SEED_REACH + 1), side):
                if not 0 <= current < len(scanner.samples):
                    break
                scan = scanner.scan(range(current, current + 1), [round(last)], pilot, reach + 0.5)
                match = scan.match(0, last, reach)
                if match and match.correlation > RELATED:
                    waveforms.append(scan.stack([match], np.ones(1)))
                    pilot = pilot + waveforms[-1]
                    positions[current - trace] = last = match.position
        if not pilot.any():
            return None
        misfit = 1 - float(np.median(waveforms @ scanner.template(pilot)))
        dip, position = _resistant_line(positions)
        # These traces made the pilot, so those to come will match it a little less well.
        return Start(trace, position, pilot / len(waveforms), dip, misfit + 0.03)

    def follow(self, start: Start, onward: range, least: float) -> dict[int, float]:
        """Positions on the `onward` traces, as far as the correlation stays above `least`.

        Live traces that noise spoils get the position expected of them, provided that the
        reflection is found again beyond them.
        """
        position, pilot, _ = self._anchored(start.position, start.pilot)
        course = Course(start.trace, position, start.dip * onward.step, start.misfit)
        faded = FADED * self._prominence(pilot)
        picks: list[tuple[int, float]] = []
        trusted = lost = anchored = 0
        length = _RUN
        while onward:
            if not course.reaches(onward[0]) or lost > _MOST_LOST:
                return dict(picks[:trusted])
            scan = self._scan(course, onward[:length], pilot)
            matches, done, sure = self._walk(course, onward[:length], scan, least, picks)
            onward, length = onward[done:], min(max(2 * done, _RUN), _LONG_RUN)
            if course.misfit > 1 - _STEADY:
                length = _RUN
            if matches:
                latest = scan.stack(matches, _WEIGHTS[-len(matches) :])
                pilot = _KEPT ** len(matches) * pilot + latest
            if course.matches >= anchored + _ANCHOR_EVERY:
                position, pilot, found = self._anchored(course.position, pilot)
                if position != course.position or not found:  # the event is on the move
                    course.position, length = position, _RUN
                lost = 0 if found and self._prominence(pilot) >= faded else lost + 1
                anchored = course.matches
            if sure and not lost:
                trusted = sure
        # Mild doubt at the end of the line has had no chance to be cleared.
        return dict(picks if course.doubt < 1 else picks[:trusted])

    def _scan(self, course: Course, run: range, pilot: FloatArray) -> Scan:
        first, dip = course.expected(run[0]), course.dip
        centres = [round(first + row * dip) for row in range(len(run))]
        reach = self._reach(course.dead) + _LEEWAY * self._period + 0.5
        return self._scanner.scan(run, centres, pilot, reach)

    def _walk(
        self, course: Course, run: range, scan: Scan, least: float, picks: list[tuple[int, float]]
    ) -> tuple[list[Match], int, int]:
        """Steer along a run as far as its scan reaches, adding to the picks.

        Returns the matches steered by, the traces passed, and how many picks there were when
        last no doubt was left; zero if some always was.
        """
        matches: list[Match] = []
        sure, stale = 0, max(_STEADY, 1 - _STALE * course.misfit)
        for row, trace in enumerate(run):
            if not course.reaches(trace):
                return matches, row, sure
            if not scan.live[row]:
                course.dead += 1
                continue
            expected = course.expected(trace)
            reach = self._reach(course.dead) if course.dead else self._step
            match = scan.match(row, expected, reach)
            if match is None:
                return matches, row, sure
            if course.weigh(match.correlation, least):
                picks.append((trace, match.position))
                matches.append(match)
                course.steer(trace, match.position, match.correlation)
                sure = sure if course.doubt else len(picks)
            else:
                picks.append((trace, expected))
            if match.correlation < stale and row >= _RUN - 1:
                return matches, row + 1, sure
        return matches, len(run), sure

    def _reach(self, dead: int) -> float:
        """How far from its dip the reflection may lie after so many dead traces."""
        return self._step * (1 + dead * STRAY * self._period // self._step)

    def _anchored(self, position: float, pilot: FloatArray) -> tuple[float, FloatArray, bool]:
        """Recentre on the event, which slides within a changing waveform, if it is still there."""
        half, reach = self._scanner.half, POINTS // 4 + 1
        points = nearest_point(pilot[half - reach : half + reach + 1], self._event)
        if points is None:
            return position, pilot, False
        if points:
            pilot = pilot.take(np.arange(points, pilot.size + points), mode="clip")
        return position + points * self._scanner.spacing, pilot, True

    def _prominence(self, pilot: FloatArray) -> float:
        """The amplitude within a quarter period of the event, as a share of the whole pilot's."""
        half = self._scanner.half
        near = pilot[half - POINTS // 4 : half + POINTS // 4 + 1]
        return math.sqrt(near.dot(near) / (pilot.dot(pilot) + 1e-300))


def _resistant_line(points: dict[int, float]) -> tuple[float, float]:
    """Slope and intercept from medians over all pairs of points (Theil and Sen)."""
    slopes = [(points[b] - points[a]) / (b - a) for a, b in combinations(points, 2)]
    slope = median(slopes) if slopes else 0.0
    return slope, median(y - slope * x for x, y in points.items())
