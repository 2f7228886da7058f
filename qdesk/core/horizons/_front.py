"""What a growing horizon carries at its edge, and how that starts at a known pick."""

import numpy as np

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._statistics import row_medians
from qdesk.core.horizons._course import FADED, RELATED, needed_correlation
from qdesk.core.horizons._matching import POINTS, Matcher
from qdesk.core.horizons._waveforms import rows_from


class Courses:
    """The course of a track at each of many cells, as one table, so that a mean is one product."""

    SCALARS = 8

    def __init__(self, table: FloatArray) -> None:
        self.table = table
        self.position = table[:, 0]
        """Samples."""
        self.dip = table[:, 1:3]
        """Samples per inline and per crossline."""
        self.misfit = table[:, 3:5]
        """The usual 1 - correlation, over the tracking window and over the whole package."""
        self.doubt = table[:, 5]
        """Poor matches raise it, by at most one each, and good ones lower it."""
        self.gap = table[:, 6]
        """Dead traces since the last match."""
        self.faded = table[:, 7]
        """The height below which the event counts as gone."""
        self.pilot = table[:, self.SCALARS :]


class Front:
    """The courses of the cells that growth may still draw on. Others give their room back."""

    def __init__(self, matcher: Matcher) -> None:
        self._cells = matcher.cells
        self.rows = np.zeros(self._cells.size, np.int32)
        """Each cell's row in the table. Row 0 is blank, and stands for none."""
        self.table = np.zeros((1, Courses.SCALARS + 2 * matcher.half + 1), np.float32)
        self._owners, self._used = np.zeros(1, np.int64), 1

    def store(self, cells: IntArray, courses: Courses, vacant: BoolArray) -> None:
        """Keep these courses, and all others that lie on or beside a `vacant` cell."""
        if self._used + cells.size > len(self.table):
            self._make_room(cells.size, vacant)
        rows = slice(self._used, self._used + cells.size)
        self.table[rows], self._owners[rows] = courses.table, cells
        self.rows[cells], self._used = np.arange(rows.start, rows.stop), rows.stop

    def _make_room(self, count: int, vacant: BoolArray) -> None:
        # Growth is never more than a step ahead of the cells that it has yet to look around.
        wanted = self._cells.beside(vacant, 2)
        owners = self._owners[1 : self._used]
        owners = owners[self.rows[owners] == np.arange(1, self._used)]
        self.rows[owners[~wanted[owners]]] = 0
        owners = np.concatenate([[0], owners[wanted[owners]]])
        size = 2 * (owners.size + count) + 2**14
        table = np.empty((size, self.table.shape[1]), np.float32)
        for part in self._cells.batches(owners.size, table.shape[1]):
            table[: owners.size][part] = self.table[self.rows[owners[part]]]
        self.table, self._owners, self._used = table, np.resize(owners, size), owners.size
        self.rows[owners] = np.arange(owners.size)


def start_courses(
    matcher: Matcher, cells: IntArray, positions: FloatArray, reach: int
) -> tuple[BoolArray, Courses]:
    """Which known picks lie near an event, and their courses.

    One trace may be mostly noise, so each is stacked with `reach` traces in four directions.
    """
    own = matcher.waveforms(cells, positions)
    waveforms, found = _arms(matcher, cells, positions, own, reach)
    count, width = own.shape
    stack = np.repeat(own + waveforms.sum(axis=(1, 2)), 4 * reach, axis=0)
    misfits = 1 - matcher.correlation(waveforms.reshape(-1, width), stack).reshape(count, -1, 2)
    misfits[np.isnan(found).reshape(count, -1)] = np.nan
    usual = np.nan_to_num(row_medians(misfits.swapaxes(1, 2)))
    # An arm that reaches over a fault must not teach the pilot the other side.
    alike = (1 - misfits >= needed_correlation(usual, 0)[:, None]).all(axis=2).reshape(found.shape)
    members = 1 + alike.sum(axis=(1, 2))[:, None]
    pilots = (own + np.einsum("taj,tajp->tp", alike.astype(np.float32), waveforms)) / members

    courses = Courses(np.zeros((count, Courses.SCALARS + width), np.float32))
    arms = np.concatenate([np.zeros((count, 4, 1)), found - positions[:, None, None]], axis=2)
    lines = np.concatenate([arms[:, [3, 2], :0:-1], arms[:, [1, 0]]], axis=2)
    along = np.arange(-reach, reach + 1)
    first, second = np.triu_indices(along.size, 1)
    courses.dip[:] = np.nan_to_num(
        row_medians((lines[..., second] - lines[..., first]) / (second - first))
    )
    level = row_medians((lines - courses.dip[..., None] * along).reshape(count, -1))
    offset = matcher.offset(pilots, POINTS // 2)
    points = np.rint(np.nan_to_num(offset)).astype(np.int64)
    courses.position[:] = positions + level + points * matcher.spacing
    courses.pilot[:] = rows_from(np.pad(pilots, ((0, 0), (POINTS, POINTS))), POINTS + points, width)
    # These traces made the pilot, so those to come will match it a little less well.
    courses.misfit[:] = usual * (1 + 2 / members) + 0.01
    height = matcher.height(courses.pilot)
    courses.faded[:] = height - (1 - FADED) * abs(height)
    return np.isfinite(offset) & own.any(axis=1), courses


def _arms(
    matcher: Matcher, cells: IntArray, positions: FloatArray, pilots: FloatArray, reach: int
) -> tuple[FloatArray, FloatArray]:
    """Waveforms and positions by `(cell, direction, distance)`; blank and NaN where unrelated."""
    count, width = pilots.shape
    waveforms = np.zeros((count, 4, reach, width), np.float32)
    found = np.full((count, 4, reach), np.nan)
    last = np.repeat(positions, 4)
    steps = matcher.cells.steps[:4]
    for distance in range(reach):
        matcher.cells.pulse()
        targets = (cells[:, None] + (distance + 1) * steps).ravel()
        # The dip is not known yet, so the search is as wide as a cycle allows.
        match = matcher.match(targets, last, np.repeat(pilots, 4, axis=0), 2 * matcher.step)
        related = match.correlation[:, 0] > RELATED
        last = np.where(related, match.position, last)
        found[:, :, distance] = np.where(related, last, np.nan).reshape(count, 4)
        waveforms[:, :, distance] = (match.waveform * related[:, None]).reshape(count, 4, width)
        pilots = pilots + waveforms[:, :, distance].sum(axis=1)
    return waveforms, found
