import numpy as np
import pytest
import segyio
from pytest import approx
from scipy import fft

from qdesk.core import InputError, Section
from qdesk.core.compensation import attenuate, compensate, layered_t_star
from tests.support import earths

MODES = ["both", "phase", "amplitude"]


def seismic(q, interval, count, noise=0.0):
    rng = np.random.default_rng(1)
    elastic = earths.band_limited_noise(rng, (1, count), interval=interval, peak=25)
    t_star = interval * np.arange(count) / q
    trace = earths.direct_attenuation(elastic, t_star, interval, reference=30)[0]
    return elastic[0], trace + noise * rng.standard_normal(count), t_star


def long_direct_sum(trace, t_star, interval, length, **settings):
    """The direct sum is periodic; zeros after the trace keep its end from wrapping round."""
    extra = (0, length - trace.size)
    padded = np.pad(trace, extra), np.pad(t_star, extra)
    return earths.direct_compensation(*padded, interval, reference=30, **settings)[: trace.size]


def compensated(trace, t_star, interval=0.004, reference=30, **settings):
    section = Section(np.atleast_2d(trace), interval)
    return compensate(section, t_star, reference_frequency=reference, **settings).samples


def peak_time(trace, interval=0.004):
    return np.argmax(fft.irfft(fft.rfft(trace), 64 * trace.size)) * interval / 64


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("interval", "q", "gain"),
    [(0.001, 10, 20), (0.001, 500, 30), (0.002, 40, 40), (0.004, 100, 0), (0.008, 150, 20)],
)
def test_compensation_agrees_with_the_direct_sum(interval, q, gain, mode):
    _, trace, t_star = seismic(q, interval, 350, noise=0.01)
    expected = long_direct_sum(trace, t_star, interval, 700, gain_db=gain, mode=mode)
    actual = compensated(trace, t_star, interval, gain_limit=gain, mode=mode)
    assert earths.misfit(actual[0], expected) < 0.002


def test_a_trace_shorter_than_the_filter_agrees_with_the_direct_sum():
    _, trace, t_star = seismic(10, 0.004, 30)
    expected = long_direct_sum(trace, t_star, 0.004, 800, gain_db=60)
    assert earths.misfit(compensated(trace, t_star, gain_limit=60)[0], expected) < 0.002


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(("interval", "q"), [(0.001, 30), (0.004, 10), (0.008, 500)])
def test_attenuation_agrees_with_the_direct_sum(interval, q, mode):
    elastic, _, t_star = seismic(q, interval, 600)
    section = Section(elastic[None], interval)
    expected = earths.direct_attenuation(elastic, t_star, interval, reference=30, mode=mode)
    actual = attenuate(section, t_star, reference_frequency=30, mode=mode).samples[0]
    assert earths.misfit(actual, expected) < 0.002


@pytest.mark.parametrize("operation", [compensate, attenuate])
@pytest.mark.parametrize("q", [np.linspace(80, 90, 12), np.geomspace(10, 500, 12)])
def test_each_trace_is_filtered_for_its_own_q_whatever_its_neighbours_have(operation, q):
    _, trace, _ = seismic(80, 0.004, 500, noise=0.01)
    section = Section(np.tile(trace, (q.size, 1)), 0.004)
    t_star = section.times / q[:, None]
    together = operation(section, t_star, reference_frequency=30).samples
    for row, values in zip(together, t_star, strict=True):
        alone = operation(Section(trace[None], 0.004), values, reference_frequency=30).samples[0]
        assert earths.misfit(row, alone) < 0.001


def test_penobscot_agrees_with_the_direct_sum(field_data):
    with segyio.open(field_data / "penobscot/penobscot_xl1155.sgy", ignore_geometry=True) as file:
        trace = file.trace[300]
    t_star = 0.004 * np.arange(trace.size) / 60
    expected = earths.direct_compensation(trace, t_star, 0.004, reference=30, gain_db=40)
    assert earths.misfit(compensated(trace, t_star, gain_limit=40)[0], expected) < 0.002


def test_rock_without_loss_leaves_the_data_alone():
    samples = np.random.default_rng(0).standard_normal((3, 131))
    assert compensated(samples, np.zeros(131)) == approx(samples, abs=1e-4)


@pytest.mark.parametrize("count", [1, 2, 63, 65, 20_000])
def test_any_trace_length_is_filtered(count):
    output = compensated(np.ones(count), np.linspace(0, 0.02, count))
    assert output.shape == (1, count)
    assert np.isfinite(output).all()


def test_missing_samples_count_as_zero():
    _, trace, t_star = seismic(80, 0.004, 200)
    gap = np.arange(200) == 90
    expected = compensated(np.where(gap, 0, trace), t_star)
    assert compensated(np.where(gap, np.nan, trace), t_star) == approx(expected)


@pytest.mark.parametrize("limit", [6, 20, 40, 60])
def test_the_largest_gain_is_the_limit(limit):
    spike = np.arange(2048) == 1024
    output = compensated(spike, np.full(2048, 0.04), gain_limit=limit)[0]
    assert 20 * np.log10(abs(fft.rfft(output)).max()) == approx(limit, abs=0.05)


def test_raising_the_reference_frequency_moves_events_earlier():
    t_star = 2.8 / 135
    trace = earths.pulses(2.8, t_star, count=1000, reference=35)
    low, high = (
        peak_time(compensated(trace, np.full(1000, t_star), reference=f, gain_limit=40)[0])
        for f in (35, 100)
    )
    assert low == approx(2.8, abs=1e-4)
    assert low - high == approx(0.0069, abs=1e-4)


@pytest.mark.parametrize(
    ("q", "restored"),
    [
        ([100] * 8, 8),
        ([50] * 8, 6),
        ([20] * 8, 2),
        ([150, 120, 100, 50, 30, 20, 20, 10], 5),
        ([100, 50, 30, 100, 50, 30, 20, 100], 6),
    ],
)
def test_eight_layers_are_restored_as_far_as_the_gain_reaches(q, restored):
    """60 dB makes up for a t* of 0.04 s at 55 Hz, where a 20 Hz Ricker wavelet has died out."""
    times, inverse_q = 0.3 * np.arange(1, 9), 1 / np.array(q)
    losses = np.cumsum(0.3 * inverse_q)
    trace = earths.pulses(times, losses, count=700, peak=20, reference=20).sum(axis=0)
    t_star = layered_t_star(0.004 * np.arange(700), list(times - 0.3), list(inverse_q))
    output = compensated(trace, t_star, reference=20, gain_limit=60)[0]
    centres = np.rint(times / 0.004).astype(int)
    assert (losses[:restored] < 0.04).all()
    assert output[centres[:restored]] == approx(1, abs=0.03)
    for centre in centres[:restored]:
        assert peak_time(output[centre - 30 : centre + 30]) == approx(0.12, abs=0.001)


def test_more_gain_helps_deep_data_only_while_noise_is_low():
    rng = np.random.default_rng(2)
    times, reflectivity = 0.004 * np.arange(1400), rng.standard_normal((100, 1400))
    elastic = reflectivity @ earths.pulses(times, 0, count=1400)
    lossy = reflectivity @ earths.pulses(times, times / 100, count=1400, reference=35)
    for noise, gain, expected in [
        (0.01, 20, [0.997, 0.920, 0.600]),
        (0.01, 40, [0.966, 0.905, 0.824]),
        (0.05, 20, [0.956, 0.877, 0.530]),
        (0.05, 40, [0.600, 0.394, 0.368]),
    ]:
        noisy = lossy + noise * elastic.std() * rng.standard_normal(lossy.shape)
        output = compensated(noisy, times / 100, reference=35, gain_limit=gain)
        seconds = [np.s_[:, first : first + 250] for first in (125, 500, 1000)]
        found = [np.corrcoef(output[s].ravel(), elastic[s].ravel())[0, 1] for s in seconds]
        assert found == approx(expected, abs=0.02)


def test_t_star_is_the_sum_of_travel_time_over_q():
    t_star = layered_t_star([0.1, 0.7, 1.5], [0.2, 1.0], [1 / 50, 1 / 100])
    assert t_star == approx(np.array([[0, 0.5 / 50, 0.8 / 50 + 0.5 / 100]]))


@pytest.mark.parametrize("seed", range(10))
def test_a_top_that_crosses_the_one_above_pinches_its_layer_out(seed):
    rng = np.random.default_rng(seed)
    tops, inverse_q = rng.uniform(0, 2, (4, 7)), rng.uniform(0, 0.05, (4, 7))
    times = rng.uniform(-0.2, 2.5, (7, 40))
    held = np.r_[np.maximum.accumulate(tops), np.full((1, 7), np.inf)][..., None]
    spent = np.clip(times, held[:-1], held[1:]) - held[:-1]
    expected = np.sum(spent * inverse_q[..., None], axis=0)
    assert layered_t_star(times, list(tops), list(inverse_q)) == approx(expected, abs=1e-7)


@pytest.mark.parametrize(
    ("t_star", "settings", "cause"),
    [
        (np.zeros(7), {}, "shape"),
        (np.full(50, -0.01), {}, "Q is positive"),
        (np.full(50, np.nan), {}, "Q is positive"),
        (np.zeros(50), {"gain_limit": -3}, "gain limit"),
        (np.zeros(50), {"reference": 0}, "reference frequency"),
        (np.zeros(50), {"mode": "all"}, "mode"),
    ],
)
def test_bad_settings_are_refused_by_name(t_star, settings, cause):
    with pytest.raises(InputError, match=cause):
        compensated(np.ones(50), t_star, **settings)


@pytest.mark.parametrize(
    ("tops", "inverse_q", "cause"),
    [
        ([], [], "at least one layer"),
        ([0.1], [0.01, 0.02], "one 1/Q for each top"),
        ([[0.1, np.nan]], [0.01], "no gaps"),
        ([[0.1, 0.2]], [[0.01, 0.02, 0.03]], "every trace"),
    ],
)
def test_bad_models_are_refused_by_name(tops, inverse_q, cause):
    with pytest.raises(InputError, match=cause):
        layered_t_star([0.0, 1.0], tops, inverse_q)
