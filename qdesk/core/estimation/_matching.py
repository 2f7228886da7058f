"""Q as the attenuation that best turns the top's spectrum into the base's."""

import numpy as np

from qdesk.core.estimation._diagnostics import MatchingDiagnostic
from qdesk.core.estimation._evidence import Evidence, Reading, amplitude, moments

_STEPS = 8


def match(evidence: Evidence) -> Reading:
    """The t* and scale c that minimise the sum of (A2 - c A1 exp(-pi f t*))^2.

    At the minimum, the attenuated top's power and its product with the base have one centroid.
    """
    frequencies, t_star = evidence.frequencies, evidence.start
    for _ in range(_STEPS):
        top = evidence.attenuated_top(t_star)
        own, own_variance, _ = moments(frequencies, 2 * top)
        joint, joint_variance, _ = moments(frequencies, top + evidence.base)
        # Far from the minimum the true curvature may vanish, or point away from it.
        curvature = np.maximum(2 * own_variance - joint_variance, own_variance / 2)
        step = (own - joint) / (np.pi * curvature)
        t_star = t_star + step.clip(-evidence.longest_step, evidence.longest_step)
    _, variance, influence = moments(frequencies, 2 * evidence.shared_shape(t_star))

    base, matched = amplitude(evidence.base[0]), amplitude(evidence.attenuated_top(t_star)[0])
    matched *= (matched @ base) / (matched @ matched)
    diagnostic = MatchingDiagnostic(
        frequencies=frequencies,
        top=amplitude(evidence.top[0]),
        base=base,
        matched=matched,
        misfit=float(np.linalg.norm(base - matched) / np.linalg.norm(base)),
    )
    return Reading(t_star, evidence.error(influence) / (np.pi * variance), diagnostic)
