"""A cube that is read a short window at a time, and the layout of a horizon's cells on it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._errors import InputError
from qdesk.core._section import check_interval
from qdesk.core.horizons._waveforms import Grid, rows_from, scaled

MARGIN = 8
"""Blank cells around the grid, so that looking at a cell's surroundings needs no bounds check."""
AROUND = np.array([(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, -1), (-1, 1)])
"""The inline and crossline steps to a cell's neighbours, the four nearest first."""

_BATCH_SAMPLES, _BATCH_TRACES = 2**17, 1024


@dataclass(frozen=True, eq=False)
class Cube:
    """Traces on an `(inline, crossline)` grid, which need not fit in memory.

    Parameters
    ----------
    read
        `read(inlines, crosslines, first, count)` gives `(trace, sample)` amplitudes: `count`
        samples of each trace, from its own index `first`. Indices count from 0, and every window
        lies within `shape`. A hole or a dead trace is all zero or NaN.
    shape
        The numbers of inlines, crosslines and samples.
    interval, start
        Time between samples, and of the first one, s.
    """

    read: Callable[[IntArray, IntArray, IntArray, int], FloatArray]
    shape: tuple[int, int, int]
    interval: float
    start: float = 0.0

    def __post_init__(self) -> None:
        if len(self.shape) != 3 or min(self.shape) < 1:
            raise InputError(f"A cube needs (inline, crossline, sample), not shape {self.shape}.")
        check_interval(self.interval)

    @classmethod
    def from_array(cls, samples: ArrayLike, interval: float, start: float = 0.0) -> Self:
        """The cube of an `(inline, crossline, sample)` array or memory map, which is not copied."""
        array = np.asarray(samples)

        def read(
            inlines: IntArray, crosslines: IntArray, first: IntArray, count: int
        ) -> FloatArray:
            windows = np.lib.stride_tricks.sliding_window_view(array, count, axis=2)
            return windows[inlines, crosslines, first]

        return cls(read, array.shape, interval, start)


class Cells:
    """A cube's grid with its margin, flattened, so that a cell is one index."""

    def __init__(self, cube: Cube, pulse: Callable[..., None]) -> None:
        """`pulse` is called between batches of work, with the number of any traces just read."""
        self.cube, self.pulse = cube, pulse
        self.shape = (cube.shape[0] + 2 * MARGIN, cube.shape[1] + 2 * MARGIN)
        self.size = self.shape[0] * self.shape[1]
        self.steps = AROUND @ (self.shape[1], 1)
        self.inside = self.flat(np.ones(cube.shape[:2], bool), False)

    def flat(self, values: NDArray[Any], blank: float) -> NDArray[Any]:
        """One value per cell, from one per trace."""
        return np.pad(values, MARGIN, constant_values=blank).ravel()

    def grid(self, values: NDArray[Any]) -> NDArray[Any]:
        """A view of one value per cell as `(inline, crossline)`."""
        return values.reshape(self.shape)[MARGIN:-MARGIN, MARGIN:-MARGIN]

    def beside(self, mask: BoolArray, reach: int = 1) -> BoolArray:
        """The cells of a mask and those within `reach` of them."""
        for step in (1, self.shape[1]) * reach:
            self.pulse()
            mask = mask | np.roll(mask, step) | np.roll(mask, -step)
        return mask

    def batches(self, count: int, length: int) -> Iterator[slice]:
        """Portions of `count` traces that take a few milliseconds, at `length` samples each."""
        size = min(max(_BATCH_SAMPLES // length, 1), _BATCH_TRACES)
        for first in range(0, count, size):
            self.pulse()
            yield slice(first, first + size)

    def tiles(self, size: int, halo: int) -> Iterator[tuple[IntArray, tuple[slice, ...]]]:
        """The cells of each square tile with the halo around it, and the tile's place in them."""
        for corner in product(*(range(0, length, size) for length in self.shape)):
            self.pulse()
            rows, columns = (
                np.arange(max(first - halo, 0), min(first + size + halo, length))
                for first, length in zip(corner, self.shape, strict=True)
            )
            inner = tuple(slice(min(first, halo), min(first, halo) + size) for first in corner)
            yield rows[:, None] * self.shape[1] + columns, inner

    def windows(self, cells: IntArray, first: IntArray, count: int) -> FloatArray:
        """`count` samples of each cell, scaled to at most 1; zero where the cube has none."""
        length, inside = self.cube.shape[2], self.inside[cells]
        if not inside.all():
            values = np.zeros((cells.size, count), np.float32)
            if inside.any():
                values[inside] = self.windows(cells[inside], first[inside], count)
            return values
        stored = min(count, length)
        within = np.minimum(np.maximum(first, 0), length - stored)
        inlines, crosslines = np.divmod(cells, self.shape[1])
        values = np.asarray(
            self.cube.read(inlines - MARGIN, crosslines - MARGIN, within, stored), np.float32
        )
        if values.shape != (cells.size, stored):
            raise InputError(f"The cube's reader gave {values.shape}, not {(cells.size, stored)}.")
        if stored < count or (within != first).any():
            padded = np.zeros((cells.size, stored + 2 * count), np.float32)
            padded[:, count:-count] = values
            offsets = (first - within).clip(-count, stored) + count
            values = rows_from(padded, offsets, count)
        self.pulse(cells.size)
        return scaled(values)

    def along(self, grid: Grid, cells: IntArray, positions: FloatArray) -> FloatArray:
        """A waveform of unit energy from each cell, around its `centred` position."""
        return grid.around(partial(self.windows, cells), positions)
