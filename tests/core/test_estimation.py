from functools import cache

import numpy as np
import pytest
import segyio
from pytest import approx
from scipy import fft

from qdesk.core import InputError, Section
from qdesk.core.estimation import estimate_q
from tests.support import earths

TIMES = 0.004 * np.arange(450)
BEDS = {
    "drifting": lambda rng, alike: earths.beds(rng, 200, 450, alike),
    "boxcar": lambda rng, alike: earths.smoothed_beds(rng, 200, 450, np.ones(alike)),
    "blocks": lambda rng, alike: earths.block_beds(rng, 200, 450, alike),
}


@pytest.fixture
def rng():
    return np.random.default_rng(4)


@cache
def responses(q):
    return earths.pulses(TIMES, TIMES / q, count=450)


def line(rng, q, *, beds="drifting", alike=5, noise=0.1):
    samples = BEDS[beds](rng, alike) @ responses(q)
    return samples + noise * samples.std() * rng.standard_normal(samples.shape)


def estimate(samples, top=0.5, base=1.3, **settings):
    return estimate_q(Section(samples, 0.004), top, base, **settings)


def holds(result, q):
    return result.inverse_q_low < 1 / q < result.inverse_q_high


@pytest.mark.parametrize(("corners", "window"), [((8, 12, 50, 60), 0.3), ((8, 10, 75, 78), 0.16)])
def test_leakage_past_a_wavelets_corner_does_not_pass_for_thin_beds(rng, corners, window):
    f = fft.rfftfreq(2048, 0.004)
    earth = np.exp(-2j * np.pi * f * 0.5) + np.exp(-2j * np.pi * f * 0.9 - np.pi * f * 0.4 / 100)
    trace = fft.irfft(np.interp(f, corners, [0, 1, 1, 0]) * earth)[:450]
    samples = trace / trace.max() + rng.normal(0, 0.003, (50, 450))
    result = estimate(samples, base=0.9, window=window)
    assert [result.inverse_q_low, result.inverse_q_high] == approx([0.01, 0.01], rel=0.04)


def two_reflections(q, traces):
    trace = earths.pulses([0.5, 0.8], [0, 0.3 / q], count=600, interval=0.002).sum(axis=0)
    return np.tile(trace, (traces, 1))


@pytest.mark.parametrize("q", [10, 30, 100])
@pytest.mark.parametrize(("traces", "noise"), [(1, 0), (50, 0), (1, 0.0005), (50, 0.005)])
def test_isolated_reflections_give_q_within_three_percent(rng, q, traces, noise):
    samples = two_reflections(q, traces) + rng.normal(0, noise, (traces, 600))
    assert estimate_q(Section(samples, 0.002), 0.5, 0.8, window=0.2).q == approx(q, rel=0.03)


@pytest.mark.parametrize("beds", BEDS)
def test_thin_beds_give_q_within_ten_percent_and_a_range_that_holds(rng, beds):
    cases = [(q, alike) for q in (30, 60, 120) for alike in (3, 8, 20)] * 60
    results = [(estimate(line(rng, q, beds=beds, alike=alike)), q) for q, alike in cases]
    assert np.median([abs(result.inverse_q * q - 1) for result, q in results]) < 0.1
    assert 0.85 <= np.mean([holds(result, q) for result, q in results]) <= 0.95


def test_beds_that_change_quickly_do_not_bias_q(rng):
    found = [estimate(line(rng, 30, beds="boxcar", alike=3)).inverse_q for _ in range(40)]
    assert np.mean(found) == approx(1 / 30, rel=0.025)


def test_many_traces_see_through_noise_that_is_stronger_than_the_signal(rng):
    found = [estimate(line(rng, 30, noise=0.5)).inverse_q for _ in range(20)]
    assert np.mean(found) == approx(1 / 30, rel=0.1)


def test_rock_without_loss_is_seldom_resolved(rng):
    assert np.mean([estimate(line(rng, np.inf)).resolved for _ in range(150)]) < 0.1


@pytest.mark.parametrize("traces", [1, 3, 200])
def test_noise_alone_is_not_resolved_and_says_why(rng, traces):
    result = estimate(rng.standard_normal((traces, 450)))
    assert np.isnan(result.q)
    assert "noise" in result.reason


def test_a_window_in_noise_is_named(rng):
    samples = line(rng, 60)
    samples[:, 250:] = rng.standard_normal((200, 200))
    assert "base window" in estimate(samples).reason


def test_a_band_far_below_the_peak_gives_no_q_and_one_that_strays_there_is_warned_of(rng):
    samples = line(rng, 50, noise=0)
    outside = estimate(samples, band=(85, 120))
    assert not outside.resolved
    assert "30 dB below" in outside.reason
    assert any("30 dB below" in each for each in estimate(samples, band=(30, 120)).warnings)
    assert not any("30 dB below" in each for each in estimate(samples, band=(10, 60)).warnings)


def test_a_base_brighter_than_the_top_is_not_absorption(rng):
    result = estimate(line(rng, 40)[:, ::-1])
    assert result.inverse_q == approx(-1 / 40, rel=0.2)
    assert "richer in high frequencies" in result.reason


def test_copies_of_a_trace_are_one_look(rng):
    copies = line(rng, 60, noise=0)[0] + rng.normal(0, 0.01, (200, 450))
    assert estimate(copies).looks == approx(1, abs=0.2)
    assert estimate(line(rng, 60, beds="blocks", alike=20)).looks == approx(10, rel=0.3)


def test_dip_under_level_windows_does_not_change_q(rng):
    samples, delays = line(rng, 60), 8 * np.sin(np.arange(200) / 8)  # up to a sample per trace
    ramp = np.exp(-2j * np.pi * np.outer(delays, fft.rfftfreq(900)))
    dipping = fft.irfft(fft.rfft(samples, 900) * ramp)[:, :450]
    assert estimate(dipping).q == approx(estimate(samples).q, rel=0.05)


@pytest.mark.parametrize("scale", [1e-30, 1e30])
def test_the_unit_of_amplitude_does_not_matter(rng, scale):
    samples = line(rng, 60)
    assert estimate(scale * samples).q == approx(estimate(samples).q, rel=1e-3)


def test_finely_sampled_data_give_the_same_q(rng):
    samples = line(rng, 60)
    fine = Section(fft.irfft(fft.rfft(samples), 1800), 0.001)
    assert estimate_q(fine, 0.5, 1.3).q == approx(estimate(samples).q, rel=0.03)


def test_dead_missing_and_muted_traces_are_left_out(rng):
    samples = line(rng, 60)
    samples[10], samples[20, 120], samples[:5, :110] = 0, np.nan, 0
    result = estimate(samples)
    assert set(range(200)) - set(result.traces) == {0, 1, 2, 3, 4, 10, 20}
    assert len(result.warnings) == 2


def test_one_wild_trace_does_not_outvote_the_line(rng):
    samples = line(rng, 60)
    clean = estimate(samples)
    samples[50] = 1e6 * rng.standard_normal(450)
    assert estimate(samples).q == approx(clean.q, rel=0.05)


def test_overlapping_windows_are_warned_of(rng):
    assert "overlap by 200 ms" in estimate(line(rng, 60), 0.5, 0.7, window=0.4).warnings[0]


def test_a_lossy_stretch_counts_fully_in_the_mean_of_a_line(rng):
    qs = (120, 120, 30, 120)
    results = [estimate(np.concatenate([line(rng, q, noise=0.02) for q in qs])) for _ in range(6)]
    assert np.mean([x.inverse_q for x in results]) == approx(np.mean(1 / np.array(qs)), rel=0.06)
    assert all("varies" in x.warnings[-1] for x in results)


def test_the_profile_follows_q_along_the_line(rng):
    samples = np.vstack([line(rng, q, alike=3) for q in (40, 40, 40, 100, 100, 100)])
    profile = estimate(samples).profile(60)
    assert profile.inverse_q[profile.positions < 570].mean() == approx(1 / 40, rel=0.1)
    assert profile.inverse_q[profile.positions > 630].mean() == approx(1 / 100, rel=0.1)


def test_the_profile_resolves_nothing_in_a_stretch_of_noise(rng):
    samples = line(rng, 60)
    samples[80:150] = rng.normal(0, samples.std(), (70, 450))
    profile = estimate(samples).profile(30)
    assert not (profile.inverse_q_low[abs(profile.positions - 115) < 18] > 0).any()


@pytest.mark.parametrize("seed", range(60))
def test_any_usable_settings_give_a_result_or_a_reason(seed):
    rng = np.random.default_rng(seed)
    samples = line(rng, 60, noise=rng.choice([0, 0.1, 3]))[: rng.choice([1, 2, 3, 9, 200])]
    result = estimate(
        samples,
        rng.uniform(0, 0.8) + rng.normal(0, 0.002, len(samples)).clip(0),
        rng.uniform(0.9, 1.79),
        window=rng.choice([0.032, 0.1, 0.4, 1.0]),
        band=rng.choice(np.array([None, (0, 125), (10, 60)], object)),
        taper=rng.choice([0, 0.5, 1]),
    )
    profile = result.profile(rng.choice([1, 2, 25, 1000]))
    assert (profile is None) == np.isnan(result.inverse_q)
    assert result.resolved != bool(result.reason)
    assert not result.inverse_q_low > result.inverse_q_high


@pytest.mark.parametrize("band", [(10, 60), None])
def test_attenuation_added_to_penobscot_is_recovered(field_data, band):
    with segyio.open(field_data / "penobscot/penobscot_xl1155.sgy", ignore_geometry=True) as file:
        samples = file.trace.raw[100:][:, :900]
    lossy = earths.direct_attenuation(samples, 0.004 * np.arange(900) / 100, 0.004, reference=30)
    before, after = (estimate(x, 1.0, 2.5, window=0.5, band=band) for x in (samples, lossy))
    assert after.inverse_q - before.inverse_q == approx(1 / 100, rel=0.12)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"top": 1.3, "base": 0.5}, "below the top"),
        ({"base": 9.0}, "outside the record"),
        ({"top": np.nan}, "both a top and a base"),
        ({"top": [0.5, 0.6]}, "200 traces"),
        ({"window": 0.004}, "window of 4 ms"),
        ({"window": np.nan}, "window"),
        ({"band": (10, 300)}, "Nyquist"),
        ({"band": (30, 31)}, "too narrow"),
        ({"taper": 2}, "taper"),
    ],
)
def test_bad_settings_are_refused_by_name(rng, settings, cause):
    with pytest.raises(InputError, match=cause):
        estimate(line(rng, 60), **settings)


def test_a_blank_section_is_refused():
    with pytest.raises(InputError, match="dead or blank"):
        estimate(np.zeros((5, 450)))


def test_what_a_filter_leaked_into_a_mute_counts_as_dead():
    samples = earths.thin_beds(np.random.default_rng(2), 60)
    samples[150:, :200] *= 1e-4
    assert estimate_q(Section(samples, 0.004), 0.5, 1.3).traces.tolist() == list(range(150))


def noisy_pair(rng):
    """At 0.5 and 0.9 s with Q 50 between them, on 50 traces."""
    trace = np.array([1, -0.7]) @ earths.pulses(
        np.array([0.5, 0.9]), np.array([0.002, 0.01]), count=450
    )
    return trace + 0.015 * abs(trace).max() * rng.standard_normal((50, 450))


@pytest.mark.parametrize("window", [0.1, 0.12])
def test_a_window_that_just_holds_a_reflection_keeps_its_band_out_of_the_noise(rng, window):
    found = estimate(noisy_pair(rng), 0.5, 0.9, window=window)
    assert found.inverse_q == approx(0.02, rel=0.1)
    assert found.resolved


@pytest.mark.parametrize("window", [0.04, 0.06])
def test_a_window_shorter_than_the_wavelet_gives_no_number(rng, window):
    found = estimate(noisy_pair(rng), 0.5, 0.9, window=window)
    assert np.isnan(found.inverse_q)
    assert "lengthen them" in found.reason.lower()
