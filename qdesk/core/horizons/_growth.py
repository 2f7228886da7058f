"""Growing a horizon over a grid, the surest cells first. Lengths are in samples."""

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core.horizons._course import (
    LONGEST_GAP,
    MOST_DOUBT,
)
from qdesk.core.horizons._front import Courses, Front, start_courses
from qdesk.core.horizons._matching import Matcher
from qdesk.core.horizons._steering import SURE, TOWARDS, search, steer, weigh

_SHARED = 0.25  # of the doubt of each neighbour that still waits
_DEAD_DOUBT = 0.07  # how long a cell waits for each dead trace behind it, as doubt
_MANY_SOURCES = 2000
_ENCLOSED = 5  # neighbours of eight; a cell beyond a straight fault has three or four


class Growth:
    """A horizon as it grows from its known picks, and the descent of each pick from them.

    A cell takes the mean course of its settled neighbours, and is matched against their pilot.
    Doubtful cells wait until no surer one is left, so good data is reached around a fault or a bad
    patch before anything gets through it.
    """

    def __init__(self, matcher: Matcher, known: FloatArray, least: float) -> None:
        self._matcher, self._cells, self._least = matcher, matcher.cells, least
        self.known = np.isfinite(known)
        self.positions = known.astype(np.float32)
        self.settled = self.known.copy()
        """Cells that the horizon passes through, dead ones included."""
        self.live = self.known.copy()
        self._sure = np.zeros(known.size, bool)
        self._parents = np.zeros(known.size, np.uint8)  # a bit for each neighbour

    @property
    def picks(self) -> FloatArray:
        """The position at each cell; NaN where it has none."""
        return np.where(self.settled & self.live, self.positions, np.nan)

    def grow(self, sources: BoolArray, allowed: BoolArray, wary: BoolArray) -> None:
        """Spread from `sources`. Where `wary`, no other level may match better."""
        vacant, front = allowed & ~self.settled, Front(self._matcher)
        wave = self._start(np.flatnonzero(sources & self._cells.beside(vacant)), front, vacant)
        turn = np.full(vacant.size, np.inf, np.float32)
        waiting: list[IntArray] = []
        waves = []
        while wave.size:
            cells, newest = self._next_to(wave, vacant)
            for part in self._cells.batches(cells.size, self._matcher.length):
                batch = cells[part]
                turn[batch] = self._try(batch, newest[part], front, vacant, wary[batch])
            ready = turn[cells] <= SURE
            waiting.append(cells[~ready])
            wave = cells[ready]
            if not wave.size:
                queue = np.unique(np.concatenate(waiting))
                queue = queue[vacant[queue] & np.isfinite(turn[queue])]
                ready = turn[queue] <= turn[queue].min(initial=np.inf) + SURE
                wave, waiting = queue[ready], [queue[~ready]]
            self.settled[wave], vacant[wave] = True, False
            waves.append(wave)
        self._confirm(waves)

    def cut(self, barrier: BoolArray) -> BoolArray:
        """Remove the cells that a barrier parts from the known picks, and its own; return them.

        Cells hang together where one grew from the other, or where their picks join smoothly.
        """
        before, loose = self.settled.copy(), self.settled & ~self.known & ~barrier
        self.settled[:] = self.known
        wave = np.flatnonzero(self.known & self._cells.beside(loose))
        while wave.size:
            joined = []
            for part in self._cells.batches(wave.size, 1):
                around = wave[part] - self._cells.steps[:, None]
                directions, columns = np.nonzero(loose[around])
                cells, sources = around[directions, columns], wave[part][columns]
                smooth = abs(self.positions[cells] - self.positions[sources]) < self._matcher.step
                grown = self._parents_of(cells)[np.arange(cells.size), directions]
                joined.append(cells[grown | (smooth & self.live[cells] & self.live[sources])])
            wave = np.unique(np.concatenate(joined))
            self.settled[wave], loose[wave] = True, False
        return before & ~self.settled

    def _start(self, cells: IntArray, front: Front, vacant: BoolArray) -> IntArray:
        reach = 5 if cells.size < _MANY_SOURCES else 2  # many pilots soon average each other
        started = [cells[:0]]
        for part in self._cells.batches(cells.size, 4 * self._matcher.length):
            batch = cells[part]
            usable, courses = start_courses(self._matcher, batch, self.positions[batch], reach)
            front.store(batch[usable], Courses(courses.table[usable]), vacant)
            self.positions[batch[usable]] = courses.position[usable]
            started.append(batch[usable])
        return np.concatenate(started)

    def _next_to(self, wave: IntArray, vacant: BoolArray) -> tuple[IntArray, BoolArray]:
        """The vacant cells beside a wave, and which of their neighbours belong to it."""
        around = wave - self._cells.steps[:, None]
        directions, columns = np.nonzero(vacant[around])
        cells, rows = np.unique(around[directions, columns], return_inverse=True)
        newest = np.zeros((cells.size, 8), bool)
        newest[rows, directions] = True
        return cells, newest

    def _try(
        self, cells: IntArray, newest: BoolArray, front: Front, vacant: BoolArray, wary: BoolArray
    ) -> FloatArray:
        """Match cells and store their courses. Returns their turn: the lowest settles first."""
        around = cells[:, None] + self._cells.steps
        rows, settled = front.rows[around], self.settled[around]
        tables = front.table.take(rows, axis=0)
        neighbours = Courses(tables.reshape(-1, tables.shape[2]))
        dips = neighbours.dip.reshape(-1, 8, 2)
        guesses = neighbours.position.reshape(-1, 8) + dips[..., 0] * TOWARDS[:, 0]
        guesses += dips[..., 1] * TOWARDS[:, 1]
        agreed = self._agreed(guesses, newest, rows > 0)
        parents, failed = agreed & settled, agreed & ~settled
        weights = parents / (1 + neighbours.gap.reshape(-1, 8)) ** 2
        weights /= weights.sum(axis=1, keepdims=True)
        courses = Courses((weights[:, None] @ tables)[:, 0])
        courses.position[:] = np.vecdot(weights, guesses)
        # Counting the neighbours that failed stops a chain of lucky matches through noise.
        setback = _SHARED * np.vecdot(failed, neighbours.doubt.reshape(-1, 8).clip(max=1))

        match = search(self._matcher, cells, courses, wary)
        steers, good = weigh(self._matcher, courses, match, setback, self._least)
        steer(courses, match, steers, ~wary, weights * (match.position[:, None] - guesses))
        front.store(cells, courses, vacant)
        self.positions[cells] = np.where(steers, match.position, courses.position)
        self.live[cells], self._sure[cells] = match.live, good & (courses.doubt <= SURE)
        self._parents[cells] = np.packbits(parents)
        hopeful = (courses.doubt <= MOST_DOUBT) & (courses.gap <= LONGEST_GAP)
        hopeful &= abs(courses.position / self._cells.cube.shape[2] - 0.5) <= 0.5
        return np.where(hopeful, courses.doubt + _DEAD_DOUBT * courses.gap, np.inf)

    def _agreed(self, guesses: FloatArray, newest: BoolArray, tried: BoolArray) -> BoolArray:
        """The neighbours that agree with the best backed of the newest ones.

        Those beyond a fault, or on a stray course, have no say.
        """
        index, step = np.arange(len(guesses)), self._matcher.step
        agreed = tried & (abs(guesses - guesses[index, newest.argmax(axis=1), None]) <= step)
        split = np.flatnonzero((newest & ~agreed).any(axis=1))
        if split.size:
            pairs = abs(guesses[split, None] - guesses[split, :, None]) <= step
            pairs &= tried[split, None]
            lead = np.argmax(newest[split] * pairs.sum(axis=2), axis=1)
            agreed[split] = pairs[index[: split.size], lead]
        return agreed

    def _confirm(self, waves: list[IntArray]) -> None:
        """Keep the cells that are sure, that led to sure ones, or that such cells enclose."""
        kept, steps = self.settled.copy(), self._cells.steps
        doubtful = [wave[~self._sure[wave]] for wave in waves]
        for wave in doubtful:
            kept[wave] = False
        for wave in reversed(waves):
            self._cells.pulse()
            wave = wave[kept[wave]]
            kept[(wave[:, None] + steps)[self._parents_of(wave)]] = True
        for wave in filter(np.size, doubtful):
            self._cells.pulse()
            around = wave[:, None] + steps
            inner = self._parents_of(wave) & kept[around]
            needed = _ENCLOSED * self._cells.inside[around].mean(axis=1)
            kept[wave] |= inner.sum(axis=1) >= needed
        self.settled[:] = kept

    def _parents_of(self, cells: IntArray) -> BoolArray:
        return np.unpackbits(self._parents[cells]).reshape(-1, 8).view(bool)
