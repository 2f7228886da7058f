"""What a crossplot holds, and which depths a loop on it selects."""

import numpy as np
import pytest
from pytest import approx

from qdesk.plots.crossplot import CrossplotDrawing
from qdesk.project.items import PseudoWell
from qdesk.project.settings.crossplot import CrossplotSettings
from qdesk.project.settings.rocks import SubstitutionSettings
from qdesk.workflows.wells.crossplot import crossplot, enclosed, spans_of
from qdesk.workflows.wells.qlogs import FluidClass
from qdesk.workflows.wells.rock.zoning import within
from tests.support.rocks import RAJI_SETTINGS, q_logs_of, raji_logs, sand_and_shale, zone_of

DEPTHS = np.arange(1400.25, 1600, 0.5)
GAS = (DEPTHS > 1520) & (DEPTHS < 1540)
DEFAULT = CrossplotSettings()


@pytest.fixture(scope="module")
def logs():
    return q_logs_of(DEPTHS, sand_and_shale(DEPTHS), zone_of(1500, 1560), floor=0.002)


@pytest.mark.parametrize("turns", [1, -1, 1.3, 2])
def test_a_loop_holds_the_points_within_it_however_it_is_drawn(turns):
    x, y = np.random.default_rng(0).uniform(-2, 2, (2, 3000))
    angles, radius = np.linspace(0, 2 * np.pi * turns, 400), np.hypot(x, y)
    clear = abs(radius - 1) > 0.001
    assert (enclosed(x, y, np.cos(angles), np.sin(angles)) == (radius < 1))[clear].all()


def test_the_notch_of_a_loop_is_outside_it():
    around = np.array([[0, 0], [3, 0], [3, 3], [2, 3], [2, 1], [1, 1], [1, 3], [0, 3]], float).T
    x, y = np.array([0.5, 1.5, 2.5, 1.5, -1]), np.array([2, 2, 2, 0.5, 1])
    assert enclosed(x, y, *around).tolist() == [True, False, True, True, False]


@pytest.mark.parametrize("seed", range(5))
def test_spans_give_back_exactly_the_samples_that_made_them(seed):
    rng = np.random.default_rng(seed)
    depths, chosen = np.cumsum(rng.lognormal(size=300)), rng.random(300) < 0.4
    assert (within(depths, spans_of(depths, chosen)) == chosen).all()


def test_a_span_does_not_reach_across_a_gap_in_the_logs():
    depths = np.array([0, 1, 2, 3, 500.0])
    assert spans_of(depths, depths == 3) == ((2.5, 4),)


def test_the_inverse_ratio_mirrors_the_plot(logs):
    assert crossplot(logs, DEFAULT.inverted()).well.y == approx(-crossplot(logs, DEFAULT).well.y)


def test_each_model_curve_passes_through_the_rock_that_holds_its_fluid():
    saturation = np.where(DEPTHS < 1450, 0.7, 1)
    logs = q_logs_of(DEPTHS, raji_logs(saturation), **RAJI_SETTINGS)
    gas = crossplot(logs, DEFAULT.but(x="SW", y="INVQP_PATCHY")).models[-1].values
    assert np.interp(0.7, gas["SW"], gas["INVQP_PATCHY"]) == approx(0.1688, abs=2e-4)


def test_a_pair_that_the_model_cannot_give_has_no_curves(logs):
    data = crossplot(logs, DEFAULT.but(x="GR", y="RT"))
    assert (data.models, data.statement) == ((), "")


def test_a_derived_shear_log_is_owned_up_to():
    curves = {name: x for name, x in sand_and_shale(DEPTHS).items() if name != "VS"}
    assert "Vs is derived" in crossplot(q_logs_of(DEPTHS, curves), DEFAULT).statement


def test_a_pseudo_well_adds_only_the_samples_that_changed(logs):
    wet = SubstitutionSettings(fluid="brine", depths=(1520, 1540))
    data = crossplot(logs, DEFAULT, PseudoWell(id="p", name="Wet", well="well-1", settings=wet))
    assert data.pseudo.depths == approx(DEPTHS[GAS])
    assert data.pseudo.y.min() > data.well.y[GAS].max()


def test_a_pseudo_well_is_not_plotted_with_the_resistivity_of_the_old_fluid(logs):
    pseudo = PseudoWell(id="p", name="Gas", well="well-1")
    assert crossplot(logs, DEFAULT.but(y="RT"), pseudo).pseudo is None
    assert "rings are modelled" in crossplot(logs, DEFAULT.but(y="IP"), pseudo).statement


def test_one_zone_can_be_plotted_and_what_has_gone_gives_way_to_the_default(logs):
    assert crossplot(logs, DEFAULT.but(zone="zone-1500")).well.samples.size == 120
    data = crossplot(logs, DEFAULT.but(zone="gone", x="GONE", colour_curve="GONE"))
    assert (data.well.samples.size, data.x.label) == (DEPTHS.size, "Vp/Vs")


def test_default_limits_drop_a_spike_but_keep_a_thin_pay_sand():
    depths = np.arange(0.25, 3000, 0.5)
    curves = sand_and_shale(depths)
    curves["GR"][100] = 900
    data = crossplot(q_logs_of(depths, curves), DEFAULT.but(x="GR", y="VPVS"))
    drawing, gas = CrossplotDrawing.of(data), data.well.classes == FluidClass.GAS
    assert gas.mean() < 0.01
    assert drawing.home.y[0] < data.well.y[gas].min()
    assert drawing.home.x[1] < 150
    assert drawing.plot.x.limits[1] > 900


@pytest.mark.parametrize("colouring", ["fluid", "zone", "depth", "curve"])
@pytest.mark.parametrize("pair", [("VPVS", "QPQS"), ("PHI", "PHI"), ("INVQP", "QSQP")])
def test_uniform_rock_still_has_axes_and_says_why_it_has_no_ratio(colouring, pair):
    logs = q_logs_of(DEPTHS, raji_logs(1.0), **RAJI_SETTINGS)
    data = crossplot(logs, DEFAULT.but(x=pair[0], y=pair[1], colouring=colouring))
    drawing = CrossplotDrawing.of(data)
    assert np.diff([drawing.home.x, drawing.home.y]).min() > 0
    assert ("Floor" in data.warning) == data.settings.has_ratio
