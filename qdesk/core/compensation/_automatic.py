"""A gain that follows the loss for as long as the signal stands above the noise."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import BoolArray, FloatArray
from qdesk.core._errors import InputError
from qdesk.core.compensation._clarity import Clarity
from qdesk.core.compensation._gains import Gain

_HIGHEST = 100  # 40 dB
_LEAST_S = 1 / (4 * _HIGHEST * (_HIGHEST - 1))
_FAINTEST, _CLEAREST = 0.15, 0.998  # the shares of signal between which it can be measured
_CLEAR, _SHALLOW = 0.7, 3  # the source is read from so many windows with this share of signal
_QUIET = 0.01  # of the power of a deeper window
_SLACK = np.log(4)  # how much more power than the source's the colour of beds may explain
_BLUR = 4.0  # Hz
_STEEPEST = 0.35  # change of ln s per hertz
_NODES = 16  # values of t* at which the stabiliser is kept


@dataclass(frozen=True, eq=False)
class AutomaticGain(Gain):
    """Wang's gain (b + s) / (b^2 + s), with s the ratio of the noise's power to the source's.

    That is the Wiener gain where there is signal, and it falls back to one where there is none.
    """

    _frequencies: FloatArray
    _t_star: FloatArray
    _log_s: FloatArray
    """`(t*, frequency)`."""

    def _at(self, frequencies: FloatArray, t_star: FloatArray | float) -> FloatArray:
        # Gaussian weights leave no corners, which would lengthen the kernels.
        width = max(_BLUR, self._frequencies[1])
        rows = self._log_s @ _weights(frequencies[:, None], self._frequencies, width).T
        column = np.reshape(t_star, (-1, 1))
        s = np.exp(_weights(column, self._t_star, 0.7 * self._t_star[1]) @ rows) + _LEAST_S
        loss = np.exp(-np.pi * frequencies * column)
        return ((loss + s) / (loss**2 + s)).astype(np.float32)

    def _reach(self, t_star: FloatArray) -> FloatArray:
        return super()._reach(t_star) + 3.5 * t_star  # its flank is steeper

    @property
    def _lifts_noise(self) -> bool:
        return True


def automatic_gain(clarity: Clarity, t_star: ArrayLike) -> AutomaticGain:
    """The gain for data of this clarity, under a Q model with this t* at each of its `times`.

    It never exceeds 40 dB. Give it to `compensate` as the `gain_limit`.
    """
    t_star = np.asarray(t_star, np.float64)
    if t_star.shape != clarity.times.shape or not (t_star >= 0).all():
        raise InputError(f"Give a t* of zero or more at each of the {clarity.times.size} times.")
    frequencies = clarity.frequencies
    climb = _STEEPEST * abs(frequencies - frequencies[:, None])
    log_s, ever_heard, rows = np.zeros(frequencies.size), np.zeros(frequencies.size, bool), []
    for share, power, each in zip(_credible(clarity, t_star), clarity.power, t_star, strict=True):
        heard = _stretch(share > _FAINTEST, int(np.argmax(power * share)))
        # Chance makes faint crests in pure noise, so the first signal must exceed the noise.
        heard &= ever_heard.any() | ((share * heard).max() > 0.5)
        ever_heard |= heard
        known = np.where(heard, share.clip(max=_CLEAREST), _FAINTEST)
        measured = np.log((1 - known) / known) - 2 * np.pi * frequencies * each
        # Signal that has sunk into the noise keeps the source that it had when last heard.
        log_s = np.where(heard, measured, np.maximum(log_s, measured))
        # A cliff at the edge of the band would ring, so s climbs away from it at a bounded rate.
        eased = (log_s + climb).min(axis=1)
        rows.append(np.where(ever_heard, log_s, np.maximum(eased, measured)))
    nodes = np.linspace(0, max(t_star.max(), 1e-6), _NODES)
    table = np.array(rows).clip(np.log(_LEAST_S) - 2, 0)
    return AutomaticGain(frequencies, nodes, _weights(nodes[:, None], t_star, nodes[1] / 3) @ table)


def _credible(clarity: Clarity, t_star: FloatArray) -> FloatArray:
    """The share of signal, less what would come out far brighter than the shallow reflections.

    Migration makes noise coherent, and processing may have whitened the data already. Neither
    lost what the model says, and each shows as high frequencies that ought to be gone.
    """
    loudness = clarity.power.max(axis=1, keepdims=True) + 1e-300
    signal = np.log(np.maximum(clarity.power / loudness * clarity.share, 1e-12))
    restored = signal + 2 * np.pi * clarity.frequencies * t_star[:, None]
    peaks = signal.argmax(axis=1)[:, None]
    # Above the first reflections there are only their flanks, which say nothing of the source.
    loud = loudness > _QUIET * np.maximum.accumulate(loudness[::-1])[::-1]
    clear = np.flatnonzero(loud & (np.take_along_axis(clarity.share, peaks, axis=1) > _CLEAR))
    if not clear.size:
        return clarity.share
    source = restored[clear[:_SHALLOW]].mean(axis=0)
    excess = restored - source
    excess -= np.take_along_axis(excess, peaks, axis=1) + _SLACK
    above = np.arange(source.size) > peaks
    return clarity.share * np.exp(-excess.clip(min=0) * above)


def _stretch(flags: BoolArray, inside: int) -> BoolArray:
    """The unbroken run of flags around one. Chance and coherent noise make islands beyond it."""
    runs = np.cumsum(~flags)
    return flags & (runs == runs[inside])


def _weights(column: FloatArray, nodes: FloatArray, width: float) -> FloatArray:
    """For each value of a column, Gaussian weights of the nodes that add up to one."""
    exponent = -0.5 * ((column - nodes) / width) ** 2
    weights = np.exp(exponent - exponent.max(axis=1, keepdims=True))
    return weights / weights.sum(axis=1, keepdims=True)
