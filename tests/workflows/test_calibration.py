import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.wells import sonic_time
from qdesk.project.logs import Checkshot, Role
from qdesk.project.settings.calibration import CalibrationSettings
from qdesk.workflows.wells.attaching import with_checkshot, with_deviation
from qdesk.workflows.wells.calibration import calibrated_logs
from qdesk.workflows.wells.drift import drift_of, with_level_toggled
from qdesk.workflows.wells.importing import read_well
from qdesk.workflows.wells.paths import WellPath
from tests.support.drifts import DEPTH, RATE, VELOCITY, drifting_well
from tests.support.wells import made_well

SEISMIC_VELOCITY = VELOCITY * (1 - RATE / 50)
TRUE_TIME = 1 + 2 * (DEPTH - 1000) / SEISMIC_VELOCITY


def setting(well, **changes):
    return well.but(calibration=well.calibration.but(**changes))


def test_the_calibrated_sonic_has_the_seismics_velocity_and_no_spikes():
    logged = np.where(np.arange(DEPTH.size) % 500 == 7, 1400, VELOCITY)
    well = drifting_well(velocity=logged)
    logs, drift = calibrated_logs(well), drift_of(well)
    assert logs.velocity == approx(np.full(DEPTH.size, SEISMIC_VELOCITY))
    assert logs.time == approx(TRUE_TIME)
    assert (drift.q.q, drift.spikes) == (approx(50), 16)
    assert calibrated_logs(setting(well, despike=False)).velocity.min() < 1400


def test_the_calibrated_sonic_integrates_to_the_wells_times():
    well = drifting_well(errors=np.random.default_rng(0).normal(0, 0.001, 21))
    logs = calibrated_logs(well)
    assert logs.time[0] + sonic_time(DEPTH, logs.velocity) == approx(logs.time, abs=4e-4)


def test_close_levels_are_smoothed_unless_told_otherwise():
    well = drifting_well(spacing=10, errors=np.random.default_rng(0).normal(0, 0.001, 201))
    assert np.std(WellPath.of(well).time(DEPTH) - TRUE_TIME) < 4e-4
    exact = WellPath.of(setting(well, drift_curve="levels", drop_strays=False))
    assert exact.time(well.checkshot.depth) == approx(well.checkshot.time)


def test_with_one_shift_the_sonic_keeps_its_velocity():
    logs = calibrated_logs(setting(drifting_well(), drift_curve="none"))
    assert logs.velocity == approx(np.full(DEPTH.size, VELOCITY))
    assert logs.time[4000] == approx(TRUE_TIME[4000])


def test_a_stray_level_is_dropped_until_it_is_taken_back():
    well = drifting_well(errors=0.012 * (np.arange(21) == 10))
    assert WellPath.of(well).time(DEPTH) == approx(TRUE_TIME)
    kept = with_level_toggled(well, drift_of(well), 10)
    assert WellPath.of(kept).time(2000) == approx(well.checkshot.time[10])
    assert not drift_of(with_level_toggled(kept, drift_of(kept), 10)).used[10]


def test_with_every_level_left_out_the_well_keeps_its_times_and_the_levels_can_come_back():
    well = drifting_well(spacing=1000)
    well = setting(well, left_out=well.checkshot.depth.tolist())
    assert WellPath.of(well).time_source == "sonic"
    assert drift_of(well).used.tolist() == [False] * 3
    assert not drift_of(well).q.resolved


@pytest.mark.parametrize("checkshot", [True, False])
def test_a_bulk_shift_moves_every_time_and_no_velocity(checkshot):
    well = drifting_well() if checkshot else drifting_well().but(checkshot=None)
    shifted = well.but(calibration=CalibrationSettings(shift=-0.012))
    before, after = calibrated_logs(well), calibrated_logs(shifted)
    assert after.time == approx(before.time - 0.012)
    assert after.velocity == approx(before.velocity)
    assert WellPath.of(shifted).depth_at_time(after.time) == approx(DEPTH)


def test_the_log_above_the_first_level_is_not_bent_to_suit_the_overburden():
    well = drifting_well().but(checkshot=Checkshot(depth=[2000.0], time=[2.2]))
    assert calibrated_logs(well).velocity == approx(np.full(DEPTH.size, VELOCITY))


def test_a_gap_in_the_sonic_is_left_out_of_q():
    gap = (DEPTH > 1910) & (DEPTH < 2090)
    slow_bed = 0.03 * np.clip(np.arange(21) - 9, 0, 2)
    well = drifting_well(velocity=np.where(gap, np.nan, VELOCITY), errors=slow_bed)
    assert drift_of(well).q.q == approx(50, rel=0.01)


def test_q_between_depths_uses_the_nearest_levels():
    drift = drift_of(drifting_well())
    assert drift.depths_of(drift.q_between(1480, 2220)) == approx((1500, 2200))
    assert not drift.q_between(100, 900).resolved


def test_a_well_says_what_it_lacks():
    assert "needs a checkshot" in drift_of(drifting_well().but(checkshot=None)).reason
    above = Checkshot(depth=[300.0, 600.0], time=[0.3, 0.6])
    assert "No checkshot level" in drift_of(drifting_well().but(checkshot=above)).reason
    with pytest.raises(InputError, match="no sonic"):
        drift_of(made_well(DEPTH, {Role.DENSITY: 2.3}))


def test_volves_drift_gives_a_q_that_rock_can_have(field_data):
    well, _ = read_well(field_data / "volve/15_9-19.csv")
    well, _ = with_deviation(well, field_data / "volve/volve_path_15_9-19_A.txt")
    well, _ = with_checkshot(well, field_data / "volve/volve_checkshot_15_9_19A.txt")
    assert 40 < drift_of(well).q.q < 120
