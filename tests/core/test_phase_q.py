import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.compensation import compensate
from qdesk.core.tie import estimate_phase_q
from tests.support.phase_q import DEEP, SHALLOW, TIE, tied_trace

CLEAN = {"noise": 0, "unlogged": 0}


def estimate(reflectivity, section):
    return estimate_phase_q(reflectivity, section, SHALLOW, DEEP, **TIE)


@pytest.fixture(scope="module")
def found():
    return estimate(*tied_trace(0, 50, reference=35, **CLEAN))


def test_after_forward_q_50_the_phase_crosses_zero_near_the_reference_frequency(found):
    pair = found.measured
    f = pair.deep.frequencies
    band = (f > 15) & (f < 50)
    phases = [
        np.angle(fit.spectrum * np.exp(-2j * np.pi * f * fit.shift))
        for fit in (pair.shallow, pair.deep)
    ]
    for phase in (*phases, pair.phase_difference):
        assert f[band][np.flatnonzero(np.diff(np.sign(phase[band])))] == approx([35], abs=2)
    assert (found.q, found.reference_frequency) == approx((50, 35), rel=0.08)


def test_the_sources_phase_and_the_wells_times_move_the_reference_but_not_q():
    found = estimate(*tied_trace(0, 50, phase=2.5, stretch=0.005, **CLEAN))
    assert found.q == approx(50, rel=0.08)
    assert found.reference_frequency == approx(35 * np.exp(np.pi * 50 * 0.005), rel=0.1)


def test_a_higher_reference_frequency_is_only_a_shift(found):
    left = found.scan(50, [35, 100])
    assert np.diff(left.shift[0]) == approx(-found.times[1] / 50 / np.pi * np.log(100 / 35))
    assert np.diff(left.phase[0]) == approx(0, abs=1e-9)


@pytest.mark.parametrize(("q", "reference"), [(35, 35), (100, 20), (60, 60)])
def test_the_scan_agrees_with_tying_again(found, q, reference):
    deep, left = found.compensated(q, reference).deep, found.scan(q, reference)
    assert left.phase.item() == approx(deep.phase, abs=np.radians(6))
    assert left.shift.item() == approx(deep.shift, abs=0.001)


def test_the_scan_is_least_at_the_best_pair(found):
    mismatch = found.scan(found.q * np.array([0.8, 1, 1.25]), [30, 35, 41]).mismatch
    assert mismatch.argmin() == 4


def test_the_range_holds_nine_times_in_ten():
    found = [estimate(*tied_trace(seed, 60, noise=0.3, unlogged=0.3)) for seed in range(30)]
    assert np.mean([x.inverse_q_low < 1 / 60 < x.inverse_q_high for x in found]) >= 0.8
    assert np.median([x.inverse_q for x in found]) == approx(1 / 60, rel=0.15)


def test_rock_with_no_loss_gives_only_a_bound():
    found = estimate(*tied_trace(0, np.inf))
    assert (found.resolved, found.q_low > 100) == (False, True)
    assert "within the ±" in found.reason


def test_overcompensated_data_are_named():
    reflectivity, section = tied_trace(0, 100, **CLEAN)
    done = compensate(section, section.times / 40, reference_frequency=35, mode="phase")
    found = estimate(reflectivity, done)
    assert found.inverse_q == approx(1 / 100 - 1 / 40, rel=0.15)
    assert "too strong a compensation" in found.reason


def test_another_wells_seismic_gives_no_q_and_no_bound():
    found = estimate(tied_trace(1, 50)[0], tied_trace(2, 50)[1])
    assert "does not tie" in found.reason
    assert np.isnan([found.q, found.q_low]).all()


def test_windows_that_overlap_are_refused():
    with pytest.raises(InputError, match="must end before"):
        estimate_phase_q(*tied_trace(0, 50), (0.3, 1.5), DEEP, **TIE)
