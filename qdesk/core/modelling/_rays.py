"""Two-point ray tracing through flat layers."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core.modelling._earth import Earth

_MOST_STEPS = 60
_MISS = 1e-10
"""Of the offset."""
_SLIVER = 1e-9
"""Metres. Less of a layer than this is rounding, and must not bend a ray."""


@dataclass(frozen=True, eq=False)
class Leg:
    """One pass through the layers. Each array has the rays' shape and then an axis of layers."""

    time: FloatArray
    """Spent in each layer, s; zero in those that it does not cross."""
    angle: FloatArray
    """From the vertical, radians; NaN in layers that it does not cross."""


@dataclass(frozen=True, eq=False)
class Rays:
    """Rays from sources to receivers. All is NaN for one that would cross a fluid as an S wave."""

    slowness: FloatArray
    """The ray parameter, s/m."""
    time: FloatArray
    t_star: FloatArray
    """Time over Q, summed along the ray, s."""
    spreading: FloatArray
    """The distance, m, at which a point source in uniform rock would be as weak."""
    incidence: FloatArray
    """The angle at the reflector, or that of a direct ray at its receiver, radians."""
    down: Leg
    """From the source to the reflector, or the whole of a direct ray."""
    up: Leg
    """From the reflector to the receiver."""


def trace_rays(
    earth: Earth,
    offsets: ArrayLike,
    *,
    reflector: ArrayLike | None = None,
    receiver: ArrayLike = 0.0,
    source: ArrayLike = 0.0,
    modes: Literal["pp", "ps", "sp", "ss"] = "pp",
) -> Rays:
    """The transmitted or once-reflected ray between each source and receiver.

    Head waves are left out. The offsets and the three depths, all in m, broadcast.

    Parameters
    ----------
    reflector
        The depth at which the ray turns back, below source and receiver. None for a direct ray.
    modes
        The wave on the way down and on the way up. A direct ray is of the first kind.
    """
    if modes not in {"pp", "ps", "sp", "ss"}:
        raise InputError(f"The modes must be pp, ps, sp or ss, not {modes!r}.")
    turn = receiver if reflector is None else reflector
    try:
        given = np.array(np.broadcast_arrays(offsets, source, turn, receiver), np.float64)
    except ValueError:
        raise InputError("The offsets and depths must have shapes that broadcast.") from None
    offset, start, bottom, end = abs(given[0]), *given[1:]
    if not np.isfinite(given).all() or (given[1:] < 0).any():
        raise InputError("Offsets and depths must be numbers, and depths not above the surface.")
    if reflector is not None and (bottom < np.maximum(start, end)).any():
        raise InputError("A reflector must lie below its source and receiver.")

    count = earth.layer_count
    kinds = {"p": (earth.vp, earth.inverse_qp), "s": (earth.vs, earth.inverse_qs)}
    velocity, loss = np.concatenate([kinds[letter] for letter in modes], axis=1)
    height = np.concatenate([_crossed(earth, start, bottom), _crossed(earth, end, bottom)], axis=-1)
    # A level ray gets a sliver of its own layer to run in.
    level = ~height.any(axis=-1, keepdims=True)
    height += _SLIVER * (level & (np.arange(2 * count) == earth.layer_at(start)[..., None]))
    crossed = height > 0
    speed = np.where(crossed, np.where(velocity > 0, velocity, np.nan), 0)
    fastest = speed.max(axis=-1, keepdims=True)
    ratio = speed / fastest
    tangent = _shoot(height, ratio, offset[..., None])
    secant = np.hypot(1, tangent)
    cosine = np.sqrt(1 + (1 - ratio**2) * tangent**2) / secant
    time = height / (np.where(crossed, speed, 1) * cosine)
    angle = np.where(crossed, np.arctan2(ratio * tangent / secant, cosine), np.nan)

    def at(values: FloatArray, depth: FloatArray, other: FloatArray, leg: int = 0) -> FloatArray:
        """In the layer by which a leg leaves `depth` for the `other` end."""
        layer = earth.layer_at(depth + 2 * _SLIVER * np.sign(other - depth)) + leg * count
        return np.take_along_axis(values, layer[..., None], axis=-1)[..., 0]

    incidence = at(angle, bottom, start)
    arrival = np.where(end < bottom, at(angle, end, bottom, 1), incidence)
    widening = (height * speed / cosine).sum(axis=-1) * (height * speed / cosine**3).sum(axis=-1)
    spreading = np.sqrt(widening * at(cosine, start, bottom) * np.cos(arrival))
    return Rays(
        slowness=(tangent / secant / fastest)[..., 0],
        time=time.sum(axis=-1),
        t_star=time @ loss,
        spreading=spreading / at(np.where(crossed, speed, np.nan), start, bottom),
        incidence=incidence,
        down=Leg(time[..., :count], angle[..., :count]),
        up=Leg(time[..., count:], angle[..., count:]),
    )


def _crossed(earth: Earth, one: FloatArray, other: FloatArray) -> FloatArray:
    """How much of each layer lies between two depths."""
    top, base = np.minimum(one, other)[..., None], np.maximum(one, other)[..., None]
    height = np.minimum(base, earth.tops + earth.thickness) - np.maximum(top, earth.tops)
    return np.where(height > _SLIVER, height, 0)


def _shoot(height: FloatArray, ratio: FloatArray, offset: FloatArray) -> FloatArray:
    """The tangent of the angle in the fastest layer at which each ray comes out at its offset.

    Offset is a concave function of that tangent, so Newton's method never overshoots.
    """
    reach, bending = height * ratio, 1 - ratio**2
    tangent = np.zeros_like(offset)
    for _ in range(_MOST_STEPS):
        squared = 1 + bending * tangent**2
        share = reach / np.sqrt(squared)
        miss = offset - tangent * share.sum(axis=-1, keepdims=True)
        tangent = tangent + miss / (share / squared).sum(axis=-1, keepdims=True)
        if not (abs(miss) > _MISS * offset).any():
            break
    return tangent
