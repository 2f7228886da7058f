"""A zone's summary, its model curves and the explorer."""

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.rockphysics import MILLIDARCY
from qdesk.demo import earth, survey
from qdesk.demo.field import open_demo
from qdesk.demo.well import GAS_SATURATION
from qdesk.project.declaration import Level
from qdesk.project.document import Project
from qdesk.project.items import Interval, Zone
from qdesk.project.settings.explorer import ExplorerSettings
from qdesk.workflows.wells.explorer import ExplorerRequest, explore
from qdesk.workflows.wells.measured import MeasuredLoss
from qdesk.workflows.wells.model_curves import model_curves
from qdesk.workflows.wells.qlogs import FluidClass
from qdesk.workflows.wells.zone_rock import mean_inverse_qp, summarise, zone_rock
from tests.support.rocks import (
    RAJI_SETTINGS,
    q_logs_of,
    raji_logs,
    sand_and_shale,
    well_of,
    zone_of,
)

DEPTHS = np.arange(1000.25, 1100, 0.5)
SATURATION = np.where(DEPTHS < 1040, 0.7, 1)


@pytest.fixture(scope="module")
def logs():
    return q_logs_of(DEPTHS, raji_logs(SATURATION), **RAJI_SETTINGS)


def test_a_mean_loss_counts_slow_rock_for_more(logs):
    gas, brine = 40 / raji_logs(0.7)["VP"], 60 / raji_logs(1)["VP"]
    assert mean_inverse_qp(logs) == approx(0.16885 * gas / (gas + brine), rel=1e-4)
    assert mean_inverse_qp(logs, [(1000, 1010), (1020, 1030)]) == approx(0.16885, rel=1e-4)


def test_a_summary_counts_by_thickness(logs):
    summary = summarise(logs, [(1020, 1100)])
    assert summary.classes == approx({FluidClass.GAS: 0.25, FluidClass.BRINE: 0.75})
    assert summary.medians["SW"] == 1
    assert summarise(logs, [(1000, 1070)]).medians["SW"] == approx(0.7)


def test_depths_beyond_the_logs_have_no_summary_and_no_rock(logs):
    summary = summarise(logs, [(0, 10)])
    assert summary.classes == {}
    assert np.isnan([summary.inverse_qp, summary.medians["VP"]]).all()
    with pytest.raises(InputError, match="no porous rock"):
        zone_rock(logs, [(0, 10)])


def test_a_zones_rock_is_that_of_its_pay(logs):
    rock = zone_rock(logs).rock
    assert (rock.frame.dry_modulus, rock.shear_modulus) == approx((2.6e9, 3.2e9))
    assert (rock.water_saturation, rock.elastic.vp) == approx((0.7, raji_logs(0.7)["VP"]))


@pytest.mark.parametrize("varied", ["SW", "PHI"])
def test_the_gas_curve_passes_through_the_logged_rock(logs, varied):
    curves = model_curves(zone_rock(logs), varied)
    brine, _, gas = (each.values for each in curves)
    assert [each.fluid.label for each in curves] == ["Brine", "Oil", "Gas"]
    at, known = {"SW": 0.7, "PHI": 0.3}[varied], raji_logs(0.7)
    assert np.interp(at, gas[varied], gas["VP"]) == approx(known["VP"], rel=1e-3)
    assert np.interp(at, gas[varied], gas["INVQP_PATCHY"]) == approx(0.16885, rel=1e-3)
    assert (np.diff(brine["VP"]) < 0).all()
    assert (
        np.interp(at, gas[varied], gas["QPQS"]) < np.interp(0.3, brine["PHI"], brine["QPQS"]) / 10
    )


@pytest.mark.parametrize("substitution", ["gassmann", "p-only"])
def test_a_wet_zone_has_curves_and_an_explorer(substitution):
    depths = np.arange(1400, 1500, 0.25)
    zone = zone_rock(q_logs_of(depths, sand_and_shale(depths), substitution=substitution))
    assert (zone.rock.frame.shear_modulus == 0) == (substitution == "p-only")
    assert all(np.isfinite(x.values["QPQS"]).any() for x in model_curves(zone))
    gas, oil = (
        explore(zone, ExplorerSettings().setting(fluid=x)).peak_inverse_q for x in ("gas", "oil")
    )
    assert gas > oil > 0


def test_the_explorer_gives_the_published_curve_and_sensitivities(logs):
    found = explore(zone_rock(logs), ExplorerSettings())
    assert found.in_use.keys() == ExplorerSettings().values.keys()
    assert found.by_saturation.peak.max() == approx(0.189, abs=5e-4)
    porosity, fluid, _ = found.sensitivities
    assert (porosity.changes[0], fluid.changes[0]) == approx((0.043, -0.050), abs=5e-4)
    top = found.inverse_q_by_frequency.argmax()
    assert found.frequencies[top] == approx(found.critical_frequency, rel=0.05)
    assert found.inverse_q_by_frequency[top] == approx(0.16885, rel=1e-3)


def test_sliders_change_the_rock(logs):
    zone = zone_rock(logs)
    settings = ExplorerSettings().setting(irreducible_saturation=0.4, permeability=400 * MILLIDARCY)
    plain, changed = explore(zone, ExplorerSettings()), explore(zone, settings)
    assert changed.by_saturation.peak.max() == approx(0.158, abs=5e-4)
    assert changed.critical_patch_size == approx(2 * plain.critical_patch_size)
    with pytest.raises(InputError, match="below the mineral"):
        explore(zone, ExplorerSettings().setting(dry_modulus=40e9))


@pytest.mark.parametrize(
    ("measured", "words"),
    [
        ((0.1098, 0.0774, 0.1352), "Sw is 0.42 (0.29 to 0.52) or 0.9"),
        ((0.21, 0.1788, 0.24), "allows Sw 0.70 to 0.9"),
        ((0.3, 0.25, 0.35), "No saturation explains it"),
        ((0.005, 0.002, 0.009), "background explains all"),
        ((0.1, 0, 0.3), "allows any saturation"),
        ((0.011, 0, 0.02), "not clearly above the background"),
    ],
)
def test_a_measured_loss_less_its_background_gives_saturations(logs, measured, words):
    settings = ExplorerSettings().setting(background=0.006, scattering=0.004, share=1)
    assert words in explore(zone_rock(logs), settings, MeasuredLoss(*measured)).verdict


def explored(project, zone, **settings):
    return ExplorerRequest.of(
        project, zone.but(explorer=ExplorerSettings().setting(**settings))
    ).run()


@pytest.fixture(scope="module")
def raji():
    zone = zone_of(1000, 1100)
    return Project(items=(well_of(DEPTHS, raji_logs(SATURATION), **RAJI_SETTINGS), zone)), zone


def test_only_the_pays_share_of_the_time_carries_the_loss(raji):
    gas, brine = 40 / raji_logs(0.7)["VP"], 60 / raji_logs(1)["VP"]
    found = explored(*raji, q=(gas + brine) / gas / 0.1688)
    assert found.solutions.lower == approx(0.7, abs=1e-3)
    assert "no range" in found.measured.warnings[0]


def test_at_twice_the_critical_frequency_four_fifths_of_the_peak_remain(raji):
    frequency = 2 * explored(*raji).critical_frequency
    found = explored(*raji, q=1 / (0.8 * 0.0998), share=1, frequency=frequency, read_at="frequency")
    assert found.solutions.lower == approx(0.42, abs=1e-3)


def test_a_q_outside_its_own_range_is_refused_but_the_curves_stay(raji):
    found = explored(*raji, q=50, q_range=(10, 20))
    assert "outside its range" in found.verdict
    assert (found.solutions, found.peak_inverse_q) == (None, approx(0.16885, rel=1e-3))


def test_a_well_that_is_not_on_the_seismic_says_so(raji, project):
    both = Project(items=project.items + raji[0].items)
    found = explored(both, raji[1], interval="interval-1")
    assert "not placed" in found.measured.warnings[0]
    assert "background comes from logs of only" in found.measured.warnings[-1]


def test_an_unresolved_q_gives_no_saturation(raji, project):
    interval = project.all(Interval)[0]
    thin = interval.settings.but(top=Level(time=0.9), base=Level(time=0.93))
    both = Project(items=project.with_item(interval.but(settings=thin)).items + raji[0].items)
    found = explored(both, raji[1], interval=interval.id)
    assert (found.verdict[:17], found.solutions) == ("Q is not resolved", None)


def test_the_demos_seismic_finds_the_saturation_of_its_gas_sand():
    project, _ = open_demo()
    zone = next(x for x in project.all(Zone) if x.name == "Gas sand")
    intervals = {x.name: x for x in project.all(Interval)}
    over_gas = intervals["Reservoir, over gas"]
    found = explored(project, zone, interval=over_gas.id)
    low, high = found.solutions.lower_range
    assert 0.1 < low < found.in_use["water_saturation"] < high
    # The gas thins away from the well, as the warning says it may. The earth knows by how much.
    top, base = earth.gas_column(survey.positions())
    column, (first, last) = base - top, over_gas.settings.traces
    share = found.in_use["share"] * column[first - 1 : last].mean() / column.max()
    low, high = explored(project, zone, interval=over_gas.id, share=share).solutions.lower_range
    assert low < GAS_SATURATION < high < 0.4
    assert "misses the zone" in explored(project, zone, interval=intervals["Overburden"].id).verdict
