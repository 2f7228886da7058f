import numpy as np
import pytest
import segyio
from pytest import approx
from scipy import fft

from qdesk.core import InputError, Section
from qdesk.core.compensation import applied_gain, automatic_gain, compensate, measure_clarity
from tests.support import earths, gains

FREQUENCIES = np.arange(126.0)


@pytest.fixture
def rng():
    return np.random.default_rng(5)


def decibels(gain, t_star):
    return 20 * np.log10(applied_gain(FREQUENCIES, np.reshape(t_star, (-1, 1)), gain))


@pytest.mark.parametrize(
    ("noise", "earth", "ideal"),
    [
        (0.01, {}, (0.999, 0.979, 0.830)),
        (0.05, {}, (0.990, 0.895, 0.579)),
        (0.05, {"alike": 0}, None),
        (0.05, {"white": False}, None),
    ],
)
def test_it_matches_the_best_fixed_limit_in_every_window(rng, noise, earth, ideal):
    elastic, section = gains.noisy_line(rng, 100, noise, **earth)
    found = gains.correlations(elastic, section, 100, gains.designed(section, 100))
    assert (found > gains.best_fixed(elastic, section, 100) - 0.01).all()
    if ideal:  # with the true spectra of source and noise
        assert found == approx(ideal, abs=0.025)


@pytest.mark.parametrize(("interval", "q"), [(0.002, 40), (0.004, 100), (0.004, 25), (0.004, 12)])
def test_it_is_applied_as_the_direct_sum_would(rng, interval, q):
    section = Section(earths.thin_beds(rng, q, traces=60, noise=0.02, interval=interval), interval)
    gain, times = gains.designed(section, q), section.times
    t_star = np.linspace(0.8, 1.2, 60)[:, None] * times / q
    fast = compensate(section, t_star, reference_frequency=30, gain_limit=gain).samples
    f = fft.rfftfreq(3600, interval)
    for trace in (0, 41):
        column = t_star[trace, :, None]
        filters = applied_gain(f, column, gain) * earths.dispersion(f, -column, 30)
        shifted = filters * fft.rfft(section.samples[trace].astype(float), 3600)
        assert earths.misfit(fast[trace], fft.irfft(shifted).diagonal()) < 0.002


@pytest.mark.parametrize("traces", [5, 30, 200])
def test_noise_alone_is_hardly_lifted(rng, traces):
    section = Section(rng.standard_normal((traces, 600)), 0.004)
    assert decibels(gains.designed(section, 50), section.times / 50).max() < 3


@pytest.mark.parametrize(
    ("times", "error"), [(0.3 * np.arange(1, 9), 0.02), (np.array([0.5, 1.3, 2.4]), 0.05)]
)
def test_clean_reflections_get_their_height_back(times, error):
    trace = earths.pulses(times, times / 100, count=700, peak=20, reference=20).sum(axis=0)
    section = Section([trace], 0.004)
    gain = gains.designed(section, 100)
    output = compensate(section, section.times / 100, reference_frequency=20, gain_limit=gain)
    assert output.samples[0, np.rint(times / 0.004).astype(int)] == approx(1, abs=error)


def test_data_that_never_lost_their_high_frequencies_get_less_gain(rng):
    whitened = Section(earths.thin_beds(rng, np.inf, noise=0.001), 0.004)
    full = 8.686 * np.pi * FREQUENCIES * 1.6 / 100
    found = decibels(gains.designed(whitened, 100), 1.6 / 100)[0]
    assert found[25] == approx(full[25], abs=0.5)
    assert found[75] < full[75] - 6


@pytest.mark.parametrize("seed", range(25))
def test_any_data_give_a_gain_between_0_and_40_db(seed):
    rng = np.random.default_rng(seed)
    shape = rng.choice([1, 2, 40]), rng.choice([1, 2, 7, 90, 500])
    samples = rng.standard_normal(shape).cumsum(axis=1) * rng.choice([0, 1e-30, 1, 1e30])
    samples[rng.random(shape) < 0.02] = np.nan
    section, q = Section(samples, rng.choice([0.0005, 0.004])), rng.choice([5, 100, np.inf])
    found = decibels(gains.designed(section, q), section.times / q)
    assert -1e-3 <= found.min() <= found.max() <= 40.001


def test_penobscots_noise_above_its_band_is_left_alone(field_data):
    with segyio.open(field_data / "penobscot/penobscot_xl1155.sgy", ignore_geometry=True) as file:
        section = Section(file.trace.raw[100:400], 0.004)
    found = decibels(gains.designed(section, 120), 1.5 / 120)[0]
    assert found[30] == approx(8.686 * np.pi * 30 * 1.5 / 120, abs=1)
    assert found[110:].max() < 3


def test_what_does_not_fit_is_refused(rng):
    short, long = (Section(rng.standard_normal((4, count)), 0.004) for count in (200, 300))
    with pytest.raises(InputError, match="same sampling"):
        measure_clarity([short, long])
    with pytest.raises(InputError, match="each of the 3 times"):
        automatic_gain(measure_clarity([short]), [0.01])
