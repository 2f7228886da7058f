"""The picks of a horizon."""

from enum import IntEnum
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import model_validator

from qdesk.core import FloatArray, IntArray
from qdesk.project.arrays import Array, Arrays


class Origin(IntEnum):
    """Where a pick came from. The values are saved."""

    TRACKED = 0
    SEED = 1
    PLACED = 2
    """Drawn or imported; tracking leaves it alone."""
    INTERPOLATED = 3


class Picks(Arrays):
    """Times, s, on the picked traces only, so that one line of a large cube stays small."""

    traces: Array
    """Indices into the file, ascending."""
    times: Array
    origins: Array

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not (self.traces.ndim == 1 and self.traces.shape == self.times.shape):
            raise ValueError("a horizon's arrays differ in shape")
        if self.origins.shape != self.times.shape or self.traces.dtype.kind == "f":
            raise ValueError("a horizon's arrays do not fit together")
        if (np.diff(self.traces, prepend=-1) <= 0).any() or not np.isfinite(self.times).all():
            raise ValueError("a horizon's traces are out of order, or its times are missing")
        return self

    @classmethod
    def none(cls) -> Self:
        return cls(traces=np.zeros(0, np.int64), times=np.zeros(0), origins=np.zeros(0, np.uint8))

    @property
    def count(self) -> int:
        return self.traces.size

    @property
    def mean_time(self) -> float:
        """Zero with no picks."""
        return float(self.times.mean()) if self.count else 0.0

    def times_at(self, traces: IntArray) -> FloatArray:
        """The time on each of `traces`; NaN where unpicked."""
        return self._lookup(self.times, traces, np.nan)

    def origins_at(self, traces: IntArray) -> IntArray:
        """The origin on each of `traces`; -1 where unpicked."""
        return self._lookup(self.origins.astype(np.int8), traces, -1)

    def updated(self, traces: IntArray, times: ArrayLike, origins: ArrayLike) -> Self:
        """With `traces` set anew. A time of NaN erases; holes in a line (trace -1) are ignored."""
        traces, times, origins = np.broadcast_arrays(traces, times, origins)
        kept, added = ~np.isin(self.traces, traces), np.isfinite(times) & (traces >= 0)
        merged = np.concatenate([self.traces[kept], traces[added]])
        order = np.argsort(merged, kind="stable")
        return type(self)(
            traces=merged[order],
            times=np.concatenate([self.times[kept], times[added]])[order],
            origins=np.concatenate([self.origins[kept], origins[added].astype(np.uint8)])[order],
        )

    def _lookup(self, values: Array, traces: IntArray, missing: float) -> Array:
        if not self.count:
            return np.full(np.shape(traces), missing)
        index = np.searchsorted(self.traces, traces).clip(max=self.count - 1)
        return np.where(self.traces[index] == traces, values[index], missing)
