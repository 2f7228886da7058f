"""Q from how the wavelet's phase changes between a shallow window and a deep one.

Dispersion adds 2 f t* ln(f / f_ref) to the phase. The part of that which is straight in f is a time
shift, and so is a change of f_ref or an error in the well's times. Only the bend belongs to Q.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from qdesk.core._arrays import FloatArray
from qdesk.core._errors import InputError
from qdesk.core._ranges import RangedQ
from qdesk.core._section import Section
from qdesk.core._statistics import Z_90
from qdesk.core.compensation import attenuate, compensate
from qdesk.core.tie._matching import Matcher
from qdesk.core.tie._scan import chance_predictability
from qdesk.core.tie._sharpening import sharpened
from qdesk.core.tie._wavelet import WaveletFit, extract_wavelet

Window = tuple[float, float]

_PASSES = 4
_LOWEST_Q = 5.0
_REFERENCES = 1.0, 20_000.0
_MIDDLE_TURN = -math.pi / 3
"""Phase is known only to a whole turn. The turn taken is centred here, as loss makes it fall."""


@dataclass(frozen=True, eq=False)
class WaveletPair:
    """The wavelets of two windows on one trace."""

    shallow: WaveletFit
    deep: WaveletFit

    @property
    def weights(self) -> FloatArray:
        """How much each frequency says about the difference in phase; they sum to one."""
        weights = 1 / (1 / (self.shallow.weights + 1e-12) + 1 / (self.deep.weights + 1e-12))
        weights[[0, -1]] = 0
        return np.asarray(weights / weights.sum())

    @property
    def centre_frequency(self) -> float:
        """The middle of the band that they share, Hz."""
        return float(self.weights @ self.deep.frequencies)

    @property
    def phase_difference(self) -> FloatArray:
        """Deep less shallow at each frequency, radians, with their shifts left in."""
        cross = self.deep.spectrum * self.shallow.spectrum.conj()
        mean = float(np.angle(self.weights @ np.exp(1j * np.angle(cross))))
        mean = (mean - _MIDDLE_TURN + math.pi) % math.tau + _MIDDLE_TURN - math.pi
        delay = math.tau * self.deep.frequencies * (self.deep.shift - self.shallow.shift)
        return np.asarray(mean + np.angle(cross * np.exp(-1j * mean)) - delay)

    @property
    def phase_difference_error(self) -> FloatArray:
        """Its standard error at one frequency, radians."""
        variance = sum(
            (1 / fit.coherence.clip(1e-3) - 1) / (2 * fit.averaging)
            for fit in (self.shallow, self.deep)
        )
        return np.asarray(np.sqrt(variance).clip(0, math.pi))


class PhaseResiduals(NamedTuple):
    """What a phase compensation leaves, each `(Q, reference frequency)`."""

    mismatch: FloatArray
    """The RMS difference in phase between the two wavelets, radians."""
    phase: FloatArray
    """The deep wavelet's, radians."""
    shift: FloatArray
    """How much later the deep window is than the well, s."""


@dataclass(frozen=True, eq=False, kw_only=True)
class PhaseQ(RangedQ):
    """The Q whose phase compensation makes a deep wavelet's phase that of a shallow one.

    Attributes
    ----------
    inverse_q, inverse_q_low, inverse_q_high
        The estimate and its 90% range, which owe nothing to the well's times or the source's phase.
        NaN if a window does not tie.
    reason
        Why Q is not resolved; empty when it is.
    reference_frequency
        The one at which both windows also have the same shift, Hz. It is only as good as the
        well's times. With Q not resolved, the middle of the band.
    times
        Where the energy of each window is centred, s. Q is the mean between them.
    start
        The time from which Q is taken to apply, s.
    measured
        The wavelets of the trace as it was given. Their spectra are least-squares ones, and their
        weights the inverse variance of phase.
    """

    reason: str
    reference_frequency: float
    times: tuple[float, float]
    start: float
    measured: WaveletPair
    _best: "_Trial"

    @property
    def resolved(self) -> bool:
        """Whether both windows tie, and the whole range of 1/Q lies above zero."""
        return not self.reason

    def compensated(self, q: float, reference_frequency: float) -> WaveletPair:
        """Both ties done again, after compensating the trace's phase."""
        if not (q > 0 and 0 < reference_frequency < math.inf):
            raise InputError("Q and the reference frequency must be positive.")
        return self._best.windows.tie(1 / q, reference_frequency).pair

    def predicted(self, q: float, reference_frequency: float) -> FloatArray:
        """The `phase_difference` that a Q and reference frequency would cause, radians."""
        t_star = (self.times[1] - self.times[0]) / q
        return t_star * _dispersion(self.measured.deep.frequencies, reference_frequency)

    def scan(self, q: ArrayLike, reference_frequency: ArrayLike) -> PhaseResiduals:
        """What `compensated` would find for every pair, by turning the phase of the best one."""
        qs, references = (np.atleast_1d(np.asarray(x, float)) for x in (q, reference_frequency))
        if not ((qs > 0).all() and (references > 0).all()):
            raise InputError("Q and the reference frequency must be positive.")
        best, pair = self._best, self._best.pair
        f, shares = pair.deep.frequencies, pair.deep.weights / pair.deep.weights.sum()
        band = np.maximum(pair.weights, shares) > 1e-3 * shares.max()
        f, weights, shares = f[band], pair.weights[band], shares[band]
        turn = best.inverse_q * _dispersion(f, best.reference)
        turn = turn - _dispersion(f, references[:, None]) / qs[:, None, None]
        shallow, deep = np.maximum(np.subtract(self.times, self.start), 0)
        difference = pair.phase_difference[band] + (deep - shallow) * turn
        rotation, delay = np.moveaxis(
            deep * turn @ _influence([f * 0 + 1, -math.tau * f], shares).T, -1, 0
        )
        return PhaseResiduals(
            np.sqrt(difference**2 @ weights / weights.sum()),
            (pair.deep.phase + rotation + math.pi) % math.tau - math.pi,
            pair.deep.shift + delay,
        )


def estimate_phase_q(
    reflectivity: ArrayLike,
    section: Section,
    shallow: Window,
    deep: Window,
    *,
    length: float,
    max_shift: float,
    start: float = 0.0,
) -> PhaseQ:
    """Compensate the phase and tie both windows, until no bend is left between their phases.

    Parameters
    ----------
    section
        One trace, with any earlier phase compensation taken off.
    shallow, deep
        The first and last time of each window on the reflectivity, s. They must not overlap.
    start
        The time from which Q applies, such as the seabed's, s. It moves both windows alike, and so
        has no bearing on Q. The other arguments are those of `extract_wavelet`.
    """
    if section.trace_count != 1:
        raise InputError(f"Phase Q takes one trace, not {section.trace_count}.")
    if shallow[1] > deep[0] + section.interval / 2:
        raise InputError("The shallow window must end before the deep one begins.")
    if not start < sum(shallow) / 2:
        raise InputError("Q must start above the middle of the shallow window.")
    series = np.nan_to_num(np.asarray(reflectivity, np.float64), posinf=0, neginf=0)
    windows = _Windows(series, section, (shallow, deep), length, max_shift, start)
    trial = measured = windows.tie(0.0, 1.0)
    for _ in range(_PASSES):
        trial = windows.tie(*trial.improved()[:2])
    inverse_q, reference, error = trial.improved()
    reach = Z_90 * error
    if reason := windows.untied(measured.pair, trial.pair):
        trial, inverse_q = measured, math.nan
    reason = reason or _reason(inverse_q, reach, trial)
    return PhaseQ(
        inverse_q=inverse_q,
        inverse_q_low=inverse_q - reach,
        inverse_q_high=inverse_q + reach,
        reason=reason,
        reference_frequency=trial.pair.centre_frequency if reason else reference,
        times=trial.times,
        start=start,
        measured=measured.pair,
        _best=trial,
    )


@dataclass(frozen=True, eq=False)
class _Windows:
    reflectivity: FloatArray
    section: Section
    spans: tuple[Window, Window]
    length: float
    max_shift: float
    start: float

    def tie(self, inverse_q: float, reference: float) -> "_Trial":
        section = self.section
        elapsed = np.maximum(section.times - self.start, 0)
        if inverse_q:
            # Data that were overcompensated have a negative 1/Q, and must be able to show it.
            turn = compensate if inverse_q > 0 else attenuate
            t_star = abs(inverse_q) * elapsed
            section = turn(section, t_star, reference_frequency=reference, mode="phase")
        fits = (
            extract_wavelet(
                self.reflectivity, section, span, length=self.length, max_shift=self.max_shift
            )
            for span in self.spans
        )
        (shallow, top), (deep, base) = (
            sharpened(fit, matcher, section)
            for fit, matcher in zip(fits, self._matchers, strict=True)
        )
        return _Trial(self, inverse_q, reference, WaveletPair(shallow, deep), (top, base))

    @cached_property
    def _matchers(self) -> list[Matcher]:
        return [Matcher.of(self.reflectivity, self.section, x, self.length) for x in self.spans]

    def untied(self, measured: WaveletPair, best: WaveletPair) -> str:
        for name, span in zip(("shallow", "deep"), self.spans, strict=True):
            share = max(getattr(pair, name).predictability for pair in (measured, best))
            chance = chance_predictability(
                self.reflectivity,
                self.section,
                span,
                length=self.length,
                max_shift=self.max_shift,
                searches=2,
            )
            if not share > chance:
                return (
                    f"The {name} window does not tie: its predictability is {share:.2f}, and "
                    f"chance gives {chance:.2f}. Move or lengthen it, or shorten the wavelet."
                )
        return ""


@dataclass(frozen=True, eq=False)
class _Trial:
    """Both ties after one compensation."""

    windows: _Windows
    inverse_q: float
    reference: float
    pair: WaveletPair
    times: tuple[float, float]

    @property
    def separation(self) -> float:
        return self.times[1] - self.times[0]

    def improved(self) -> tuple[float, float, float]:
        """The 1/Q and reference frequency that would take out the rest; the error of that 1/Q."""
        pair, f, centre = self.pair, self.pair.deep.frequencies, self.pair.centre_frequency
        influence = _influence([_dispersion(f, centre), -2 * f], pair.weights) / self.separation
        bend, slope = (influence @ pair.phase_difference).tolist()
        inverse_q = float(np.clip(self.inverse_q + bend, -1 / _LOWEST_Q, 1 / _LOWEST_Q))
        slope += self.inverse_q * math.log(self.reference / centre)
        low, high = (math.log(x / centre) for x in _REFERENCES)
        reference = centre * math.exp(min(max(slope / inverse_q, low), high) if inverse_q else 0)
        variance = sum(1 / (fit.weights + 1e-12) for fit in (pair.shallow, pair.deep))
        return inverse_q, reference, math.sqrt(influence[0] ** 2 @ variance)


def _dispersion(frequencies: FloatArray, reference: FloatArray | float) -> FloatArray:
    """The phase that one second of t* adds, radians."""
    return np.asarray(2 * frequencies * np.log(np.maximum(frequencies, 1e-9) / reference))


def _influence(terms: list[FloatArray], weights: FloatArray) -> FloatArray:
    """Times values, the coefficients of their weighted fit by these terms."""
    design = np.array(terms)
    return np.asarray(np.linalg.pinv((design * weights) @ design.T) @ (design * weights))


def _reason(inverse_q: float, reach: float, trial: _Trial) -> str:
    degrees = math.degrees(2 * trial.pair.centre_frequency * trial.separation)
    turn, allowed = abs(inverse_q) * degrees, reach * degrees
    if inverse_q < -reach:
        return (
            f"The phase turns by {turn:.0f}° against the way that Q turns it, as it does after too "
            "strong a compensation. Undo that first."
        )
    if inverse_q <= reach:
        return (
            f"The phase turns by {turn:.0f}° between the windows, within the ±{allowed:.0f}° that "
            "the ties allow. Lengthen the windows, move them apart, or undo any compensation."
        )
    if inverse_q >= 1 / _LOWEST_Q:
        return "The phase turns by more than any rock's Q can cause. Check both ties."
    return ""
