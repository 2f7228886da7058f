from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from qdesk.core.vsp import Shot, pick_first_breaks
from qdesk.io.vsp import open_vsp, read_breaks
from tests.support.vsp_files import INTERVAL, StraightRays, ricker

SURVEY = StraightRays()
TIMES = SURVEY.times[0]


def picked(samples, **options):
    return pick_first_breaks(Shot(samples, INTERVAL, SURVEY.depths, 300.0, **options))


def pulses(times):
    return ricker(INTERVAL * np.arange(250) - times[:, None, None], 35)


def test_reversed_and_dead_levels_move_no_other_pick():
    samples, expected = SURVEY.samples[0], TIMES - 0.05
    samples[[3, 4, 15]] *= -1
    samples[9], expected[9] = 0, np.nan
    assert picked(samples, start=-0.05).times == approx(expected, abs=2e-4, nan_ok=True)


def test_noise_moves_picks_by_less_than_a_sample_and_alone_gives_few():
    assert picked(replace(SURVEY, noise=0.1).samples[0]).times == approx(TIMES, abs=INTERVAL)
    noise = np.random.default_rng(1).normal(size=(24, 3, 250))
    assert np.isnan(picked(noise).times).mean() > 0.8


def test_neither_a_stronger_later_wave_nor_an_early_burst_is_picked():
    samples = pulses(TIMES) + 4 * pulses(0.1 + 1.2 * TIMES)
    samples[12] += 3 * pulses(np.array([0.04]))[0]
    assert picked(samples).times == approx(TIMES, abs=5e-4)


def test_an_arrival_that_turns_back_at_a_fast_layer_is_followed():
    times = TIMES - 0.045 * (SURVEY.depths > 400)
    assert picked(pulses(times)).times == approx(times, abs=2e-4)


def test_levels_that_the_wave_reaches_after_the_record_ends_have_no_pick():
    times = picked(SURVEY.samples[0, ..., :110]).times
    assert np.isnan(times[TIMES > 0.22]).all()
    assert times[TIMES < 0.19] == approx(TIMES[TIMES < 0.19], abs=3e-4)


def test_dispersion_does_not_make_a_vibrator_wavelet_causal():
    f = np.fft.rfftfreq(512, INTERVAL)[1:]
    times = TIMES[:, None, None]
    delay = times * (1 - np.log(f / 50) / (20 * np.pi))  # Futterman, for a Q of 20
    sweep = np.interp(f, [8, 12, 145, 150], [0, 1, 1, 0])
    spectra = sweep * np.exp(-np.pi * f * times / 20 - 2j * np.pi * f * delay)
    breaks = picked(np.fft.irfft(np.pad(spectra, [(0, 0), (0, 0), (1, 0)])))
    assert breaks.feature == "peak"
    assert breaks.times == approx(TIMES, abs=0.003)


@pytest.mark.parametrize("feature", ["peak", "onset"])
def test_picks_follow_those_of_another_program(field_data, feature):
    folder = field_data / "vsp-modelled"
    shot = open_vsp([folder / "model_data.sgy"]).read(0)
    theirs = read_breaks(folder / "model_data_fb.txt").times * shot.interval
    apart = pick_first_breaks(shot, feature=feature).times - theirs
    assert np.mean(abs(apart - np.nanmedian(apart)) < 1.5 * shot.interval) > 0.95


def test_a_one_sided_pulse_near_the_records_end_is_not_picked_at_its_start():
    late = TIMES + 0.26
    after = (INTERVAL * np.arange(320) - late[:, None, None]).clip(0)
    assert picked(after**2 / (after + 0.008) ** 5).times == approx(late, abs=0.002)
