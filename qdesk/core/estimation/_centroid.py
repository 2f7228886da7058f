"""Q from the fall of the spectrum's centroid: the centroid shift, and SFVQM."""

import math

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core._statistics import Z_90
from qdesk.core.estimation._diagnostics import CentroidDiagnostic, SfvqmDiagnostic, Shape
from qdesk.core.estimation._evidence import (
    METHOD_ERROR,
    Evidence,
    Reading,
    amplitude,
    moments,
)

_STEPS = 6
_Z_ONE_SIDED = 1.2816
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
    frequencies = evidence.frequencies
    top, base = moments(frequencies, evidence.top), moments(frequencies, evidence.base)
    t_star = _moving_to(evidence, base[0])
    diagnostic = CentroidDiagnostic(
        frequencies=frequencies,
        top=amplitude(evidence.top[0]),
        base=amplitude(evidence.base[0]),
        centroids=(float(top[0][0]), float(base[0][0])),
        widths=(math.sqrt(top[1][0]), math.sqrt(base[1][0])),
    )
    return Reading(t_star, _error(evidence, t_star), diagnostic)


def sfvqm(evidence: Evidence, shape: Shape, windows: tuple[float, float]) -> Reading:
    """Raji's method, in a corrected form: t* = (fc1 - fc2) / (pi s^2).

    s^2 is the spectrum's mean variance on its way down, or for an assumed shape k fc1 fc2. The
    mean of the two windows' widths alone is up to 6% off where the band cuts into the spectrum, so
    Simpson's rule takes in the spectrum half-way between them.
    """
    frequencies = evidence.frequencies
    upper, upper_variance, _ = moments(frequencies, evidence.top)
    lower, lower_variance, _ = moments(frequencies, evidence.base)
    _, middle_variance, _ = moments(frequencies, (evidence.top + evidence.base) / 2)
    measured = (upper_variance + 4 * middle_variance + lower_variance) / 6
    variance = measured if shape == "measured" else _factor(shape, frequencies) * upper * lower
    t_star = (upper - lower) / (np.pi * variance)
    diagnostic = SfvqmDiagnostic(
        frequencies=frequencies,
        top=amplitude(evidence.top[0]),
        base=amplitude(evidence.base[0]),
        centroids=(float(upper[0]), float(lower[0])),
        widths=(math.sqrt(upper_variance[0]), math.sqrt(lower_variance[0])),
        shape=shape,
        shape_factor=float(variance[0] / (upper[0] * lower[0])),
        windows=windows,
    )
    # The formula's own error is known, from the exact solution, so the range reaches past it.
    exact = _moving_to(evidence, lower)
    known, error = abs(t_star - exact), np.hypot(_error(evidence, exact), METHOD_ERROR * exact)
    return Reading(t_star, np.maximum(error, (known + _Z_ONE_SIDED * error) / Z_90), diagnostic)


def _moving_to(evidence: Evidence, target: FloatArray) -> FloatArray:
    """The t* that gives the top this centroid."""
    t_star = evidence.start
    for _ in range(_STEPS):
        centroid, variance, _ = moments(evidence.frequencies, evidence.attenuated_top(t_star))
        step = (centroid - target) / (np.pi * variance)
        t_star = t_star + step.clip(-evidence.longest_step, evidence.longest_step)
    return t_star


def _error(evidence: Evidence, t_star: FloatArray) -> FloatArray:
    _, variance, influence = moments(evidence.frequencies, evidence.shared_shape(t_star))
    return evidence.error(influence, by_amplitude=True) / (np.pi * variance)


def _factor(shape: Shape, frequencies: FloatArray) -> float:
    """k = s^2 / fc^2. Only a Ricker's does not depend on where the spectrum lies."""
    if shape == "ricker":
        return _RICKER_FACTOR
    low, high = frequencies[[0, -1]]
    return float(_VARIANCES[shape] * (2 * (high - low) / (high + low)) ** 2)
