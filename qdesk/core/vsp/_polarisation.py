"""The axis of the direct wave's particle motion, and the two rotations on to it.

Samples are `(level, component, sample)`, with Z positive downward, then X and Y.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray, IntArray, cut
from qdesk.core._errors import InputError
from qdesk.core.vsp._shot import Shot

_FEWEST_SAMPLES = 3
_LEVEL = np.cos(np.radians(80))
"""An axis with less of the vertical than this cannot be trusted to point down."""
_OPPOSITE = -0.5
"""The correlation below which one pulse is the reverse of another."""
_NOISE_WINDOWS = 8
_FREEDOM = 4
"""Independent samples in a window about as long as the wavelet."""
_SIGNIFICANT = 3.0
"""Standard errors by which an axis must lean to have an azimuth."""
_ROUNDING = 1e-5
"""Radians of lean that single precision alone can cause."""
_CLEAN = 1e-4
"""Radians of error below which a record has no noise to speak of."""


@dataclass(frozen=True, eq=False)
class Polarisation:
    """The motion at each level, in radians. NaN with no first break or with a dead component."""

    azimuth: FloatArray
    """Of the ray, from X toward Y, 0 to 2 pi. NaN where noise hides its lean."""
    incidence: FloatArray
    """From the downward vertical. Past pi / 2, the wave is rising."""
    rectilinearity: FloatArray
    """1 - (l2 + l3) / (2 l1) of the covariance's eigenvalues: 1 for motion along a line."""
    planarity: FloatArray
    """1 - 2 l3 / (l1 + l2): 1 for motion in a plane."""


def fit_polarisation(shot: Shot, starts: ArrayLike, window: float) -> Polarisation:
    """The main axis of the covariance of the three components, in a window at each level.

    A direct P wave moves along its ray, which goes down. So the end of the axis that points down
    also points away from the source, whatever the source's polarity. Within 10 degrees of the
    horizontal, the end is chosen that gives the pulse the polarity that it has at steeper levels.

    Parameters
    ----------
    starts, window
        When the window opens at each level, and how long it lasts, s.
    """
    samples = shot.samples
    _check_components(samples)
    if not 0 < window < np.inf:
        raise InputError("The hodogram's window must be longer than 0 ms.")
    count = max(round(window / shot.interval) + 1, _FEWEST_SAMPLES)
    first, picked = _indices(samples, starts, shot.interval, shot.start)
    motion = _windows(samples, first, count)
    usable = picked & np.isfinite(motion).all(axis=(1, 2)) & motion[:, 0].any(axis=-1)
    motion[~usable] = 0
    values, vectors = np.linalg.eigh(motion @ motion.transpose(0, 2, 1))
    least, middle, most = np.where(usable, values.T.clip(0), np.nan)
    axis = vectors[..., -1] * np.where(vectors[:, :1, -1] < 0, -1, 1)
    pulse = np.einsum("lc,lcs->ls", axis, motion)
    axis[_backward(axis[:, 0], pulse)] *= -1
    lean, azimuth = np.hypot(axis[:, 1], axis[:, 2]), np.arctan2(axis[:, 2], axis[:, 1])

    noise = _lean_of_noise(samples, first, pulse / most[:, None])
    across = rotate_horizontal(motion, azimuth)[:, 2]
    error = np.maximum(noise, np.sqrt(np.square(across).sum(axis=-1) / most / _FREEDOM))
    # Only a model without noise can leave one horizontal at rest that moves at other levels.
    moving = motion[:, 1:].any(axis=-1)
    dead = (~moving & moving.any(axis=0)).any(axis=-1) & (noise > _CLEAN)
    known = np.where(usable & ~dead, 1, np.nan)
    leaning = np.where(lean > _SIGNIFICANT * error + _ROUNDING, known, np.nan)
    return Polarisation(
        azimuth=leaning * (azimuth % (2 * np.pi) % (2 * np.pi)),  # -1e-17 first rounds to 2 pi
        incidence=known * np.arctan2(lean, axis[:, 0]),
        rectilinearity=known * (1 - (middle + least) / (2 * most)),
        planarity=known * (1 - 2 * least / (most + middle)),
    )


def rotate_horizontal(samples: FloatArray, azimuth: ArrayLike) -> FloatArray:
    """From Z, X, Y to Z, Hmax, Hmin. Hmax points along each level's azimuth, radians.

    A level whose angle is NaN is left as it is.
    """
    return _turned(samples, azimuth, 1, 2)


def rotate_to_ray(samples: FloatArray, incidence: ArrayLike) -> FloatArray:
    """From Z, Hmax, Hmin to P, SV, Hmin. P points down the ray, and SV away and up across it.

    A level whose angle is NaN is left as it is.
    """
    return _turned(samples, incidence, 0, 1)


def _turned(samples: FloatArray, angle: ArrayLike, one: int, other: int) -> FloatArray:
    _check_components(samples)
    if np.shape(angle) not in {(), samples.shape[:1]}:
        raise InputError("Give the angle of rotation once for each level.")
    turned = samples.astype(np.result_type(samples, np.float32))
    angles = np.broadcast_to(np.asarray(angle, turned.dtype), len(samples))
    known = np.flatnonzero(np.isfinite(angles))
    cosine, sine = np.cos(angles[known, None]), np.sin(angles[known, None])
    a, b = samples[known, one], samples[known, other]
    turned[known, one], turned[known, other] = cosine * a + sine * b, cosine * b - sine * a
    return turned


def _check_components(samples: FloatArray) -> None:
    if samples.ndim != 3 or samples.shape[1] != 3:
        raise InputError("Particle motion needs three components at each level.")


def _indices(
    samples: FloatArray, times: ArrayLike, interval: float, start: float
) -> tuple[IntArray, BoolArray]:
    """The sample nearest to each level's time, and whether it has one."""
    if np.shape(times) not in {(), samples.shape[:1]}:
        raise InputError("Give one time for each level.")
    at = np.broadcast_to(np.asarray(times, np.float64), len(samples))
    known = np.isfinite(at)
    return np.rint(np.where(known, at - start, 0) / interval).astype(np.int64), known


def _windows(samples: FloatArray, first: IntArray, count: int) -> FloatArray:
    """`count` samples of each component from each level's own index, less their mean."""
    traces = samples.reshape(-1, samples.shape[-1])
    values = cut(traces, np.arange(len(traces)), np.repeat(first, 3), count).astype(np.float64)
    values[np.isinf(values)] = np.nan
    return (values - values.mean(axis=-1, keepdims=True)).reshape(-1, 3, count)


def _backward(vertical: FloatArray, pulse: FloatArray) -> BoolArray:
    """The nearly level axes whose pulse is the reverse of that at the nearest steep one."""
    size = np.linalg.norm(pulse, axis=1)
    steep = np.flatnonzero((vertical >= _LEVEL) & (size > 0))
    if not steep.size:
        return np.zeros(vertical.size, bool)
    nearest = steep[abs(np.arange(vertical.size)[:, None] - steep).argmin(axis=1)]
    return (pulse * pulse[nearest]).sum(axis=1) < _OPPOSITE * size * size[nearest]


def _lean_of_noise(samples: FloatArray, first: IntArray, pulse: FloatArray) -> FloatArray:
    """The RMS lean, radians, that the horizontals ahead of each window would give its pulse."""
    count = pulse.shape[1]
    total, taken = np.zeros((2, len(samples)))
    for step in range(_NOISE_WINDOWS):
        earlier = first - 2 * count - step * (count // 2)
        lean = np.einsum("lcs,ls->lc", _windows(samples, earlier, count)[:, 1:], pulse)
        recorded = (earlier >= 0) & np.isfinite(lean).all(axis=-1)
        total += np.where(recorded, np.square(lean).mean(axis=-1), 0)
        taken += recorded
    return np.sqrt(total / taken.clip(1))
