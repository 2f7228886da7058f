"""Q as the attenuation that best turns the top's spectrum into the base's."""

import numpy as np

from qdesk.core.estimation._diagnostics import MatchingDiagnostic
from qdesk.core.estimation._evidence import Evidence, Reading, amplitude, moments

_STEPS = 6


def match(evidence: Evidence) -> Reading:
    """The t* and scale c that minimise the sum of w (A2 - c A1 exp(-pi f t*))^2.

    w is one over the standard deviation of A2: without it, the few ripples at the top of the
    spectrum would decide the match. Ripples on A1 would bias a plain fit, so half of each
    correction attenuates the top and half restores the base. At the minimum, their weighted powers
    have one centroid.
    """
    frequencies, t_star = evidence.frequencies, evidence.start
    log_weight = -evidence.envelope - np.log(evidence.variance) / 2
    top, base = (2 * x + log_weight for x in (evidence.attenuated_top(t_star), evidence.base))
    for _ in range(_STEPS):
        tilt = np.pi * (t_star - evidence.start)[:, None] * frequencies
        upper, lower = moments(frequencies, top - tilt), moments(frequencies, base + tilt)
        step = (upper[0] - lower[0]) / (np.pi * (upper[1] + lower[1]))
        t_star = t_star + step.clip(-evidence.longest_step, evidence.longest_step)
    _, variance, influence = moments(frequencies, (top + base) / 2)

    target, matched = amplitude(evidence.base[0]), amplitude(evidence.attenuated_top(t_star)[0])
    weighted = amplitude(log_weight[0]) * matched
    matched *= (weighted @ target) / (weighted @ matched)
    diagnostic = MatchingDiagnostic(
        frequencies=frequencies,
        top=amplitude(evidence.top[0]),
        base=target,
        matched=matched,
        misfit=float(np.linalg.norm(target - matched) / np.linalg.norm(target)),
    )
    error = evidence.error(influence, by_amplitude=True) / (np.pi * variance)
    return Reading(t_star, error, diagnostic)
