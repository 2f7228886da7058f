from typing import get_args

import numpy as np
import pytest
from pytest import approx

from qdesk.core import Section
from qdesk.core.estimation import Method, estimate_q
from qdesk.plots.diagnostics import diagnostic_plot, diagnostic_table
from qdesk.plots.estimate import ratio_plot
from qdesk.plots.marks import Curve, Span
from tests.support import earths

COLOURS = "#e69f00", "#56b4e9"
pytestmark = pytest.mark.parametrize("method", get_args(Method))


def estimate(method):
    section = Section(earths.thin_beds(np.random.default_rng(2), 50, traces=60), 0.004)
    return estimate_q(section, 0.5, 1.3, band=(10, 60), method=method)


def test_the_plot_shares_the_ratios_axis_and_shows_its_curves_whole(method):
    found = estimate(method)
    plot = diagnostic_plot(found, COLOURS, found.band)
    assert plot.x == ratio_plot(found, found.band).x
    assert [x.limits for x in plot.marks if isinstance(x, Span)] == [(10, 60)]
    named = [x for x in plot.marks if isinstance(x, Curve) and x.label]
    assert 2 <= len(named) <= 3
    for curve in named:
        y = curve.y[(curve.x >= 10) & (curve.x <= 60)]
        assert plot.y.limits[0] <= np.nanmin(y) < np.nanmax(y) <= plot.y.limits[1]


def test_the_table_covers_the_band_and_names_its_units(method):
    table = diagnostic_table(estimate(method))
    assert table["Frequency (Hz)"][[0, -1]] == approx([10, 60])
    assert len({column.shape for column in table.values()}) == 1
    assert all(heading.endswith(")") for heading in table)


def test_without_an_estimate_the_band_can_still_be_dragged(method):
    noise = Section(np.random.default_rng(2).standard_normal((200, 450)), 0.004)
    found = estimate_q(noise, 0.5, 1.3, method=method)
    assert Span((10, 60)) in diagnostic_plot(found, COLOURS, (10, 60)).marks
    assert np.isnan(diagnostic_table(found)["ln(base / top) (Np)"]).all()
