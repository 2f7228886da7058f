"""The layout of gathers, and what normal moveout has done to their traces."""

from dataclasses import dataclass
from typing import Literal, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray, IntArray
from qdesk.core._errors import InputError

Kind: TypeAlias = Literal["offset", "angle"]

_ORDERED = 0.65  # share of the steps in offset that go one way in sorted gathers
_SLOWEST = 100.0  # m/s; anything slower was given in another unit


@dataclass(frozen=True, eq=False)
class Moveout:
    """For each trace, or bin of traces, what its offset does to the top and the base."""

    squared: FloatArray
    """The square of the offset or of the angle."""
    stretch: FloatArray
    """`(2, trace)`: recorded frequency over frequency after NMO; one where it is not known."""
    separation: FloatArray
    """Travel time from the top to the base, s."""
    distance: FloatArray
    """What apparent 1/Q is linear in: offset squared to first order, and zero at zero offset."""

    def mixed(self, weights: FloatArray) -> Self:
        """The means under each row of `weights`."""
        parts = (self.squared, self.stretch, self.separation, self.distance)
        return type(self)(*(part @ weights.T for part in parts))


def checked_offsets(offsets: ArrayLike, traces: int, kind: Kind) -> FloatArray:
    values = np.asarray(offsets, dtype=np.float64)
    if kind not in {"offset", "angle"}:
        raise InputError(f"The kind of gather must be 'offset' or 'angle', not {kind!r}.")
    if values.shape != (traces,):
        raise InputError(f"There are {values.size} {kind}s, but the section has {traces} traces.")
    known = np.isfinite(values)
    if np.unique(abs(values[known])).size < 3:
        raise InputError(
            f"Q versus {kind} needs at least three different {kind}s. "
            "Check that these are gathers, and which header holds them."
        )
    if kind == "angle" and abs(values[known]).max() > np.pi / 2:
        raise InputError(
            f"The angles reach {abs(values[known]).max():g}. Give them in radians, up to pi / 2."
        )
    return np.where(known, values, np.nan)


def gather_numbers(offsets: FloatArray) -> IntArray:
    """Which gather each trace is in. A new one starts where sorted offsets jump back."""
    known = np.flatnonzero(np.isfinite(offsets))
    starts = np.zeros(offsets.size, np.int64)
    steps = np.sign(np.diff(offsets[known]))
    back = steps == (-1 if steps.sum() >= 0 else 1)
    if back.sum() <= (1 - _ORDERED) * np.count_nonzero(steps):
        starts[known[1:][back]] = 1
    return np.cumsum(starts)


def moveout(
    offsets: FloatArray, times: FloatArray, kind: Kind, velocities: tuple[float, float] | None
) -> Moveout:
    """For straight rays. `times` is `(2, trace)`: the top and the base at zero offset, s."""
    squared, separation = offsets**2, times[1] - times[0]
    if kind == "angle":
        secant = 1 / np.maximum(np.cos(offsets), 1e-6)
        return Moveout(squared, np.array([secant, secant]), separation * secant, secant**2 - 1)
    if velocities is None:
        return Moveout(squared, np.ones_like(times), separation, squared)
    if len(velocities) != 2 or not all(_SLOWEST < value < np.inf for value in velocities):
        raise InputError(
            f"The RMS velocities at the top and the base must be in m/s, not {velocities}."
        )
    speed = np.array(velocities, np.float64)[:, None]
    times = np.maximum(times, 1e-6)
    arrival = np.sqrt(times**2 + squared / speed**2)
    # A velocity that rises through a window moves its end up less than its start: more stretch.
    gradient = (speed[1] - speed[0]) / separation
    stretch = arrival / np.maximum(times - squared * gradient / speed**3, 1e-6 * times)
    separation = np.maximum(arrival[1] - arrival[0], 1e-6)
    # The rays to the top cross the overburden more obliquely than those to the base.
    longer = arrival / times
    return Moveout(squared, stretch, separation, (longer[0] - longer[1]) / separation)
