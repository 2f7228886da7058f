"""How offset lengthens the path to a reflection, and how NMO stretches what comes back."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError

_MOST_STRETCH = 2.0  # processing mutes what is stretched further
_EARLIEST = 1e-3  # s; at time zero the ray is horizontal
_SLOWEST = 100.0  # m/s


@dataclass(frozen=True, eq=False)
class RayPaths:
    """Straight rays to each sample of a gather. The arrays are `(trace, sample)`.

    A sample's t* is the model's at its `zero_offset_times`, times its `lengthening`.

    Attributes
    ----------
    zero_offset_times
        Of the reflection that arrives at each sample, s.
    lengthening
        Its travel time over that.
    stretch
        The factor by which NMO has lowered its frequencies; None before NMO.
    """

    zero_offset_times: FloatArray
    lengthening: FloatArray
    stretch: FloatArray | None


def offset_paths(
    times: ArrayLike,
    offsets: ArrayLike,
    velocity: float,
    *,
    gradient: float = 0.0,
    corrected: bool = True,
) -> RayPaths:
    """Paths under hyperbolic moveout, t^2 = t0^2 + x^2 / V^2, with V = velocity + gradient t0.

    Parameters
    ----------
    times
        Of the samples, s: `(sample,)` or `(trace, sample)`.
    offsets
        One for each trace, m.
    velocity, gradient
        The RMS velocity at time zero, m/s, and its rise in each second of two-way time.
    corrected
        Whether NMO has been applied. Stretch is then taken to be at most two.
    """
    if not (velocity >= _SLOWEST and np.isfinite(velocity + gradient)):
        raise InputError(f"The RMS velocity must be at least {_SLOWEST:g} m/s.")
    times, squared = _columns(times, np.square(offsets, dtype=np.float64))

    def speeds(vertical: FloatArray) -> FloatArray:
        return np.maximum(velocity + gradient * vertical, _SLOWEST)

    if corrected:
        vertical = np.maximum(times, _EARLIEST)
        slant = np.sqrt(vertical**2 + squared / speeds(vertical) ** 2)
        lengthening = np.minimum(slant / vertical, _MOST_STRETCH)
        # dt0/dt, which has no value where a gradient makes the hyperbolas cross.
        slope = (vertical - squared * gradient / speeds(vertical) ** 3) / slant
        return RayPaths(times, lengthening, 1 / np.maximum(slope, 1 / _MOST_STRETCH))
    trial = np.linspace(_EARLIEST, max(times.max(), 2 * _EARLIEST), times.shape[1] + 1)
    arrivals = np.sqrt(trial**2 + squared / speeds(trial) ** 2)
    # Of reflections that arrive together, the deepest is taken.
    arrivals = np.minimum.accumulate(arrivals[:, ::-1], axis=1)[:, ::-1]
    vertical = np.array([np.interp(*each, trial) for each in zip(times, arrivals, strict=True)])
    return RayPaths(vertical, times.clip(min=0) / vertical, None)


def angle_paths(times: ArrayLike, angles: ArrayLike) -> RayPaths:
    """Paths of an angle gather, whose lengthening and stretch are both 1 / cos(angle).

    Parameters
    ----------
    angles
        Of incidence, one for each trace, radians. Those beyond 60 degrees count as that.
    """
    times, cosines = _columns(times, np.cos(angles))
    secants = np.broadcast_to(1 / np.maximum(cosines, 1 / _MOST_STRETCH), times.shape)
    return RayPaths(times, secants, secants)


def _columns(times: ArrayLike, values: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The times as `(trace, sample)`, and a value for each trace as a column."""
    times, values = np.atleast_2d(np.asarray(times, np.float64)), np.reshape(values, (-1, 1))
    if len(times) not in {1, len(values)} or not np.isfinite(values).all():
        raise InputError("Give one finite offset or angle for each trace.")
    return np.broadcast_to(times, (len(values), times.shape[1])), values
