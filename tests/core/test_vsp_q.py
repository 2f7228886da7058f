from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core.vsp import Shot, interval_q, measure_direct_loss
from qdesk.core.vsp.internal import suggest_layers
from tests.support.direct_waves import Survey, drawn_survey

PLAIN = Survey(spacing=25.0)
TRUE = 1 / np.array(PLAIN.qs)


def measured(survey, shot=None, **settings):
    return measure_direct_loss(shot or survey.vertical_shot(), survey.times, **settings)


def column(found, name="inverse_q"):
    return np.array([getattr(layer, name) for layer in found.layers])


@pytest.mark.parametrize("dispersive", [True, False])
@pytest.mark.parametrize("wavelet", ["ricker", "ormsby", "minimum"])
def test_every_method_recovers_q_whatever_the_wavelet(wavelet, dispersive):
    arrivals = measured(replace(PLAIN, wavelet=wavelet, dispersive=dispersive))
    methods = interval_q(arrivals, PLAIN.bases)
    assert (arrivals.dispersive, len(methods)) == (dispersive, 5)
    for found in methods.values():
        assert column(found) == approx(TRUE, abs=0.001)


def test_a_window_that_cuts_the_pulse_causes_no_bias():
    found = interval_q(measured(PLAIN, cycles=2), PLAIN.bases)["matching"]
    assert column(found) == approx(TRUE, abs=0.001)


def test_an_offset_shot_uses_each_rays_own_time_in_each_layer():
    survey = replace(PLAIN, offset=450.0, gammas=(1.0, -0.5, 2.0, 0.0), dispersive=False)
    found = interval_q(measured(survey), survey.bases)["spectral-ratio"]
    assert column(found) == approx(TRUE, abs=0.0005)
    assert column(found, "velocity") == approx(survey.velocities, rel=0.005)
    assert column(found, "gamma") == approx(survey.gammas, abs=0.1)
    t_star = np.array([survey.ray(z)[0] @ TRUE for z in survey.depths])
    assert found.t_star == approx(t_star - t_star[0], abs=1e-4)


def test_loss_that_all_frequencies_share_widens_only_the_analytic_signals_range():
    survey = replace(PLAIN, gammas=(0.0, 0.0, 2.0, 0.0))
    methods = interval_q(measured(survey), survey.bases)
    assert methods["centroid"].layers[2].q == approx(200, rel=0.05)
    layer = methods["analytic"].layers[2]
    assert layer.inverse_q > 0.015
    assert layer.inverse_q_low < 1 / 200


def test_reflections_are_taken_out_of_the_pulses_above_them():
    survey = replace(PLAIN, spacing=15.0, reflection=0.25)
    assert column(interval_q(measured(survey), survey.bases)["matching"]) == approx(TRUE, abs=0.001)


def test_ranges_hold_about_nine_times_in_ten():
    held = []
    for seed in range(10):
        survey = drawn_survey(seed, noise=0.04, coupling=0.25, spacing=25.0, interval=0.002)
        found, true = (
            interval_q(measured(survey), survey.bases)["matching"],
            1 / np.array(survey.qs),
        )
        reach = column(found, "inverse_q_high") - column(found)
        held += list(abs(column(found) - true) < reach)
        assert reach.max() < 0.02
    assert np.mean(held) >= 0.8


def test_dead_reversed_and_ruined_levels_do_not_move_the_answer():
    shot = PLAIN.vertical_shot()
    samples = shot.samples.copy()
    samples[[0, 9]], samples[20] = 0, np.nan
    samples[[2, 14]] *= -1
    samples[[1, 30]] = np.random.default_rng(0).normal(size=shot.sample_count) * abs(samples).max()
    arrivals = measured(PLAIN, replace(shot, samples=samples))
    assert {2, 14} <= set(arrivals.levels)
    assert not {0, 9, 20} & set(arrivals.levels)
    assert column(interval_q(arrivals, PLAIN.bases)["matching"]) == approx(TRUE, abs=0.001)


def test_layers_without_levels_say_so_and_leave_the_others_right():
    found = interval_q(measured(PLAIN), [80, *PLAIN.bases, 1500])["matching"]
    assert column(found)[1:-1] == approx(TRUE, abs=0.001)
    for layer in found.layers[0], found.layers[-1]:
        assert np.isnan(layer.inverse_q)
        assert "do not span" in layer.reason
    above = interval_q(measured(PLAIN), PLAIN.bases[:2])["matching"]
    assert column(above) == approx(TRUE[:2], abs=0.001)


def test_rock_without_loss_is_not_resolved():
    survey = replace(PLAIN, qs=(1e9,) * 4, noise=0.02)
    layer = interval_q(measured(survey), [1200])["matching"].layers[0]
    assert not layer.resolved
    assert "too small" in layer.reason


def test_bad_input_is_named():
    shot = PLAIN.vertical_shot()
    with pytest.raises(InputError, match="4 levels with a first break"):
        measure_direct_loss(shot, PLAIN.times * np.nan)
    with pytest.raises(InputError, match="3 first breaks"):
        measure_direct_loss(shot, [0.1, 0.2, 0.3])
    with pytest.raises(InputError, match="from the top down"):
        interval_q(measured(PLAIN), [500, 300])


def test_suggested_layers_follow_the_velocity():
    depths = np.arange(100.0, 1201, 10)
    times = np.interp(depths, [0, 400, 900, 1200], [0, 0.2, 0.4, 0.5])
    assert {400, 900, 1200} <= set(suggest_layers(depths, times))
    assert suggest_layers(depths[:5], times[:5]).tolist() == [140]


def test_arrivals_read_again_in_a_band_are_as_if_measured_in_it():
    survey = replace(PLAIN, noise=0.02)
    again, fresh = measured(survey).in_band((20, 50)), measured(survey, band=(20, 50))
    assert 20 <= again.band[0] < again.band[1] <= 50
    assert again.t_star["matching"] == approx(fresh.t_star["matching"])


def test_a_thin_slow_bed_is_given_a_layer_of_its_own():
    depths = np.arange(400.0, 2000, 15)
    times = depths / 2500 + (depths - 1300).clip(0, 75) * (1 / 1600 - 1 / 2500)
    assert {1300, 1375} <= set(suggest_layers(depths, times))


@pytest.mark.parametrize("seed", [2, 5, 29])
def test_levels_that_share_no_pulse_are_refused(seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(8, 40)
    bumps = [
        np.convolve(x * (rng.random(400) < 0.01), np.hanning(rng.integers(5, 60)), "same")
        for x in rng.normal(size=(count, 400))
    ]
    shot = Shot(np.float32(bumps)[:, None], 0.002, 100 + 10.0 * np.arange(count), np.zeros(count))
    with pytest.raises(InputError, match="share no pulse"):
        measure_direct_loss(shot, rng.uniform(0.05, 0.7, count))
