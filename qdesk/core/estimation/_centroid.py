"""Q from the fall of the spectrum's centroid: the centroid shift, and SFVQM."""

import math
from typing import Literal, TypeAlias

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core.estimation._diagnostics import CentroidDiagnostic, SfvqmDiagnostic
from qdesk.core.estimation._evidence import Evidence, Reading, amplitude, moments

Shape: TypeAlias = Literal["measured", "ricker", "gaussian", "ormsby", "triangular"]

_STEPS = 6
_RICKER_FACTOR = 3 * math.pi / 8 - 1
# Variance of a spectrum that fills the band, over the square of the band's width.
_VARIANCES = {
    "gaussian": 1 / (8 * math.log(10**1.5)),  # 30 dB down at the band's ends
    "ormsby": 5 / 96,  # flat over the middle half
    "triangular": 1 / 24,
}


def centroid_shift(evidence: Evidence) -> Reading:
    """The t* that moves the top's centroid to the base's.

    Each step is Quan and Harris's t* = (fc1 - fc2) / (pi s^2), which one step solves only for a
    Gaussian spectrum.
    """
    frequencies, t_star = evidence.frequencies, evidence.start
    top, base = moments(frequencies, evidence.top), moments(frequencies, evidence.base)
    for _ in range(_STEPS):
        centroid, variance, _ = moments(frequencies, evidence.attenuated_top(t_star))
        step = (centroid - base[0]) / (np.pi * variance)
        t_star = t_star + step.clip(-evidence.longest_step, evidence.longest_step)
    _, variance, influence = moments(frequencies, evidence.shared_shape(t_star))
    diagnostic = CentroidDiagnostic(
        frequencies=frequencies,
        top=amplitude(evidence.top[0]),
        base=amplitude(evidence.base[0]),
        centroids=(float(top[0][0]), float(base[0][0])),
        widths=(math.sqrt(top[1][0]), math.sqrt(base[1][0])),
    )
    return Reading(t_star, evidence.error(influence) / (np.pi * variance), diagnostic)


def sfvqm(evidence: Evidence, shape: Shape, windows: tuple[float, float]) -> Reading:
    """Raji's method, in a corrected form: t* = (fc1 - fc2) / (pi s^2).

    s is the mean of the two widths, or for an assumed shape s^2 = k fc1 fc2.
    """
    frequencies = evidence.frequencies
    upper, upper_variance, _ = moments(frequencies, evidence.top)
    lower, lower_variance, _ = moments(frequencies, evidence.base)
    measured = (np.sqrt(upper_variance) + np.sqrt(lower_variance)) ** 2 / 4
    variance = measured if shape == "measured" else _factor(shape, frequencies) * upper * lower
    t_star, unassumed = ((upper - lower) / (np.pi * x) for x in (variance, measured))

    base = evidence.shared_shape(unassumed)
    top = base + np.pi * unassumed[:, None] * frequencies
    error = evidence.error(*_influences(frequencies, top, base, unassumed)) * measured / variance
    diagnostic = SfvqmDiagnostic(
        frequencies=frequencies,
        top=amplitude(evidence.top[0]),
        base=amplitude(evidence.base[0]),
        centroids=(float(upper[0]), float(lower[0])),
        widths=(math.sqrt(upper_variance[0]), math.sqrt(lower_variance[0])),
        shape_factor=float(variance[0] / (upper[0] * lower[0])),
        windows=windows,
    )
    # What the assumed shape changes is an error too.
    return Reading(t_star, np.hypot(error, t_star - unassumed), diagnostic)


def _factor(shape: Shape, frequencies: FloatArray) -> float:
    """k = s^2 / fc^2. Only a Ricker's does not depend on where the spectrum lies."""
    if shape == "ricker":
        return _RICKER_FACTOR
    low, high = frequencies[[0, -1]]
    return float(_VARIANCES[shape] * (2 * (high - low) / (high + low)) ** 2)


def _influences(
    frequencies: FloatArray, top: FloatArray, base: FloatArray, t_star: FloatArray
) -> list[FloatArray]:
    """How t* moves with each window's logarithms, by way of its centroid and of its width."""
    shapes = [(x, *moments(frequencies, x)) for x in (top, base)]
    width = np.mean([np.sqrt(variance) for _, _, variance, _ in shapes], axis=0)[:, None]
    influences = []
    for sign, (logarithm, mean, variance, on_mean) in zip((1, -1), shapes, strict=True):
        share = amplitude(logarithm)
        share /= share.sum(axis=1, keepdims=True)
        on_variance = on_mean * (frequencies - mean[:, None]) - share * variance[:, None]
        on_width = on_variance / (2 * np.sqrt(variance)[:, None])
        influences.append(sign * on_mean / (np.pi * width**2) - t_star[:, None] * on_width / width)
    return influences
