"""A window on a boundary takes in beds from the layers on both sides of it.

Its t* is the mean over those beds. Where 1/Q steps up by d at the level, that exceeds the t* of
the level itself by d E|t| / 2, with E|t| the mean distance of the window's reflections from it.
Its power also leans towards the beds that lost least, which takes 2 pi f var(t*) off again.
"""

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core.spectra.internal import Taper

_TRACES_SAMPLED = 200
_LOSSIEST = 0.05  # 1/Q; beyond it the second-order term is no longer small
_RMS_OVER_MEAN = 1.18  # of |t| under a taper
_PULSE_PERIODS = 0.3  # how far the energy of a single reflection spreads
# Layers thinner than this, in windows, cannot be told from their neighbours without magnifying
# every error, so the correction fades out.
_TOO_THIN, _THICK_ENOUGH = 0.5, 0.75


def reflection_spread(windows: FloatArray, taper: Taper, frequency: float) -> float:
    """E|t|, s: nearly zero for one reflection on the level, a fifth of the window for thin beds."""
    first = np.arange(0, max(len(windows) - 1, 1), 1 + len(windows) // _TRACES_SAMPLED)
    pairs = windows[[first, np.minimum(first + 1, len(windows) - 1)]].astype(np.float64)
    pairs -= pairs.mean(axis=-1, keepdims=True)
    pairs *= taper.weights / np.linalg.norm(pairs, axis=-1, keepdims=True)
    energy, shared = np.sum(pairs[0] ** 2, axis=0), np.sum(pairs[0] * pairs[1], axis=0)
    if shared.sum() > 0.2 * energy.sum():
        energy = shared
    distance = abs(np.arange(energy.size) - (energy.size - 1) / 2) * taper.interval
    spread = np.clip(distance @ energy / (energy.sum() + 1e-30), 0, taper.duration / 4)
    return float(np.sqrt(max(spread**2 - (_PULSE_PERIODS / frequency) ** 2, 0)))


def layer_values(
    losses: FloatArray,
    covariance: FloatArray,
    thickness: FloatArray,
    spreads: FloatArray,
    frequencies: FloatArray,
    window: float,
) -> tuple[FloatArray, FloatArray]:
    """Interval 1/Q and its covariance, from the t* measured between consecutive windows.

    `spreads` is E|t| of each window, and `frequencies` the middle of each interval's band.
    """
    thick = np.interp(thickness / window, [_TOO_THIN, _THICK_ENOUGH], [0, 1])
    rough = np.pad(np.clip(losses / thickness, -_LOSSIEST, _LOSSIEST), 1, mode="edge")
    variance = (_RMS_OVER_MEAN * spreads * (rough[1:] + rough[:-1]) / 2) ** 2
    losses = losses + 2 * np.pi * frequencies * np.diff(variance) * thick

    excess = spreads[1:-1] / 2 * np.minimum(thick[1:], thick[:-1])
    steps = np.diff(np.eye(thickness.size), axis=0)
    inverse = np.linalg.inv(np.diag(thickness) - steps.T @ (excess[:, None] * steps))
    return inverse @ losses, inverse @ covariance @ inverse.T
