import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from qdesk.core import InputError, Section
from qdesk.core.compensation import attenuate
from qdesk.core.modelling import butterworth
from qdesk.core.tie import (
    average_wavelet,
    chance_predictability,
    extract_wavelet,
    reflectivity_in_time,
    scan_predictability,
    statistical_bandwidth,
)
from tests.support.ties import COUNT, INTERVAL, filtered, noisy, ricker_spectrum, spikes

SCAN = {"span": (0.6, 1.4), "length": 0.128, "max_shift": 0.1}
AXIS = {"interval": INTERVAL, "sample_count": COUNT}
SERIES = spikes(np.random.default_rng(0))
LOG_TIMES = np.arange(0, 2, 0.0001)


def section(*traces):
    return Section(np.array(traces), INTERVAL)


def turned(angle):
    return (angle + 180) % 360 - 180


def test_a_step_reflects_its_coefficient_at_its_own_time():
    series = reflectivity_in_time(LOG_TIMES, np.where(LOG_TIMES > 1.00135, 6, 4), **AXIS)
    frequencies = np.fft.rfftfreq(COUNT, INTERVAL)[:190]
    expected = 0.2 * np.exp(-2j * np.pi * frequencies * 1.00135)
    assert np.fft.rfft(series)[:190] == approx(expected, abs=0.001)


@pytest.mark.parametrize(("frequency", "kept"), [(30, 1), (130, 0), (220, 0), (1030, 0)])
def test_beds_too_thin_for_the_sampling_do_not_alias(frequency, kept):
    impedance = np.exp(0.01 * np.sin(2 * np.pi * frequency * LOG_TIMES))
    series = reflectivity_in_time(LOG_TIMES, impedance, **AXIS)[50:-50]
    assert abs(series).max() / (0.01 * np.pi * frequency * INTERVAL) == approx(kept, abs=0.005)


def test_gaps_and_the_ends_of_a_log_reflect_nothing():
    impedance = np.where((abs(LOG_TIMES - 1) < 0.1) | (LOG_TIMES < 0.3), np.nan, 5e6)
    assert reflectivity_in_time(LOG_TIMES[:15000], impedance[:15000], **AXIS) == approx(0)


@given(st.integers(-180, 180), st.floats(-0.09, 0.09), st.integers(0, 99))
def test_phase_is_told_from_shift(phase, shift, seed):
    series = spikes(np.random.default_rng(seed))
    fit = extract_wavelet(series, section(filtered(series, phase, shift)), **SCAN)
    assert turned(np.degrees(fit.phase) - phase) == approx(0, abs=6)
    assert fit.shift == approx(shift, abs=0.0007)
    assert fit.predictability > 0.98


def test_the_wavelet_has_the_size_and_shape_that_was_put_in():
    fit = extract_wavelet(SERIES, section(700 * filtered(SERIES, 40, 0.0215)), **SCAN)
    true = 700 * filtered(np.eye(COUNT)[100], 40)[84:117]
    assert fit.wavelet == approx(true, abs=0.06 * true.max())
    assert fit.times[[0, 16, -1]] == approx([-0.064, 0, 0.064])


def butterworth_tie(wavelet, max_shift):
    series = spikes(np.random.default_rng(3), 4000)
    trace = Section([np.convolve(series, wavelet, "same")], 0.001)
    return extract_wavelet(series, trace, (2.8, 3.6), length=0.256, max_shift=max_shift)


def test_a_butterworth_wavelet_is_recovered_within_8_degrees():
    fit = butterworth_tie(butterworth(5, 150, 0.001), 0.02)
    band = (fit.frequencies >= 5) & (fit.frequencies <= 150)
    assert abs(np.angle(fit.spectrum[band], deg=True)).max() < 8
    assert (np.degrees(fit.phase), fit.shift) == approx((0, 0), abs=1)


def test_after_attenuation_the_phase_crosses_zero_at_the_reference_frequency():
    wavelet = butterworth(5, 150, 0.001)
    padded = Section([np.pad(wavelet, 300)], 0.001)
    t_star = np.full(padded.sample_count, 3.2 / 50)
    fit = butterworth_tie(attenuate(padded, t_star, reference_frequency=35).samples[0], 0.04)
    phase = np.angle(fit.spectrum * np.exp(-2j * np.pi * fit.frequencies * fit.shift))
    band = (fit.frequencies > 20) & (fit.frequencies < 45)
    assert np.interp(0, phase[band], fit.frequencies[band]) == approx(35, abs=2.5)


def test_the_stated_errors_are_those_that_noise_gives():
    rng, rows = np.random.default_rng(5), []
    for _ in range(120):
        series = spikes(rng)
        clean = filtered(series, 60, 0.036)
        fit = extract_wavelet(series, section(noisy(rng, clean, 0.6)), **SCAN)
        true = filtered(series, 60, 0.036 - fit.shift)[150:351]
        error = np.convolve(series, fit.wavelet, "same")[150:351] - true
        at = np.searchsorted(fit.frequencies, 30)
        expected = ricker_spectrum(fit.frequencies[at], 60, 0.036 - fit.shift)
        stated = fit.nmse, fit.phase_error**2, fit.intercept_error**2, fit.shift_error**2
        misses = np.angle(fit.spectrum[at] / expected), fit.phase - np.pi / 3, fit.shift - 0.036
        rows.append([stated, [error @ error / (true @ true), *np.square(misses)]])
    stated, found = np.sqrt(np.mean(rows, axis=0))
    assert found == approx(stated, rel=0.25)


def test_predictability_is_the_share_of_the_trace_that_is_not_noise():
    rng = np.random.default_rng(2)
    series = spikes(rng, 2000)
    trace = section(noisy(rng, filtered(series), 1, white=True))
    fit = extract_wavelet(series, trace, (0.2, 7.8), length=0.128, max_shift=0.05)
    assert fit.predictability == approx(0.5, abs=0.03)
    assert fit.averaging == approx(3.408 * 7.6 / 0.256, rel=0.01)  # White's, for this lag window
    assert np.interp([28, 110], fit.frequencies, fit.coherence) == approx([0.8, 0], abs=0.1)


def test_the_scan_finds_the_trace_and_lag_and_agrees_with_the_fit():
    rng = np.random.default_rng(1)
    match = noisy(rng, filtered(SERIES, 0, -0.048), 0.4)
    traces = section(filtered(spikes(rng)), np.zeros(COUNT), 1e-20 * match)
    scan = scan_predictability(SERIES, traces, **SCAN)
    fit = extract_wavelet(SERIES, traces, trace=2, **SCAN)
    assert np.isnan(scan.by_trace[1])
    assert scan.by_trace[0] < 0.5
    assert scan.lags[scan.predictability[2].argmax()] == approx(-0.048, abs=0.017)
    assert np.interp(-0.048, scan.lags, scan.predictability[2]) == approx(fit.predictability, 1e-3)


@pytest.mark.parametrize("count", [1, 8])
def test_unrelated_traces_beat_the_chance_level_one_time_in_twenty(count):
    unrelated = filtered(np.random.default_rng(4).normal(size=(400, count, COUNT)))
    scores = scan_predictability(SERIES, section(*unrelated.reshape(-1, COUNT)), **SCAN).by_trace
    levels = [chance_predictability(SERIES, section(*each), **SCAN) for each in unrelated[:12]]
    best = scores.reshape(400, count).max(axis=1)
    assert np.mean(levels) == approx(np.quantile(best, 0.95), abs=0.035)


def test_chance_rises_with_the_freedom_of_the_search():
    trace = section(filtered(spikes(np.random.default_rng(6))))
    level = chance_predictability(SERIES, trace, **SCAN)
    assert chance_predictability(SERIES, trace, **SCAN | {"max_shift": 0}) < level
    assert chance_predictability(SERIES, trace, **SCAN | {"length": 0.256}) > level
    assert chance_predictability(SERIES, trace, searches=10, **SCAN) > level


def test_a_lone_reflection_ties_with_any_other_and_chance_says_so():
    series, other = np.eye(COUNT)[[250, 260]]
    trace = section(noisy(np.random.default_rng(0), filtered(other), 0.05))
    assert extract_wavelet(series, trace, **SCAN).predictability > 0.95
    assert chance_predictability(series, trace, **SCAN) > 0.8


def test_several_traces_give_a_better_wavelet_even_with_a_bad_one_among_them():
    rng, true = np.random.default_rng(7), filtered(np.eye(COUNT)[100], 30)[84:117]
    traces = [noisy(rng, filtered(SERIES, 30, 0.002 * n), 0.8) for n in range(9)]
    fits = [extract_wavelet(SERIES, section(x), **SCAN) for x in [*traces, filtered(spikes(rng))]]
    single = np.median([np.linalg.norm(fit.wavelet - true) for fit in fits])
    assert np.linalg.norm(average_wavelet(fits) - true) < 0.6 * single


def test_the_bandwidth_of_a_flat_band_is_its_width():
    spectra = np.fft.rfft(np.random.default_rng(8).normal(size=(60, 1000)))
    frequencies = np.fft.rfftfreq(1000, INTERVAL)
    early, late = (
        np.fft.irfft(spectra * ((frequencies > 10) & (frequencies < x))) for x in (90, 50)
    )
    traces = Section(np.hstack([early, late, 0 * late]), INTERVAL)
    found = statistical_bandwidth(traces, [2, 6, 10], window=1.0, length=0.3).mean(axis=0)
    assert found == approx([80, 40, np.nan], rel=0.1, nan_ok=True)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"span": (1.4, 0.6)}, "earlier time"),
        ({"span": (1.4, 2.6)}, "within the record"),
        ({"span": (0.6, 0.7)}, "longer than the wavelet"),
        ({"length": 0.004}, "at least 16 ms"),
        ({"max_shift": np.nan}, "largest shift"),
        ({"reflectivity": 0 * SERIES}, "reflect nothing"),
        ({"reflectivity": SERIES[1:]}, "each sample"),
        ({"section": section(np.full(COUNT, np.nan))}, "dead"),
        ({"trace": 1}, "no trace"),
    ],
)
def test_what_cannot_be_tied_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        extract_wavelet(**{"reflectivity": SERIES, "section": section(SERIES)} | SCAN | changes)
