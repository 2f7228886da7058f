"""Q from the ratio of two minimum-phase inverse operators, after Taner and Walls."""

import numpy as np

from qdesk.core._arrays import ComplexArray, FloatArray
from qdesk.core.estimation._diagnostics import OperatorDiagnostic
from qdesk.core.estimation._evidence import Evidence, Reading, amplitude
from qdesk.core.estimation._line import _influence

_OPERATOR = 0.08  # s
_PREWHITENING = 1e-6
_PASSES = 2
_SUB_BANDS = np.array([(0, 1), (0, 0.75), (0.25, 1), (0.125, 0.875)])
_OUTSIDE = 1e-12  # the weight of a frequency outside a sub-band


def operator_ratio(evidence: Evidence) -> Reading:
    """ln(top operator / base operator) = c - pi f t*, in the sub-band where that holds best.

    The operators are designed on the band alone, as if it were the whole spectrum, so that they
    spend no terms on noise and do not depend on the sample interval. A short operator flattens a
    steep spectrum less well, so the top's is designed with the estimate applied, then corrected.
    """
    frequencies, t_star = evidence.frequencies, evidence.start
    count = frequencies.size
    width = count * (frequencies[1] - frequencies[0])
    order = int(np.clip(round(2 * width * _OPERATOR), 2, count // 2))
    place = (np.arange(count) + 0.5) / count
    waves = np.exp(-1j * np.pi * np.outer(np.arange(order + 1), place))
    inside = (place >= _SUB_BANDS[:, :1]) & (place <= _SUB_BANDS[:, 1:])
    weights = (inside[:, None] + _OUTSIDE) / evidence.variance
    level, centre, gradient = _influence(frequencies, weights)
    errors = np.array([evidence.error(x) for x in gradient]) / np.pi

    base, runs = _log_operator(evidence.base, waves), np.arange(t_star.size)
    for _ in range(_PASSES):
        top = _log_operator(evidence.attenuated_top(t_star), waves)
        log_ratio = top - base - np.pi * t_star[:, None] * frequencies
        slopes = np.vecdot(gradient, log_ratio)
        lines = np.vecdot(level, log_ratio)[..., None] + slopes[..., None] * (frequencies - centre)
        # A sub-band's error counts for more as far as it strays from its line beyond chance.
        misfit = np.vecdot(weights, (log_ratio - lines) ** 2) / inside.sum(axis=1, keepdims=True)
        kept = np.argmin(errors**2 * np.maximum(misfit, 1), axis=0)
        t_star = -slopes[kept, runs] / np.pi

    # The operators know nothing of the windows' strengths.
    gain = np.vecdot(level[kept[0], 0], evidence.base[0] - evidence.top[0] - log_ratio[0])
    diagnostic = OperatorDiagnostic(
        frequencies=frequencies,
        log_ratio=log_ratio[0] + gain,
        fit=np.where(inside[kept[0]], lines[kept[0], 0] + gain, np.nan),
        operator_length=float(order / (2 * width)),
    )
    return Reading(t_star, errors[kept, runs], diagnostic)


def _log_operator(log_amplitude: FloatArray, waves: ComplexArray) -> FloatArray:
    """ln of the amplitude of the Wiener operator that turns this spectrum's pulse into a spike."""
    autocorrelation = amplitude(2 * log_amplitude) @ waves.real.T
    autocorrelation[:, 0] *= 1 + _PREWHITENING
    return np.log(abs(levinson(autocorrelation) @ waves))


def levinson(autocorrelation: FloatArray) -> FloatArray:
    """The prediction-error operator of each row, which is minimum phase and begins with one."""
    operator = np.zeros_like(autocorrelation)
    operator[:, 0] = 1
    error = autocorrelation[:, 0]
    for order in range(1, autocorrelation.shape[1]):
        reflection = -np.vecdot(operator[:, :order], autocorrelation[:, order:0:-1]) / error
        operator[:, : order + 1] += reflection[:, None] * operator[:, order::-1]
        error = error * (1 - reflection**2)
    return operator
