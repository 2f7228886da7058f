"""Growing a horizon over a grid, the surest cells first. Lengths are in samples."""

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core.horizons._course import (
    LONGEST_GAP,
    MOST_DOUBT,
    NEAR_MISS,
    STRAY,
    needed_correlation,
)
from qdesk.core.horizons._cube import AROUND
from qdesk.core.horizons._front import Courses, Front, start_courses
from qdesk.core.horizons._matching import POINTS, Matcher, Matches

_PILOT_MEMORY, _DIP_MEMORY, _MISFIT_MEMORY = 10, 6, 25  # traces
_SURE = 0.25  # the doubt up to which a cell does not wait for others
_SHARED = 0.25  # of the doubt of each neighbour that still waits
_FEEBLEST = 0.65  # of the usual correlation; in strong noise, chance reaches any lower bar
_SHAKEN = 1.5  # the doubt from which a track must show that it is on its own cycle
_DEAD_DOUBT = 0.07  # how long a cell waits for each dead trace behind it, as doubt
_LARGEST_THROW = 4  # periods
_MANY_SOURCES = 2000
_ENCLOSED = 5  # neighbours of eight; a cell beyond a straight fault has three or four
_TOWARDS = -AROUND.astype(np.float32)  # from each neighbour to the cell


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
        self._waves: list[IntArray] = []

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
            cells, lead = self._next_to(wave, vacant)
            for part in self._cells.batches(cells.size, self._matcher.length):
                batch = cells[part]
                turn[batch] = self._try(batch, lead[part], front, vacant, wary[batch])
            ready = turn[cells] <= _SURE
            waiting.append(cells[~ready])
            wave = cells[ready]
            if not wave.size:
                queue = np.unique(np.concatenate(waiting))
                queue = queue[vacant[queue] & np.isfinite(turn[queue])]
                ready = turn[queue] <= turn[queue].min(initial=np.inf) + _SURE
                wave, waiting = queue[ready], [queue[~ready]]
            self.settled[wave], vacant[wave] = True, False
            waves.append(wave)
        self._waves += self._confirm(waves)

    def cut(self, barrier: BoolArray) -> BoolArray:
        """Remove the cells in a barrier and all that descend only from them; return those."""
        before = self.settled.copy()
        self.settled[:] = self.known
        for index, wave in enumerate(self._waves):
            self._cells.pulse()
            fed = self.settled[wave[:, None] + self._cells.steps] & self._parents_of(wave)
            self._waves[index] = wave = wave[fed.any(axis=1) & ~barrier[wave]]
            self.settled[wave] = True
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

    def _next_to(self, wave: IntArray, vacant: BoolArray) -> tuple[IntArray, IntArray]:
        """The vacant cells beside a wave, and the direction from each to a cell of the wave."""
        around = wave - self._cells.steps[:, None]
        directions, columns = np.nonzero(vacant[around])
        cells, first = np.unique(around[directions, columns], return_index=True)
        return cells, directions[first]

    def _try(
        self, cells: IntArray, lead: IntArray, front: Front, vacant: BoolArray, wary: BoolArray
    ) -> FloatArray:
        """Match cells and store their courses. Returns their turn: the lowest settles first."""
        around = cells[:, None] + self._cells.steps
        rows, settled = front.rows[around], self.settled[around]
        tables = front.table.take(rows, axis=0)
        neighbours = Courses(tables.reshape(-1, tables.shape[2]))
        dips = neighbours.dip.reshape(-1, 8, 2)
        guesses = neighbours.position.reshape(-1, 8) + dips[..., 0] * _TOWARDS[:, 0]
        guesses += dips[..., 1] * _TOWARDS[:, 1]
        # Neighbours on the other side of a fault have no say.
        apart = abs(guesses - guesses[np.arange(cells.size), lead, None])
        parents = (rows > 0) & (apart <= self._matcher.step)
        failed, parents = parents & ~settled, parents & settled
        weights = parents / (1 + neighbours.gap.reshape(-1, 8)) ** 2
        weights /= weights.sum(axis=1, keepdims=True)
        courses = Courses((weights[:, None] @ tables)[:, 0])
        courses.position[:] = np.vecdot(weights, guesses)
        # Counting the neighbours that failed stops a chain of lucky matches through noise.
        setback = _SHARED * np.vecdot(failed, neighbours.doubt.reshape(-1, 8).clip(max=1))

        match = self._search(cells, courses, wary | (courses.doubt > _SHAKEN))
        steers, good = self._weigh(courses, match, setback)
        self._steer(courses, match, steers, ~wary, weights * (match.position[:, None] - guesses))
        front.store(cells, courses, vacant)
        self.positions[cells] = np.where(steers, match.position, courses.position)
        self.live[cells], self._sure[cells] = match.live, good & (courses.doubt <= _SURE)
        self._parents[cells] = np.packbits(parents)
        hopeful = (courses.doubt <= MOST_DOUBT) & (courses.gap <= LONGEST_GAP)
        hopeful &= abs(courses.position / self._cells.cube.shape[2] - 0.5) <= 0.5
        return np.where(hopeful, courses.doubt + _DEAD_DOUBT * courses.gap, np.inf)

    def _search(self, cells: IntArray, courses: Courses, wary: BoolArray) -> Matches:
        matcher, expected = self._matcher, courses.position
        match = matcher.match(cells, expected, courses.pilot, matcher.step)
        reach = np.maximum(matcher.step, matcher.step / 2 + STRAY * matcher.period * courses.gap)
        wide = np.flatnonzero(match.live & (wary | (reach > matcher.step)))
        if wide.size:
            scan = np.where(wary, _LARGEST_THROW * matcher.period, reach)[wide]
            best = matcher.match(cells[wide], expected[wide], courses.pilot[wide], scan, whole=True)
            best.correlation[abs(best.position - expected[wide]) > reach[wide]] = 0
            for values, better in zip(match, best, strict=True):
                values[wide] = better
        return match

    def _weigh(
        self, courses: Courses, match: Matches, setback: FloatArray
    ) -> tuple[BoolArray, BoolArray]:
        """Let matches raise or lower the doubt. Says which are fit to steer by, and which good."""
        needed = needed_correlation(courses.misfit, _FEEBLEST * (1 - courses.misfit))
        needed[:, 0] = np.maximum(needed[:, 0], self._least)
        shortfall = (needed - match.correlation) / (1 - needed + 1e-9)
        rise = np.minimum(np.maximum(shortfall[:, 0], shortfall[:, 1]), 1)
        offset = self._matcher.offset(courses.pilot, POINTS // 4)
        rise[np.isnan(offset) | (self._matcher.height(courses.pilot) < courses.faded)] = 1
        doubt = np.maximum(courses.doubt + rise + setback, 0)
        # Beyond a gap the best match goes first, and brings the others onto its cycle.
        doubt += (courses.gap > 2) * (_SURE + 2 * (1 - match.correlation[:, 1]))
        courses.doubt[:] = np.where(match.live, doubt, courses.doubt)
        self._anchor(courses, match, np.nan_to_num(offset))
        steers = (match.correlation > np.maximum(needed - NEAR_MISS, 0)).all(axis=1)
        return steers, match.live & (rise <= 0)

    def _anchor(self, courses: Courses, match: Matches, offset: FloatArray) -> None:
        """Recentre on the event, which slides within a changing waveform."""
        off = np.flatnonzero(abs(offset) > 0.7)
        if off.size:
            points, width = np.rint(offset[off]).astype(np.int64), courses.pilot.shape[1]
            moved = off[:, None], (np.arange(width) + points[:, None]).clip(0, width - 1)
            courses.pilot[off], match.waveform[off] = courses.pilot[moved], match.waveform[moved]
            courses.position[off] += points * self._matcher.spacing
            match.position[off] += points * self._matcher.spacing

    def _steer(
        self,
        courses: Courses,
        match: Matches,
        steers: BoolArray,
        learns: BoolArray,
        surprises: FloatArray,
    ) -> None:
        """Move the courses on to their matches, which lie `surprises` from what was guessed."""
        # The noisier the matches, the less each one may pull the track off its course.
        trust = np.where(courses.gap > 1, 1, np.maximum(1 - 2 * courses.misfit[:, 0], 0.4))
        courses.position += steers * trust * (match.position - courses.position)
        courses.dip += (steers / (_DIP_MEMORY + courses.gap))[:, None] * (surprises @ _TOWARDS)
        rate = (steers & learns).astype(np.float32)[:, None]
        courses.misfit += rate / _MISFIT_MEMORY * (1 - match.correlation - courses.misfit)
        courses.pilot += rate / _PILOT_MEMORY * (match.waveform - courses.pilot)
        courses.gap[:] = np.where(steers, 0, courses.gap + ~match.live)

    def _confirm(self, waves: list[IntArray]) -> list[IntArray]:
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
            inner = np.unpackbits(self._parents[wave]).reshape(-1, 8) & kept[around]
            needed = _ENCLOSED * self._cells.inside[around].mean(axis=1)
            kept[wave] |= inner.sum(axis=1) >= needed
        self.settled[:] = kept
        return [wave[kept[wave]] for wave in waves]

    def _parents_of(self, cells: IntArray) -> BoolArray:
        return np.unpackbits(self._parents[cells]).reshape(-1, 8).view(bool)
