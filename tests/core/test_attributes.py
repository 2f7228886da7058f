"""What every attribute must do, whatever it measures, and the answers known for simple traces."""

from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import signal

from qdesk.core import InputError, Section
from qdesk.core.attributes import (
    absorption_by_impedance,
    anomalous_absorption,
    bandwidth,
    centroid_frequency,
    dominant_frequency,
    envelope,
    minimum_phase_inverse_q,
    single_frequency,
    time_frequency,
)
from qdesk.core.modelling import ricker
from tests.support import earths
from tests.support.earths import band_limited_noise, misfit, pulses, thin_beds

at_30_hz = partial(single_frequency, frequency=30.0)
# Each attribute, and the reach in time that it documents for these settings.
AMPLITUDES = {"envelope": (envelope, 0.55), "single": (at_30_hz, 2 * 2 / 30 + 0.15)}
PER_TRACE = AMPLITUDES | {
    "dominant": (dominant_frequency, 2.5 * 0.1 + 0.15),
    "centroid": (centroid_frequency, 2.5 * 0.1 + 0.15),
    "bandwidth": (bandwidth, 2.5 * 0.1 + 0.15),
    "absorption": (partial(anomalous_absorption, long=0.5), 0.5 + 3 * 0.2 + 0.15),
    "impedance": (partial(absorption_by_impedance, long=0.5), 0.5 + 3 * 0.2 + 0.15),
}
ALL = PER_TRACE | {"inverse q": (minimum_phase_inverse_q, 0.3 / 2 + 2.5 * 0.3 + 0.05)}
SAMPLINGS = [(0.00025, 30), (0.00025, 700), (0.001, 120), (0.002, 17), (0.004, 33), (0.008, 25)]


def sinusoids(frequency, interval, duration=1.2):
    times = interval * np.arange(round(duration / interval))
    return np.cos(2 * np.pi * frequency * times + np.arange(6)[:, None])


def muted(samples):
    """With a top mute, a tail mute, a gap, a missing sample and a dead trace."""
    samples, count = samples.copy(), samples.shape[1]
    samples[1, : count // 4] = samples[2, -count // 5 :] = 0
    samples[3, count // 2 : count // 2 + count // 20] = 0
    samples[4, count // 2] = np.nan
    samples[5] = 0
    return samples


def assert_same(actual, expected):
    np.testing.assert_allclose(actual, expected, atol=1e-3 * np.nanmax(abs(expected)))


@pytest.fixture(scope="module")
def beds():
    return muted(thin_beds(np.random.default_rng(1), 150, traces=12, count=900))


@pytest.mark.parametrize(("interval", "frequency"), SAMPLINGS)
def test_a_sinusoid_reads_true_right_up_to_mutes_and_ends(interval, frequency):
    samples = muted(sinusoids(frequency, interval))
    section = Section(samples, interval, start=0.3337)
    live = np.isfinite(samples) & (samples != 0)
    assert abs(envelope(section)[live] - 1).max() < 0.03
    assert abs(single_frequency(section, frequency)[live] - 1).max() < 0.03
    assert abs(dominant_frequency(section)[live] - frequency).max() < 0.2
    assert abs(centroid_frequency(section)[live] - frequency).max() < 0.2
    assert bandwidth(section)[live].max() < 1


def test_the_envelope_is_that_of_the_analytic_signal():
    samples = band_limited_noise(np.random.default_rng(0), (5, 1000))
    expected = abs(signal.hilbert(samples))[:, 50:-50]
    assert misfit(envelope(Section(samples, 0.004))[:, 50:-50], expected) < 0.003


@pytest.mark.parametrize("frequency", [5, 120])
def test_the_envelope_holds_to_within_5_hz_of_zero_and_nyquist(frequency):
    assert abs(envelope(Section(sinusoids(frequency, 0.004), 0.004))[:, 50:-50] - 1).max() < 0.01


@pytest.mark.parametrize(
    ("interval", "peak"), [(0.00025, 400), (0.001, 60), (0.004, 30), (0.008, 20)]
)
def test_a_ricker_wavelet_has_the_moments_of_its_spectrum(interval, peak):
    wavelet = ricker(peak, interval)
    section = Section(np.pad(wavelet, 600)[None], interval)
    middle = 0, section.sample_count // 2
    centroid = peak * 8 / (3 * np.sqrt(2 * np.pi))  # of f^4 exp(-2 f^2 / peak^2)
    assert envelope(section)[middle] == approx(1, rel=0.001)
    assert dominant_frequency(section, window=4 / peak)[middle] == approx(peak, rel=0.01)
    assert centroid_frequency(section)[middle] == approx(centroid, rel=0.02)
    assert bandwidth(section)[middle] == approx(np.sqrt(1.25 * peak**2 - centroid**2), rel=0.05)


def test_two_tones_are_told_apart():
    section = Section(2 * sinusoids(20, 0.002) + sinusoids(60, 0.002), 0.002)
    inside = np.s_[:, 100:-100]
    assert dominant_frequency(section)[inside] == approx(20, abs=0.2)
    assert centroid_frequency(section)[inside] == approx((4 * 20 + 60) / 5, abs=0.2)
    assert bandwidth(section)[inside] == approx(16, abs=0.2)
    for frequency, amplitude in ((20, 2), (40, 0), (60, 1)):
        assert single_frequency(section, frequency, cycles=4)[inside] == approx(amplitude, abs=0.02)


@pytest.mark.parametrize(("frequency", "cycles"), [(3, 1), (31, 1.3), (124, 2)])
def test_a_single_frequency_is_exact_near_nyquist_and_on_an_offset(frequency, cycles):
    section = Section(5 + sinusoids(frequency, 0.004, duration=2), 0.004)
    assert single_frequency(section, frequency, cycles=cycles)[:, 100:-100] == approx(1, abs=0.001)


def test_a_sweep_is_followed_without_delay():
    times = 0.002 * np.arange(1000)
    section = Section(signal.chirp(times, 15, 2, 95)[None], 0.002, start=1.01)
    for attribute in (dominant_frequency, centroid_frequency):
        assert attribute(section)[0, 50:-50] == approx(15 + 40 * times[50:-50], abs=0.15)


def test_the_time_frequency_plot_puts_events_where_they_are():
    times = 0.004 * np.arange(500)
    burst = 3 * np.cos(2 * np.pi * 70 * times) * (times > 1.2)
    trace = pulses(0.5, 0, count=500, peak=25)[0] * (times > 0.2) + burst
    plot = time_frequency(Section(np.stack([burst, trace]), 0.004, start=2.0), 1)
    assert plot.amplitude.shape == (plot.frequencies.size, plot.times.size)
    assert plot.frequencies[[0, -1]] == approx([0, 125])
    early, late = plot.amplitude[:, plot.times < 3], plot.amplitude[:, plot.times > 3.4]
    row, column = np.unravel_index(early.argmax(), early.shape)
    assert plot.frequencies[row] == approx(25, abs=1)
    assert plot.times[column] == approx(2.5, abs=0.005)
    assert plot.frequencies[late.argmax(axis=0)] == approx(70, abs=1)
    assert late.max(axis=0) == approx(3, rel=0.02)
    assert not plot.amplitude[:, plot.times < 2.2].any()


@pytest.mark.parametrize("name", ALL)
def test_mutes_stay_blank(name, beds):
    result = ALL[name][0](Section(beds, 0.004))
    assert (result.shape, result.dtype) == (beds.shape, np.float32)
    np.testing.assert_equal(result[beds == 0], 0 if name in AMPLITUDES else np.nan)
    assert np.isnan(result[np.isnan(beds)]).all()
    assert name not in PER_TRACE or np.isfinite(result[abs(beds) > 0]).all()


@pytest.mark.parametrize("name", PER_TRACE)
def test_a_trace_does_not_depend_on_its_company(name, beds):
    attribute = PER_TRACE[name][0]
    whole = attribute(Section(np.vstack([1e9 * beds[::-1]] * 25 + [beds]), 0.004))[-len(beds) :]
    assert_same(np.vstack([attribute(Section(trace[None], 0.004)) for trace in beds]), whole)


@pytest.mark.parametrize("name", ALL)
@pytest.mark.parametrize("scale", [1e-35, 1e35])
def test_the_unit_of_amplitude_does_not_matter(name, scale, beds):
    attribute = ALL[name][0]
    result = attribute(Section(scale * beds, 0.004)) / (scale if name in AMPLITUDES else 1)
    assert_same(result, attribute(Section(beds, 0.004)))


@pytest.mark.parametrize("name", ALL)
@pytest.mark.parametrize(("interval", "start"), [(0.002, -0.101), (0.004, 0), (0.008, 1.5)])
def test_a_slab_as_thick_as_the_reach_gives_the_whole_records_slice(name, interval, start):
    attribute, reach = ALL[name]
    rng = np.random.default_rng(2)
    samples = band_limited_noise(rng, (40, round(3 / interval)), interval=interval)
    for trace in samples[::2]:
        trace[rng.integers(trace.size) :][: rng.integers(0.3 / interval)] = 0
    section, half = Section(samples, interval, start), int(np.ceil(reach / interval))
    whole = attribute(section)
    for at in len(samples[0]) // 2 + np.array([-7, 0, 4]):
        slab = Section(samples[:, at - half : at + half + 1], interval, section.times[at - half])
        assert_same(attribute(slab)[:, half], whole[:, at])


@pytest.mark.parametrize("name", ["dominant", "centroid", "bandwidth", "absorption"])
def test_a_cut_through_thin_beds_leaves_no_rim(name):
    attribute = PER_TRACE[name][0]
    samples = band_limited_noise(np.random.default_rng(3), (600, 500))
    whole = attribute(Section(samples, 0.004))
    samples[:, :150] = 0
    cut = attribute(Section(samples[:, :400], 0.004))
    for edge in (150, 399):
        allowed = 0.02 if name == "absorption" else 0.08 * float(whole[:, edge].mean())
        assert cut[:, edge].mean() == approx(whole[:, edge].mean(), abs=allowed)


@given(
    st.sampled_from(list(ALL)),
    st.sampled_from([0.00025, 0.001, 0.004, 0.008]),
    st.integers(1, 4),
    st.sampled_from([1, 2, 3, 10, 77, 151, 400]),
    st.sampled_from([0.0, 1.0, 3e38, 1e-44, np.nan, np.inf]),
    st.sampled_from([0.01, 0.5, 0.97, 1.0]),
)
def test_odd_data_give_numbers_or_blanks(name, interval, traces, count, odd, share):
    rng = np.random.default_rng(count)
    samples = np.where(rng.random((traces, count)) < share, odd, rng.normal(size=(traces, count)))
    section = Section(samples, interval)
    if name == "inverse q" and count * interval <= 0.6:
        with pytest.raises(InputError, match="Shorten"):
            minimum_phase_inverse_q(section)
        return
    result = ALL[name][0](section)
    assert result.shape == samples.shape
    assert odd == 3e38 or not np.isinf(result).any()
    if name in {"dominant", "centroid", "bandwidth"}:
        assert not ((result < 0) | (result > 1.0001 * section.nyquist)).any()
    assert not (time_frequency(section, 0).amplitude < 0).any()


@pytest.mark.parametrize(
    ("attribute", "settings", "cause"),
    [
        (bandwidth, {"window": 0.004}, "window must be from 12 to"),
        (centroid_frequency, {"window": np.nan}, "window must be"),
        (dominant_frequency, {"window": 100}, "window must be"),
        (single_frequency, {"frequency": 125}, "Nyquist frequency of 125 Hz"),
        (single_frequency, {"frequency": 1e-6}, "too long a window"),
        (at_30_hz, {"cycles": 0}, "at least 1 cycle"),
        (anomalous_absorption, {"short": 0.5, "long": 0.4}, "longer than the short"),
        (absorption_by_impedance, {"impedance": "soft"}, '"low" or "high"'),
        (minimum_phase_inverse_q, {"smoothing": -1}, "whole number"),
        (minimum_phase_inverse_q, {"separation": 0}, "separation must be"),
        (minimum_phase_inverse_q, {"neighbours": [Section(np.ones((2, 2)), 0.004)]}, "same traces"),
        (time_frequency, {"trace": 12}, "the last is 11"),
    ],
)
def test_unusable_settings_are_named(attribute, settings, cause, beds):
    with pytest.raises(InputError, match=cause):
        attribute(Section(beds, 0.004), **settings)


def test_smoothing_averages_the_live_neighbours_under_a_bell():
    samples = earths.thin_beds(np.random.default_rng(1), 60, traces=9, alike=1)
    samples[5] = 0
    plain, smooth = (anomalous_absorption(Section(samples, 0.004), smoothing=n) for n in (0, 1))
    assert smooth[2] == approx((plain[1] + 2 * plain[2] + plain[3]) / 4, abs=1e-5)
    assert smooth[4] == approx((plain[3] + 2 * plain[4]) / 3, abs=1e-5)
    assert np.isnan(smooth[5]).all()
