"""A set of seismic traces on one time axis."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError


@dataclass(frozen=True, eq=False)
class Section:
    """Traces that share a time axis.

    Parameters
    ----------
    samples
        Amplitudes, `(trace, sample)`; held as float32. A dead trace is all zero.
    interval
        Time between samples, s.
    start
        Time of the first sample, s.
    """

    samples: FloatArray
    interval: float
    start: float = 0.0

    def __post_init__(self) -> None:
        samples = np.asarray(self.samples, dtype=np.float32)
        if samples.ndim != 2 or samples.size == 0:
            raise InputError(f"A section needs a (trace, sample) array, not shape {samples.shape}.")
        check_interval(self.interval)
        object.__setattr__(self, "samples", samples)

    @property
    def trace_count(self) -> int:
        """Number of traces."""
        return self.samples.shape[0]

    @property
    def sample_count(self) -> int:
        """Samples in each trace."""
        return self.samples.shape[1]

    @property
    def end(self) -> float:
        """Time of the last sample, s."""
        return self.start + (self.sample_count - 1) * self.interval

    @property
    def times(self) -> FloatArray:
        """Time of every sample, s."""
        return self.start + self.interval * np.arange(self.sample_count)

    @property
    def nyquist(self) -> float:
        """The highest frequency that the sampling can hold, Hz."""
        return 0.5 / self.interval


def check_interval(interval: float) -> None:
    """Refuse a time between samples that is zero, negative or not a number."""
    if not 0 < interval < np.inf:
        raise InputError(f"The sample interval must be above zero, not {interval}.")


def per_trace(section: Section, level: ArrayLike, name: str) -> FloatArray:
    """A constant time, or one time per trace, as one time per trace."""
    times = np.asarray(level, dtype=np.float64)
    if times.shape not in {(), (section.trace_count,)}:
        raise InputError(
            f"The {name} has {times.size} times, but the section has {section.trace_count} traces."
        )
    return np.broadcast_to(times, (section.trace_count,))
