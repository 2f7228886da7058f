import numpy as np
import pytest
from pytest import approx

from qdesk.core import Section
from qdesk.core.spectra import dominant_frequency, mean_spectrum
from tests.support import earths


def test_white_reflectivity_has_the_spectrum_of_its_wavelet():
    samples = earths.band_limited_noise(np.random.default_rng(0), (200, 1000))
    spectrum = mean_spectrum(Section(samples, 0.004))
    expected = earths.ricker_spectrum(spectrum.frequencies, 30) ** 2
    assert spectrum.power / spectrum.power.sum() == approx(expected / expected.sum(), abs=0.002)


@pytest.mark.parametrize("peak", [15, 30, 50])
def test_the_dominant_frequency_is_near_the_peak_even_in_noise(peak):
    rng = np.random.default_rng(0)
    samples = earths.band_limited_noise(rng, (50, 1000), interval=0.002, peak=peak)
    section = Section(samples + rng.normal(0, 0.3, samples.shape), 0.002)
    assert dominant_frequency(section) == approx(peak, rel=0.08)


def test_a_blank_section_has_no_dominant_frequency():
    assert np.isnan(dominant_frequency(Section(np.zeros((2, 100)), 0.004)))
