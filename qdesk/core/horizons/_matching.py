"""Matching many traces of a cube at once, each against its own pilot. Lengths are in samples."""

import math
from typing import NamedTuple

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core.horizons._cube import Cells
from qdesk.core.horizons._events import Event, locate
from qdesk.core.horizons._waveforms import Grid, banded, rows_from, spans, unit

POINTS = 8
"""Per period, in a pilot. Trials lie twice as close."""
_PACKAGE = 4 * POINTS  # either side of the pick
_PASSBAND = 2.3  # times the dominant frequency


class Matches(NamedTuple):
    live: BoolArray
    position: FloatArray
    """The expected position, where there is no match."""
    correlation: FloatArray
    """`(trace, 2)`: over the tracking window and over the whole package; zero without a match."""
    waveform: FloatArray
    """The package of beds around the match, of unit energy."""


class Matcher:
    """Finds where a trace is most like a pilot, which holds some eight periods of beds."""

    def __init__(
        self, cells: Cells, event: Event, period: float, window: float, step: float
    ) -> None:
        self.cells, self.event, self.period, self.step = cells, event, period, step
        self.spacing = period / POINTS
        near = max(round(window / 2 / self.spacing), POINTS // 2)
        self.half = max(near, _PACKAGE)
        self.length = math.ceil((2 * self.half + POINTS) * self.spacing)
        """About how many samples a match reads."""
        points = np.arange(-self.half, self.half + 1)
        taper = np.cos(0.5 * np.pi * points / (near + 1)) * (abs(points) <= near)
        self._tapers = np.column_stack([taper, np.ones(points.size)]).astype(np.float32)
        self._halves = near, self.half

    def match(
        self,
        cells: IntArray,
        expected: FloatArray,
        pilots: FloatArray,
        reach: FloatArray | float,
        *,
        whole: bool = False,
    ) -> Matches:
        """The best match within `reach` of each expected position.

        With `whole`, the whole package chooses it, which tells cycles apart.
        """
        spacing = self.spacing / 2
        trials = math.ceil((np.max(reach) + 0.5) / spacing) + 1
        index = np.rint(expected).astype(np.int64)
        points, live = self._resample(cells, index, trials)
        scores = self._scores(points, pilots, trials, int(whole))
        shifts = spacing * np.arange(1 - trials, trials, dtype=np.float32)
        near = abs(shifts + (index - expected)[:, None]) <= np.reshape(reach, (-1, 1)) + spacing
        best = np.argmax(np.where(near, scores[:, 1:-1], -np.inf), axis=1)
        before, here, after = rows_from(scores, best, 3).T
        found = live & (here > before) & (here >= after)
        fraction = found * (after - before) / np.maximum(4 * here - 2 * (before + after), 1e-9)
        position = index + shifts[best] + fraction * spacing
        found &= abs(position - expected) <= reach
        found &= (position >= 0) & (position <= self.cells.cube.shape[2] - 1)
        waveforms = self._between(points, best + 1 + fraction)
        correlation = self.correlation(waveforms, pilots) * found[:, None]
        return Matches(live, np.where(found, position, expected), correlation, waveforms)

    def waveforms(self, cells: IntArray, positions: FloatArray) -> FloatArray:
        """The package around each position, of unit energy; blank on a dead trace."""
        trials, index = math.ceil(1 / self.spacing) + 1, np.rint(positions).astype(np.int64)
        points, live = self._resample(cells, index, trials)
        trial = trials + (positions - index) * 2 / self.spacing
        return self._between(points, trial) * live[:, None]

    def correlation(self, waveforms: FloatArray, pilots: FloatArray) -> FloatArray:
        """`(trace, 2)`: over the tracking window, and over the whole package."""
        energies = (waveforms * waveforms) @ self._tapers * ((pilots * pilots) @ self._tapers)
        return (waveforms * pilots) @ self._tapers / np.sqrt(energies + 1e-30)

    def offset(self, pilots: FloatArray, reach: int) -> FloatArray:
        """Points from the middle of each pilot to its event; NaN if none is within `reach`."""
        return locate(pilots[:, self.half - reach - 1 : self.half + reach + 2], self.event)

    def height(self, pilots: FloatArray) -> FloatArray:
        """How strongly each pilot shows its event; negative for a peak that lies below zero."""
        before, here, after = pilots[:, self.half - 1 : self.half + 2].T
        if self.event in ("peak", "trough"):
            return here if self.event == "peak" else -here
        return np.hypot(here, (after - before) / np.sqrt(np.float32(2)))

    def _resample(
        self, cells: IntArray, index: IntArray, trials: int
    ) -> tuple[FloatArray, BoolArray]:
        grid = Grid(self.spacing / 2, 2 * self.half + trials, self.period / _PASSBAND)
        pieces = self.cells.windows(cells, index - grid.reach, 2 * grid.reach + 1)
        around = math.ceil(self.period)  # beds further off do not bring a mute to life
        live = np.asarray(pieces[:, grid.reach - around : grid.reach + around + 1].any(axis=1))
        return pieces @ grid.matrix(), live

    def _scores(self, points: FloatArray, pilots: FloatArray, trials: int, kind: int) -> FloatArray:
        """The correlation at each trial, but for a factor per trace."""
        half = self._halves[kind]
        part = slice(self.half - half, self.half + half + 1)
        taper = self._tapers[part, kind]
        points = points[:, 2 * part.start : 2 * (part.stop + trials) - 1]
        products = np.einsum("tsk,tk->ts", spans(points, taper.size, 2), pilots[:, part] * taper)
        tapers = np.zeros(2 * taper.size - 1, np.float32)
        tapers[::2] = taper
        return products / np.sqrt((points * points) @ banded(tapers, 2 * trials + 1) + 1e-20)

    def _between(self, points: FloatArray, trial: FloatArray) -> FloatArray:
        """The package at a fractional trial."""
        first = trial.astype(np.int64)
        pairs = rows_from(points, first, 4 * self.half + 2)
        fraction = (trial - first).astype(np.float32)[:, None]
        return unit(pairs[:, ::2] * (1 - fraction) + pairs[:, 1::2] * fraction)
