"""Anomalous absorption and minimum-phase 1/Q, on earths whose Q is known."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import linalg

from qdesk.core import Section
from qdesk.core.attributes import (
    absorption_by_impedance,
    anomalous_absorption,
    minimum_phase_inverse_q,
)
from qdesk.core.attributes._dip import DipScan, smooth_along_dip
from qdesk.core.attributes._operators import inverse_operators, log_ratio_slope
from qdesk.core.attributes._sliding import Transform
from qdesk.core.compensation import attenuate
from qdesk.demo import earth, survey
from tests.support.earths import band_limited_noise, beds, pulses, thin_beds

TIMES = 0.004 * np.arange(500)


@pytest.fixture(scope="module")
def demo():
    return survey.shoot_line()


@pytest.fixture(scope="module")
def bright_spot():
    """The demo with the same reflections, but with gas that absorbs no more than its seal."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(earth, "GAS_Q", 130.0)
        return survey.shoot_line()


def strongest_patch(section, values, *, traces=150, duration=0.2):
    """The trace and time at the centre of the box with the highest mean, below the sea bed."""
    values = np.nan_to_num(values) * (section.times > 2 * earth.SEABED)
    count = round(duration / section.interval)
    for axis, length in enumerate((traces, count)):
        values = np.apply_along_axis(np.convolve, axis, values, np.ones(length), "same")
    trace, sample = np.unravel_index(values.argmax(), values.shape)
    return trace, section.times[sample]


def near_the_gas(section, above, below):
    top, base = (times[:, None] for times in earth.gas_column(survey.positions()))
    return (base - top > 0.07) & (section.times > base - above) & (section.times < base + below)


def test_anomalous_absorption_finds_the_demos_gas(demo, bright_spot):
    anomaly, shadow = anomalous_absorption(demo), near_the_gas(demo, 0, 0.3)
    trace, time = strongest_patch(demo, anomaly)
    assert shadow[trace, round(time / demo.interval)]
    assert anomaly[shadow].mean() > 0.08
    assert abs(anomalous_absorption(bright_spot)[shadow].mean()) < 0.03


def test_minimum_phase_finds_the_demos_gas(demo, bright_spot):
    inverse_q, sand = minimum_phase_inverse_q(demo), near_the_gas(demo, 0.115, 0.1)
    trace, time = strongest_patch(demo, inverse_q)
    assert sand[trace, round(time / demo.interval)]
    assert inverse_q[sand].mean() > 2 * np.nanmean(inverse_q)
    assert inverse_q[sand].mean() > 2 * minimum_phase_inverse_q(bright_spot)[sand].mean()


def test_steady_loss_is_no_anomaly_even_at_the_ends():
    section = Section(thin_beds(np.random.default_rng(0), 100, alike=0, noise=0, count=500), 0.004)
    section = Section(section.samples[:, 50:-50], 0.004)
    assert abs(anomalous_absorption(section).mean(axis=0)).max() < 0.05


def test_a_zone_without_high_frequencies_is_positive():
    t_star = 0.015 * (abs(TIMES - 1) < 0.2)
    responses = pulses(TIMES, t_star, count=500)
    responses /= np.linalg.norm(responses, axis=1, keepdims=True)
    samples = beds(np.random.default_rng(1), 100, 500, 0) @ responses
    profile = anomalous_absorption(Section(samples, 0.004)).mean(axis=0)
    assert TIMES[profile.argmax()] == approx(1, abs=0.1)
    assert profile.max() > 0.1


@pytest.mark.parametrize(("step", "found", "other"), [(-1, "low", "high"), (1, "high", "low")])
def test_the_companion_keeps_the_anomaly_in_beds_of_one_impedance(step, found, other):
    bed = step * (pulses(0.98, 0, count=500, peak=15) - pulses(1.02, 0, count=500, peak=15))
    background = 0.1 * band_limited_noise(np.random.default_rng(2), (20, 500), peak=40)
    section = Section(bed + background * (abs(TIMES - 1) > 0.2), 0.004)
    anomaly = anomalous_absorption(section)
    kept = absorption_by_impedance(section, impedance=found)
    assert (anomaly[:, 250] > 0.1).all()
    assert kept[:, 250] == approx(anomaly[:, 250], abs=1e-4)
    assert not absorption_by_impedance(section, impedance=other)[:, 248:253].any()
    assert (kept >= 0).all()
    assert (kept <= anomaly.clip(0) + 1e-4).all()


@pytest.mark.parametrize(("q", "noise"), [(20, 0), (30, 0.1), (60, 0.1), (120, 0.1)])
@pytest.mark.parametrize("interval", [0.002, 0.004])
def test_minimum_phase_is_within_15_percent_on_thin_beds(q, noise, interval):
    # The beds' colour scatters one line's mean by about 0.0007, which is a tenth of 1/120.
    rng, count = np.random.default_rng(q), round(1.8 / interval)
    lines = (thin_beds(rng, q, noise=noise, count=count, interval=interval) for _ in range(q // 20))
    inverse_q = [minimum_phase_inverse_q(Section(line, interval, start=0.5)) for line in lines]
    assert np.nanmean(inverse_q) == approx(1 / q, rel=0.15)


@pytest.mark.parametrize(
    ("interval", "peak", "window"), [(0.00025, 480, 0.02), (0.0005, 150, 0.06), (0.008, 20, 0.3)]
)
def test_minimum_phase_holds_at_other_samplings(interval, peak, window):
    times = interval * np.arange(round(6 * window / interval))
    responses = pulses(times, times / 50, count=times.size, interval=interval, peak=peak)
    section = Section(beds(np.random.default_rng(3), 200, times.size, 3) @ responses, interval)
    inverse_q = minimum_phase_inverse_q(section, window=window, separation=window)
    assert np.nanmean(inverse_q) == approx(1 / 50, rel=0.15)


def test_without_loss_half_the_values_are_negative():
    noise = band_limited_noise(np.random.default_rng(4), (300, 500))
    inverse_q = minimum_phase_inverse_q(Section(noise, 0.004))
    assert np.nanmean(inverse_q) == approx(0, abs=5e-4)
    assert np.mean(inverse_q[np.isfinite(inverse_q)] < 0) == approx(0.5, abs=0.1)


def test_a_dipping_lossy_bed_is_placed_and_measured_along_its_dip():
    flat = Section(beds(np.random.default_rng(5), 200, 500, 5) @ pulses(TIMES, 0, count=500), 0.004)
    flat = attenuate(flat, (TIMES - 0.9).clip(0, 0.2) / 20, reference_frequency=30)
    rows, columns = np.arange(200)[:, None], np.arange(500) + 2 * np.arange(200)[:, None]
    dipping = np.zeros((200, 900))
    dipping[rows, columns] = flat.samples
    level = minimum_phase_inverse_q(flat)[:, 100:400].mean(axis=0)
    steep = minimum_phase_inverse_q(Section(dipping, 0.004))[rows, columns][:, 100:400].mean(axis=0)
    assert TIMES[100 + steep.argmax()] == approx(1, abs=0.05)
    assert steep.max() == approx(level.max(), rel=0.15)
    assert steep.sum() * 0.004 == approx(0.2 / 20, rel=0.2)


@pytest.mark.parametrize("smoothing", [0, 5, 25])
def test_chunks_that_overlap_by_the_stated_reach_give_the_whole(smoothing, demo):
    samples, reach = demo.samples[200:500].copy(), smoothing + 3
    samples[95:99] = samples[150:170, :200] = 0

    def compute(rows):
        line, beside = (replace(demo, samples=x[rows]) for x in (samples, demo.samples[300:600]))
        return minimum_phase_inverse_q(line, smoothing=smoothing, neighbours=[beside])

    whole = compute(slice(None))
    for first in (0, 100, 200):
        low = max(first - reach, 0)
        chunk = compute(slice(low, first + 100 + reach))[first - low :][:100]
        np.testing.assert_allclose(chunk, whole[first : first + 100], atol=1e-6)
    too_narrow = compute(slice(200 - smoothing, None))[smoothing]
    assert np.nanmax(abs(too_narrow - whole[200])) > 1e-5


def test_neighbouring_lines_narrow_the_scatter():
    rng = np.random.default_rng(6)
    line, *beside = (Section(thin_beds(rng, 80, noise=0.02), 0.004) for _ in range(3))
    alone, together = (minimum_phase_inverse_q(line, neighbours=n) for n in ((), beside))
    assert np.nanstd(together) < 0.75 * np.nanstd(alone)
    assert np.nanmean(together) == approx(1 / 80, rel=0.15)
    dead = replace(line, samples=np.zeros_like(line.samples))
    np.testing.assert_array_equal(minimum_phase_inverse_q(line, neighbours=[dead]), alone)


def test_smoothing_stacks_out_noise_but_not_across_a_fault():
    rng = np.random.default_rng(8)
    blocks = np.repeat(band_limited_noise(rng, (2, 50, 75)), 3, axis=0).astype(np.float32)
    transform = Transform(np.hanning(75), 96)
    scan, live = DipScan.of(transform, 20), np.ones((6, 50), bool)
    clean, dips = scan.autocorrelate(transform.spectra(blocks), live)
    assert not dips[[0, 4]].any()
    assert abs(clean[2] - clean[0]).mean() < 0.02 * abs(clean[5] - clean[0]).mean()

    hiss = 0.3 * rng.standard_normal(blocks.shape, np.float32)
    stacked = scan.autocorrelate(transform.spectra(blocks + hiss), live)[0]
    assert (clean - stacked)[..., 0].mean() == approx(0.09 / 1.09 / 2, rel=0.25)


def test_a_gap_is_filled_only_where_most_neighbours_are_valid():
    values = np.ones((60, 3), np.float32)
    values[10, 1] = values[30:50, 1] = values[:, 2] = np.nan
    smoothed = smooth_along_dip(values, np.zeros((59, 3), np.float32), 8, 1.0)
    values[10, 1] = 1
    np.testing.assert_allclose(smoothed, values, rtol=1e-6)


def test_the_operators_solve_the_normal_equations():
    series = np.random.default_rng(7).standard_normal(200)
    lags = np.correlate(series, series, "full")[199:210]
    expected = np.r_[1, -linalg.solve_toeplitz(lags[:-1], lags[1:])]
    assert inverse_operators(lags[:, None])[:, 0] == approx(expected, abs=1e-4)


def test_the_slope_of_a_known_ratio_is_recovered():
    f = np.linspace(0.02, 0.5, 97)
    shallow = np.exp(-(((f - 0.15) / 0.06) ** 2)) + 1e-6
    deep = shallow * np.exp(-2 * 5 * f)
    clean = log_ratio_slope(np.column_stack([shallow, deep / deep.max()]), f, 1)
    assert clean == approx(-5, rel=0.01)


@pytest.mark.parametrize("seabed", [0.3, 0.32, 0.34])
def test_the_water_above_the_seabed_is_clear(seabed):
    rng, times = np.random.default_rng(2), 0.004 * np.arange(450)
    strengths = beds(rng, 60, 450, 3) * (times > seabed)
    strengths[:, round(seabed / 0.004)] = 6 * strengths.std()
    samples = strengths @ pulses(times, times / 100, count=450)
    samples += 0.02 * samples.std() * rng.standard_normal(samples.shape)
    water = anomalous_absorption(Section(samples, 0.004))[:, times < seabed - 0.03]
    assert abs(water.mean(axis=0)).max() < 0.02
