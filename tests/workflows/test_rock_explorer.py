"""A zone's summary, its model curves and the explorer."""

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.rockphysics import MILLIDARCY
from qdesk.project.declaration import declared
from qdesk.project.settings.explorer import ExplorerSettings
from qdesk.workflows.wells.explorer import ExplorerRequest, explore
from qdesk.workflows.wells.measured import MeasuredLoss
from qdesk.workflows.wells.model_curves import model_curves
from qdesk.workflows.wells.qlogs import FluidClass
from qdesk.workflows.wells.zone_rock import mean_inverse_qp, summarise, zone_rock
from tests.support.rocks import RAJI_SETTINGS, q_logs_of, raji_logs, sand_and_shale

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
    assert (summary.thickness, summary.coverage) == approx((80, 1))
    assert summary.classes == approx({FluidClass.GAS: 0.25, FluidClass.BRINE: 0.75})
    assert summary.statistics["SW"] == approx((0.925, 0.7, 1, 1))


def test_depths_beyond_the_logs_have_no_summary_and_no_rock(logs):
    summary = summarise(logs, [(0, 10)])
    assert (summary.thickness, summary.classes) == (0, {})
    assert np.isnan([summary.inverse_qp, *summary.statistics["VP"]]).all()
    with pytest.raises(InputError, match="no porous rock"):
        zone_rock(logs, [(0, 10)])


def test_a_zones_rock_is_that_of_its_pay(logs):
    rock = zone_rock(logs).rock
    assert (rock.frame.dry_modulus, rock.shear_modulus) == approx((2.6e9, 3.2e9))
    assert (rock.water_saturation, rock.elastic.vp) == approx((0.7, raji_logs(0.7)["VP"]))


@pytest.mark.parametrize("varied", ["SW", "PHI"])
def test_the_gas_curve_passes_through_the_logged_rock(logs, varied):
    result = model_curves(zone_rock(logs), varied)
    brine, _, gas = (each.values for each in result.curves)
    assert [each.fluid.label for each in result.curves] == ["Brine", "Oil", "Gas"]
    at, known = {"SW": 0.7, "PHI": 0.3}[varied], raji_logs(0.7)
    assert np.interp(at, gas[varied], gas["VP"]) == approx(known["VP"], rel=1e-3)
    assert np.interp(at, gas[varied], gas["INVQP_PATCHY"]) == approx(0.16885, rel=1e-3)
    assert (np.diff(brine["VP"]) < 0).all()
    assert (
        np.interp(at, gas[varied], gas["QPQS"]) < np.interp(0.3, brine["PHI"], brine["QPQS"]) / 10
    )
    assert "assumed" in result.note


@pytest.mark.parametrize("substitution", ["gassmann", "p-only"])
def test_a_wet_zone_has_curves_and_an_explorer(substitution):
    depths = np.arange(1400, 1500, 0.25)
    zone = zone_rock(q_logs_of(depths, sand_and_shale(depths), substitution=substitution))
    assert zone.p_only == (substitution == "p-only")
    assert all(np.isfinite(x.values["QPQS"]).any() for x in model_curves(zone).curves)
    gas, oil = (explore(zone, ExplorerSettings(fluid=x)).peak_inverse_q for x in ("gas", "oil"))
    assert gas > oil > 0


def test_the_explorer_gives_the_published_curve_and_sensitivities(logs):
    found = explore(zone_rock(logs), ExplorerSettings())
    assert found.in_use.keys() == ExplorerSettings.model_fields.keys()
    assert found.by_saturation.peak.max() == approx(0.189, abs=5e-4)
    porosity, fluid, _ = found.sensitivities
    assert (porosity.changes[0], fluid.changes[0]) == approx((0.043, -0.050), abs=5e-4)
    top = found.inverse_q_by_frequency.argmax()
    assert found.frequencies[top] == approx(found.critical_frequency, rel=0.05)
    assert found.inverse_q_by_frequency[top] == approx(0.16885, rel=1e-3)


def test_sliders_change_the_rock(logs):
    zone = zone_rock(logs)
    settings = ExplorerSettings(irreducible_saturation=0.4, permeability=400 * MILLIDARCY)
    plain, changed = explore(zone, ExplorerSettings()), explore(zone, settings)
    assert changed.by_saturation.peak.max() == approx(0.158, abs=5e-4)
    assert changed.critical_patch_size == approx(2 * plain.critical_patch_size)
    with pytest.raises(InputError, match="below the mineral"):
        explore(zone, ExplorerSettings(dry_modulus=40e9))


@pytest.mark.parametrize(
    ("measured", "words"),
    [
        ((0.1098, 0.0774, 0.1352), "Sw is 0.42 (0.29 to 0.52) or 0.9"),
        ((0.21, 0.1788, 0.24), "allows Sw 0.70 to 0.9"),
        ((0.3, 0.25, 0.35), "No saturation explains it"),
        ((0.011, 0, 0.02), "not clearly above the background"),
    ],
)
def test_a_measured_loss_less_its_background_gives_saturations(logs, measured, words):
    settings = ExplorerSettings(background=0.006, scattering=0.004, share=1)
    assert words in explore(zone_rock(logs), settings, MeasuredLoss(*measured)).verdict
