"""What the receivers down a well record of one shot."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section, check_interval


@dataclass(frozen=True, eq=False)
class Shot:
    """The records of one shot. Any wavefield made from them is a `Shot` too.

    Parameters
    ----------
    samples
        Amplitudes, `(level, component, sample)`; held as float32. The components are Z alone, or
        Z, X and Y. A dead or missing trace is all zero.
    interval
        Time between samples, s.
    depths
        Vertical depth of each level below the surface, m, from the top down.
    offsets
        Horizontal distance from the source to each level, m. One number serves for all.
    start
        Time of the first sample after the shot, s.
    source_depth
        Depth of the source below the surface, m.
    bearing
        Direction from the well to the source, radians clockwise from north; NaN if unknown.
    """

    samples: FloatArray
    interval: float
    depths: FloatArray
    offsets: FloatArray
    start: float = 0.0
    source_depth: float = 0.0
    bearing: float = float("nan")

    def __post_init__(self) -> None:
        samples = np.asarray(self.samples, dtype=np.float32)
        if samples.ndim != 3 or samples.size == 0 or samples.shape[1] not in {1, 3}:
            raise InputError(
                "A shot needs a (level, component, sample) array with one or three components, "
                f"not shape {samples.shape}."
            )
        check_interval(self.interval)
        depths = np.asarray(self.depths, dtype=np.float64)
        offsets = np.abs(np.asarray(self.offsets, dtype=np.float64))
        if depths.shape != samples.shape[:1] or offsets.shape not in {(), depths.shape}:
            raise InputError(
                f"The shot has {len(samples)} levels, but {depths.size} depths "
                f"and {offsets.size} offsets."
            )
        if not (np.isfinite(depths + offsets).all() and (np.diff(depths) >= 0).all()):
            raise InputError("Every level needs a depth and an offset, in order from the top down.")
        object.__setattr__(self, "samples", samples)
        object.__setattr__(self, "depths", depths)
        object.__setattr__(self, "offsets", np.broadcast_to(offsets, depths.shape))

    @property
    def level_count(self) -> int:
        """Number of levels."""
        return self.samples.shape[0]

    @property
    def component_count(self) -> int:
        """1 or 3."""
        return self.samples.shape[1]

    @property
    def sample_count(self) -> int:
        """Samples in each trace."""
        return self.samples.shape[2]

    @property
    def end(self) -> float:
        """Time of the last sample, s."""
        return self.start + (self.sample_count - 1) * self.interval

    @property
    def times(self) -> FloatArray:
        """Time of every sample, s."""
        return self.start + self.interval * np.arange(self.sample_count)

    @property
    def distances(self) -> FloatArray:
        """Straight distance from the source to each level, m."""
        return np.hypot(self.offsets, self.depths - self.source_depth)

    @property
    def live(self) -> BoolArray:
        """Which traces hold anything, `(level, component)`."""
        return np.asarray(self.samples.any(axis=2))

    def component(self, index: int) -> Section:
        """One component of every level."""
        return Section(self.samples[:, index], self.interval, self.start)


def per_level(shot: Shot, first_breaks: ArrayLike) -> FloatArray:
    """The first breaks as an array, refused unless there is one for each level."""
    times = np.asarray(first_breaks, np.float64)
    if times.shape != shot.depths.shape:
        raise InputError(f"The shot has {shot.level_count} levels, but {times.size} first breaks.")
    return times
