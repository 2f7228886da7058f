"""Short time-domain kernels of a filter family, tabulated against t*.

The table does not depend on the Q model, so it is reused while Q changes.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import fft

from qdesk.core._arrays import FloatArray
from qdesk.core.compensation._filters import Filter

_RADIANS_PER_ROW = 0.25  # cubic interpolation between rows is then good to 1e-4
_MOST_ROWS = 4096
_ROWS_AT_ONCE = 128
_FLANK = 0.5  # share of each side of a kernel that is tapered


@dataclass(frozen=True, eq=False)
class KernelTable:
    """Row i holds the kernel for t* = i * step, with lag zero in column `origin`."""

    rows: FloatArray
    step: float
    origin: int
    reaches: FloatArray
    """Samples that each row extends before and after lag zero."""

    def kernels(self, t_star: FloatArray) -> tuple[FloatArray, int]:
        """One kernel for each value of `t_star`, and the column of their lag zero."""
        position = t_star.ravel() / self.step
        first = np.clip(position.astype(np.int64) - 1, 0, len(self.rows) - 4)
        low, high = first.min(), first.max() + 4
        weights = np.zeros((first.size, high - low), np.float32)
        np.put_along_axis(
            weights, (first - low)[:, None] + np.arange(4), _cubic(position - first), axis=1
        )
        before, after = np.ceil(self.reaches[high - 1]).astype(int)
        kernels = weights @ self.rows[low:high, self.origin - before : self.origin + after + 1]
        return kernels.reshape(*t_star.shape, -1), int(before)


def kernel_table(family: Filter, interval: float, count: int, largest: float) -> KernelTable:
    """A table for traces of `count` samples that covers t* from zero to `largest`."""
    step = _RADIANS_PER_ROW / family.rate(0.5 / interval)
    rows = 2 ** math.ceil(math.log2(largest / step + 8))  # few sizes, so that the cache hits
    if rows > _MOST_ROWS:
        # Only the highest frequencies, long since absorbed, feel the coarser step.
        step, rows = step * rows / _MOST_ROWS, _MOST_ROWS
    return _tabulate(family, interval, count, step, rows)


@lru_cache(maxsize=4)
def _tabulate(family: Filter, interval: float, count: int, step: float, size: int) -> KernelTable:
    t_star = step * np.arange(size)
    reaches = np.minimum(_reaches(family, t_star, interval), 2 * count)
    before, after = np.ceil(reaches[-1]).astype(int)
    lags = np.arange(-before, after + 1)
    padded = fft.next_fast_len(4 * lags.size, real=True)
    frequencies = fft.rfftfreq(padded, interval).astype(np.float32)
    rows = np.empty((size, lags.size), np.float32)
    for first in range(0, size, _ROWS_AT_ONCE):
        part = slice(first, first + _ROWS_AT_ONCE)
        response = family.response(frequencies, t_star[part, None].astype(np.float32))
        extent = np.where(lags < 0, -lags / reaches[part, :1], lags / reaches[part, 1:])
        taper = np.sin(0.5 * np.pi * np.clip((1 - extent) / _FLANK, 0, 1).astype(np.float32)) ** 2
        rows[part] = fft.irfft(response, padded)[:, lags] * taper
    return KernelTable(rows, step, int(before), reaches)


def _reaches(family: Filter, t_star: FloatArray, interval: float) -> FloatArray:
    """Samples before and after lag zero that hold all but 0.1% of a kernel's effect on seismic.

    Dispersion delays low frequencies, so kernels trail; without it they are symmetric.
    """
    after = np.maximum(0.2 / interval, 48) + 14 * t_star / interval
    before = after if family.mode == "amplitude" else 40 + 5 * t_star / interval
    return np.column_stack([before, after])


def _cubic(x: FloatArray) -> FloatArray:
    """Lagrange weights of the nodes 0, 1, 2 and 3."""
    a, b, c, d = x, x - 1, x - 2, x - 3
    return np.column_stack([-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6])
