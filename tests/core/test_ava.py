"""Reflection coefficients against angle, and the line through them."""

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.modelling import ricker, zoeppritz
from qdesk.core.rockphysics import Elastic
from qdesk.core.timelapse import (
    aki_richards,
    ava_classes,
    fit_ava,
    incidence_angles,
    shuey,
    wet_trend,
)
from qdesk.core.timelapse.internal import peak_loss, pick_amplitudes

ANHYDRITE, MARLY, VUGGY = (
    Elastic(*x) for x in ((5900, 3250, 2900), (3600, 2000, 2310), (5100, 2900, 2560))
)
ANGLES = np.radians(np.arange(31))
LINE = -0.1 + 0.3 * np.sin(ANGLES) ** 2


def exact(upper, lower, angles=ANGLES):
    return zoeppritz(upper, lower, np.sin(angles) / upper.vp).reflected.pp.real


@pytest.mark.parametrize(("rock", "expected"), [(MARLY, (-0.345, 0.424)), (VUGGY, (-0.134, 0.129))])
def test_the_fit_under_weyburns_anhydrite_gives_the_reference_values(rock, expected):
    fit = fit_ava(ANGLES, exact(ANHYDRITE, rock))
    assert (fit.intercept, fit.gradient) == approx(expected, abs=0.001)
    assert fit.used.all()


def test_the_approximations_meet_zoeppritz_at_small_contrasts():
    rng = np.random.default_rng(1)
    upper = Elastic(3000.0, 1500.0, 2300.0)
    lower = Elastic(*(np.array([3000, 1500, 2300]) * rng.uniform(0.98, 1.02, (50, 3))).T[..., None])
    truth, (i, g, c) = exact(upper, lower), shuey(upper, lower)
    assert aki_richards(upper, lower, ANGLES) == approx(truth, abs=2e-4)
    three_terms = i + np.sin(ANGLES) ** 2 * (g + c * np.tan(ANGLES) ** 2)
    assert three_terms == approx(truth, abs=4e-4)


def test_aki_richards_has_no_value_beyond_the_critical_angle():
    assert np.isnan(aki_richards(MARLY, ANHYDRITE, np.radians([37, 38]))).tolist() == [False, True]


def test_wild_amplitudes_at_the_far_end_do_not_turn_the_line():
    values = LINE + np.random.default_rng(2).normal(0, 0.002, LINE.size)
    values[-4:] = 0.5
    fit = fit_ava(ANGLES, values)
    assert fit.gradient == approx(0.3, abs=0.02)
    assert not fit.used[-4:].any()
    assert fit.residual > 0.1


@pytest.mark.parametrize("step", [1, 4, 10])
def test_the_ranges_hold_the_truth_about_nine_times_in_ten(step):
    angles, line = ANGLES[::step], LINE[::step]
    fit = fit_ava(angles, line + np.random.default_rng(3).normal(0, 0.02, (2000, line.size)))
    assert 0.86 < np.mean(abs(fit.gradient - 0.3) < fit.gradient_reach) < 0.93
    assert 0.86 < np.mean(abs(fit.intercept + 0.1) < fit.intercept_reach) < 0.93


def test_the_ranges_widen_for_noise_that_neighbouring_traces_share():
    noise = np.random.default_rng(4).normal(0, 0.01, (2000, LINE.size + 2))
    fit = fit_ava(ANGLES, LINE + noise[:, 2:] + noise[:, 1:-1] + noise[:, :-2])
    assert 0.84 < np.mean(abs(fit.gradient - 0.3) < fit.gradient_reach) < 0.95


def test_the_noise_floor_is_taken_out_in_quadrature():
    fit = fit_ava(ANGLES, -np.hypot(LINE, 0.04), noise=0.04)
    assert (fit.intercept, fit.gradient) == approx((-0.1, 0.3))


def test_far_angles_and_missing_traces_are_left_out_and_too_few_give_no_fit():
    values = np.tile(np.where(np.arange(31) > 20, 9, LINE), (4, 1))
    values[1, ::2], values[2, 6:], values[3] = np.nan, np.nan, np.nan
    fit = fit_ava(ANGLES, values, max_angle=np.radians(20))
    assert fit.gradient == approx([0.3, 0.3, np.nan, np.nan], nan_ok=True)


def test_degrees_are_refused():
    with pytest.raises(InputError, match="radians"):
        fit_ava([0, 10, 20], [1, 2, 3])


def test_wet_rocks_on_gardners_relation_lie_on_the_trend():
    upper, lower = (Elastic(vp, vp / 1.8, 310 * vp**0.25) for vp in (3000, 3030))
    i, g, _ = shuey(upper, lower)
    assert g / i == approx(wet_trend(1.8), rel=1e-3)


def test_each_class_has_its_place_below_the_wet_trend():
    points = [(0.1, -0.3), (0, -0.2), (-0.1, -0.1), (-0.2, 0.05), (0.1, -0.1), (0.1, 0.1)]
    assert ava_classes(*np.transpose([*points, (np.nan, 0)])).tolist() == [1, 2, 3, 4, 0, 0, 0]


def test_in_uniform_rock_the_angle_is_that_of_a_straight_ray():
    assert incidence_angles([-2000, 0], 1.0, 2000, 2000) == approx([np.pi / 4, 0])


def pulses(centres):
    squared = (np.pi * 30 * 0.004 * (np.arange(60) - np.asarray(centres)[..., None])) ** 2
    return (1 - 2 * squared) * np.exp(-squared)


def test_an_event_that_turns_its_polarity_is_picked_between_samples():
    sizes = np.array([1, 0.5, 0, -0.5, -1])
    gathers = (sizes[:, None] * pulses(30.4))[None]
    values, lag = pick_amplitudes(gathers, 29, search=2)
    assert lag == approx([1.4], abs=0.07)
    assert values[0] == approx([1, 0.5, np.nan, -0.5, -1], abs=0.01, nan_ok=True)


def test_residual_moveout_is_followed_only_when_asked():
    gathers = -pulses([[29, 30, 31]])
    assert pick_amplitudes(gathers, 30, search=2)[0][0, 0] > -0.7
    assert pick_amplitudes(gathers, 30, search=2, stray=2)[0] == approx(-1, abs=0.01)


def test_a_ricker_wavelet_loses_its_peak_at_its_mean_frequency():
    mean = 2 * 30 / np.sqrt(np.pi)
    assert -np.log(peak_loss(ricker(30, 0.002), 0.002, [1e-4])) == approx(np.pi * mean * 1e-4, 0.01)
