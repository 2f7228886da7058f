from dataclasses import replace

import numpy as np

from qdesk.core import Section
from qdesk.core.estimation import estimate_q
from qdesk.plots.estimate import ranges_plot
from tests.support import earths


def test_a_vast_unresolved_range_does_not_hide_the_resolved_ones():
    section = Section(earths.thin_beds(np.random.default_rng(2), 50, traces=60), 0.004)
    good = estimate_q(section, 0.5, 1.3)
    vast = replace(good, inverse_q=-0.1, inverse_q_low=-2.0, inverse_q_high=1.8, reason="Thin.")
    assert good.resolved
    assert not vast.resolved
    low, high = ranges_plot({"Good": good, "Vast": vast}).x.limits
    assert low < 0 < good.inverse_q_high < high < 4 * good.inverse_q_high
    low, high = ranges_plot({"Vast": vast}).x.limits
    assert low < -2 < 1.8 < high
