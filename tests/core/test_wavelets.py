import numpy as np
import pytest
from pytest import approx

from qdesk.core import InputError
from qdesk.core import modelling as m


def spectrum(wavelet, frequencies, interval=0.001):
    times = interval * (np.arange(wavelet.size) - wavelet.size // 2)
    return np.exp(-2j * np.pi * np.outer(frequencies, times)) @ wavelet


def test_the_ormsby_wavelet_is_its_closed_form():
    wavelet = m.ormsby((5, 10, 60, 80), 0.002)
    t = 0.002 * (np.arange(wavelet.size) - wavelet.size // 2)
    a, b, c, d = (f**2 * np.sinc(f * t) ** 2 for f in (5, 10, 60, 80))
    assert wavelet == approx(((d - c) / 20 - (b - a) / 5) / 125, abs=1e-3)


def test_the_butterworth_wavelet_has_its_corners_and_slopes():
    found = spectrum(m.butterworth(16, 100, 0.001, slopes=(18, 36)), [45, 16, 100, 4, 8, 200, 400])
    decibels = 20 * np.log10(abs(found / found[0]))
    assert decibels[1:3] == approx(-3, abs=0.1)
    assert np.diff(decibels)[[3, 5]] == approx([18, -36], abs=0.5)


def test_the_gaussian_wavelet_has_its_mean_and_width():
    found = spectrum(m.gaussian(50, 10, 0.001), [50, 40, 70]).real
    assert found / found[0] == approx(np.exp([0, -0.5, -2]), abs=1e-4)


def test_minimum_phase_turns_a_dipole_round_and_keeps_a_spectrum():
    turned = m.minimum_phase([0.5, -1, 0])
    assert turned[turned.size // 2 - 1 :][:4] == approx([0, 1, -0.5, 0], abs=1e-4)
    zero, f = m.ricker(30, 0.001), np.arange(10, 70, 10)
    causal = m.minimum_phase(zero)
    assert not causal[: causal.size // 2].any()
    assert abs(spectrum(causal, f)) == approx(abs(spectrum(zero, f)), rel=0.01)


@pytest.mark.parametrize("degrees", [-120, 35, 90, 180])
def test_rotation_adds_to_the_phase_of_every_frequency(degrees):
    zero, f = m.ricker(30, 0.001), [15, 30, 60]
    ratio = spectrum(m.rotate_phase(zero, np.radians(degrees)), f) / spectrum(zero, f)
    assert ratio == approx(np.exp(1j * np.radians(degrees)), abs=5e-3)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: m.ormsby((10, 5, 60, 80), 0.002), "rise"),
        (lambda: m.ormsby((5, 10, 100, 140), 0.004), "Nyquist"),
        (lambda: m.butterworth(60, 10, 0.002), "low cut"),
        (lambda: m.butterworth(5, 60, 0.002, slopes=(0, 24)), "slopes"),
        (lambda: m.gaussian(30, 0, 0.002), "width"),
        (lambda: m.minimum_phase([np.nan]), "wavelet"),
    ],
)
def test_bad_input_is_refused_by_name(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
