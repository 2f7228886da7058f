from itertools import product
from typing import get_args

import numpy as np
import pytest
import segyio
from pytest import approx
from scipy import fft, linalg

from qdesk.core import InputError, Section
from qdesk.core.estimation import Method, Shape, estimate_q
from qdesk.core.estimation._operators import levinson
from tests.benchmarks.validation_cases import two_reflections
from tests.support import earths
from tests.support.drawn_earths import BASE, TOP, Kind, draw

every_method = pytest.mark.parametrize("method", get_args(Method))


@pytest.fixture
def rng():
    return np.random.default_rng(7)


def beds(rng, q, **settings):
    return next(draw(rng, Kind(qs=(q,), alike=(5,), noise=(0.1,), **settings))).samples


def estimate(samples, method, **settings):
    return estimate_q(Section(samples, 0.004), TOP, BASE, method=method, **settings)


def pulses_of(amplitude, q):
    """Two zero-phase pulses 0.5 s apart, with an amplitude spectrum given as a function."""
    f = fft.rfftfreq(1000, 0.002)
    travel = np.exp(-1j * np.pi * f) + np.exp(-2j * np.pi * f - np.pi * f * 0.5 / q)
    return Section(fft.irfft(amplitude(f) * travel)[None], 0.002)


@every_method
@pytest.mark.parametrize("q", [10, 30, 100])
def test_two_clean_reflections_give_q_within_three_percent(method, q):
    settings = [{}, {"window": 0.2}, {"band": (10, 60)}, {"window": 0.15, "band": (10, 50)}]
    for interval, traces, given in product((0.001, 0.002, 0.004), (1, 20), settings):
        section = two_reflections(q, 0.3, interval, traces)
        assert estimate_q(section, 0.5, 0.8, method=method, **given).q == approx(q, rel=0.03)


@every_method
def test_a_full_taper_leaves_no_bias(method):
    section = two_reflections(20, 0.3)
    found = estimate_q(section, 0.5, 0.8, window=0.2, taper=1, method=method)
    assert found.q == approx(20, rel=0.02)


@pytest.mark.parametrize("q", [20, 54, 104])
def test_minimum_phase_operators_give_q_within_fifteen_percent_on_thin_beds(rng, q):
    found = [estimate(beds(rng, q), "minimum-phase").inverse_q for _ in range(10)]
    assert np.quantile(abs(np.array(found) * q - 1), 0.8) < 0.15


def test_the_operator_solves_the_normal_equations_and_is_minimum_phase(rng):
    series = rng.standard_normal(40)
    lags = np.correlate(series, series, "full")[39:48]
    operator = levinson(lags[None])[0]
    assert operator[1:] == approx(-linalg.solve(linalg.toeplitz(lags[:-1]), lags[1:]))
    assert abs(np.roots(operator)).max() < 1


def test_the_peaks_are_those_of_an_attenuated_ricker():
    seen = estimate_q(two_reflections(30, 0.3), 0.5, 0.8, method="peak").diagnostic
    quarter = np.pi * 0.01 / 4
    assert seen.peaks == approx((30, 900 * (np.hypot(quarter, 1 / 30) - quarter)), rel=0.005)


def test_a_gaussian_spectrum_keeps_its_width_and_moves_by_pi_t_star_times_its_variance():
    section = pulses_of(lambda f: np.exp(-0.5 * ((f - 60) / 10) ** 2), 50)
    seen = estimate_q(section, 0.5, 1.0, band=(15, 105), method="centroid").diagnostic
    assert seen.centroids == approx((60, 60 - np.pi * 0.01 * 100), rel=0.002)
    assert seen.widths == approx((10, 10), rel=0.02)


@pytest.mark.parametrize(
    ("shape", "amplitude"),
    [
        ("ricker", lambda f: earths.ricker_spectrum(f, 30)),
        ("gaussian", lambda f: 10 ** (-1.5 * ((f - 45) / 40) ** 2)),
        ("ormsby", lambda f: np.interp(f, [5, 25, 65, 85], [0, 1, 1, 0])),
        ("triangular", lambda f: np.interp(f, [5, 45, 85], [0, 1, 0])),
    ],
)
def test_an_assumed_shape_suits_its_own_spectrum(shape, amplitude):
    section = pulses_of(amplitude, 200)
    found = estimate_q(section, 0.5, 1.0, band=(5, 85), method="sfvqm", shape=shape)
    assert found.q == approx(200, rel=0.08)


def test_a_wrong_shape_is_warned_of_and_lies_inside_the_range():
    found = estimate_q(two_reflections(50, 0.5), 0.5, 1.0, method="sfvqm", shape="gaussian")
    assert found.inverse_q > 1.3 / 50
    assert found.inverse_q_low < 1 / 50
    assert "assumed shape" in found.warnings[-1]


def test_sfvqm_shortens_each_window_to_its_event_and_leaves_out_a_neighbour():
    trace = earths.pulses([0.5, 1.0, 0.66], [0, 0.5 / 25, 0], count=750, interval=0.002)
    section = Section([[1, 1, 0.7] @ trace], 0.002)
    adapted, fixed = (estimate_q(section, 0.5, 1.0, method=x) for x in ("sfvqm", "centroid"))
    top, base = adapted.diagnostic.windows
    assert top < base < 0.4
    assert adapted.q == approx(25, rel=0.01)
    assert adapted.q_high - adapted.q_low < (fixed.q_high - fixed.q_low) / 5


def test_sfvqm_keeps_the_whole_window_in_thin_beds(rng):
    assert estimate(beds(rng, 54), "sfvqm").diagnostic.windows == approx((0.4, 0.4))


def test_a_ratio_that_bends_is_warned_of(rng):
    samples = beds(rng, 54, wavelets=("Ricker 30 Hz",))
    assert estimate(samples, "peak").warnings == ()
    sag = np.exp(((fft.rfftfreq(400, 0.004).clip(0, 70) - 35) / 25) ** 2)
    samples[:, 200:] = fft.irfft(fft.rfft(samples) * sag)[:, 200:]
    assert any("not straight" in x for x in estimate(samples, "peak").warnings)


@every_method
def test_the_fit_has_the_slope_that_the_estimate_implies(rng, method):
    found = estimate(beds(rng, 54), method)
    fitted = np.isfinite(found.fit)
    slope = np.polyfit(found.top.frequencies[fitted], found.fit[fitted], 1)[0]
    assert found.method == method
    assert slope == approx(-np.pi * (BASE - TOP) * found.inverse_q)
    assert np.mean((found.log_ratio - found.fit)[fitted]) == approx(0, abs=0.1)


@every_method
def test_the_profile_is_by_the_same_method_and_follows_q(rng, method):
    wavelet = {"wavelets": ("Ricker 30 Hz",), "phases": ("zero",)}
    even = estimate(beds(rng, 39, traces=(70,), **wavelet), method)
    assert even.profile(70).inverse_q == approx([even.inverse_q], rel=1e-3)
    samples = np.vstack([beds(rng, q, **wavelet) for q in (39, 39, 39, 104, 104, 104)])
    found = estimate(samples, method)
    profile = found.profile(60)
    assert profile.inverse_q[profile.positions < 570].mean() == approx(1 / 39, rel=0.15)
    assert profile.inverse_q[profile.positions > 630].mean() == approx(1 / 104, rel=0.15)
    assert found.inverse_q == approx((1 / 39 + 1 / 104) / 2, rel=0.1)


@every_method
def test_noise_alone_has_a_reason_and_no_diagnostic(rng, method):
    found = estimate(rng.standard_normal((200, 400)), method)
    assert (found.method, found.diagnostic) == (method, None)
    assert "noise" in found.reason


@every_method
@pytest.mark.parametrize("scale", [1e-30, 1e30])
def test_the_unit_of_amplitude_does_not_matter(rng, method, scale):
    samples = beds(rng, 54, reflectivity="isolated", traces=(20,)).astype(float)
    assert estimate(scale * samples, method).q == approx(estimate(samples, method).q, rel=1e-3)


@pytest.mark.parametrize("seed", range(60))
def test_any_usable_settings_give_a_result_or_a_reason(seed):
    rng = np.random.default_rng(seed)
    kind = Kind(rng.choice(["thin", "isolated"]), traces=(1, 2, 3, 60), noise=(1e-4, 0.1, 3, 100))
    samples = next(draw(rng, kind)).samples
    samples[:, 160] = rng.choice([0, np.nan])  # just outside the usual window
    settings = {
        "window": rng.choice([0.032, 0.1, 0.4]),
        "band": rng.choice(np.array([None, (0, 125), (10, 60), (90, 120)], object)),
        "taper": rng.choice([0, 0.5, 1]),
        "shape": rng.choice(get_args(Shape)),
    }
    for method in get_args(Method):
        found = estimate(samples, method, **settings)
        profile = found.profile(rng.choice([1, 2, 25]))
        assert (profile is None) == (found.diagnostic is None) == np.isnan(found.inverse_q_low)
        assert found.resolved != bool(found.reason)


@every_method
def test_attenuation_added_to_penobscot_lies_inside_the_range(field_data, method):
    with segyio.open(field_data / "penobscot/penobscot_xl1155.sgy", ignore_geometry=True) as file:
        samples = file.trace.raw[100:][:, :900]
    lossy = earths.direct_attenuation(samples, 0.004 * np.arange(900) / 100, 0.004, reference=30)
    before, after = (
        estimate_q(Section(x, 0.004), 1.0, 2.5, window=0.5, band=(10, 60), method=method)
        for x in (samples, lossy)
    )
    assert after.inverse_q_low < before.inverse_q + 1 / 100 < after.inverse_q_high


@pytest.mark.parametrize("name", ["method", "shape"])
def test_an_unknown_choice_is_refused_with_the_known_ones(name):
    with pytest.raises(InputError, match=f"{name} must be one of .*, not 'other'"):
        estimate_q(two_reflections(30, 0.3), 0.5, 0.8, **{name: "other"})
