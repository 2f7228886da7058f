import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.wells import DriftFit, despike, dispersion_drift, smooth_drift, stray_levels
from tests.support.drifts import RATE, drawn_drift, true_inverse_q

TIME = np.linspace(0, 1.5, 31)


def test_despiking_takes_spikes_and_leaves_beds_steps_and_gaps():
    depth, rock = 0.15 * np.arange(400), np.full(400, 3000.0)
    rock[100:110], rock[200:], rock[300:320] = 5000, 4000, np.nan
    logged = rock.copy()
    logged[[0, 50, 51, 52, 250, 320]] = 1500, 1800, 1700, 1900, 7000, 2000
    assert despike(depth, logged) == approx(rock, nan_ok=True)


def test_a_coarse_log_cannot_show_a_spike():
    assert despike([0, 5, 10, 15, 20], [2, 2, 9, 2, 2]).tolist() == [2, 2, 9, 2, 2]


@pytest.mark.parametrize("count", [0, 1, 2])
def test_a_log_of_a_few_samples_is_left_alone(count):
    assert despike(np.arange(count), np.ones(count)).tolist() == [1] * count


def test_bad_picks_stray_but_the_step_of_a_lossy_bed_does_not():
    drift = 0.02 * TIME + np.interp(TIME, [0.7, 0.8], [0, 0.015])
    drift += np.random.default_rng(0).normal(0, 3e-4, TIME.size)
    drift[[5, 22, 23]] += 0.008, -0.009, -0.008
    assert np.flatnonzero(stray_levels(TIME, drift)).tolist() == [5, 22, 23]


def test_smoothing_halves_a_wave_of_its_own_length_and_keeps_a_line():
    depth = np.sort(np.random.default_rng(1).uniform(0, 3000, 900))
    wave = np.sin(2 * np.pi * depth / 200)
    left = smooth_drift(depth, wave + 0.01 * depth, 200) - 0.01 * depth
    assert left[100:-100] == approx(wave[100:-100] / 2, abs=0.02)


def test_dispersion_drift_is_that_of_kjartanssons_velocities():
    exact = 1 - (10_000 / 30) ** (-np.arctan(1 / 100) / np.pi)
    assert dispersion_drift(1 / 100) == approx(exact, rel=0.01)


def test_q_between_levels_is_that_of_the_rock_between_them():
    drift = RATE * np.interp(TIME, [0, 1, 1.5], [0, 1 / 100, 1 / 100 + 0.5 / 25])
    fit = DriftFit(TIME - drift, drift)
    assert (fit.q(0, 20).q, fit.q(20, 30).q, fit.q().q) == approx((100, 25, 50), rel=0.02)


def test_drift_across_a_gap_in_the_sonic_is_not_put_down_to_q():
    drift = RATE * TIME / 60
    found = DriftFit(TIME - drift, drift + 0.04 * (TIME > 0.52), logged=np.arange(30) != 10).q()
    assert (found.q, found.duration) == approx((60, 1.45), rel=1e-3)


@pytest.mark.parametrize(
    ("time", "slope", "words"),
    [
        (TIME, -0.02, "negative"),
        (TIME, 0.002, "the sonic's accuracy"),
        (TIME[:2], 0.02, "scatter of the levels"),
        (TIME, 0.5, "more than dispersion"),
        (TIME[:1], 0.02, "two checkshot levels"),
        (TIME[:0], 0.02, "two checkshot levels"),
    ],
)
def test_drift_that_gives_no_q_says_why(time, slope, words):
    found = DriftFit(time, slope * time).q()
    assert (found.resolved, np.isnan(found.q)) == (False, True)
    assert words in found.reason


@pytest.mark.parametrize(("count", "error"), [(5, 0.001), (40, 0.002)])
def test_the_range_holds_nine_times_in_ten(count, error):
    random, held = np.random.default_rng(count), []
    for _ in range(200):
        time, drift, truth = drawn_drift(random, count, error)
        found = DriftFit(time, drift).q()
        held.append(found.inverse_q_low < true_inverse_q(truth) < found.inverse_q_high)
    assert 0.85 <= np.mean(held) <= 0.97


@pytest.mark.parametrize(
    ("time", "drift"), [([1, 1], [0, 0]), ([1, 2], [0, np.nan]), ([1], [0, 0])]
)
def test_levels_out_of_order_or_incomplete_are_refused(time, drift):
    with pytest.raises(InputError, match="level"):
        DriftFit(time, drift)
