"""Matching a run of traces of a line against one pilot. Lengths are in samples."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qdesk.core._arrays import FloatArray, cut
from qdesk.core.horizons._waveforms import Grid, banded, spans

POINTS = 16
"""Per period, in a pilot and between trials."""
_PASSBAND = 2.3  # times the dominant frequency


class Match(NamedTuple):
    correlation: float
    """Zero if nothing matches."""
    position: float
    row: int
    trial: int
    fraction: float


class Scanner:
    """Correlates traces with a pilot at many trial positions, all in a few array operations."""

    def __init__(self, samples: FloatArray, period: float, window: float) -> None:
        self.samples, self.spacing = samples, period / POINTS
        self.half = max(round(window / 2 / self.spacing), POINTS // 2)
        """Points either side of the middle of a pilot."""
        self.taper = np.cos(0.5 * np.pi * np.arange(-self.half, self.half + 1) / (self.half + 1))
        self._shortest = period / _PASSBAND
        self._matrices: dict[int, tuple[FloatArray, FloatArray]] = {}

    def waveform(self, trace: int, position: float) -> FloatArray:
        """The waveform around a position, of unit energy under the taper."""
        grid = Grid(self.spacing, self.half, self._shortest)
        points = grid.along(self.samples, np.array([trace]), np.array([position]))[0]
        return points / math.sqrt(points**2 @ self.taper + 1e-30)

    def template(self, pilot: FloatArray) -> FloatArray:
        """Its product with a waveform of unit energy is their correlation."""
        tapered = pilot * self.taper
        return tapered / math.sqrt(tapered.dot(pilot) + 1e-300)

    def scan(self, run: range, centres: list[int], pilot: FloatArray, reach: float) -> "Scan":
        """Try each trace within `reach` of its own sample."""
        trials = math.ceil(reach / self.spacing) + 2
        if trials not in self._matrices:
            weights = Grid(self.spacing, self.half + trials, self._shortest).matrix()
            self._matrices[trials] = weights.astype(np.float64), banded(self.taper, 2 * trials + 1)
        weights, tapers = self._matrices[trials]
        pieces, live = self._read(run, centres, len(weights) // 2)
        points = pieces.dot(weights)
        norms = np.sqrt((points * points).dot(tapers) + 1e-300)
        scores = points.dot(banded(self.template(pilot), 2 * trials + 1)) / norms
        return Scan(live, centres, self.spacing, points, norms, scores.tolist())

    def _read(self, run: range, centres: list[int], side: int) -> tuple[FloatArray, list[bool]]:
        """The samples within `side` of each centre, and which traces are alive there."""
        length = self.samples.shape[1]
        traces, first = np.arange(run.start, run.stop, run.step), np.array(centres) - side
        if side <= min(centres) and max(centres) < length - side:
            pieces = spans(self.samples, 2 * side + 1)[traces, first].astype(np.float64)
        else:
            pieces = cut(self.samples, traces, first, 2 * side + 1).astype(np.float64)
            pieces[(first < -side) | (first >= length - side)] = 0
        live = [0 < energy < math.inf for energy in np.vecdot(pieces, pieces).tolist()]
        if not all(live):
            pieces[np.logical_not(live)] = 0
        return pieces, live


@dataclass(eq=False, slots=True)
class Scan:
    """The correlations of a run of traces, from which their matches are taken one by one."""

    live: list[bool]
    centres: list[int]
    spacing: float
    points: FloatArray
    norms: FloatArray
    scores: list[list[float]]
    """By trace and trial. The middle trial lies on the trace's centre."""

    def match(self, row: int, expected: float, reach: float) -> Match | None:
        """The best match within `reach` of `expected`; None if the scan did not go so far."""
        side, scores = reach / self.spacing, self.scores[row]
        middle = (expected - self.centres[row]) / self.spacing + len(scores) // 2
        low, high = math.floor(middle - side), math.ceil(middle + side) + 1
        if low < 1 or high >= len(scores):
            return None
        best = scores.index(max(scores[low:high]), low)
        before, here, after = scores[best - 1 : best + 2]
        if before < here > after:
            fraction = (before - after) / (2 * (before - 2 * here + after))
            shift = best + fraction - middle
            if abs(shift) <= side:
                correlation = here + (after - before) * fraction / 4
                return Match(correlation, expected + shift * self.spacing, row, best, fraction)
        return Match(0.0, expected, row, best, 0.0)

    def stack(self, matches: Sequence[Match], weights: FloatArray) -> FloatArray:
        """The weighted sum of the matches' waveforms, each of unit energy."""
        _, _, rows, trials, fractions = zip(*matches, strict=True)
        at = np.array(rows), np.array(trials)
        shares = weights / self.norms[at]
        width = self.points.shape[1] - self.norms.shape[1] + 1
        wider = spans(self.points, width + 2)[at[0], at[1] - 1]
        # Left on its nearest trial, each waveform would drag the pilot a little off its place.
        slope = (shares * fractions).dot(wider)
        return shares.dot(wider)[1:-1] + (slope[2:] - slope[:-2]) / 2
