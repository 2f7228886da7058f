"""Q from the fall of the spectrum's peak, after Zhang and Ulrych."""

import numpy as np

from qdesk.core._arrays import FloatArray
from qdesk.core.estimation._diagnostics import PeakDiagnostic
from qdesk.core.estimation._evidence import Evidence, Reading, amplitude

_FAINTEST_WEIGHT = 1e-8  # keeps the fit determined when one frequency holds all the power


def peak_shift(evidence: Evidence) -> Reading:
    """t* = 2 (fm^2 - fp^2) / (pi fp fm^2) - t1*, for a base that peaks at fp.

    fm and t1* are those of the attenuated Ricker, f^2 exp(-f^2 / fm^2 - pi f t1*), that fits the
    top. The highest point of a spectrum jumps between thin-bed ripples, so fp is read from such a
    fit too. Both fits share their weights, so that they misfit any other wavelet alike.
    """
    frequencies = evidence.frequencies
    unit = frequencies[-1]
    x = frequencies / unit
    basis = np.stack([np.ones_like(x), -x, -(x**2)])
    weights = amplitude(evidence.envelope / 2) / evidence.variance
    weights = weights / weights.max(axis=1, keepdims=True) + _FAINTEST_WEIGHT
    weighted = weights[:, None] * basis
    solver = np.linalg.solve(weighted @ basis.T, weighted)
    top, base = (
        np.vecdot(solver, (y - 2 * np.log(x))[:, None]) for y in (evidence.top, evidence.base)
    )
    upper, lower = _peak(top), _peak(base)
    t_star = (2 / lower - 2 * lower * top[:, 2] - top[:, 1]) / (np.pi * unit)
    influence = (solver[:, 1] + 2 * lower[:, None] * solver[:, 2]) / (np.pi * unit)

    def fitted(terms: FloatArray, logarithm: FloatArray) -> FloatArray:
        return np.exp(np.minimum(terms[0] @ basis + 2 * np.log(x) - logarithm[0].max(), 10))

    diagnostic = PeakDiagnostic(
        frequencies=frequencies,
        top=amplitude(evidence.top[0]),
        base=amplitude(evidence.base[0]),
        top_fit=fitted(top, evidence.top),
        base_fit=fitted(base, evidence.base),
        peaks=(float(upper[0] * unit), float(lower[0] * unit)),
    )
    return Reading(t_star, evidence.error(influence), diagnostic)


def _peak(terms: FloatArray) -> FloatArray:
    """Where x^2 exp(-b x - a x^2) peaks; NaN if it does not."""
    _, b, a = terms.T
    discriminant = b**2 + 16 * a
    divisor = b + np.sqrt(np.where(discriminant > 0, discriminant, np.nan))
    return 4 / np.where(divisor > 0, divisor, np.nan)
