"""Taking the dip and the statics out of the spectra of neighbouring windows.

Whatever the windows do not follow would otherwise pass for noise, and for new beds.
"""

import numpy as np

from qdesk.core._arrays import ComplexArray, FloatArray, moving_mean
from qdesk.core.spectra._taper import Taper

_STRONG = 0.1  # of the peak of the shared power: the frequencies that alignment listens to
_DIP_REACH = 8  # traces either side over which dip is averaged
_PAIRS_SAMPLED = 200
_ABSORBED = 1.3  # the fit takes up part of the scatter that it is judged by


def alignment(values: ComplexArray, rounding: FloatArray, taper: Taper) -> ComplexArray:
    """Factors that bring each spectrum into line with the one before.

    `rounding` is the delay of each window that is known already, s.
    """
    delays = rounding + np.concatenate([[0], np.cumsum(_steps(values, rounding, taper))])
    return _advance(delays, taper.frequencies)


def _steps(values: ComplexArray, rounding: FloatArray, taper: Taper) -> FloatArray:
    """The delay from each window to the next, s, from the phase slope of their cross-spectrum."""
    if len(values) < 2:
        return np.zeros(0)
    every = 1 + len(values) // _PAIRS_SAMPLED
    shared = abs(np.sum(values[:-1:every] * values[1::every].conj(), axis=0))
    shared = taper.trend(shared) + 1e-30
    bins = np.flatnonzero(shared >= _STRONG * shared.max())[::2]  # spectra are oversampled twofold
    angular = (2 * np.pi * taper.frequencies[bins]).astype(np.float32)
    strong = values[:, bins] * _advance(rounding, taper.frequencies[bins])
    cross = strong[:-1] * strong[1:].conj()
    weight = abs(cross) * (shared[bins] / shared.max()).astype(np.float32)
    leverage = weight * angular / np.maximum(weight @ angular**2, 1e-30)[:, None]
    phase = np.arctan2(cross.imag.copy(), cross.real.copy())
    steps = np.vecdot(leverage, phase)
    return _without_chance(steps, _step_variance(leverage, phase - steps[:, None] * angular))


def _step_variance(leverage: FloatArray, residual: FloatArray) -> float:
    """What the phases' scatter about their slope leaves in a step, on average."""
    parts = leverage * residual
    own, adjacent = np.vecdot(parts, parts), np.vecdot(parts[:, 1:], parts[:, :-1])
    return _ABSORBED * float(np.mean(own + 2 * np.maximum(adjacent, 0)))


def _without_chance(steps: FloatArray, variance: float) -> FloatArray:
    """Keep the dip, and as much of the roughness as exceeds chance.

    A step fitted to chance makes unlike beds look alike, most of all at high frequencies, and
    that would tilt the spectrum of the signal.
    """
    dip = moving_mean(steps, _DIP_REACH)
    rough = steps - dip
    return dip + rough * max(1 - variance / (float(np.mean(rough**2)) + 1e-30), 0)


def _advance(delays: FloatArray, frequencies: FloatArray) -> ComplexArray:
    if not np.ptp(delays):  # a delay common to all is no misalignment
        return np.ones((1, frequencies.size), np.complex64)
    phase = np.outer(delays.astype(np.float32), (2 * np.pi * frequencies).astype(np.float32))
    ramp = np.empty(phase.shape, np.complex64)
    ramp.real, ramp.imag = np.cos(phase), np.sin(phase)
    return ramp
