"""Telling inline and crossline numbers from other header fields, and indexing a cube by them."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from qdesk.core import BoolArray, IntArray
from qdesk.io.geometry import Grid
from qdesk.io.segy._fields import TRACE_HEADER_SIZE, Field
from qdesk.io.segy._layout import Layout
from qdesk.io.segy._storage import Storage

_LARGEST_LINE_NUMBER = 10_000_000
_MOST_CELLS_PER_TRACE = 50
_LARGEST_GUESSED_STEP = 10
_LARGEST_STEP_ALONG_A_LINE = 100
_SEARCH_RUN = 2000
_CUSTOMARY_BYTES = ((9, 21), (5, 21), (17, 21), (221, 225), (181, 185), (9, 13), (17, 13))
_GATHER_BYTES = frozenset({13, 25})
# Offsets and coordinates can form a regular grid too.
_NEVER_LINE_BYTES = (37, 73, 77, 81, 85)


def build_grid(inlines: IntArray, crosslines: IntArray) -> Grid | None:
    """The grid that the numbers cover, or None if they cover no area.

    Where several traces share a position, the grid holds the first.
    """
    if not (_in_range(inlines) and _in_range(crosslines)):
        return None
    traces = np.flatnonzero(_numbered(inlines, crosslines))
    if traces.size < 4:
        return None
    (first_inline, inline_step, rows), (first_crossline, crossline_step, columns) = (
        _steps(numbers[traces]) for numbers in (inlines, crosslines)
    )
    shape = int(rows.max()) + 1, int(columns.max()) + 1
    if shape[0] * shape[1] > _MOST_CELLS_PER_TRACE * traces.size:
        return None
    cells = np.full(shape, -1, np.int64)
    # Assigning to a repeated index keeps any one value. Unsigned, a hole is above every trace.
    np.minimum.at(
        cells.ravel().view(np.uint64), rows * shape[1] + columns, traces.astype(np.uint64)
    )
    if not _covers_an_area(cells >= 0):
        return None
    return Grid(
        first_inline + inline_step * np.arange(shape[0]),
        first_crossline + crossline_step * np.arange(shape[1]),
        cells,
    )


def count_repeats(grid: Grid, inlines: IntArray, crosslines: IntArray) -> int:
    """How many traces the grid leaves out because an earlier one has their position."""
    return int(_numbered(inlines, crosslines).sum() - (grid.traces >= 0).sum())


def follow_a_path(inlines: IntArray, crosslines: IntArray) -> bool:
    """Whether the numbers are those of a line through a cube, or of a single trace in one."""
    if not all(numbers.any() and _in_range(numbers) for numbers in (inlines, crosslines)):
        return False
    if inlines.size == 1:
        return True
    steps = np.abs(np.diff(inlines)) + np.abs(np.diff(crosslines))
    return bool(steps.any() and np.median(steps) <= _LARGEST_STEP_ALONG_A_LINE)


def likely_line_fields(storage: Storage, layout: Layout) -> Iterator[tuple[Field, Field]]:
    """Pairs of fields that number a cube on a sample of the traces, the customary ones first."""
    count = layout.trace_count
    starts = np.linspace(0, max(count - _SEARCH_RUN, 0), 3).astype(int)
    sample = np.unique(starts[:, None] + np.arange(min(_SEARCH_RUN, count)))
    headers = layout.records(storage)[sample, :TRACE_HEADER_SIZE]
    columns = {
        byte: values
        for byte in range(1, TRACE_HEADER_SIZE, 4)
        if byte not in _NEVER_LINE_BYTES
        and _could_number_lines(values := Field(byte).column(headers, layout.order))
    }
    for first, second in dict.fromkeys([*_CUSTOMARY_BYTES, *combinations(columns, 2)]):
        if first in columns and second in columns:
            # Ranks close the gaps between the sampled runs.
            ranks = [np.unique(columns[b], return_inverse=True)[1] + 1 for b in (first, second)]
            grid = build_grid(*ranks)
            if grid is None or count_repeats(grid, *ranks) > 0.01 * sample.size:
                continue
            # These bytes are meant for the traces of a gather, so a ragged grid is no evidence.
            if _GATHER_BYTES.isdisjoint({first, second}) or np.mean(grid.traces >= 0) > 0.8:
                yield Field(first), Field(second)


def _could_number_lines(values: IntArray) -> bool:
    distinct = np.unique(values).astype(np.int64)
    if not (1 < distinct.size < values.size and _in_range(distinct)):
        return False
    return bool(np.gcd.reduce(np.diff(distinct)) <= _LARGEST_GUESSED_STEP)


def _in_range(numbers: IntArray) -> bool:
    return bool(numbers.min() > -_LARGEST_LINE_NUMBER and numbers.max() < _LARGEST_LINE_NUMBER)


def _numbered(inlines: IntArray, crosslines: IntArray) -> BoolArray:
    """False on padding traces, whose headers were left at zero."""
    blank = (inlines == 0) & (crosslines == 0)
    counts_from_zero = (inlines[~blank] == 0).any() or (crosslines[~blank] == 0).any()
    return ~blank | counts_from_zero


def _steps(numbers: IntArray) -> tuple[int, int, IntArray]:
    """The lowest number, the step between numbers, and how many steps up each one is."""
    first = int(numbers.min())
    step = max(int(np.gcd.reduce(numbers - first)), 1)
    return first, step, (numbers - first) // step


def _covers_an_area(filled: BoolArray) -> bool:
    """Whether the filled cells form squares, which those along a crooked line seldom do."""
    filled = filled[filled.any(axis=1)][:, filled.any(axis=0)]
    squares = filled[1:, 1:] & filled[1:, :-1] & filled[:-1, 1:] & filled[:-1, :-1]
    return bool(8 * squares.sum() >= filled.sum())
