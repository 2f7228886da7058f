"""The change in 1/Q between two surveys, against a modeller that shares no code with it."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError, Section
from qdesk.core import rockphysics as rp
from qdesk.core.timelapse import reservoir_spectra, vsp_reservoir_spectra
from tests.support.lossy_repeats import Repeat, direct_waves


def spectra_of(case, seed=0, **options):
    return reservoir_spectra(*case.surveys(seed), case.top, case.base, **options)


@pytest.mark.parametrize(
    "case",
    [
        Repeat(),
        Repeat(beds="sparse", dispersive=False, shift=-0.01, gain=-0.3),
        Repeat(beds="unlike", noise=0.03),
        Repeat(interval=0.004, shift=0.04, phase=90, peak=36, static=-0.02),
        Repeat(beds="sparse", bright=5, noise=0.01),
        Repeat(top=0.2, beds="sparse", noise=0.02),
        Repeat(top=1.2, shift=0.02, noise=0.02),
        Repeat(change=-0.02, noise=0.02),
    ],
)
def test_the_change_and_the_shift_are_found_whatever_the_gain_and_wavelet(case):
    found = spectra_of(case).change()
    assert found.inverse_q == approx(case.change, rel=0.15)
    assert found.time_shift == approx(case.shift, abs=0.001)
    assert found.resolved
    assert not found.reason


@pytest.mark.parametrize("times", [(0.15, 1.52), (0.74, 1.01), (0.7, 1.05)])
def test_the_windows_find_the_only_reflections_near_or_far(times):
    found = spectra_of(Repeat(beds=times, noise=0.005, traces=30)).change()
    assert found.inverse_q == approx(0.04, rel=0.1)


@pytest.mark.parametrize("times", [(0.8, 0.95), (0.3, 0.8, 0.95), (0.8, 0.95, 1.3)])
@pytest.mark.parametrize("noise", [0, 0.02])
def test_the_reservoirs_own_reflections_serve_where_there_are_no_others(times, noise):
    found = spectra_of(Repeat(beds=times, noise=noise, traces=30)).change()
    assert found.inverse_q == approx(0.04, rel=0.15)
    assert found.time_shift == approx(0.008, abs=0.001)
    assert any("is used" in x for x in found.warnings)


@pytest.mark.parametrize("times", [(0.6, 1.15), (0.3, 1.35)])
def test_a_short_window_moves_to_hold_a_reflection_that_it_would_cut_or_miss(times):
    found = spectra_of(Repeat(beds=times, noise=0.005, traces=30), window=0.2).change()
    assert found.inverse_q == approx(0.04, rel=0.07)


def test_the_tails_of_a_thin_reservoirs_reflections_give_no_change():
    case = Repeat(beds=(0.8, 0.85), thickness=0.05, change=0.1, noise=0, traces=10)
    found = spectra_of(case).change()
    assert not found.resolved
    assert np.isnan(found.time_shift)


def test_a_model_that_is_exactly_zero_between_its_reflections_is_measured():
    surveys = Repeat(beds=(0.8, 0.95), noise=0, traces=5).surveys()
    cleaned = (
        replace(x, samples=x.samples * (abs(x.samples) > 0.002 * x.samples.max())) for x in surveys
    )
    assert reservoir_spectra(*cleaned, 0.8, 0.95).change().inverse_q == approx(0.04, rel=0.15)


@pytest.mark.parametrize("flat", ["baseline", "monitor"])
def test_a_survey_of_constant_traces_is_refused(flat):
    surveys = dict(zip(("baseline", "monitor"), Repeat(traces=5).surveys(), strict=True))
    surveys[flat] = replace(surveys[flat], samples=np.ones_like(surveys[flat].samples))
    with pytest.raises(InputError, match=f"{flat}'s traces are flat"):
        reservoir_spectra(**surveys, top=0.8, base=0.95)


def test_noise_does_not_flatten_the_ratio():
    case = Repeat(noise=0.2, traces=600, interval=0.004, beds="sparse")
    assert spectra_of(case).change().inverse_q == approx(0.04, rel=0.15)


def test_ranges_hold_zero_when_nothing_changed():
    case = Repeat(change=0, shift=0, traces=24, interval=0.004, noise=0.08)
    found = [spectra_of(case, seed).change() for seed in range(30)]
    assert sum(x.resolved for x in found) <= 5
    assert all("holds zero" in x.reason for x in found if not x.resolved)
    assert np.median([x.inverse_q_high - x.inverse_q for x in found]) < 0.012


def test_a_survey_against_itself_has_not_changed():
    baseline = Repeat(traces=10).surveys()[0]
    found = reservoir_spectra(baseline, baseline, 0.8, 0.95).change()
    assert (found.inverse_q, found.time_shift) == approx((0, 0), abs=1e-5)
    assert not found.resolved


def test_a_plume_is_found_in_its_own_place_and_the_whole_line_is_doubted():
    spectra = spectra_of(Repeat(plume=slice(30, 70), shift=0.02, noise=0.02))
    local = spectra.local_change([*range(100), -1], 5)
    assert local.inverse_q[36:64] == approx(0.04, abs=0.008)
    assert local.time_shift[36:64] == approx(0.02, abs=0.001)
    assert local.inverse_q[np.r_[:24, 76:100]] == approx(0, abs=0.008)
    assert np.isnan(local.inverse_q[-1])
    assert "place to place" in spectra.change().warnings[0]


def test_unrelated_surveys_give_no_estimate_and_say_why():
    noise = np.random.default_rng(0).normal(size=(2, 60, 400))
    found = reservoir_spectra(*(Section(x, 0.004) for x in noise), 0.7, 0.85).change()
    assert np.isnan(found.inverse_q)
    assert "too few frequencies" in found.reason


def test_dead_and_unpicked_traces_are_left_out():
    baseline, monitor = Repeat(noise=0.02, traces=30).surveys()
    monitor.samples[3], baseline.samples[4] = 0, np.nan
    top = np.where(np.arange(30) == 5, np.nan, 0.8)
    spectra = reservoir_spectra(baseline, monitor, top, 0.95)
    assert set(range(30)) - set(spectra.traces) == {3, 4, 5}
    assert spectra.change().inverse_q == approx(0.04, rel=0.15)


@pytest.mark.parametrize(
    ("top", "base", "window", "words"),
    [
        (0.9, 0.8, None, "base must lie below"),
        (0.03, 0.2, None, "30 ms above"),
        (1.4, 1.7, None, "0 ms below"),
        (0.8, 0.9, 0.02, "two periods"),
    ],
)
def test_windows_that_cannot_be_cut_are_refused(top, base, window, words):
    with pytest.raises(InputError, match=words):
        reservoir_spectra(*Repeat(traces=4).surveys(), top, base, window=window)


def test_direct_arrivals_give_the_one_way_change():
    baseline, monitor, breaks = direct_waves(top=0.4, base=0.46, change=0.05, shift=0.004)
    found = vsp_reservoir_spectra(baseline, monitor, breaks, 0.4, 0.46).change()
    assert found.inverse_q == approx(0.05, rel=0.05)
    assert found.inverse_q_low < 0.05 < found.inverse_q_high
    assert found.time_shift == approx(0.004, abs=0.0003)


def test_seven_noisy_vintages_give_rajis_saturations():
    """His table 6.1: the first saturation is known, and the rest are on the lower branch."""
    saturations = [0.11, 0.15, 0.18, 0.22, 0.29, 0.42, 0.52]
    losses = np.array([0.0248, 0.0340, 0.0410, 0.0505, 0.0674, 0.0998, 0.1252])
    case = Repeat(
        beds="sparse", traces=500, noise=0.1, top=0.5, duration=1.2, before=losses[0], peak=30
    )
    baseline, found = case.surveys()[0], [losses[0]]
    for vintage, loss in enumerate(losses[1:], 1):
        monitor = replace(case, change=loss - losses[0]).surveys(noise_seed=vintage)[1]
        change = reservoir_spectra(baseline, monitor, case.top, case.base).change()
        found.append(losses[0] + change.inverse_q)
    rock = rp.Frame(2.6e9, 36.08e9, 0.3, 3.2e9), 2.64e9, 0.08e9
    solved = rp.saturations_from_attenuation(found, *rock, irreducible_saturation=0)
    assert solved.lower == approx(saturations, abs=0.03)
