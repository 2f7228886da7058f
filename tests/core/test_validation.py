"""A small run of the validation benchmark, and checks on the earths that it draws."""

import numpy as np
import pytest
from pytest import approx
from scipy import fft

from tests.benchmarks.validation_trials import ASSUMED, DEFAULT, METHODS, NOT_ASSUMED, run, score
from tests.support.drawn_earths import AMPLITUDES, REFLECTIVITIES, minimum_phase


@pytest.mark.parametrize(
    "name", ["Thin beds, unchanging", "Isolated, one trace", "Isolated, 5 to 100 traces"]
)
def test_the_default_range_holds_nine_times_in_ten_without_bias(name):
    found = score(run(np.random.default_rng(1), ASSUMED[name], 300, [DEFAULT]), DEFAULT)
    assert 0.85 <= found.holds <= 0.95
    assert abs(found.bias) < 0.03


def test_every_method_holds_over_all_the_earths_that_it_assumes():
    rng = np.random.default_rng(1)
    trials = [trial for kind in ASSUMED.values() for trial in run(rng, kind, 26)]
    for method in METHODS:
        found = score(trials, method)
        assert 0.85 <= found.holds <= 0.97, method
        assert abs(found.bias) < 0.05, method


def test_the_benchmark_sees_a_range_that_fails():
    trials = run(np.random.default_rng(1), NOT_ASSUMED["Beds bluer at the base"], 20, [DEFAULT])
    assert score(trials, DEFAULT).holds < 0.5


@pytest.mark.parametrize("name", AMPLITUDES)
def test_minimum_phase_wavelets_are_causal(name):
    energy = fft.irfft(minimum_phase(AMPLITUDES[name])) ** 2
    assert energy[:100].sum() == approx(energy.sum(), rel=1e-3)


def test_layers_send_back_less_energy_than_their_primaries_alone():
    # Beds this strong would return 0.64 of the incident energy if none were lost on the way.
    trace = REFLECTIVITIES["layered"](np.random.default_rng(1), 60, 3)
    assert 0.1 < np.sum(trace**2, axis=1).mean() < 0.6
