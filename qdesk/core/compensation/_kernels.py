"""Short time-domain kernels of a filter family, tabulated against t*.

The table does not depend on the Q model, so it is reused while Q changes.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import fft

from qdesk.core._arrays import FloatArray
from qdesk.core._tapers import fade_in
from qdesk.core.compensation._filters import Filter
from qdesk.core.compensation._ringing import tail_spectrum

_RADIANS_PER_ROW = 0.25  # cubic interpolation between rows is then good to 1e-4
_MOST_ROWS = 4096
_ROWS_AT_ONCE = 128
_SHORTEST_REACH = 36  # samples; the ringing tail has taken over by then
_FLANK = 0.3  # share of each side of a kernel that is tapered


@dataclass(frozen=True, eq=False)
class KernelTable:
    """Row i holds the kernel for t* = i * step, with lag zero in column `origin`."""

    rows: FloatArray
    tails: FloatArray
    """The strength of the ringing tail, which is left out of each row."""
    step: float
    origin: int
    reaches: FloatArray
    """Samples that each row extends either side of lag zero."""

    def kernels(self, t_star: FloatArray) -> tuple[FloatArray, FloatArray]:
        """A kernel, centred on lag zero, and its tail's strength for each value of `t_star`."""
        position = t_star.ravel() / self.step
        first = np.clip(position.astype(np.int64) - 1, 0, len(self.rows) - 4)
        low, high = first.min(), first.max() + 4
        weights = np.zeros((first.size, high - low), np.float32)
        np.put_along_axis(
            weights, (first - low)[:, None] + np.arange(4), _cubic(position - first), axis=1
        )
        reach = math.ceil(self.reaches[low:high].max())
        kernels = weights @ self.rows[low:high, self.origin - reach : self.origin + reach + 1]
        tails = weights @ self.tails[low:high]
        return kernels.reshape(*t_star.shape, -1), tails.reshape(t_star.shape)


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
    needed = _reaches(family, t_star, interval)
    reaches = np.minimum(needed, count / (1 - _FLANK)).astype(np.float32)
    origin = math.ceil(reaches.max())
    lags = np.arange(-origin, origin + 1)
    # Long enough that no kernel wraps round, and even, so as to include the Nyquist frequency.
    padded = 2 * fft.next_fast_len(math.ceil(origin + needed.max()), real=True)
    frequencies = fft.rfftfreq(padded, interval).astype(np.float32)
    tail = 1j * tail_spectrum(frequencies, 0.5 / interval).astype(np.float32)
    rows, tails = np.empty((size, lags.size), np.float32), np.empty(size, np.float32)
    for first in range(0, size, _ROWS_AT_ONCE):
        part = slice(first, first + _ROWS_AT_ONCE)
        response = family.response(frequencies, t_star[part, None].astype(np.float32))
        tails[part] = response[:, -1].imag
        response -= tails[part, None] * tail
        extent = abs(lags).astype(np.float32) / reaches[part, None]
        taper = fade_in((1 - extent) / _FLANK)
        rows[part] = fft.irfft(response, padded)[:, lags] * taper
    return KernelTable(rows, tails, step, origin, reaches)


def _reaches(family: Filter, t_star: FloatArray, interval: float) -> FloatArray:
    """Samples either side of lag zero that hold all but 0.1% of a kernel's effect on seismic.

    The response has corners at zero and at the Nyquist frequency, and each leaves a tail that
    decays as 1 / lag^2. The first grows with t*, the second with the gain. The constants were
    fitted against the direct sum.
    """
    nudge = 1e-3
    edge = family.response(np.array([1 - nudge, 1]) * 0.5 / interval, t_star[:, None])
    slope_at_nyquist = abs(edge[:, 1] - edge[:, 0]) / (np.pi * nudge)
    from_zero = family.gain._reach(t_star) / interval
    return np.maximum(from_zero, 18 * np.sqrt(slope_at_nyquist)).clip(min=_SHORTEST_REACH)


def _cubic(x: FloatArray) -> FloatArray:
    """Lagrange weights of the nodes 0, 1, 2 and 3."""
    a, b, c, d = x, x - 1, x - 2, x - 3
    return np.column_stack([-b * c * d / 6, a * c * d / 2, -a * b * d / 2, a * b * c / 6])
